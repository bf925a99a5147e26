"""Grid questions: several columns whose headings are one question, each with its own label."""

import re
from collections import Counter, defaultdict

from sms_teach.formats.surveys.layouts.layout import Labelled, rank_columns, strict_rows
from sms_teach.formats.surveys.layouts.table import Column
from sms_teach.formats.surveys.layouts.words import ASKS_ORDER, place_of, rank_of
from sms_teach.model.names import fold

_DISPLAY_ORDER = re.compile("display order", re.I)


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


def questions(columns: list[Column]) -> dict[str, Labelled]:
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
        elif from_qualtrics:
            groups[question] = _bare_labels(group)
    grouped = set().union(*groups.values())
    groups[""] = {column: column.heading for column in columns if column not in grouped}
    for question, group in list(groups.items()):
        groups.update(_facets(question, group))
    return groups


def _bare_labels(group: Labelled) -> Labelled:
    """Qualtrics's labels, without the rest of the question, which may stand on both sides."""
    numbers = {c: label for c, label in group.items() if c.is_numeric}
    group = numbers if len(numbers) > 1 and rank_columns(numbers) else group
    parts = [label.split(" - ") for label in group.values()]
    for end, rest in ((0, slice(1, None)), (-1, slice(-1))):
        while all(len(part) > 1 and part[end] == parts[0][end] for part in parts):
            parts = [part[rest] for part in parts]
    return dict(zip(group, map(" - ".join, parts), strict=True))


def _facets(question: str, group: Labelled) -> dict[str, Labelled]:
    """Columns such as "Atlas - Text" beside "Atlas" are no options, but a question of their own."""
    labels, facets = set(group.values()), defaultdict[str, Labelled](dict)
    for column, label in group.items():
        (before, _, tail), (head, _, after) = label.partition(" - "), label.rpartition(" - ")
        if moodle := re.fullmatch(r"(?i)(.+?)[ _]+(text|allocation)", label):
            head, after = moodle[1].removesuffix(" -"), moodle[2]
        for option, facet in ((tail, before), (head, after)):
            if option and option in labels:
                facets[facet][column] = option
    found = {facet: own for facet, own in facets.items() if len(own) > 1}
    if not found:
        return {}
    taken = set().union(*found.values())
    plain = {column: label for column, label in group.items() if column not in taken}
    for own in found.values():  # Ranks in words say which end is best, and bare numbers do not.
        said = {label for column, label in own.items() if column.values}
        lacks = any(c.values and label in set(own.values()) - said for c, label in plain.items())
        if not lacks and all(rank_of(v) and not v.isdecimal() for c in own for v in c.values):
            plain = {column: label for column, label in plain.items() if label not in own.values()}
    apart = {
        f"{question} {facet}".strip(): own
        for facet, own in found.items()
        if not _DISPLAY_ORDER.fullmatch(facet)
    }
    return {question: plain, **apart}


def _is_part_of_more(question: str, group: Labelled, columns: list[Column]) -> bool:
    """Whether these only look like a question, as the options "Lab [east]" and "Lab [west]" do."""
    if not (ranked := rank_columns(group)):
        return bool(place_of(question)) and not any(map(place_of, group.values()))
    return bool(strict_rows(ranked)[1]) and not strict_rows(rank_columns(columns))[1]
