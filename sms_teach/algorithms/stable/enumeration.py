"""Listing every weakly stable matching, by narrowing down whom each agent can still have."""

from collections.abc import Iterator

from sms_teach.model.errors import BudgetExceeded, check_count
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.matching import Matching, matching_of
from sms_teach.model.partial_order import members
from sms_teach.model.preferences import NOBODY

STEP_BUDGET = 2_000_000


class Narrower:
    """Deletes options that no weakly stable matching can use.

    Tasks and contractors are numbered together, tasks first. An agent's options are a mask over
    the positions in its own list, with one more bit, the last, for staying unmatched.
    """

    def __init__(self, instance: Instance) -> None:
        self.lists = instance.all_lists
        self.first_contractor = first = len(instance.tasks)
        # For each agent and position: who is there, and where the agent is in that one's list.
        self.who = [
            [name + first for name in prefs.order] if agent < first else prefs.order
            for agent, prefs in enumerate(self.lists)
        ]
        self.position = [{other: at for at, other in enumerate(row)} for row in self.who]
        self.steps = 0

    def everything(self) -> list[int]:
        return [
            sum(1 << at for at, other in enumerate(row) if agent in self.position[other])
            | 1 << len(row)
            for agent, row in enumerate(self.who)
        ]

    def worse_than(self, agent: int, at: int) -> int:
        """The options that the agent is known to like less than position ``at``."""
        prefs = self.lists[agent]
        name = prefs.order[at]
        worse = -1 << prefs.group_of(name).stop
        offset = self.first_contractor if agent < self.first_contractor else 0
        for later in members(prefs.learnt.after.get(name, 0)):
            worse |= 1 << self.position[agent][later + offset]
        return worse

    def narrow(self, options: list[int], pressed: list[int], changed: set[int]) -> bool:
        """Draw every consequence, in place. False if someone is left with no option.

        ``pressed`` says how far down each list the rule of stability has been applied.
        """
        while changed:
            agent = changed.pop()
            own, row = options[agent], self.who[agent]
            if not own:
                return False
            best = (own & -own).bit_length() - 1
            for at in self._sure_of(agent, own, best, pressed):
                # The agent would leave anyone else for this one, so this one must not want it.
                if (back := self.position[row[at]].get(agent)) is not None:
                    self.delete(options, row[at], self.worse_than(row[at], back), changed)
            if own == 1 << best and best < len(row):
                self.delete(options, row[best], ~(1 << self.position[row[best]][agent]), changed)
            self.steps += 1
        return True

    def _sure_of(self, agent: int, own: int, best: int, pressed: list[int]) -> list[int]:
        """New positions that the agent is known to prefer to each of its other options."""
        prefs = self.lists[agent]
        start, stop = best, best
        if best < len(prefs.order):
            start, stop, _ = prefs.group_of(prefs.order[best])
        sure = list(range(pressed[agent], start))
        pressed[agent] = start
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
                self.steps += 1


def stable_partners(instance: Instance, budget: int = STEP_BUDGET) -> Iterator[tuple[int, ...]]:
    """``weakly_stable_matchings`` by index."""
    narrower, tasks = Narrower(instance), range(len(instance.tasks))
    options = narrower.everything()
    stack = [(options, [0] * len(options), set(range(len(options))))]
    limit = None
    while stack:
        options, pressed, changed = stack.pop()
        alive = narrower.narrow(options, pressed, changed)
        limit = limit or narrower.steps + budget  # The first narrowing is polynomial, and free.
        narrower.steps += 1 + len(options) // 20
        if narrower.steps > limit:
            raise BudgetExceeded(
                f"Listing the weakly stable matchings passed its budget of {budget:,} steps, so "
                "there may be more. Raise budget=, or use sms.solve for the best one."
            )
        if not alive:
            continue
        task = next((t for t in tasks if options[t] & (options[t] - 1)), None)
        if task is None:
            places = ((narrower.lists[t].order, options[t].bit_length() - 1) for t in tasks)
            yield tuple(order[at] if at < len(order) else NOBODY for order, at in places)
            continue
        best = options[task] & -options[task]
        for mask in (best, ~best):  # Last in, first out: the task gets its best option first.
            fewer, touched = options.copy(), set[int]()
            narrower.delete(fewer, task, mask, touched)
            stack.append((fewer, pressed.copy(), touched))


def weakly_stable_matchings(instance: Instance, *, budget: int = STEP_BUDGET) -> Iterator[Matching]:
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
