"""How high on its own list an agent's partner stands."""

from collections import Counter
from typing import NamedTuple

from sms_teach.model.instance import Side
from sms_teach.model.matching import Partners
from sms_teach.model.preferences import NOBODY, Preferences, Verdict

OWN_BARS = 8  # Later choices are counted together.
UNRANKED, UNPLACED = "not ranked", "unplaced"


def ordinal(number: int) -> str:
    """A place in figures.

    >>> [ordinal(number) for number in (1, 2, 3, 11, 22)]
    ['1st', '2nd', '3rd', '11th', '22nd']
    """
    last = 0 if 10 < number % 100 < 14 else number % 10
    return f"{number}{('th', 'st', 'nd', 'rd')[last] if last < 4 else 'th'}"


class Place(NamedTuple):
    """The best and the worst place that a name may turn out to have. Tied names share the best."""

    best: int
    worst: int

    @property
    def exact(self) -> int | None:
        return self.best if self.best == self.worst else None

    def __str__(self) -> str:
        return ordinal(self.best) + ("" if self.exact else f" to {ordinal(self.worst)}")


def place_of(prefs: Preferences, name: int) -> Place:
    start, stop, tied = prefs.group_of(name)
    if tied or not prefs.learnt:
        return Place(start + 1, start + 1 if tied else stop)
    verdicts = [prefs.compare(peer, name) for peer in prefs.peers(name) if peer != name]
    return Place(start + 1 + verdicts.count(Verdict.BETTER), stop - verdicts.count(Verdict.WORSE))


def choice_counts(side: Side, partners: Partners) -> dict[str, int]:
    """How many got their 1st choice, their 2nd and so on, one of unknown place, or nobody."""
    lists = zip(side.lists, partners, strict=True)
    places = Counter(
        place_of(prefs, partner).exact for prefs, partner in lists if partner != NOBODY
    )
    unranked, last = places.pop(None, 0), max(filter(None, places), default=0)
    own_bars = last if last <= OWN_BARS + 1 else OWN_BARS
    counts = {ordinal(place): places.pop(place, 0) for place in range(1, own_bars + 1)}
    rest = {
        f"{ordinal(own_bars + 1)} or later": places.total(),
        UNRANKED: unranked,
        UNPLACED: list(partners).count(NOBODY),
    }
    return counts | {label: count for label, count in rest.items() if count}
