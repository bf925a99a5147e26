"""A matching by name, and its checked form by index."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, check_instance
from sms_teach.model.markup import html_table
from sms_teach.model.nouns import singular
from sms_teach.model.preferences import NOBODY

Partners: TypeAlias = Sequence[int]  # For each agent of a side, its partner's index or NOBODY.
AnyMatching: TypeAlias = Mapping[Any, Any]


class Matching(Mapping[str, str]):
    """A read-only mapping task -> contractor. Whoever is unmatched is absent.

    >>> Matching({"t1": "c2"}) == {"t1": "c2"}
    True
    """

    def __init__(self, pairs: Mapping[str, str], labels: tuple[str, str] = SIDES) -> None:
        self._pairs = dict(pairs)
        self._labels = labels

    def __getitem__(self, task: str) -> str:
        return self._pairs[task]

    def __iter__(self) -> Iterator[str]:
        return iter(self._pairs)

    def __len__(self) -> int:
        return len(self._pairs)

    def __hash__(self) -> int:
        return hash(frozenset(self._pairs.items()))

    def __repr__(self) -> str:
        return f"Matching({self._pairs!r})"

    def _repr_html_(self) -> str:
        return html_table([singular(label) for label in self._labels], self.items(), len(self))


def matching_of(instance: Instance, partners: Partners) -> Matching:
    """The matching, by name, in which task ``t`` has contractor ``partners[t]``."""
    pairs = zip(instance.tasks, partners, strict=True)
    return Matching({t: instance.contractors[c] for t, c in pairs if c != NOBODY}, instance.labels)


def inverse(partners: Partners, size: int) -> list[int]:
    """The same matching, seen from the other side, which has ``size`` agents."""
    holders = [NOBODY] * size
    for agent, partner in enumerate(partners):
        if partner != NOBODY:
            holders[partner] = agent
    return holders


def partners_of(instance: Instance, matching: AnyMatching) -> tuple[int, ...]:
    """Each task's contractor by index, or an error with every way in which this is no matching."""
    check_instance(instance)
    tasks, contractors = instance.task_side, instance.contractor_side
    if not isinstance(matching, Mapping):
        shape = f"{singular(tasks.label)} -> {singular(contractors.label)}"
        example = {tasks.names[0]: contractors.names[0]}
        mend = " Pass its .matching." if hasattr(matching, "matching") else ""
        raise InputError(
            f"A matching is a dict of {shape}, such as {example}, not {matching!r:.60}.{mend}"
        )
    partners, holders = [NOBODY] * len(tasks), [NOBODY] * len(contractors)
    problems = []
    for task, contractor in matching.items():
        try:
            t = tasks.roster.find(task)
            if contractor is None:
                continue
            c = contractors.roster.find(contractor)
        except InputError as error:
            problems.append(f"In the matching, {error}")
            continue
        if holders[c] != NOBODY:
            both = f"{tasks.names[holders[c]]} and {task}"
            problems.append(f"The matching gives {contractor} to both {both}. Keep one.")
        elif partners[t] != NOBODY:
            problems.append(f"The matching gives {task} two partners. Keep one.")
        elif not instance.acceptable(t, c):
            who, whom = (contractor, task) if tasks.lists[t].accepts(c) else (task, contractor)
            problems.append(
                f"The matching pairs {task} with {contractor}, but {who} does not accept {whom}. "
                "Part them, or change the list."
            )
        partners[t], holders[c] = c, t
    if problems:
        raise InputError(*problems)
    return tuple(partners)
