"""What a coordinator has decided already: fixed and forbidden couples, and an earlier result."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance
from sms_teach.model.matching import Matching, matching_of, partners_of
from sms_teach.model.names import as_name
from sms_teach.model.preferences import Preferences
from sms_teach.model.reordering import restricted, with_lists

Couple = tuple[str, str]


@dataclass(frozen=True)
class LateChanges:
    """The three arguments of ``allocate``, checked, and by name."""

    fixed: Matching
    forbidden: tuple[Couple, ...]
    near: Matching | None

    @classmethod
    def of(cls, instance: Instance, fixed: Any, forbidden: Any, near: Any) -> "LateChanges":
        if isinstance(fixed, Mapping) and None in fixed.values():
            raise InputError("fixed= gives someone None. To leave a person out, empty their list.")
        partners = partners_of(instance, {} if fixed is None else fixed, "fixed=")
        changes = cls(
            matching_of(instance, partners),
            _forbidden(instance, () if forbidden is None else forbidden),
            None if near is None else _earlier(instance, near),
        )
        for task, contractor in changes.forbidden:
            if changes.fixed.get(task) == contractor:
                raise InputError(f"{task} with {contractor} is both fixed and forbidden. Keep one.")
        return changes

    def rest_of(self, instance: Instance) -> Instance:
        """The instance without the fixed couples and their places, and without the forbidden."""
        if not (self.fixed or self.forbidden):
            return instance
        side, banned = instance.contractor_side, defaultdict(set)
        for task, contractor in self.forbidden:
            banned[task].add(side.roster.index[contractor])

        def shortened(task: int, prefs: Preferences) -> Preferences:
            if (name := instance.tasks[task]) in self.fixed:
                return restricted(prefs, ())
            return restricted(prefs, set(prefs.order) - banned[name]) if name in banned else prefs

        taken = Counter(map(side.roster.index.__getitem__, self.fixed.values()))
        supervisors = tuple(
            boss._replace(capacity=boss.capacity - sum(taken[c] for c in boss.projects))
            for boss in side.supervisors
        )
        capacities = tuple(places - taken[c] for c, places in enumerate(side.capacities))
        return Instance(
            with_lists(instance.task_side, shortened),
            replace(side, capacities=capacities, supervisors=supervisors),
        )


def _forbidden(instance: Instance, given: Any) -> tuple[Couple, ...]:
    example = [(instance.tasks[0], instance.contractors[0])]
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    couples, problems = [], []
    for entry in given.items() if isinstance(given, Mapping) else given if is_list else [given]:
        if not isinstance(entry, tuple | list) or len(entry) != 2:
            raise InputError(f"forbidden= takes couples, such as {example}, not {entry!r:.60}.")
        try:
            task = instance.task_side.roster.find(entry[0])
            couples.append((task, instance.contractor_side.roster.find(entry[1])))
        except InputError as error:
            problems.append(f"In forbidden=, {error}")
    if problems:
        raise InputError(*problems)
    return tuple((instance.tasks[t], instance.contractors[c]) for t, c in sorted(set(couples)))


def _earlier(instance: Instance, given: Any) -> Matching:
    """An earlier matching. It may name people who have left, and couples that cannot stay."""
    couples = getattr(given, "matching", given)
    if not isinstance(couples, Mapping):
        raise InputError(f"near= takes an earlier result or its matching, not {given!r:.60}.")
    earlier = {as_name(task): as_name(c) for task, c in couples.items() if c is not None}
    tasks, contractors = instance.task_side.roster, instance.contractor_side.roster
    if earlier and not any(t in tasks.index and c in contractors.index for t, c in earlier.items()):
        task, contractor = next(iter(earlier.items()))
        cause = contractors.complaint(contractor) if task in tasks.index else tasks.complaint(task)
        raise InputError(f"No couple in near= belongs to this class. {cause}")
    return Matching(earlier, instance.labels)
