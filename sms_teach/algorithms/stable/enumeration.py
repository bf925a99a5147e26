"""Listing every weakly stable matching, by narrowing down whom each agent can still have."""

from collections.abc import Iterator, Sequence

from sms_teach.model.budget import Budget
from sms_teach.model.errors import check_count
from sms_teach.model.extensions import mask_of
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.iterators import Lazy, iterator_of
from sms_teach.model.matching import Matching, matching_of
from sms_teach.model.partial_order import lowest, members
from sms_teach.model.preferences import NOBODY

STEP_BUDGET = 2_000_000


class Narrower:
    """Deletes the partners that an agent cannot have in any weakly stable matching.

    Two rules are applied until neither deletes anything:

    - If a is known to prefer b to every other partner that it can still have, then b cannot have
      anyone that it is known to like less than a. Otherwise a and b would be a certain pair.
    - If a has only b left, then b has only a left.

    Tasks and contractors are numbered together, tasks first. An agent's *options* are the bits of
    an int: one for each position in its own list, and a last one for staying unmatched.
    """

    def __init__(self, instance: Instance) -> None:
        self.lists = instance.all_lists
        self.first_contractor = first = len(instance.tasks)
        self.budget = Budget()
        self.who: list[Sequence[int]] = []  # For each agent, who is at each position of its list.
        self.position: list[dict[int, int]] = []  # For each agent, where each other agent is.
        numbers = list(range(len(self.lists)))  # So that the tables share their ints.
        for agent, prefs in enumerate(self.lists):
            self.budget.spend(len(prefs.order))
            row = [numbers[name + first] for name in prefs.order] if agent < first else prefs.order
            self.who.append(row)
            self.position.append(dict(zip(row, numbers, strict=False)))

    def everything(self) -> list[int]:
        """Each agent's options at the start: all who accept it, and staying unmatched."""
        options = []
        for agent, row in enumerate(self.who):
            self.budget.spend(len(row))
            mutual = (at for at, other in enumerate(row) if agent in self.position[other])
            options.append(mask_of(mutual) | 1 << len(row))
        return options

    def partners(self, options: list[int]) -> tuple[int, ...]:
        """Each task's best remaining option."""
        places = ((self.lists[t].order, lowest(options[t])) for t in range(self.first_contractor))
        return tuple(order[at] if at < len(order) else NOBODY for order, at in places)

    def worse_than(self, agent: int, at: int) -> int:
        """The options that the agent is known to like less than position ``at``."""
        prefs = self.lists[agent]
        name = prefs.order[at]
        worse = -1 << prefs.group_of(name).stop
        offset = self.first_contractor if agent < self.first_contractor else 0
        for later in members(prefs.learnt.after.get(name, 0)):
            worse |= 1 << self.position[agent][later + offset]
        return worse

    def narrow(self, options: list[int], applied: list[int], changed: set[int]) -> bool:
        """Draw every consequence, in place. False if someone is left with no option.

        ``applied`` says how far down each list the first rule has been applied, and ``changed``
        holds the agents who have lost an option since they were last looked at.
        """
        while changed:
            agent = changed.pop()
            own, row = options[agent], self.who[agent]
            if not own:
                return False
            best = lowest(own)
            for at in self._sure_of(agent, own, best, applied):
                # The agent would leave anyone else for this one, so this one must not want it.
                if (back := self.position[row[at]].get(agent)) is not None:
                    self.delete(options, row[at], self.worse_than(row[at], back), changed)
            if own == 1 << best and best < len(row):
                self.delete(options, row[best], ~(1 << self.position[row[best]][agent]), changed)
            self.budget.spend()
        return True

    def _sure_of(self, agent: int, own: int, best: int, applied: list[int]) -> list[int]:
        """New positions that the agent is known to prefer to each of its other options."""
        prefs = self.lists[agent]
        start, stop = best, best
        if best < len(prefs.order):
            start, stop, _ = prefs.group_of(prefs.order[best])
        sure = list(range(applied[agent], start))
        applied[agent] = start
        close = range(start, stop) if prefs.learnt else range(best, min(best + 1, stop))
        return sure + [at for at in close if not own & ~(1 << at | self.worse_than(agent, at))]

    def delete(self, options: list[int], agent: int, mask: int, changed: set[int]) -> None:
        """Take options from an agent, and the agent from those options."""
        if lost := options[agent] & mask:
            options[agent] ^= lost
            changed.add(agent)
            row = self.who[agent]
            for at in members(lost & ~(1 << len(row))):
                options[row[at]] &= ~(1 << self.position[row[at]][agent])
                changed.add(row[at])
            self.budget.spend(lost.bit_count())


def stable_partners(instance: Instance, budget: int = STEP_BUDGET) -> Iterator[tuple[int, ...]]:
    """``weakly_stable_matchings`` by index."""
    narrower, tasks = Narrower(instance), range(len(instance.tasks))
    options = narrower.everything()
    stack = [(options, [0] * len(options), set(range(len(options))))]
    narrower.narrow(*stack[0])  # The first narrowing takes polynomial time, and is not counted.
    narrower.budget = Budget(
        budget,
        f"Listing the weakly stable matchings passed its budget of {budget:,} steps, so "
        "there may be more. Raise budget=, or use sms.solve for the best one.",
    )
    while stack:
        options, applied, changed = stack.pop()
        alive = narrower.narrow(options, applied, changed)
        narrower.budget.spend(1 + len(options) // 20)
        if not alive:
            continue
        task = next((t for t in tasks if options[t] & (options[t] - 1)), None)
        if task is None:
            yield narrower.partners(options)
            continue
        best = options[task] & -options[task]
        for mask in (best, ~best):  # Last in, first out: the task gets its best option first.
            fewer, touched = options.copy(), set[int]()
            narrower.delete(fewer, task, mask, touched)
            stack.append((fewer, applied.copy(), touched))


@iterator_of("matchings")
def weakly_stable_matchings(instance: Instance, *, budget: int = STEP_BUDGET) -> Lazy[Matching]:
    """Every matching with no certain pair; when all is known, the stable matchings.

    They come in the order that the first task likes, then the second, and so on. There can be n!
    of them, so past ``budget`` steps the iterator raises ``BudgetExceeded``.

    >>> import sms_teach as sms
    >>> [matching["m2"] for matching in weakly_stable_matchings(sms.examples.figure_1())]
    ['w2', 'w3']
    """
    check_instance(instance)
    found = stable_partners(instance, check_count("budget", budget))
    return (matching_of(instance, partners) for partners in found)
