"""Which of several replies came last."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

_TIME = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T,]*(?:(\d\d?):(\d\d)(?::(\d\d))?[.\d]* ?([ap]m)?)?",
    re.I,
)


def is_time(text: str) -> bool:
    return bool(_TIME.match(text))


def latest(times: Sequence[str]) -> int | None:
    """The position of the latest time, if they differ, and day first and month first agree."""
    found = set()
    for day_first in (True, False):
        with suppress(ValueError):
            moments = [_moment(time, day_first) for time in times]
            found.add(moments.index(max(moments)) if moments.count(max(moments)) == 1 else None)
    return found.pop() if len(found) == 1 else None


def _moment(text: str, day_first: bool) -> datetime:
    if not (match := _TIME.match(text)):
        raise ValueError(text)
    a, b, c, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
    if match[7]:
        hour = hour % 12 + (12 if match[7].lower() == "pm" else 0)
    return datetime(year + 2000 if year < 100 else year, month, day, hour, minute, second)
