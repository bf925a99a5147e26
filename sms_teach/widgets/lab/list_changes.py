"""The editor's changes, each a function from one instance to the next."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, groupby

from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance, Side, SideName, opposite
from sms_teach.model.lists import learn
from sms_teach.model.names import as_name
from sms_teach.model.nouns import singular
from sms_teach.model.preferences import NOBODY, Group, Preferences
from sms_teach.model.reordering import with_lists


@dataclass
class Row:
    """A list as it is edited: names in slots, and signs that stay in the gaps as names move."""

    order: list[int]
    signs: list[str]
    answers: list[tuple[int, int]]
    size: int

    @classmethod
    def of(cls, prefs: Preferences) -> "Row":
        return cls(list(prefs.order), prefs.signs, list(prefs.learnt.facts), len(prefs.rank))

    @property
    def unacceptable(self) -> list[int]:
        return sorted(set(range(self.size)) - set(self.order))

    def preferences(self) -> Preferences:
        """The list, with those answers that still fit it."""
        groups, gap = [], 0
        for sign, run in groupby(self.signs):
            length = len(list(run))
            if sign != "<":
                groups.append(Group(gap, gap + length + 1, tied=sign == "="))
            gap += length
        prefs = Preferences.of(self.order, self.size, groups)
        for better, worse in self.answers:
            with suppress(InputError):
                prefs = learn(prefs, better, worse, [""] * self.size)
        return prefs

    def move(self, name: int, steps: int) -> None:
        """Move a name along the row, in which "nobody" stands before the unacceptable."""
        slots = self.order + ([NOBODY, *self.unacceptable] if self.unacceptable else [])
        target = min(max(slots.index(name) + steps, 0), len(slots) - 1)
        slots.remove(name)
        slots.insert(target, name)
        order = slots[: slots.index(NOBODY)] if NOBODY in slots else slots
        if len(order) < len(self.order):
            self.drop(name)
        elif len(order) > len(self.order) > 0:
            self.signs.append("<")
        self.order = order

    def drop(self, name: int) -> None:
        """Take a name out of the list. All that was known of the others stays known."""
        at = self.order.index(name)
        self.order.remove(name)
        through = [(a, d) for a, b in self.answers for c, d in self.answers if b == name == c]
        self.answers = [answer for answer in self.answers if name not in answer] + through
        if at in (0, len(self.signs)):
            del self.signs[max(at - 1, 0) : max(at, 1)]
        else:
            around = self.signs[at - 1 : at + 1]
            self.signs[at - 1 : at + 1] = ["<" if "<" in around else around[0]]

    def toggle(self, name: int) -> None:
        """Make an acceptable name unacceptable, or the other way round."""
        if name in self.order:
            self.drop(name)
        else:
            self.append(name)

    def append(self, name: int) -> None:
        """Put a name last, or into the group if the whole list is unknown."""
        if self.order:
            self.signs.append("~" if set(self.signs) == {"~"} else "<")
        self.order.append(name)

    def switch(self, gap: int, tie: bool) -> None:
        """Switch one sign between ``<`` and ``~``, or its whole group between ``~`` and ``=``."""
        if tie:
            sign = "~" if self.signs[gap] == "=" else "="
        else:
            sign = "~" if self.signs[gap] == "<" else "<"
        self.signs[gap] = sign
        for step in (-1, 1):
            at = gap + step
            while sign != "<" and 0 <= at < len(self.signs) and self.signs[at] != "<":
                self.signs[at] = sign
                at += step


def _fresh_name(side: Side) -> str:
    numbered = re.fullmatch(r"(.*?)\d+", side.names[-1])
    stem = numbered[1] if numbered else f"{singular(side.label)} "
    names = (f"{stem}{number}" for number in count(len(side) + 1))
    return next(name for name in names if name not in side.names)


def _with_sides(instance: Instance, side: SideName, own: Side, rows: list[Row]) -> Instance:
    """The instance with a new side, and the other side's lists over it."""
    others = with_lists(instance.side(opposite(side)), lambda agent, _: rows[agent].preferences())
    return Instance(own, others) if side == "tasks" else Instance(others, own)


def with_newcomer(instance: Instance, side: SideName) -> Instance:
    """One more on this side, who likes the others in their order and comes last in their lists."""
    own, others = instance.side(side), instance.side(opposite(side))
    rows = [Row.of(prefs) for prefs in others.lists]
    for row in rows:
        row.size += 1
        row.append(len(own))
    prefs = Preferences.of(range(len(others)), len(others))
    grown = replace(
        own,
        names=(*own.names, _fresh_name(own)),
        lists=(*own.lists, prefs),
        capacities=(*own.capacities, 1),
    )
    return _with_sides(instance, side, grown, rows)


def without(instance: Instance, side: SideName, agent: int) -> Instance:
    """The instance once this agent has left. What followed from answers about it stays known."""
    own = instance.side(side)
    if len(own) == 1:
        raise InputError(f"{own.names[0]} is the last of the {own.label}. Add another first.")
    rows = [Row.of(prefs) for prefs in instance.side(opposite(side)).lists]
    for row in rows:
        if agent in row.order:
            row.drop(agent)
        row.answers = [(a - (a > agent), b - (b > agent)) for a, b in row.answers]
        row.order = [name - (name > agent) for name in row.order]
        row.size -= 1
    names, lists, capacities = list(own.names), list(own.lists), list(own.capacities)
    del names[agent], lists[agent], capacities[agent]
    supervisors = tuple(
        boss._replace(projects=tuple(c - (c > agent) for c in boss.projects if c != agent))
        for boss in own.supervisors
    )
    fewer = Side(own.label, tuple(names), tuple(lists), tuple(capacities), supervisors)
    return _with_sides(instance, side, fewer, rows)


def renamed(instance: Instance, side: SideName, agent: int, name: str) -> Instance:
    own = instance.side(side)
    names = (*own.names[:agent], as_name(name), *own.names[agent + 1 :])
    return instance.with_side(side, replace(own, names=names))
