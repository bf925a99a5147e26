"""What is known inside a ``~`` group: learnt answers and a branch's suppositions."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field


def lowest(mask: int) -> int:
    """The position of a mask's lowest set bit."""
    return (mask & -mask).bit_length() - 1


def members(mask: int) -> Iterator[int]:
    """The positions of a mask's set bits, lowest first."""
    while mask:
        bit = mask & -mask
        yield bit.bit_length() - 1
        mask ^= bit


@dataclass(frozen=True, eq=False)
class PartialOrder:
    """Facts "a comes before b", with all that follows from them by transitivity.

    >>> order = PartialOrder().adding(0, [1]).adding(1, [2])
    >>> order.before(0, 2), order.chain(0, 2), order.firsts([1, 2, 3])
    (True, [0, 1, 2], (1, 3))
    """

    facts: tuple[tuple[int, int], ...] = ()
    after: Mapping[int, int] = field(default_factory=dict)  # item -> mask of all that follow it

    def __bool__(self) -> bool:
        return bool(self.facts)

    def before(self, a: int, b: int) -> bool:
        return bool(self.after.get(a, 0) >> b & 1)

    def adding(self, first: int, later: Sequence[int]) -> "PartialOrder":
        """This order with ``first`` before each of ``later``, none of which may precede it."""
        gained = 0
        for item in later:
            gained |= 1 << item | self.after.get(item, 0)
        after = {a: mask | gained if mask >> first & 1 else mask for a, mask in self.after.items()}
        after[first] = after.get(first, 0) | gained
        return PartialOrder(self.facts + tuple((first, item) for item in later), after)

    def firsts(self, items: Iterable[int]) -> tuple[int, ...]:
        """Those of the items that none of the others precedes, in index order."""
        ordered, beaten = sorted(items), 0
        for item in ordered:
            beaten |= self.after.get(item, 0)
        return tuple(item for item in ordered if not beaten >> item & 1)

    def chain(self, first: int, last: int) -> list[int]:
        """A shortest run of stated facts from ``first`` to ``last``, which it must precede."""
        chains = deque([[first]])
        seen = {first}
        while (chain := chains.popleft())[-1] != last:
            following = [b for a, b in self.facts if a == chain[-1] and b not in seen]
            seen.update(following)
            chains.extend([*chain, b] for b in following)
        return chain
