"""The best matching so far, and the best lower bound."""

from fractions import Fraction
from math import ceil, isfinite

import numpy as np

from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.preference_arrays import Ints
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.start import filled, stable_near
from sms_teach.model.preferences import NOBODY

ROUNDING = 1e-5  # What floating point may have added to a bound.


def size(partners: Ints) -> int:
    return int(np.count_nonzero(partners != NOBODY))


class Incumbent:
    """Every matching offered is valued exactly, on the whole lists, before it is believed.

    With a ``goal``, the only question is whether some matching costs less than that.
    """

    def __init__(self, problem: Problem, deadline: Deadline, goal: int | None = None) -> None:
        self.problem, self.deadline, self.goal = problem, deadline, goal
        self.partners = stable_near(problem)
        cost = problem.cost(self.partners)
        assert cost is not None
        self.cost, self.bound = cost, Fraction(0)
        self.places_most = False  # No matching of this cost is larger.
        # There is now a matching to give, so counting orders may be cut short.
        problem.tasks.check = problem.contractors.check = deadline.check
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
                f"best {float(self.cost):g} pairs, at least {float(self.bound):g}"
            )
