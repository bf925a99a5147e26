"""Which column says who replied."""

import re

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.layouts.table import Column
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
        raise log.error('No column says who replied. Add one, headed "Name".')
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
            f'For "{next(filter(None, c.cells))[:40]}" and so on, '
            f"use {log.offer('name_column', c.title)}."
            for c in rivals[:6]
        )
        raise log.error(f"Several columns may say who replied. {' '.join(ways)}")
    chosen = rivals[0]
    unsure = grade >= PLAIN and not known[chosen] and (chosen.heading or chosen.is_numeric)
    if unsure or grade > top:
        example = next(filter(None, chosen.cells))[:40]
        log.notice(f'Names, such as "{example}", are taken from column {chosen}.')
    return chosen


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
        and fold(whole[0].heading) in ("name", "nom")
    ):
        given, family = given or whole, family or whole  # As in "Name" beside "Surname".
        columns = [column for column in columns if column is not whole[0]]
    if not (given and family):
        return columns
    pairs = zip(given[0].cells, family[0].cells, strict=True)
    return [
        *columns,
        Column("Full name", given[0].position, [f"{a} {b}".strip() for a, b in pairs]),
    ]
