"""Who is left out: the optimum that places the most, and whether any stable matching is larger."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from sms_teach.algorithms.solver.best import Best, size
from sms_teach.algorithms.solver.clock import Clock, OutOfTime
from sms_teach.algorithms.solver.model import Model
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.prune import possible_cells
from sms_teach.algorithms.solver.wishes import Ints, Mask


def place_most(best: Best, allowed: Mask) -> None:
    problem = best.problem
    if size(best.partners) < most_placed(allowed):
        model = Model(problem, allowed)
        program = model.program(best.clock, -model.placed)
        program.add_rows(sparse.csr_array(model.costs[None]), -np.inf, float(best.cost) + 1e-7)
        model.search(program, best.offer)


def larger_stable(problem: Problem, partners: Ints, clock: Clock) -> Ints | None:
    """A weakly stable matching that places more, if there is one."""
    placed = size(partners)
    if placed == min(problem.n, problem.m):
        return None
    problem = problem.without_costs()
    allowed = possible_cells(problem, clock)
    if placed >= most_placed(allowed):
        return None
    model, found = Model(problem, allowed), list[Ints]()
    program = model.program(clock, -model.placed, mip_max_improving_sols=1)
    program.add_rows(sparse.csr_array(model.placed[None]), placed + 1)
    if not model.search(program, found.append) and not found:
        raise OutOfTime
    return found[0] if found else None


def most_placed(allowed: Mask) -> int:
    return size(maximum_bipartite_matching(sparse.csr_array(allowed[:-1, :-1])))
