"""Which of several replies came last."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

_TIME = re.compile(
    r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T,]*(?:(\d\d?):(\d\d)(?::(\d\d))?[.\d]* ?([ap]m)?)?",
    re.I,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_WORDED = [
    re.compile(rf"(?:[a-z]+, )?{start}[ ,-]+(?P<year>\d{{4}})", re.I)
    for start in (rf"(?P<day>\d\d?)[ -]{_MONTH}", rf"{_MONTH} (?P<day>\d\d?)")
]
_SERIAL = re.compile(r"[3-6]\d{4}\.\d+")  # A spreadsheet's count of days.


def _in_figures(text: str) -> str:
    """
    >>> _in_figures("7 Mar 2025 09:15"), _in_figures("45723.5")
    ('2025-3-7 09:15', '2025-03-07 12:00:00')
    """
    if _SERIAL.fullmatch(text):
        return str(datetime(1899, 12, 30) + timedelta(float(text)))
    for pattern in _WORDED:
        if found := pattern.match(text):
            month = _MONTHS.index(found["month"].casefold()) + 1
            return f"{found['year']}-{month}-{found['day']}{text[found.end() :]}"
    return text


def is_time(text: str) -> bool:
    return bool(_TIME.match(_in_figures(text)))


def day_orders(times: Iterable[str]) -> list[bool]:
    """Whether the day may come first, and whether the month may, in a whole column of times."""
    known, orders = list(filter(is_time, times)), []
    for day_first in (True, False):
        with suppress(ValueError):
            for time in known:
                _moment(time, day_first)
            orders.append(day_first)
    return orders or [True, False]


def latest(times: Sequence[str], orders: Sequence[bool]) -> int | None:
    """The position of the latest time, if they differ, and all the ``orders`` agree on it."""
    found = set()
    for day_first in orders:
        with suppress(ValueError):
            moments = [_moment(time, day_first) for time in times]
            found.add(moments.index(max(moments)) if moments.count(max(moments)) == 1 else None)
    return found.pop() if len(found) == 1 else None


def _moment(text: str, day_first: bool) -> datetime:
    if not (match := _TIME.match(_in_figures(text))):
        raise ValueError(text)
    a, b, c, hour, minute, second = (int(part or 0) for part in match.groups()[:6])
    year, month, day = (a, b, c) if a > 31 else (c, b, a) if day_first else (c, a, b)
    if match[7]:
        hour = hour % 12 + (12 if match[7].lower() == "pm" else 0)
    return datetime(year + 2000 if year < 100 else year, month, day, hour, minute, second)
