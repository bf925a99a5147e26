"""A result as rows, and the rows as CSV, as a workbook and as plain text."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TypeAlias

from sms_teach.explain.places import UNPLACED, UNRANKED, place_of
from sms_teach.model.instance import SideName
from sms_teach.model.nouns import singular
from sms_teach.model.preferences import NOBODY
from sms_teach.reports.summary import Summary, other_pairs, risk_header, risk_rows, verdict

Cell: TypeAlias = str | int
Rows: TypeAlias = Sequence[Sequence[Cell]]
MOST_RISKS = 10_000
SHEETS = ["Matching", "Summary", "At risk"]
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]")


def matching_rows(summary: Summary) -> list[list[Cell]]:
    """A header, then a row for each task, and one for each contractor that is unplaced."""
    instance = summary.solution.instance

    def choice(side: SideName, agent: int, partner: int) -> Cell:
        return place_of(instance.side(side).lists[agent], partner).exact or UNRANKED

    roles = [singular(label) for label in instance.labels]
    rows: list[list[Cell]] = [[*roles, *(f"{role}'s choice" for role in roles)]]
    for task, partner in enumerate(summary._partners["tasks"]):
        if partner == NOBODY:
            rows.append([instance.tasks[task], "", UNPLACED, ""])
        else:
            choices = choice("tasks", task, partner), choice("contractors", partner, task)
            rows.append([instance.tasks[task], instance.contractors[partner], *choices])
    return rows + [["", name, "", UNPLACED] for name in summary.unplaced("contractors")]


def to_csv(summary: Summary) -> bytes:
    """With a byte-order mark for Excel, and a ' before whatever it would take for a formula."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if _FORMULA.match(str(cell)) else cell for cell in row]
        for row in matching_rows(summary)
    )
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(summary: Summary) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    label = summary.solution.instance.labels[0]
    notes = [*verdict(summary), *other_pairs(summary)]
    if len(summary.at_risk) > MOST_RISKS:
        notes.append(f"Only the first {MOST_RISKS:,} pairs at risk are listed.")
    tables: list[Rows] = [
        matching_rows(summary),
        [["choice", label], *summary.choices().items(), [], *([note] for note in notes)],
        [risk_header(summary), *islice(risk_rows(summary), MOST_RISKS)],
    ]
    book = Workbook()
    book.remove(book.active)
    for title, rows in zip(SHEETS, tables, strict=True):
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for y, row in enumerate(rows, start=1):
            for x, value in enumerate(row, start=1):
                cell = sheet.cell(y, x, None if value == "" else value)
                if value and isinstance(value, str):  # Never a formula, even once it is edited.
                    cell.data_type, cell.quotePrefix = "s", True
        widths = _widths(row for row in rows if len(row) > 1)
        for cell, width in zip(sheet[1], widths, strict=True):
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = min(width + 3, 100)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def to_plain(rows: Rows) -> str:
    """Rows in aligned columns, with a rule under the first.

    >>> print(to_plain([["name", "choice"], ["佐藤", 1]]))
    name  choice
    ----  ------
    佐藤  1
    """
    widths = _widths(rows)
    return "\n".join(
        "  ".join(
            f"{cell}{' ' * (width - _width(cell))}" for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in [rows[0], ["-" * width for width in widths], *rows[1:]]
    )


def _width(cell: Cell) -> int:
    letters = [letter for letter in str(cell) if not unicodedata.combining(letter)]
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def _widths(rows: Iterable[Sequence[Cell]]) -> list[int]:
    return [max(map(_width, column)) for column in zip(*rows, strict=True)]
