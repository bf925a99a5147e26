"""The exact solver on a thread of its own, so that an edit never waits for it."""

from concurrent.futures import Future
from threading import Event, Thread
from typing import TYPE_CHECKING

from sms_teach.model.instance import Instance

if TYPE_CHECKING:
    from sms_teach.algorithms.solver.solution import Solution

TIME_LIMIT = 20


class BackgroundSolve:
    """Nothing runs until ``start``, which only a live page asks for."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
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

            # The same measure as the leaves', so that the two can be compared.
            answers = self.instance.has_answers
            self.outcome.set_result(
                solve_until(
                    self._cancel,
                    self.instance,
                    "expected" if answers else "strong",
                    time_limit=TIME_LIMIT,
                )
            )
        except Exception as error:
            self.outcome.set_exception(error)
