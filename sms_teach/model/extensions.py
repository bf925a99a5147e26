"""Counting the strict orders that agree with a partial order (its linear extensions)."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb, factorial, prod

from sms_teach.model.errors import BudgetExceeded
from sms_teach.model.partial_order import PartialOrder, members

ORDER_BUDGET = 100_000


class OrderCounter:
    """Counts the orders of any subset of items, given as a mask, remembering its partial counts.

    Unrelated parts multiply, and a connected part is split by who comes first or last. Trees and
    layers take polynomial time; the general problem is #P-complete, hence the budget of subsets.
    """

    def __init__(self, order: PartialOrder, budget: int = ORDER_BUDGET) -> None:
        self.after = order.after
        self.earlier: dict[int, int] = {}
        for item, mask in order.after.items():
            for later in members(mask):
                self.earlier[later] = self.earlier.get(later, 0) | 1 << item
        self.budget = budget
        self._counts = {0: 1}

    def count(self, items: int) -> int:
        counts, stack = self._counts, [items]
        while stack:
            subset = stack[-1]
            if subset in counts:
                stack.pop()
                continue
            if len(counts) + len(stack) > self.budget:
                raise BudgetExceeded(
                    f"Counting the orders that fit the answers passed its budget of "
                    f"{self.budget:,} steps. Raise budget=, or work with fewer answers."
                )
            parts = self._parts(subset)
            ends = self._ends(subset) if len(parts) == 1 else []
            smaller = [subset ^ 1 << item for item in ends] or parts
            if missing := [part for part in smaller if part not in counts]:
                stack.extend(missing)
            elif ends:
                counts[subset] = sum(counts[part] for part in smaller)
            else:
                counts[subset] = _interleavings(parts) * prod(counts[part] for part in parts)
        return counts[items]

    def _parts(self, subset: int) -> list[int]:
        parts = []
        while subset:
            part = frontier = subset & -subset
            while frontier:
                reached = 0
                for item in members(frontier):
                    reached |= self.after.get(item, 0) | self.earlier.get(item, 0)
                frontier = reached & subset & ~part
                part |= frontier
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
