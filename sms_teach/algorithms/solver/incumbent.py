"""The best matching so far, and the best lower bound."""

from fractions import Fraction
from math import ceil, isfinite

import numpy as np

from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.preference_arrays import Ints
from sms_teach.algorithms.solver.problem import FINEST_STEP, Problem
from sms_teach.algorithms.solver.start import filled, stable_near
from sms_teach.model.budget import timed_by
from sms_teach.model.preferences import NOBODY

ROUNDING = 1e-5  # What floating point may have added to a bound.


def size(partners: Ints) -> int:
    return int(np.count_nonzero(partners != NOBODY))


class Incumbent:
    """The best matching so far, its ``cost``, and a lower ``bound`` on the cost of any matching.

    The stages of the solver ``offer`` matchings. Each is valued exactly, on the whole lists, so a
    rounding error in a stage cannot give a wrong cost. With a ``goal``, the search is done as soon
    as it is known whether some matching costs less than that.
    """

    def __init__(self, problem: Problem, deadline: Deadline, goal: int | None = None) -> None:
        self.problem, self.deadline, self.goal = problem, deadline, goal
        self.partners = stable_near(problem)
        # Only counting orders can take long. Any other objective always values its first matching.
        counts_orders = problem.objective == "expected" and problem.step == FINEST_STEP
        with timed_by(deadline.grace() if counts_orders else lambda: None):
            cost = problem.cost(self.partners)
        assert cost is not None
        self.cost, self.bound = cost, Fraction(0)
        self.places_most = False  # No matching of this cost is larger.
        self._show()

    @property
    def reached_goal(self) -> bool:
        return self.goal is not None and self.cost < self.goal

    @property
    def to_beat(self) -> Fraction:
        return self.cost if self.goal is None else min(self.cost, Fraction(self.goal))

    @property
    def done(self) -> bool:
        return self.reached_goal or self.bound >= self.to_beat

    def offer(self, partners: Ints) -> None:
        partners = filled(self.problem, partners)
        cost = self.problem.cost(partners)
        if cost is not None and (cost, -size(partners)) < (self.cost, -size(self.partners)):
            self.partners, self.cost = partners, cost
            self._show()

    def at_least(self, bound: float) -> None:
        """Note that no matching costs under ``bound``, and round that up to a possible cost."""
        if bound > self.bound:
            step = self.problem.step
            rounded = ceil((bound - ROUNDING) / step) * step if isfinite(bound) else self.cost
            self.bound = min(max(self.bound, rounded), self.cost)
            self._show()

    def _show(self) -> None:
        if self.goal is None:
            self.deadline.status = (
                f"best {float(self.cost):g} blocking pairs, at least {float(self.bound):g}"
            )
