"""The plan of a solve."""

from sms_teach.algorithms.solver.best import Best
from sms_teach.algorithms.solver.model import Model
from sms_teach.algorithms.solver.prune import possible_cells
from sms_teach.algorithms.solver.wishes import Mask


def optimise(best: Best) -> Mask:
    allowed = possible_cells(best.problem, best.clock)
    if best.cost:
        model = Model(best.problem, allowed)
        if model.search(model.program(best.clock, model.costs), best.offer, best.at_least):
            best.bound = best.cost
    return allowed
