"""How high on its own list an agent's partner stands."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sms_teach.model.instance import Side
from sms_teach.model.preferences import Preferences, Verdict

OWN_BARS = 8  # Later choices are counted together.
UNRANKED, UNPLACED = "not ranked", "unplaced"


def ordinal(number: int) -> str:
    """A place in figures.

    >>> [ordinal(number) for number in (1, 2, 3, 11, 22)]
    ['1st', '2nd', '3rd', '11th', '22nd']
    """
    last = 0 if 10 < number % 100 < 14 else number % 10
    return f"{number}{('th', 'st', 'nd', 'rd')[last] if last < 4 else 'th'}"


class Choice(NamedTuple):
    """The best and the worst place that a name may turn out to have. Tied names share the best."""

    best: int
    worst: int

    @property
    def exact(self) -> int | None:
        return self.best if self.best == self.worst else None

    def __str__(self) -> str:
        return ordinal(self.best) + ("" if self.exact else f" to {ordinal(self.worst)}")


def choice_of(prefs: Preferences, name: int) -> Choice:
    start, stop, tied = prefs.group_of(name)
    if tied or not prefs.learnt:
        return Choice(start + 1, start + 1 if tied else stop)
    verdicts = [prefs.compare(peer, name) for peer in prefs.peers(name) if peer != name]
    return Choice(start + 1 + verdicts.count(Verdict.BETTER), stop - verdicts.count(Verdict.WORSE))


def choice_counts(side: Side, partners: Sequence[Sequence[int]]) -> dict[str, int]:
    """How many partners were a 1st choice, a 2nd and so on, and how many agents have nobody."""
    lists = zip(side.lists, partners, strict=True)
    places = Counter(choice_of(prefs, partner).exact for prefs, own in lists for partner in own)
    unranked, last = places.pop(None, 0), max(filter(None, places), default=0)
    own_bars = last if last <= OWN_BARS + 1 else OWN_BARS
    counts = {ordinal(place): places.pop(place, 0) for place in range(1, own_bars + 1)}
    rest = {
        f"{ordinal(own_bars + 1)} or later": places.total(),
        UNRANKED: unranked,
        UNPLACED: sum(not own for own in partners),
    }
    return counts | {label: count for label, count in rest.items() if count}


def ranked_part(prefs: Preferences) -> tuple[int, ...]:
    """The names before the list's *unknown rest*: a ``~`` group that ends it."""
    if prefs.order and not prefs.is_known:
        start, stop, tied = prefs.group_of(prefs.order[-1])
        if stop - start > 1 and not tied:
            return prefs.order[:start]
    return prefs.order
