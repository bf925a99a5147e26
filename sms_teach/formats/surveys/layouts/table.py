"""From rows to named columns: finding the header, and dropping what is no reply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from sms_teach.formats.account import REPLY, Use
from sms_teach.formats.log import Log
from sms_teach.formats.surveys.files.cells import Row, tidy
from sms_teach.formats.surveys.layouts.header import filled, has_usual_heading, split_header
from sms_teach.formats.surveys.layouts.words import (
    SIZES,
    TOTALS,
    detail_of,
    kind_of,
    number_of,
    place_of,
)
from sms_teach.model.names import MOST_NAMES, Roster, fold, join_names

MOST_COLUMNS = 2 * MOST_NAMES


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    position: int
    cells: Sequence[str]
    parts: tuple["Column", ...] = ()  # The file's own columns, if this one joins several.

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def kind(self) -> str | None:
        return kind_of(self.heading)

    @cached_property
    def ranks(self) -> set[float | None]:
        """The numbers in its cells, with None for whatever else they hold."""
        return set(map(number_of, self.values))

    @property
    def is_numeric(self) -> bool:
        return None not in self.ranks

    @property
    def may_be_places(self) -> bool:
        sizes = all(SIZES.fullmatch(fold(value)) for value in self.values)
        return bool(self.values) and (sizes or self.is_numeric) and not detail_of(self.heading)

    @property
    def letter(self) -> str:
        letters, rest = "", self.position + 1
        while rest:
            rest, last = divmod(rest - 1, 26)
            letters = chr(ord("A") + last) + letters
        return letters

    @property
    def title(self) -> str:
        """What a user calls it in an option."""
        return self.heading or self.letter

    @property
    def titles(self) -> set[str]:
        return {part.title for part in self.parts or [self]}

    @property
    def example(self) -> str:
        return next(filter(None, self.cells), "")

    def __str__(self) -> str:
        return f'"{self.heading[:80]}"' if self.heading else self.letter


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    places: list[str]  # For each row, how a message points to it.
    preamble: tuple[str, ...] = ()  # What stands above the header.

    def column(self, title: str, log: Log) -> Column:
        """The column with this heading, or else with this letter."""
        found = [column for column in self.columns if fold(column.heading) == fold(title)]
        found = found or [column for column in self.columns if column.letter == title]
        if not found:
            titles = Roster("columns", [column.title for column in self.columns])
            raise log.error(titles.complaint(title))
        return max(found, key=lambda column: len(column.values))


def listed(columns: Sequence[Column]) -> str:
    return join_names([str(column) for column in columns])


def make_table(rows: list[Row], stated: str | None, log: Log) -> Table:
    """``stated`` is the header's row number or "none", if the user has said which."""
    fates = log.account.rows
    fates |= {row.number: "passed over as a comment" for row in rows if _is_comment(row)}
    rows = [row for row in rows if not _is_comment(row)]
    if not rows:
        raise log.error("The table is empty. Save or download it again.")
    header, first, body = split_header(rows, stated, log)
    above = [row for row in rows if row.number < first]
    fates |= {row.number: "the header" for row in rows[len(above) : len(rows) - len(body)]}
    fates |= {row.number: "passed over, above the header" for row in above}
    fates |= {row.number: REPLY for row in body}
    fates.pop(-1, None)  # A DataFrame's headings are in no row.
    body = _replies_only(header, rows[len(above) : len(rows) - len(body)], body, log)
    if not body:
        raise log.error("The table has a header but no replies. Download it once there are some.")
    for row in body:
        if extra := [cell for cell in row.cells[len(header) :] if cell]:
            log.fault(
                f'"{extra[0][:40]}" lies past the last heading. Give its column a heading, or '
                "put a name that holds a comma in double quotes.",
                f"row {row.number}",
            )
    stacks = zip_longest(header, *(row.cells for row in body), fillvalue="")
    columns = [
        Column(tidy(stack[0]), position, stack[1:])
        for position, stack in zip(range(len(header)), stacks, strict=False)
        if any(stack)
    ]
    if len(columns) > MOST_COLUMNS:
        raise log.error(f"There are {len(columns):,} columns; the limit is {MOST_NAMES:,} a side.")
    log.account.columns = [Use(c.title, c.heading, c.example, "ignore") for c in columns]
    preamble = tuple(cell for row in above for cell in row.cells if cell)
    return Table(columns, [f"row {row.number}" for row in body], preamble)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("# ", "```")) and filled(row) == 1


def _replies_only(header: list[str], top: list[Row], body: list[Row], log: Log) -> list[Row]:
    """Without repeated headers, Qualtrics's previews and closing rows of totals."""
    channel = [i for i, heading in enumerate(header) if fold(heading) == "distribution channel"]
    headers = [header, *(row.cells for row in top)]
    kept, dropped = [], []
    for row in body:
        if any(row.cells[i : i + 1] == ["preview"] for i in channel):
            dropped.append(("This is a preview of the survey, and is not read.", row))
        elif row.cells not in headers or not has_usual_heading(row):
            kept.append(row)
        else:
            log.account.rows[row.number] = "the header again"
    while len(kept) > 1 and _is_total(header, kept[-1]):
        dropped.append(("This is taken as a row of totals, and is not read.", kept.pop()))
    log.account.rows |= {row.number: "passed over, as nobody's reply" for _, row in dropped}
    log.notice_each([(text, f"row {row.number}") for text, row in dropped])
    return kept


def _is_total(header: list[str], row: Row) -> bool:
    label, *rest = filter(None, row.cells)
    if fold(label).rstrip(":") not in TOTALS or any(map(place_of, header[:40])):
        return False
    return bool(rest) and all(re.fullmatch("[0-9.,]+", cell) for cell in rest)
