"""Reading capacities, as in ``Atlas (2):``, and the lines of the supervisors' section."""

import re
from collections.abc import Sequence

from sms_teach.formats.text.lines import Line
from sms_teach.model.capacities import Supervisor, as_capacity, supervisor_of
from sms_teach.model.errors import InputError
from sms_teach.model.names import Roster, fold

SUPERVISORS = "supervisors"
_CAPACITY = re.compile(r"([^()]*[^()\s])\s*\(\s*([-+−]?[\d.,]{1,30})\s*\)\s*")


def split_capacity(owner: str) -> tuple[str, str | None]:
    """What stands before the colon, as the name and the number in brackets, if there is one."""
    found = _CAPACITY.fullmatch(owner)
    return (found[1], found[2]) if found else (owner, None)


def read_capacity(name: str, typed: str) -> int:
    return as_capacity(name, int(typed) if typed.isdecimal() else typed)


def read_supervisor(
    name: str,
    capacity: int | None,
    line: Line,
    body: str,
    projects: Roster,
    others: Sequence[Supervisor],
) -> Supervisor:
    if capacity is None:
        raise InputError(f"A supervisor needs a limit, as in {name} (2): {projects.names[0]}.")
    owned = []
    for piece in [] if fold(body) in ("", "nobody") else body.split(","):
        if (project := projects.guess(typed := line.name(piece))) is None:
            raise InputError(f"{projects.complaint(typed)} Put commas between the names.")
        owned.append(project)
    return supervisor_of(name, owned, capacity, projects, others)
