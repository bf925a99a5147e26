"""Tables, for notebooks, widgets, reports and terminals. Names stay text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

MOST_ROWS = 40
NO_MATH = "tex2jax_ignore mathjax_ignore"  # Or Jupyter typesets a name such as $x$.
OUR_METADATA = "sms_teach"  # Marks a widget's output, and holds the work saved in a cell.
IN_NOTEBOOK = 'style="margin-left:0;font-size:1.05em"'
_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
RIGHT_TO_LEFT = re.compile(f"[{_LETTERS}]")
_SUCH_WORDS = re.compile(rf"[{_LETTERS}](?:[ .-]*[{_LETTERS}\d])*")


def as_html(text: str) -> str:
    """Text, escaped. Hebrew or Arabic words are isolated, or a list of them would run backwards."""
    return _SUCH_WORDS.sub(r"<bdi>\g<0></bdi>", escape(text))


class Html(str):
    """A cell that is HTML already. Any other cell is escaped."""


def table(
    header: Sequence[object],
    rows: Iterable[Sequence[object]],
    attributes: str = "",
    cell_style: str = "",
    row_headings: bool = False,
) -> str:
    """A table. With ``row_headings``, the first cell of each row is that row's heading."""
    style = f' style="{cell_style}"' if cell_style else ""

    def cell(tag: str, value: object, scope: str = "") -> str:
        inner = value if isinstance(value, Html) else as_html(str(value))
        return f"<{tag}{scope}{style}>{inner}</{tag}>"

    def row(cells: Sequence[object]) -> str:
        first = cell("th", cells[0], ' scope="row"') if row_headings else cell("td", cells[0])
        return f"<tr>{first}{''.join(cell('td', value) for value in cells[1:])}</tr>"

    head = f"<thead><tr>{''.join(cell('th', value) for value in header)}</tr></thead>"
    opening = f"<table {attributes}>" if attributes else "<table>"
    return f"{opening}{head if header else ''}<tbody>{''.join(map(row, rows))}</tbody></table>"


def html_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], total: int, caption: str = ""
) -> str:
    """For a notebook: the first rows out of ``total``, and how many are left out."""
    shown = list(islice(rows, MOST_ROWS))
    if total > MOST_ROWS:
        shown.append([f"... and {total - MOST_ROWS:,} more"])
    lead = f"<p>{as_html(caption)}</p>" if caption else ""
    return (
        f'<div class="{NO_MATH}">{lead}{table(header, shown, IN_NOTEBOOK, "text-align:left")}</div>'
    )


def plain_table(rows: Sequence[Sequence[object]]) -> str:
    """Rows in aligned columns, with a rule under the first.

    >>> print(plain_table([["name", "choice"], ["佐藤", 1]]))
    name  choice
    ----  ------
    佐藤  1
    """
    widths = column_widths(rows)
    return "\n".join(
        "  ".join(
            f"{cell}{' ' * (width - _width(cell))}" for cell, width in zip(row, widths, strict=True)
        ).rstrip()
        for row in [rows[0], ["-" * width for width in widths], *rows[1:]]
    )


def _width(cell: object) -> int:
    letters = [letter for letter in str(cell) if not unicodedata.combining(letter)]
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def column_widths(rows: Iterable[Sequence[object]]) -> list[int]:
    return [max(map(_width, column)) for column in zip(*rows, strict=True)]
