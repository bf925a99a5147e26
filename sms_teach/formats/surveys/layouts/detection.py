"""Which columns hold the ranking, and in which way."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.layouts.table import Column, listed
from sms_teach.formats.surveys.layouts.words import (
    ASKS_ORDER,
    ASKS_WHY,
    numbered,
    place_of,
    rank_of,
)
from sms_teach.formats.surveys.survey import LAYOUTS, Hints, LayoutName
from sms_teach.model.names import fold, join_names

SEPARATORS = (";", "；", "\n", "<", ">", "|", ",", "、")
SAMPLE_ROWS = 50
Labelled = dict[Column, str]  # Columns, each with its heading less the question.


class Layout(NamedTuple):
    """One way to read a table."""

    name: LayoutName
    columns: Labelled  # For choices, in the order of choice.
    question: str
    sure: bool = True  # If not, it serves only when nothing surer is found.
    doubt: str = ""  # A notice, should it serve unasked.


def find_layout(columns: list[Column], hints: Hints, log: Log) -> Layout:
    """The only way to read the columns, or an error that names each way and its option."""
    if hints.layout == "names":
        return Layout("names", {}, "")
    found = []
    for question, group in _questions(columns).items():
        found += _choices(question, group, hints) + _ranks(question, group, hints)
        found += [] if question else _lists(list(group), hints)
    if hints.layout:
        found = [layout for layout in found if layout.name == hints.layout]
    if hints.question and found:
        questions = join_names([f'"{layout.question}"' for layout in found])
        found = [layout for layout in found if fold(hints.question) in fold(layout.question)]
        found = [one for one in found if fold(one.question) == fold(hints.question)] or found
        if not found:
            raise log.error(f'No ranking is headed "{hints.question}". There are {questions}.')
    found = [layout for layout in found if layout.sure] or found
    if not found:
        raise log.error(
            f"No ranking was found under the headings {listed(columns)}. A header is needed, such "
            'as "Name, 1st choice, 2nd choice", or "Name" and then a column of ranks for each '
            f"option. If the file only lists names, use {log.offer('layout', 'names')}."
        )
    if len(found) > 1:
        raise log.error(f"The table can be read in {len(found)} ways. {_ways(found[:6], log)}")
    if found[0].doubt and not (hints.layout or hints.question):
        log.notice(found[0].doubt)
    return found[0]


def _ways(found: list[Layout], log: Log) -> str:
    by_name = len({layout.name for layout in found}) == len(found)
    return " ".join(
        f"To read {listed(list(layout.columns)[:3])} as {LAYOUTS[layout.name]}, use "
        + (log.offer("layout", layout.name) if by_name else log.offer("question", layout.question))
        + "."
        for layout in found
    )


def _splits(heading: str, from_qualtrics: bool) -> list[tuple[str, str]]:
    """The ways in which a heading is a question and a label: "Rank [Atlas]", "Rank - Atlas"."""
    splits = []
    if grid := re.fullmatch(r"([^\[]*)\[(.+)\]", heading):
        splits.append((grid[1].strip() or "[]", grid[2].strip()))
    if (dash := re.fullmatch("(.+?) [-–] (.+)", heading)) and (
        from_qualtrics or ASKS_ORDER.search(dash[1]) or len(dash[1].split()) > 3
    ):
        splits.append((dash[1], dash[2]))
    return splits


def _questions(columns: list[Column]) -> dict[str, Labelled]:
    """The columns by their question. Those that share none with another come under ""."""
    from_qualtrics = any(fold(column.heading) == "response id" for column in columns)
    splits = {column: _splits(column.heading, from_qualtrics) for column in columns}
    sizes = Counter(question for ways in splits.values() for question, _ in ways)
    groups: dict[str, Labelled] = defaultdict(dict)
    for column in filter(splits.get, columns):
        question, label = max(splits[column], key=lambda way: sizes[way[0]])
        groups[question][column] = label
    for question, group in list(groups.items()):
        if len(group) == 1 or _is_part_of_more(question, group, columns):
            del groups[question]
        elif from_qualtrics:  # The question may hold a dash itself.
            parts = [label.split(" - ") for label in group.values()]
            while all(len(part) > 1 and part[0] == parts[0][0] for part in parts):
                parts = [part[1:] for part in parts]
            groups[question] = dict(zip(group, map(" - ".join, parts), strict=True))
    grouped = set().union(*groups.values())
    return {**groups, "": {column: column.heading for column in columns if column not in grouped}}


def _is_part_of_more(question: str, group: Labelled, columns: list[Column]) -> bool:
    """Whether these only look like a question, as the options "Lab [east]" and "Lab [west]" do."""
    if not (ranked := _rank_columns(group)):
        return bool(place_of(question)) and not any(map(place_of, group.values()))
    return bool(strict_rows(ranked)[1]) and not strict_rows(_rank_columns(columns))[1]


def _choices(question: str, group: Labelled, hints: Hints) -> list[Layout]:
    places = {column: place for column, label in group.items() if (place := place_of(label))}
    if len(places) == 1:
        (only,) = places
        among_ranks = only.is_numeric and len(_rank_columns(group)) > 1
        if _separator(only) == ";" or (among_ranks and not hints.layout):
            places = {}
    if places and len(set(places.values())) == len(places):
        ordered = sorted(places, key=places.__getitem__)
        return [Layout("choices", {c: group[c] for c in ordered}, question or ordered[0].heading)]
    # Either several questions ask for choices, or the headings are only numbered.
    runs: dict[str, dict[Column, int]] = defaultdict(dict)
    for column in places or group:
        if parts := numbered(group[column]):
            runs[parts[0]][column] = parts[1]
    found = []
    for stem, run in runs.items():
        ordered = sorted(run, key=run.__getitem__)
        in_step = sorted(run.values()) == list(range(1, len(run) + 1)) and len(run) > 1
        if places or (in_step and _may_be_choices(stem, ordered, hints)):
            doubt = (
                "" if places or not stem else f"{listed(ordered)} are read as choices, best first."
            )
            columns = {column: group[column] for column in ordered}
            sure = bool(places) or stem in ("", "option")
            found.append(Layout("choices", columns, question or ordered[0].heading, sure, doubt))
    return found


def _may_be_choices(stem: str, columns: list[Column], hints: Hints) -> bool:
    """Whether columns such as "Project 1" and "Project 2" may hold names, and not ranks."""
    if hints.layout == "choices":
        return True
    if ASKS_WHY.search(stem) or re.search(r"name|mail|^q$|question", stem):
        return False
    values = set().union(*(column.values for column in columns))
    if 2 * sum(rank_of(value) is None for value in values) > len(values):
        return True
    return stem in ("", "option") and any(value.isdecimal() for value in values)


def _rank_columns(columns: Iterable[Column]) -> list[Column]:
    return [column for column in columns if column.ranks - {None} and not column.kind]


def strict_rows(columns: Sequence[Column]) -> tuple[int, int]:
    """Of the first rows that rank anything, how many count 1, 2, 3... and how many do not."""
    rows = zip(*(column.cells[:SAMPLE_ROWS] for column in columns), strict=True)
    rankings = [ranks for row in rows if (ranks := sorted(filter(None, map(rank_of, row))))]
    strict = sum(ranks == list(range(1, len(ranks) + 1)) for ranks in rankings)
    return strict, len(rankings) - strict


def _ranks(question: str, group: Labelled, hints: Hints) -> list[Layout]:
    ranked = _rank_columns(group)
    if not hints.layout and sum(bool(place_of(group[column])) for column in ranked) > 1:
        return []
    if not ranked:
        return []
    if question:
        return [Layout("ranks", group, question)] if _mostly_ranks(ranked) else []
    # An option may be called "Status" or "Class". It is one if the ranks have gaps without it.
    for column in group:
        rivals = column.heading and column.kind and column.values and column.is_numeric
        if rivals and strict_rows([*ranked, column])[1] < strict_rows(ranked)[1]:
            ranked.append(column)
    taken = set(ranked)
    columns = {c: label for c, label in group.items() if c in taken or not (c.values or c.kind)}
    if not _mostly_ranks(ranked) or (len(columns) < 2 < len(group) and not hints.layout):
        return []
    strict, loose = strict_rows(ranked)
    bare = all(column.heading.isdecimal() for column in ranked)
    return [
        Layout("ranks", columns, ranked[0].heading, len(ranked) > 1 and (bare or strict > loose))
    ]


def _mostly_ranks(columns: list[Column]) -> bool:
    cells = [cell for column in columns[:SAMPLE_ROWS] for cell in column.cells[:500] if cell]
    return 3 * sum(rank_of(cell) is not None for cell in cells) >= len(cells)


def _separator(column: Column) -> str:
    """The sign between the names in a cell, which at least a third of the cells must hold."""
    for sign in SEPARATORS:
        if 3 * sum(sign in value for value in column.values) >= max(1, len(column.values)):
            return sign
    return ""


def _lists(columns: list[Column], hints: Hints) -> list[Layout]:
    found = []
    for column in columns:
        if column.kind in ("name", "time", "remark", "email") or column.is_numeric:
            continue
        sign = _separator(column)
        if ASKS_WHY.search(column.heading) or (place_of(column.heading) and sign != ";"):
            continue
        asks_order = bool(ASKS_ORDER.search(column.heading))
        if not (asks_order or sign == ";" or (sign and hints.layout == "list")):
            continue
        doubt = f"Column {column} is read as a ranking, best first"
        doubt += f", with {sign!r} between names." if sign else ", of one name each."
        usual = asks_order and sign == ";"
        layout = Layout("list", {column: sign}, column.heading, usual, "" if usual else doubt)
        found.append(layout)
    return found
