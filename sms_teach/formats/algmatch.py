"""The stable marriage files of the algmatch package: two sizes, then an id and a list a line."""

import re

from sms_teach.formats.log import Log, Ties
from sms_teach.formats.numbered import NUMBER, numbered_lines, read_numbers
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, Side, check_sides
from sms_teach.model.lists import Unlisted, finish_list, list_from_python
from sms_teach.model.names import Roster
from sms_teach.model.preferences import Group

_SIZES = re.compile(
    rf"(?:\s*#.*\n)*+\s*{NUMBER}(?:[^\S\r\n]+{NUMBER}){{1,2}}[^\S\r\n]*(?:[\r\n]|$)"
)


def is_algmatch(text: str) -> bool:
    return bool(_SIZES.match(text))


def from_algmatch(text: str, log: Log, unlisted: Unlisted, ties: Ties) -> Instance:
    """The instance. The format itself says that whoever is left out is unacceptable."""
    (top, first), *lines = [line for line in numbered_lines(text) if not line[1].startswith("#")]
    sizes = [int(size) for size in first.split()]
    if len(sizes) != 2:
        raise InputError(
            f"Line {top}: Three sizes mean students, projects and lecturers. "
            "Only one-to-one files, with two sizes, can be read."
        )
    if sum(sizes) != len(lines):
        raise InputError(
            f"Line {top}: The sizes promise {sum(sizes):,} lists, but {len(lines):,} follow. "
            "Mend the sizes, or add the missing lines."
        )
    halves = lines[: sizes[0]], lines[sizes[0] :]
    rosters = [
        Roster(side, [line.split(maxsplit=1)[0] for _, line in half])
        for side, half in zip(SIDES, halves, strict=True)
    ]
    check_sides(*rosters)
    sides, problems, any_tie = [], [], False
    for half, own, others in zip(halves, rosters, reversed(rosters), strict=True):
        lists = []
        for (number, line), name in zip(half, own.names, strict=True):
            try:
                if not re.fullmatch(NUMBER, name):
                    raise InputError(f"A line starts with a number, not {name[:40]!r}.")
                names, spans = read_numbers(line[len(name) :], "()")
                order = list_from_python(names, others, "unacceptable").order
                groups = [Group(start, stop, ties == "tied") for start, stop in spans]
                lists.append(finish_list(order, groups, others, unlisted or "unacceptable"))
                any_tie = any_tie or bool(groups)
            except InputError as error:
                problems += [f"Line {number}: {fault}" for fault in error.problems]
        sides.append(Side(own.label, own.names, tuple(lists)))
    if problems:
        raise InputError(*problems)
    if any_tie:
        log.notice_ties("Round brackets", ties)
    return Instance(*sides)
