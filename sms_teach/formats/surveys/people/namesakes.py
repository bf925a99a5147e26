"""Two rows with one name: one person who replied twice, or two people."""

from collections import defaultdict
from collections.abc import Sequence

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.layouts.table import Column
from sms_teach.formats.surveys.layouts.words import ASKS_WHY, is_personal_id
from sms_teach.formats.surveys.people.spelling import key_of
from sms_teach.formats.surveys.people.times import is_time
from sms_teach.model.names import fold, join_names

MOST_WORDS = 3  # A longer text is no part of a name.


def told_apart(
    names: Column, stated: list[Column], spare: list[Column], places: Sequence[str], log: Log
) -> Column:
    """The names, with an id added to each that two people have. ``stated`` ids come first."""
    rows_of = defaultdict(list)
    for row, name in enumerate(names.cells):
        rows_of[key_of(name)].append(row)
    shared = [rows for name, rows in rows_of.items() if name and len(rows) > 1]
    ids = stated or [column for column in spare if is_personal_id(column.heading) and column.values]
    cells, notices = list(names.cells), []
    for rows in shared:
        where = join_names([places[row] for row in rows])
        if differs := next((column for column in ids if _differs(column, rows)), None):
            for row in rows:
                cells[row] += f" ({differs.cells[row]})" * bool(differs.cells[row])
            people = join_names(list(dict.fromkeys(cells[row] for row in rows)))
            undo = log.offer("roles", differs.title, "ignore")
            notices.append(
                (f"{people} count as different people. If they are one, use {undo}.", where)
            )
        elif not ids:
            _ask(names, rows, spare, where, log)
    log.notice_each([] if stated else notices)
    log.account.give({column.title for column in ids}, "id")
    return Column(names.heading, names.position, cells, names.parts)


def _differs(column: Column, rows: list[int]) -> bool:
    return len({fold(column.cells[row]) for row in rows} - {""}) > 1


def _ask(names: Column, rows: list[int], spare: list[Column], where: str, log: Log) -> None:
    """Ask if another column, in which everyone has a short text of their own, tells them apart."""
    for column in spare:
        if column.kind or ASKS_WHY.search(column.heading) or not _differs(column, rows):
            continue
        is_beside = abs(column.position - names.position) <= 1 + len(names.parts[1:])
        is_short = all(len(value.split()) <= MOST_WORDS for value in column.values)
        is_own = all(column.cells) and 2 * len(column.values) > len(column.cells)
        if is_beside and is_short and is_own and not is_time(column.example):
            log.fault(
                f"{names.cells[rows[0]]} comes twice, with different texts in column {column}."
                + log.mend("If these are two people", "roles", column.title, "id")
                + log.mend("If one person replied twice", "roles", column.title, "ignore"),
                where,
            )
            return
