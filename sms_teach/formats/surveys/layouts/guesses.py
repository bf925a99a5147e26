"""When no heading tells where the ranking is: what the cells suggest, to be put to the user."""

from collections import Counter

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.layouts.cell_lists import cell_layout, separator
from sms_teach.formats.surveys.layouts.grids import questions
from sms_teach.formats.surveys.layouts.layout import Labelled, Layout
from sms_teach.formats.surveys.layouts.scales import MOST_LEVELS, ask_levels, unplaced_levels
from sms_teach.formats.surveys.layouts.table import Column, Table, listed
from sms_teach.formats.surveys.layouts.words import ASKS_WHY
from sms_teach.formats.surveys.survey import Hints
from sms_teach.model.errors import InputError
from sms_teach.model.names import fold

SAY_ROLES = " You can also give any column its role."


def shared_words(columns: list[Column]) -> list[Column]:
    """The columns of text that have words in common, and any such columns just after them."""
    texts = [
        column
        for column in columns
        if not (
            column.is_numeric or (column.heading and column.kind) or ASKS_WHY.search(column.heading)
        )
    ]
    words = {column: set(map(fold, column.values)) for column in texts}
    counts = Counter(word for own in words.values() for word in own)
    alike = [column for column in texts if any(counts[word] > 1 for word in words[column])]
    for column in texts if alike else ():
        longest = max(len(word) for one in alike for word in words[one])
        follows = column.position == alike[-1].position + 1
        if follows and column not in alike and max(map(len, column.values)) <= 2 * longest + 10:
            alike.append(column)
    return alike


def worded_levels(question: str, group: Labelled, hints: Hints) -> Layout | None:
    """Columns of options that hold a few words, such as "Keen" and "Fine", in place of numbers."""
    levels = set(map(fold, hints.levels))
    alike = list(group) if question else shared_words(list(group))
    words = set().union(*(map(fold, column.values) for column in alike))
    if (
        len(alike) < 2
        or not words
        or len(words) > MOST_LEVELS + 2
        or (levels and levels.isdisjoint(words))
    ):
        return None
    return Layout("ranks", {column: group[column] for column in alike}, question)


def no_ranking(table: Table, columns: list[Column], hints: Hints, log: Log) -> InputError:
    """The error for a table with no ranking, which offers each reading that the cells allow."""
    alike, ways = shared_words(columns), ""
    words = set().union(*(map(fold, column.values) for column in columns))
    first = columns[0]
    is_headless = not hints.header and any(fold(c.heading) in words for c in columns)
    if is_headless or not (hints.header or any(c.kind for c in columns)):
        ways += log.mend("If the first row is a reply too", "header", "none")
    if list(first.cells) == [str(number + 1) for number in range(len(first.cells))] and alike:
        ways += log.mend("If each column is one person's choices", "layout", "columns")
    levels = [
        layout for one in questions(columns).items() if (layout := worded_levels(*one, hints))
    ]
    rows = zip(*(column.cells for column in alike), strict=True)
    repeats = sum(len(set(filter(None, row))) < len(list(filter(None, row))) for row in rows)
    if alike and 2 * repeats < len(first.cells):
        ways += log.mend(f"If {listed(alike)} are the choices, best first", "layout", "choices")
    for layout in [] if is_headless else levels[:1]:
        values = set().union(*(column.values for column in layout.columns))
        if unplaced_levels(values, ()):
            ways += (
                f" If {listed(list(layout.columns)[:3])} are options, {ask_levels(values, (), log)}"
            )
    for column in [c for c in columns if c not in alike and not (c.heading and c.kind)][:4]:
        if not column.is_numeric and separator(column):
            ways += log.mend(f"If {column} holds whole rankings", "roles", column.title, "ranking")
        elif column.may_be_places and hints.may_have_places:
            ways += log.mend(f"If {column} holds the places", "roles", column.title, "places")
    ways += log.mend("If the file only lists names", "layout", "names")
    return log.dead_end(
        f"No ranking was found under the headings {listed(columns)}. A header is needed, such as "
        f'"Name, 1st choice, 2nd choice", or "Name" and a column of ranks for each option.{ways}'
        + SAY_ROLES
    )


def headless_layout(columns: list[Column], hints: Hints) -> Layout | None:
    """With no header, the first column says who replied, and the others are the choices."""
    rest = columns[1:]
    if hints.may_have_places and len(rest) == 1 and rest[0].may_be_places and not hints.layout:
        return None
    if len(rest) == 1 and (sign := separator(rest[0])):
        return Layout(cell_layout(hints), {rest[0]: sign}, "")
    return Layout("choices", dict.fromkeys(rest, ""), "") if rest else None
