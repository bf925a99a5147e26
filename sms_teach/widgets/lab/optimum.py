"""The exact solver on a thread of its own, so that an edit never waits for it."""

from concurrent.futures import Future
from threading import Event, Thread
from typing import TYPE_CHECKING

from sms_teach.algorithms.search.objective import LeafObjective
from sms_teach.model.instance import Instance

if TYPE_CHECKING:
    from sms_teach.algorithms.solver.solution import Solution

TIME_LIMIT = 20


class BackgroundSolve:
    """Nothing runs until ``start``, which only a live page asks for."""

    def __init__(self, instance: Instance, objective: LeafObjective) -> None:
        self.instance, self.objective = instance, objective
        self.outcome: Future[Solution] = Future()
        self._cancel = Event()
        self._thread = Thread(target=self._solve, daemon=True)

    def start(self) -> None:
        if self._thread.ident is None:
            self._thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def _solve(self) -> None:
        try:
            from sms_teach.algorithms.solver.api import solve_until

            solution = solve_until(
                self._cancel, self.instance, self.objective, time_limit=TIME_LIMIT
            )
            self.outcome.set_result(solution)
        except Exception as error:
            self.outcome.set_exception(error)
