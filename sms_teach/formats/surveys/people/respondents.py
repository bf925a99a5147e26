"""Which column says who replied."""

import re

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.layouts.table import Column
from sms_teach.model.errors import InputError
from sms_teach.model.names import fold

UNNAMED = {"anonymous", "匿名"}
PLAIN = 2  # From this grade on, the heading does not say that the column holds names.


def name_column(columns: list[Column], expected: set[str], log: Log) -> Column:
    """The column with most of the ``expected`` names, or else the one with the best heading."""
    usable = [
        column
        for column in _with_full_names(columns)
        if column.kind not in ("time", "remark", "detail")
        and set(map(fold, column.values)) - UNNAMED
    ]
    if not usable:
        raise no_names(columns, log)
    known = {c: len(expected.intersection(map(fold, c.values))) for c in usable}
    # A running number matches the other file's ids by chance, so it needs a heading as good.
    top = min(map(_grade, usable))
    known = {c: n if not c.is_numeric or _grade(c) == top else 0 for c, n in known.items()}
    usable = [column for column in usable if known[column] == max(known.values())]
    grade = min(map(_grade, usable))
    best = {tuple(map(fold, c.cells)): c for c in reversed(usable) if _grade(c) == grade}
    rivals = list(best.values())[::-1]
    if len(rivals) > 1 and not known[rivals[0]]:
        ways = (
            log.mend(f'For "{c.example[:40]}" and so on', "name_column", c.title)
            if not c.parts
            else ""
            for c in rivals[:6]
        )
        others = [c for c in rivals if not c.parts][: any(c.parts for c in rivals)]
        full = "".join(log.mend("For the full names", "ignore", c.title) for c in others)
        raise log.error(f"Several columns may say who replied.{''.join(ways)}{full}")
    chosen = rivals[0]
    unsure = grade >= PLAIN and not known[chosen] and (chosen.heading or chosen.is_numeric)
    if unsure or grade > top:
        log.notice(f'Names, such as "{chosen.example[:40]}", are taken from column {chosen}.')
    return chosen


def no_names(columns: list[Column], log: Log) -> InputError:
    titles = [column.title for column in columns if column.values][:3]
    ways = log.either("To take the names from another column", "name_column", titles)
    return log.dead_end(f'No column says who replied. Add one, headed "Name".{ways}')


def _grade(column: Column) -> int:
    """How well a column's heading promises a name. Lower is better."""
    if column.kind == "name":
        return 0
    if column.kind in ("given", "family", "role") or re.search(r"\bname\b", column.heading, re.I):
        return 1
    if not column.heading:
        return 2 if not column.is_numeric and column.position == 0 else 6
    if column.kind == "email":
        return 3
    filled = len(column.cells) - list(column.cells).count("")
    if column.kind == "id":
        return 5 if fold(column.heading) in ("id", "response id", "#", "index") else 4
    return 4 if 2 * len(column.values) > filled and not column.is_numeric else 7


def _with_full_names(columns: list[Column]) -> list[Column]:
    """The columns, and a first and a last name joined as one more."""
    given, family, whole = (
        [column for column in columns if column.kind == kind and column.values]
        for kind in ("given", "family", "name")
    )
    if (
        bool(given) != bool(family)
        and len(whole) == 1
        and fold(whole[0].heading) in ("name", "nom", "nombre", "nome", "naam")
    ):
        given, family = given or whole, family or whole  # As in "Name" beside "Surname".
        columns = [column for column in columns if column is not whole[0]]
    if not (given and family):
        return columns
    return [*columns, joined([given[0], family[0]])]


def joined(columns: list[Column]) -> Column:
    """One column of names from several, such as a first and a last name."""
    if len(columns) == 1:
        return columns[0]
    rows = zip(*(column.cells for column in columns), strict=True)
    names = [" ".join(filter(None, row)) for row in rows]
    return Column("Full name", columns[0].position, names, tuple(columns))
