"""Each row's ranking, once the layout is known."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.files.cells import tidy
from sms_teach.formats.surveys.layouts.detection import Layout
from sms_teach.formats.surveys.layouts.reshape import looks_transposed
from sms_teach.formats.surveys.layouts.table import Column, Table, listed
from sms_teach.formats.surveys.layouts.words import NO_ANSWER, place_of, rank_of
from sms_teach.formats.surveys.survey import Hints
from sms_teach.model.names import fold, join_names


class Ranking(NamedTuple):
    order: list[str]
    ties: tuple[tuple[int, int], ...] = ()


def read_rankings(table: Table, layout: Layout, hints: Hints, log: Log) -> list[Ranking]:
    if layout.name == "choices":
        return _from_choices(layout, hints, log)
    if layout.name == "list":
        return _from_lists(layout, log)
    if layout.name == "names":
        return [Ranking([]) for _ in table.places]
    return _from_ranks(table, layout, hints, log)


def _from_choices(layout: Layout, hints: Hints, log: Log) -> list[Ranking]:
    places = [place for label in layout.columns.values() if (place := place_of(label))]
    if places != list(range(1, len(places) + 1)) and not (hints.ignore or hints.layout):
        log.fault(
            f"The choices {listed(list(layout.columns))} do not count 1, 2, 3... Mend the "
            f"headings, or to read them as they are, use {log.offer('layout', 'choices')}."
        )
    values = set().union(*(column.values for column in layout.columns))
    names = {"": ""} | {value: tidy(value) for value in values}
    rows = zip(*(column.cells for column in layout.columns), strict=True)
    return [Ranking(list(map(names.__getitem__, row))) for row in rows]


def _from_lists(layout: Layout, log: Log) -> list[Ranking]:
    ((column, sign),) = layout.columns.items()
    pattern = re.escape(sign) if sign else "\0"
    if sign == ";" and _has_inner_semicolons(column):
        pattern = ";(?! )"
    if sign in ("<", ">") and any(re.search("[~=]", value) for value in column.values):
        log.fault(f"Column {column} holds ~ or =. Groups need the text format, or equal ranks.")
    names: dict[str, str] = {}
    rankings = []
    for cell in column.cells:
        pieces = re.split(pattern, cell)
        names |= {piece: tidy(piece) for piece in set(pieces) - names.keys()}
        rankings.append(Ranking(list(map(names.__getitem__, pieces))))
    return rankings


def _has_inner_semicolons(column: Column) -> bool:
    """Microsoft Forms puts no space after its ";", so "a; b" in every ranking is one name."""
    if len(column.values) < 2 or not all("; " in value for value in column.values):
        return False
    lists = {frozenset(re.split(";(?! )", value)) - {""} for value in column.values}
    return len(lists) == 1


def _from_ranks(table: Table, layout: Layout, hints: Hints, log: Log) -> list[Ranking]:
    columns, options = list(layout.columns), [tidy(label) for label in layout.columns.values()]
    for key, times in Counter(map(fold, options)).items():
        if times > 1:
            twins = [
                c.letter for c, name in zip(columns, options, strict=True) if fold(name) == key
            ]
            log.fault(f"Columns {join_names(twins)} have the same heading. Rename or remove one.")
    if not hints.layout and looks_transposed(columns):
        raise log.error(
            "The ranks count 1, 2, 3... down the columns, not along the rows. If each column is a "
            f"respondent, use {log.offer('layout', 'transposed')}; if each row is, use "
            f"{log.offer('layout', 'ranks')}."
        )
    ranks = {"": 0} | _checked_ranks(table, columns, hints, log)
    rankings, gaps = [], []
    rows = zip(*(column.cells for column in columns), strict=True)
    for place, row in zip(table.places, rows, strict=True):
        given = list(map(ranks.__getitem__, row))
        order = sorted(range(len(given)), key=given.__getitem__)[given.count(0) :]
        steps = sorted(filter(None, given))
        ties: tuple[tuple[int, int], ...] = ()
        if steps != list(range(1, len(steps) + 1)):
            ties, skips = _ties(steps)
            if skips:
                shown = join_names(list(map(str, steps)), most=12)
                gaps.append(
                    (f"The ranks given ({shown}) skip a place. Only their order counts.", place)
                )
        rankings.append(Ranking(list(map(options.__getitem__, order)), ties))
    log.notice_each(gaps)
    return rankings


def _ties(steps: list[int]) -> tuple[tuple[tuple[int, int], ...], bool]:
    """The runs of equal ranks, and whether a place is skipped. 1, 1, 2 and 1, 1, 3 skip none."""
    ties, start, last, skips = [], 0, 0, False
    for rank, run in groupby(steps):
        stop = start + len(list(run))
        if stop - start > 1:
            ties.append((start, stop))
        skips = skips or rank not in (last + 1, start + 1)
        start, last = stop, rank
    return tuple(ties), skips


def _checked_ranks(table: Table, columns: list[Column], hints: Hints, log: Log) -> dict[str, int]:
    """The rank for each text in these columns, with 0 for one that gives none."""
    values = set().union(*(column.values for column in columns))
    ranks = {value: rank_of(value) or 0 for value in values}
    blanks = {value for value in values if fold(value) in NO_ANSWER}
    if blanks:
        words = join_names([f'"{value}"' for value in sorted(blanks)])
        log.notice(f"A cell that holds {words} is read as blank.")
    unread = {value for value in values - blanks if not ranks[value]}
    too_high = set() if hints.layout else {v for v in values if ranks[v] > len(columns)}
    for column in columns:
        if column.values.isdisjoint(unread) and column.values.isdisjoint(too_high):
            continue
        cells = list(zip(table.places, column.cells, strict=True))
        hopeless = 2 * len(column.values & (unread | too_high)) > len(column.values)
        mend = f" If it is no option, use {log.offer('ignore', column.title)}." if hopeless else ""
        for place, cell in [(place, cell) for place, cell in cells if cell in unread][:20]:
            log.fault(
                f'"{cell[:40]}" in column {column} is not a rank. Write 1 for the best, or leave '
                f"the cell blank.{mend}",
                place,
            )
        for place, cell in [(place, cell) for place, cell in cells if cell in too_high][:1]:
            log.fault(
                f"Column {column} gives rank {cell}, but there are {len(columns):,} options.{mend} "
                f"If lower numbers are better all the same, use {log.offer('layout', 'ranks')}.",
                place,
            )
    return ranks
