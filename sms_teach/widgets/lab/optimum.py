"""The exact solver on a thread of its own, so that an edit never waits for it."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import cache, partial
from importlib.util import find_spec
from threading import Event, Thread
from typing import TYPE_CHECKING, Generic, TypeVar

from sms_teach.algorithms.search.objective import usual_objective
from sms_teach.model.instance import Instance
from sms_teach.widgets.lab.enumerating import Enumeration

if TYPE_CHECKING:
    from sms_teach.algorithms.solver.solution import Solution

TIME_LIMIT = 20
Result = TypeVar("Result")


def solve_in_time(instance: Instance, cancel: Event, seconds: int = TIME_LIMIT) -> "Solution":
    from sms_teach.algorithms.solver.api import solve_until

    return solve_until(cancel, instance, usual_objective(instance), time_limit=seconds)


class BackgroundSolve(Generic[Result]):
    """Nothing runs until ``start``, which only a live page asks for.

    The work is given an event, and must end soon after that is set.
    """

    def __init__(self, work: Callable[[Event], Result]) -> None:
        self.outcome: Future[Result] = Future()
        self._work, self._cancel = work, Event()
        self._thread = Thread(target=self._solve, daemon=True)

    def start(self) -> None:
        if self._thread.ident is None:
            self._thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def _solve(self) -> None:
        try:
            self.outcome.set_result(self._work(self._cancel))
        except Exception as error:
            self.outcome.set_exception(error)


@cache
def has_solver() -> bool:
    """The course's site has none."""
    return find_spec("highspy") is not None


def optimum_finder(instance: Instance) -> "BackgroundSolve[Solution] | Enumeration":
    if has_solver():
        return BackgroundSolve(partial(solve_in_time, instance))
    return Enumeration(instance)
