"""The HTML table by which a value shows itself in a notebook. Names stay text."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

MOST_ROWS = 40
NO_MATH = "tex2jax_ignore mathjax_ignore"  # Or Jupyter typesets a name such as $x$.


def html_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], total: int, caption: str = ""
) -> str:
    """A table of the first rows out of ``total``, which says how many it leaves out."""

    def row(tag: str, cells: Sequence[object]) -> str:
        inner = (f'<{tag} style="text-align:left">{escape(str(cell))}</{tag}>' for cell in cells)
        return f"<tr>{''.join(inner)}</tr>"

    body = "".join(row("td", cells) for cells in islice(rows, MOST_ROWS))
    if total > MOST_ROWS:
        body += row("td", [f"... and {total - MOST_ROWS:,} more"])
    lead = f"<p>{escape(caption)}</p>" if caption else ""
    table = f'<table style="margin-left:0;font-size:1.05em"><thead>{row("th", header)}</thead>'
    return f'<div class="{NO_MATH}">{lead}{table}<tbody>{body}</tbody></table></div>'
