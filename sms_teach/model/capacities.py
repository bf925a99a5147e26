"""How many partners a contractor can take, and the supervisors who limit several together."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from sms_teach.model.errors import InputError
from sms_teach.model.names import Roster, as_name

MOST_PLACES = 1_000_000
_SUPERVISOR = '{"projects": ["Atlas", "Beacon"], "capacity": 2}'


class Supervisor(NamedTuple):
    """The owner of some contractors, its ``projects``, which share one list and one limit."""

    name: str
    projects: tuple[int, ...]
    capacity: int


def as_capacity(owner: str, value: Any) -> int:
    """A valid capacity. A table of numbers may hold 2 as 2.0."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if is_number and 0 <= value <= MOST_PLACES and value == int(value):
        return int(value)
    shown = str(value) if is_number else repr(value)
    raise InputError(
        f"The capacity of {owner} is {shown:.40}. Give a whole number of places, "
        f"from 0 (closed) to {MOST_PLACES:,}."
    )


def read_capacities(given: Any, projects: Roster, before: Sequence[int]) -> tuple[int, ...]:
    """The capacities ``before``, changed by a dict of name -> capacity."""
    if not isinstance(given, Mapping):
        raise InputError(f'capacities={given!r:.60} is not a dict, such as {{"Atlas": 2}}.')
    capacities, problems = list(before), []
    for name, value in given.items():
        try:
            capacities[projects.find(name)] = as_capacity(name, value)
        except InputError as error:
            problems.append(f"In the capacities: {error}")
    if problems:
        raise InputError(*problems)
    return tuple(capacities)


def read_supervisors(given: Any, projects: Roster) -> tuple[Supervisor, ...]:
    """The supervisors in a dict of name -> projects and capacity."""
    if not isinstance(given, Mapping):
        raise InputError(
            f'supervisors={given!r:.60} is not a dict, such as {{"Fir": {_SUPERVISOR}}}.'
        )
    supervisors: list[Supervisor] = []
    problems = []
    for name, entry in given.items():
        try:
            if not isinstance(entry, Mapping) or set(entry) != {"projects", "capacity"}:
                raise InputError(f"Give {_SUPERVISOR}, not {entry!r:.60}.")
            owned = entry["projects"]
            if isinstance(owned, str | bytes) or not isinstance(owned, Iterable):
                raise InputError(f'"projects" must be a list of names, not {owned!r:.60}.')
            indices = [projects.find(project) for project in owned]
            supervisors.append(
                supervisor_of(as_name(name), indices, entry["capacity"], projects, supervisors)
            )
        except InputError as error:
            problems.append(f"Supervisor {name!s:.60}: {error}")
    if problems:
        raise InputError(*problems)
    return tuple(supervisors)


def supervisor_of(
    name: str, owned: Sequence[int], capacity: Any, projects: Roster, others: Sequence[Supervisor]
) -> Supervisor:
    """A new supervisor, checked against the ``others``."""
    for other in others:
        if other.name == name:
            raise InputError(f"There are two supervisors called {name}. Rename one.")
        if shared := set(owned).intersection(other.projects):
            raise InputError(
                f"{projects.names[min(shared)]} has two supervisors, {other.name} and {name}. "
                "Give it to one of them."
            )
    return Supervisor(name, tuple(sorted(set(owned))), as_capacity(name, capacity))
