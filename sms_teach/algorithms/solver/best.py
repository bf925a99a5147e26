"""The best matching so far, and the best lower bound."""

from fractions import Fraction
from math import ceil, isfinite

import numpy as np

from sms_teach.algorithms.solver.clock import Clock
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.start import filled, stable_near
from sms_teach.algorithms.solver.wishes import Ints
from sms_teach.model.preferences import NOBODY

ROUNDING = 1e-5  # What floating point may have added to a bound.


def size(partners: Ints) -> int:
    return int(np.count_nonzero(partners != NOBODY))


class Best:
    """Every matching offered is valued exactly, on the whole lists, before it is believed."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.partners = stable_near(problem)
        cost = problem.cost(self.partners)
        assert cost is not None
        self.cost, self.bound = cost, Fraction(0)
        self._show()

    @property
    def proved(self) -> bool:
        return self.cost == self.bound

    def offer(self, partners: Ints) -> None:
        partners = filled(self.problem, partners)
        cost = self.problem.cost(partners)
        if cost is not None and (cost, -size(partners)) < (self.cost, -size(self.partners)):
            self.partners, self.cost = partners, cost
            self._show()

    def at_least(self, bound: float) -> None:
        """Take note that no matching costs under ``bound``, unless it is the best so far."""
        if bound > self.bound:
            step = self.problem.step
            rounded = ceil((bound - ROUNDING) / step) * step if isfinite(bound) else self.cost
            self.bound = min(max(self.bound, rounded), self.cost)
            self._show()

    def _show(self) -> None:
        self.clock.status = f"best {float(self.cost):g}, bound {float(self.bound):g}"
