"""The plan of a solve."""

from fractions import Fraction
from math import ceil

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from sms_teach.algorithms.solver.clock import Clock
from sms_teach.algorithms.solver.model import Model
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.start import filled, stable_near
from sms_teach.algorithms.solver.wishes import Ints, Mask
from sms_teach.model.preferences import NOBODY


def size(partners: Ints) -> int:
    return int(np.count_nonzero(partners != NOBODY))


class Best:
    """The best matching so far, and the best lower bound."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.partners = stable_near(problem)
        self.cost = problem.cost(self.partners) or Fraction(0)
        self.bound = Fraction(0)

    def offer(self, partners: Ints) -> None:
        partners = filled(self.problem, partners)
        cost = self.problem.cost(partners)
        if cost is not None and (cost, -size(partners)) < (self.cost, -size(self.partners)):
            self.partners, self.cost = partners, cost

    def at_least(self, bound: float) -> None:
        step = self.problem.step
        if np.isfinite(bound):
            self.bound = min(max(self.bound, ceil((bound - 1e-5) / step) * step), self.cost)


def every_cell(problem: Problem) -> Mask:
    allowed = np.pad(problem.acceptable, (0, 1), constant_values=True)
    allowed[NOBODY, NOBODY] = False
    return allowed


def most_placed(problem: Problem) -> int:
    return size(maximum_bipartite_matching(sparse.csr_array(problem.acceptable)))


def optimise(best: Best) -> None:
    problem, clock = best.problem, best.clock
    if best.cost:
        model = Model(problem, every_cell(problem))
        if model.search(model.program(clock, model.costs), best.offer, best.at_least):
            best.bound = best.cost
    if size(best.partners) < most_placed(problem):
        model = Model(problem, every_cell(problem))
        program = model.program(clock, -model.placed)
        program.add_rows(sparse.csr_array(model.costs[None]), -np.inf, float(best.cost) + 1e-7)
        model.search(program, best.offer)
