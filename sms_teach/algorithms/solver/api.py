"""``solve``: the best matching, with a proof."""

from contextlib import closing, suppress
from fractions import Fraction
from threading import Event
from typing import get_args

import numpy as np

from sms_teach.algorithms.likeliest import likeliest
from sms_teach.algorithms.solver.best import Best
from sms_teach.algorithms.solver.clock import Clock, OutOfTime, check_time_limit
from sms_teach.algorithms.solver.optimise import optimise
from sms_teach.algorithms.solver.placing import larger_stable, place_most
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.solution import Among, Objective, Solution
from sms_teach.model.errors import check_choice
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.matching import matching_of

START_SHARE = (
    0.25  # The part of the time in which "probability" looks for a matching to start from.
)


def solve(
    instance: Instance,
    objective: Objective = "strong",
    among: Among = "weakly_stable",
    time_limit: float = 30,
    *,
    progress: bool = True,
) -> Solution:
    """The matching that costs least, among the weakly stable ones or among ``"all"``.

    ``"strong"`` and ``"super"`` count the pairs that break that stability, ``"expected"`` is the
    expected number of blocking pairs, and ``"probability"`` costs 1 - P(stable). Among optima it
    places the most, and when all is known it is the task-optimal matching. After ``time_limit``
    seconds it gives the best so far, with a true lower bound. A solve that passes two seconds
    shows a line of ``progress``.

    >>> import sms_teach as sms
    >>> best = solve(sms.examples.figure_7())
    >>> best.matching, best.cost, best.optimal
    (Matching({'t1': 'c2', 't2': 'c1', 't3': 'c3'}), 1, True)
    >>> solve(sms.examples.unstable_is_better(), "expected", among="all").summary
    'Proved optimal: this matching expects 3/2 blocking pairs, and no matching expects fewer.'
    """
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
    check_choice("objective", objective, get_args(Objective))
    check_choice("among", among, get_args(Among))
    check_time_limit(time_limit)
    check_choice("progress", progress, [True, False])
    larger, settled = None, False
    with closing(Clock(time_limit, cancel, progress)) as clock:
        if objective == "probability":
            best = _likeliest(instance, among, clock)
        else:
            best = Best(Problem(instance, objective, among == "weakly_stable"), clock)
        with suppress(OutOfTime):
            if objective != "probability":
                place_most(best, optimise(best))
            clock.status = "looking for a larger matching"
            larger, settled = larger_stable(best.problem, best.partners, clock), True
    number = int if objective in ("strong", "super") else Fraction
    return Solution(
        instance,
        matching_of(instance, best.partners.tolist()),
        number(best.cost),
        number(best.bound),
        objective,
        among,
        None if larger is None else matching_of(instance, larger.tolist()),
        settled,
    )


def _likeliest(instance: Instance, among: Among, clock: Clock) -> Best:
    """Start from few expected pairs, which is near, and leave the rest to branch and bound."""
    best = Best(Problem(instance, "expected", stable=True), clock)
    with suppress(OutOfTime), clock.part(START_SHARE):
        optimise(best)
    clock.status = "looking for a likelier matching"
    partners, best.cost, best.bound = likeliest(
        instance, among, clock.is_up, best.partners.tolist()
    )
    best.partners = np.array(partners)
    return best
