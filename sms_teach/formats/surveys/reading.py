"""From a file, a DataFrame or a list of names to a Survey."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sms_teach.formats.decoding import decode
from sms_teach.formats.kinds import is_whole_instance
from sms_teach.formats.log import Log
from sms_teach.formats.sources import File
from sms_teach.formats.surveys.files.cells import Row, frame_rows, tidy
from sms_teach.formats.surveys.files.delimited import delimited_rows
from sms_teach.formats.surveys.files.preflib import TYPES, from_preflib, is_preflib
from sms_teach.formats.surveys.files.workbook import workbook_sheets
from sms_teach.formats.surveys.layouts.detection import Layout, find_layout
from sms_teach.formats.surveys.layouts.rankings import Ranking, read_rankings
from sms_teach.formats.surveys.layouts.reshape import pair_columns, pivoted, transposed
from sms_teach.formats.surveys.layouts.table import Column, Table, make_table
from sms_teach.formats.surveys.layouts.unread_columns import check_unread_columns
from sms_teach.formats.surveys.people.respondents import name_column
from sms_teach.formats.surveys.survey import LAYOUTS, Hints, Reply, Survey
from sms_teach.model.errors import InputError
from sms_teach.model.names import as_name, fold


@dataclass(frozen=True)
class Draft:
    """A table whose rankings are read. The other side's file helps to tell who gave them."""

    log: Log
    table: Table
    layout: Layout
    rankings: list[Ranking]
    spare: list[Column]  # The columns outside the ranking.
    names: Column | None

    def finish(self, expected: set[str]) -> Survey:
        names = self.names or name_column(self.spare, expected, self.log)
        check_unread_columns([c for c in self.spare if c is not names], self.layout, self.log)
        times, emails = self._cells_of("time"), self._cells_of("email")
        rows = zip(self.table.places, names.cells, self.rankings, times, emails, strict=True)
        replies = [Reply(at, tidy(name), *ranking, *rest) for at, name, ranking, *rest in rows]
        declares = self.layout.name not in ("choices", "list")
        return Survey(
            self.log,
            f"{LAYOUTS[self.layout.name]}, with names from column {names}",
            replies,
            tuple(map(tidy, self.layout.columns.values())) if declares else (),
            is_roster=self.layout.name == "names",
        )

    def _cells_of(self, kind: str) -> Sequence[str]:
        columns = [column for column in self.spare if column.kind == kind and column.values]
        return columns[-1].cells if columns else [""] * len(self.table.places)


def is_frame(source: object) -> bool:
    return "pandas" in sys.modules and isinstance(source, sys.modules["pandas"].DataFrame)


def ranked_names(source: "Draft | Survey") -> set[str]:
    """The names that a file ranks, folded."""
    rankings = source.rankings if isinstance(source, Draft) else source.replies
    return set(map(fold, set().union(*(ranking.order for ranking in rankings))))


def open_source(source: object, hints: Hints, log: Log) -> Draft | Survey:
    if is_frame(source):
        return _draft(frame_rows(source, log), hints, log)
    if not isinstance(source, File):
        return _roster(source, log)
    source.check()
    if source.is_zip:
        return _from_workbook(source, hints, log)
    text = decode(source.data, log, hints.encoding)
    if is_preflib(text) or source.suffix[1:] in TYPES:
        return from_preflib(text, log)
    if is_whole_instance(source, text):
        raise log.error("This holds both sides. Give it alone; in Python, to sms.read.")
    return _draft(delimited_rows(text, log), hints, log)


def _roster(names: object, log: Log) -> Survey:
    if isinstance(names, dict | bytes) or not hasattr(names, "__iter__"):
        raise log.error(f"A path, a DataFrame or a list of names is needed, not {names!r:.60}.")
    try:
        replies = [Reply(f"item {i}", tidy(as_name(name)), []) for i, name in enumerate(names, 1)]
    except InputError as error:
        raise log.error(str(error)) from None
    if isinstance(names, set | frozenset):
        replies.sort(key=lambda reply: reply.name)
    return Survey(log, LAYOUTS["names"], replies, is_roster=True)


def _from_workbook(file: File, hints: Hints, log: Log) -> Draft:
    """The only sheet that holds a ranking."""
    sheets = workbook_sheets(file, hints.sheet, log)
    if len(sheets) == 1:
        return _draft(sheets.popitem()[1], hints, log)
    ranked = [title for title, rows in sheets.items() if _may_rank(rows, hints)]
    if len(ranked) != 1:
        ways = " or ".join(log.offer("sheet", title) for title in (ranked or list(sheets))[:8])
        raise log.error(f"The workbook has several sheets. To pick one, use {ways}.")
    return _draft(sheets[ranked[0]], hints, replace(log, file=f"{log.file}, sheet {ranked[0]}"))


def _may_rank(rows: list[Row], hints: Hints) -> bool:
    trial = Log()
    try:
        return _draft(rows, hints, trial).layout.name != "names"
    except InputError:  # A sheet that raises a doubt holds a ranking; any other holds none.
        return any(offer.value != "names" for offer in trial.offers)


def _draft(rows: list[Row], hints: Hints, log: Log) -> Draft:
    table = make_table(rows, log)
    ignored = [table.column(title, log) for title in hints.ignore]
    table = replace(table, columns=[column for column in table.columns if column not in ignored])
    if not table.columns:
        raise log.error("Every column is ignored, so nothing is left to read.")
    pairs = pair_columns(table, hints, log)
    if pairs or hints.layout == "transposed":
        table = pivoted(table, *pairs, log) if pairs else transposed(table, log)
        first, *rest = table.columns
        if not rest:
            raise log.error("The table holds no ranks.")
        layout = Layout("pairs" if pairs else "transposed", {c: c.heading for c in rest}, "")
        rankings = read_rankings(table, layout, hints._replace(layout=layout.name), log)
        return Draft(log, table, layout, rankings, [], first)
    names = table.column(hints.name_column, log) if hints.name_column else None
    others = [column for column in table.columns if column is not names]
    only_names = hints._replace(layout="names") if len(table.columns) == 1 else hints
    layout = find_layout(others, only_names, log)
    spare = [column for column in table.columns if column not in layout.columns]
    if not spare:
        mend = log.offer("name_column", table.columns[0].title)
        raise log.error(f'No column says who replied. Add one, headed "Name", or use {mend}.')
    return Draft(log, table, layout, read_rankings(table, layout, hints, log), spare, names)
