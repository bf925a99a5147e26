"""The settings of an experiment: checking them, and turning a share into a count."""

from collections.abc import Iterable, Mapping
from itertools import islice
from math import floor
from numbers import Real
from typing import Any, Literal, TypeAlias

from sms_teach.model.errors import InputError, check_count
from sms_teach.model.names import MOST_NAMES

Rounding: TypeAlias = Literal["exact", "drifting"]

THESIS_SIZES = (5, 10, 15, 20, 25, 30)
THESIS_SHARES = tuple(tenths / 10 for tenths in range(11))
THESIS_TRIALS = 100
MOST_TRIALS = 1_000_000  # In one call, over all sizes and shares.
MOST_VALUES = 10_000
DIGITS = 9  # So that 0.1 + 0.2 is the share 0.3, and 100 × 0.29 is 29.


def check_share(name: str, value: Any) -> float:
    if isinstance(value, Real) and not isinstance(value, bool) and 0 <= float(value) <= 1:
        return float(value)
    raise InputError(f"{name}={value!r} is not allowed. Use a fraction from 0 to 1, such as 0.5.")


def check_sizes(sizes: object, most: int = MOST_NAMES) -> list[int]:
    values = enumerate(_values("sizes", sizes))
    return list(dict.fromkeys(check_count(f"sizes[{i}]", n, most=most) for i, n in values))


def check_shares(shares: object) -> list[float]:
    values = enumerate(_values("shares", shares))
    return list(dict.fromkeys(check_share(f"shares[{i}]", p) for i, p in values))


def check_trials(trials: object, settings: int) -> int:
    count = check_count("trials", trials)
    if count * settings > MOST_TRIALS:
        raise InputError(
            f"trials={count:,} makes {count * settings:,} trials in all; the limit is "
            f"{MOST_TRIALS:,} a call. Use fewer, or several calls with different seeds."
        )
    return count


def _values(name: str, given: object) -> list[object]:
    """A list of the values. One value on its own, as a slider gives it, is a list of one."""
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        return [given]
    values = list(islice(given, MOST_VALUES + 1))
    if not 0 < len(values) <= MOST_VALUES:
        held = "too many values" if values else "nothing"
        raise InputError(f"{name} holds {held}. Give from 1 to {MOST_VALUES:,} values.")
    return values


def drifted(share: float) -> float:
    """The value that a loop reaches by adding 0.1 again and again in floating point.

    >>> drifted(0.7), drifted(0.8)
    (0.7, 0.7999999999999999)
    """
    tenths = round(share * 10)
    if round(share, DIGITS) != tenths / 10:
        raise InputError(f'rounding="drifting" needs shares in steps of 0.1, not {share!r}.')
    total = 0.0
    for _ in range(tenths):  # Not sum(), which corrects the drift from Python 3.12 on.
        total += 0.1
    return total


def unknown_count(n: int, share: float, rounding: Rounding = "exact") -> int:
    """k, the number of contractors that know nothing.

    >>> unknown_count(30, 0.8), unknown_count(30, 0.8, "drifting")
    (24, 23)
    """
    return floor(round(n * share, DIGITS) if rounding == "exact" else n * drifted(share))
