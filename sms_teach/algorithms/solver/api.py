"""``solve``, and the ``Solution`` that it returns."""

from contextlib import closing, suppress
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from threading import Event
from typing import Literal, TypeAlias, get_args

from sms_teach.algorithms.solver.clock import Clock, OutOfTime
from sms_teach.algorithms.solver.optimise import Best, optimise
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.markup import html_table
from sms_teach.model.matching import Matching, matching_of
from sms_teach.model.names import singular

Objective: TypeAlias = Literal["strong", "super", "expected", "probability"]
Among: TypeAlias = Literal["weakly_stable", "all"]


@dataclass(frozen=True, repr=False)
class Solution:
    """The result of ``solve``."""

    instance: Instance
    matching: Matching
    cost: int | Fraction
    lower_bound: int | Fraction
    objective: Objective
    among: Among

    @property
    def optimal(self) -> bool:
        return self.cost == self.lower_bound

    @property
    def summary(self) -> str:
        return f"The matching costs {self.cost}, and none costs less than {self.lower_bound}."

    def __repr__(self) -> str:
        return f"<Solution: {self.summary}>"

    def _repr_html_(self) -> str:
        header = [singular(label) for label in self.instance.labels]
        return html_table(header, self.matching.items(), len(self.matching), self.summary)


def solve(
    instance: Instance,
    objective: Objective = "strong",
    among: Among = "weakly_stable",
    time_limit: float = 30,
    *,
    progress: bool = True,
) -> Solution:
    """The best matching."""
    return solve_until(None, instance, objective, among, time_limit, progress=progress)


def solve_until(
    cancel: Event | None,
    instance: Instance,
    objective: Objective = "strong",
    among: Among = "weakly_stable",
    time_limit: float = 30,
    *,
    progress: bool = False,
) -> Solution:
    """``solve``, for any thread. Setting ``cancel`` ends it as the time limit would."""
    check_instance(instance)
    check_choice("objective", objective, get_args(Objective)[:3])
    check_choice("among", among, get_args(Among))
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit >= 0:
        raise InputError(f"time_limit={time_limit!r} is not allowed. Use seconds, 0 or more.")
    with closing(Clock(time_limit, cancel, progress)) as clock:
        best = Best(Problem(instance, objective, among == "weakly_stable"), clock)
        with suppress(OutOfTime):
            optimise(best)
    number = Fraction if objective == "expected" else int
    matching = matching_of(instance, best.partners.tolist())
    return Solution(instance, matching, number(best.cost), number(best.bound), objective, among)
