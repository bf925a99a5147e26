"""Counting the strict orders that agree with a partial order (its linear extensions)."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from math import comb, factorial, prod

from sms_teach.model.budget import Budget
from sms_teach.model.partial_order import PartialOrder, members

ORDER_BUDGET = 100_000


class OrderCounter:
    """Counts the orders of any subset of items, given as a mask, remembering its partial counts.

    A subset is split into smaller ones in the first of three ways that applies: into parts that
    are unrelated, at the items whose place is already certain, or by who comes first or last.
    Chains, trees and layers take polynomial time. The general problem is #P-complete, so each
    subset costs a step of the ``budget``.
    """

    def __init__(self, order: PartialOrder, budget: int = ORDER_BUDGET) -> None:
        self.after = after = order.after
        self.earlier: dict[int, int] = {}  # item -> mask of all that come before it
        for a, b in sorted(order.facts, key=lambda fact: -after[fact[0]].bit_count()):
            self.earlier[b] = self.earlier.get(b, 0) | self.earlier.get(a, 0) | 1 << a
        self._budget = Budget(
            budget,
            f"Counting the orders that fit the answers passed its budget of {budget:,} steps. "
            "Raise budget=, or work with fewer answers.",
        )
        self._counts = {0: 1}

    def count(self, items: int) -> int:
        counts, stack = self._counts, [items]
        splits: dict[int, tuple[list[int], int | None]] = {}
        while stack:
            subset = stack.pop()
            if subset in splits:  # Its smaller subsets have been counted by now.
                smaller, ways = splits.pop(subset)
                found = [counts[part] for part in smaller]
                counts[subset] = sum(found) if ways is None else ways * prod(found)
            elif subset not in counts:
                self._budget.spend(1 + subset.bit_count() // 50)
                splits[subset] = self._split(subset)
                stack += [subset, *splits[subset][0]]
        return counts[items]

    def _split(self, subset: int) -> tuple[list[int], int | None]:
        """Smaller subsets, and the ways to combine their orders, or None if their counts add."""
        if len(parts := self._parts(subset)) > 1:
            return parts, _interleavings(parts)
        placed = mask_of(
            item for item in members(subset) if not subset & ~self._related(item) & ~(1 << item)
        )
        if not placed:
            return [subset ^ 1 << item for item in self._ends(subset)], None
        stretches: dict[int, int] = defaultdict(int)  # The other items, by who is placed earlier.
        for item in members(subset ^ placed):
            stretches[self.earlier.get(item, 0) & placed] |= 1 << item
        return list(stretches.values()), 1

    def _related(self, item: int) -> int:
        return self.after.get(item, 0) | self.earlier.get(item, 0)

    def _parts(self, subset: int) -> list[int]:
        parts = []
        while subset:
            part = frontier = subset & -subset
            while frontier and part != subset:
                item = frontier.bit_length() - 1
                reached = self._related(item) & subset & ~part
                frontier ^= 1 << item | reached
                part |= reached
            parts.append(part)
            subset ^= part
        return parts

    def _ends(self, subset: int) -> list[int]:
        """Those who can come first, or those who can come last: whichever are fewer."""
        firsts = [item for item in members(subset) if not self.earlier.get(item, 0) & subset]
        lasts = [item for item in members(subset) if not self.after.get(item, 0) & subset]
        return min(firsts, lasts, key=len)


def _interleavings(parts: list[int]) -> int:
    ways, placed = 1, 0
    for part in parts:
        placed += part.bit_count()
        ways *= comb(placed, part.bit_count())
    return ways


def share_of_orders(order: PartialOrder, budget: int = ORDER_BUDGET) -> Fraction:
    """The share of all strict orders that agree with ``order``. Items outside it do not matter.

    >>> share_of_orders(PartialOrder().adding(0, [1, 2]))
    Fraction(1, 3)
    """
    items = 0
    for item, later in order.after.items():
        items |= 1 << item | later
    return Fraction(OrderCounter(order, budget).count(items), factorial(items.bit_count()))


def mask_of(items: Iterable[int]) -> int:
    """The mask whose set bits are the distinct items."""
    return sum(1 << item for item in items)
