"""From rows to named columns: finding the header, and dropping what is no reply."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.files.cells import Row, tidy
from sms_teach.formats.surveys.layouts.words import TOTALS, kind_of, place_of, rank_of
from sms_teach.model.names import MOST_NAMES, Roster, fold, join_names

HEADER_WITHIN = 40  # The header is looked for in so many rows.
MOST_COLUMNS = 2 * MOST_NAMES


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    position: int
    cells: Sequence[str]

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @cached_property
    def kind(self) -> str | None:
        return kind_of(self.heading)

    @cached_property
    def ranks(self) -> set[int | None]:
        """The ranks in its cells, with None for whatever else they hold."""
        return set(map(rank_of, self.values))

    @property
    def is_numeric(self) -> bool:
        return None not in self.ranks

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

    def __str__(self) -> str:
        return f'"{self.heading[:80]}"' if self.heading else self.letter


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    places: list[str]  # For each row, how a message points to it.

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


def make_table(rows: list[Row], log: Log) -> Table:
    rows = [row for row in rows if not _is_comment(row)]
    if not rows:
        raise log.error("The table is empty. Save or download it again.")
    header, body = _split(rows, log)
    body = _replies_only(header, body, log)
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
    return Table(columns, [f"row {row.number}" for row in body])


def _filled(row: Row) -> int:
    return len(row.cells) - row.cells.count("")


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith(("# ", "```")) and _filled(row) == 1


def _split(rows: list[Row], log: Log) -> tuple[list[str], list[Row]]:
    """The headings, and the rows below them."""
    top = rows[:HEADER_WITHIN]
    for at, row in enumerate(top[1:], start=1):  # Qualtrics: codes, questions, then import ids.
        if any('{"importid"' in cell.lower() for cell in row.cells):
            return top[at - 1].cells, rows[at + 1 :]
    widest = max(map(_filled, top))
    if widest == 1:
        return _split_names(rows, log)
    # The header is the first row that is about as wide as the table and has a usual heading.
    marks = [
        (_filled(row) > 1 and _has_usual_heading(row), _filled(row) > max(1, 0.6 * widest))
        for row in top
    ]
    if (True, True) not in marks and not top[0].cells[0] and _filled(top[0]) == widest - 1:
        at = 0  # A matrix with an empty corner.
    else:
        at = marks.index(max(marks))
    if at + 1 < len(rows) and _repeats_codes(rows[at], rows[at + 1]):
        return rows[at + 1].cells, rows[at + 2 :]
    if skipped := [str(row.number) for row in top[:at] if _filled(row) > 1]:
        log.notice(
            f"This is taken as the header; row {join_names(skipped)} above it is not read.",
            f"row {top[at].number}",
        )
    if at + 1 < len(rows) and _continues(rows[at], rows[at + 1]):
        pairs = zip_longest(rows[at].cells, rows[at + 1].cells, fillvalue="")
        return [lower or upper for upper, lower in pairs], rows[at + 2 :]
    return rows[at].cells, rows[at + 1 :]


def _has_usual_heading(row: Row) -> bool:
    """Words such as "Group" or "Time" alone prove nothing: they may be someone's choice."""
    edges = [cell for cell in row.cells[:40] + row.cells[-40:] if cell]
    kinds = set(map(kind_of, edges))
    starts = kind_of(edges[0]) in ("role", "time", "id") and not edges[0].endswith(":")
    return starts or bool(kinds & {"name", "given", "family", "email"})


def _repeats_codes(upper: Row, lower: Row) -> bool:
    """Whether these are Qualtrics's codes and questions, as in its workbooks."""
    pairs = {(fold(a), fold(b)) for a, b in zip(upper.cells, lower.cells, strict=False)}
    return bool(pairs & {("startdate", "start date"), ("responseid", "response id")})


def _continues(upper: Row, lower: Row) -> bool:
    """Whether a heading spans several columns, which the next row names."""
    pairs = list(zip_longest(upper.cells, lower.cells, fillvalue=""))
    under_names = [b for a, b in pairs[:40] if kind_of(a) == "name"]
    return bool(under_names) and not any(under_names) and any(b and not a for a, b in pairs)


def _split_names(rows: list[Row], log: Log) -> tuple[list[str], list[Row]]:
    """One name to a row, with or without a heading."""
    for at, row in enumerate(rows[:3]):
        if kind_of("".join(row.cells)) in ("name", "role", "id", "email"):
            return row.cells, rows[at + 1 :]
    log.notice(f'"{"".join(rows[0].cells)[:80]}" is read as a name, not as a heading.')
    return ["Name" if cell else "" for cell in rows[0].cells], rows


def _replies_only(header: list[str], body: list[Row], log: Log) -> list[Row]:
    """Without repeated headers, Qualtrics's previews and closing rows of totals."""
    channel = [i for i, heading in enumerate(header) if fold(heading) == "distribution channel"]
    kept, dropped = [], []
    for row in body:
        if any(row.cells[i : i + 1] == ["preview"] for i in channel):
            dropped.append(("This is a preview of the survey, and is not read.", row))
        elif row.cells != header or not _has_usual_heading(row):
            kept.append(row)
    while len(kept) > 1 and _is_total(header, kept[-1]):
        dropped.append(("This is taken as a row of totals, and is not read.", kept.pop()))
    log.notice_each([(text, f"row {row.number}") for text, row in dropped])
    return kept


def _is_total(header: list[str], row: Row) -> bool:
    label, *rest = filter(None, row.cells)
    if fold(label).rstrip(":") not in TOTALS or any(map(place_of, header[:40])):
        return False
    return bool(rest) and all(re.fullmatch("[0-9.,]+", cell) for cell in rest)
