"""Counting steps, so that work with no bound of its own can be stopped."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf

from sms_teach.model.errors import BudgetExceeded

STEPS_BETWEEN_CHECKS = 1000
_time_check: ContextVar[Callable[[], None]] = ContextVar("time check", default=lambda: None)


@contextmanager
def timed_by(check: Callable[[], None]) -> Iterator[None]:
    """Inside, all long work calls ``check`` now and then. It stops the work by raising."""
    token = _time_check.set(check)
    try:
        yield
    finally:
        _time_check.reset(token)


def check_time() -> None:
    """Give the time limit that is in force, if there is one, a chance to stop this work."""
    _time_check.get()()


class Budget:
    """Counts the steps ``spent``, and raises ``BudgetExceeded(complaint)`` past the ``limit``."""

    def __init__(self, limit: float = inf, complaint: str = "") -> None:
        self.limit, self.complaint = limit, complaint
        self.spent = self._next_check = 0

    def spend(self, steps: int = 1) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise BudgetExceeded(self.complaint)
        if self.spent >= self._next_check:
            self._next_check = self.spent + STEPS_BETWEEN_CHECKS
            check_time()
