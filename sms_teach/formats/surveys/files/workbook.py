"""The rows of each sheet of an Excel workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from sms_teach.formats.log import Log
from sms_teach.formats.sources import SAVE_AS, File, check_size
from sms_teach.formats.surveys.files.cells import Row, text_rows
from sms_teach.formats.surveys.files.large_workbook import LargeWorkbook, is_large_and_plain
from sms_teach.model.errors import InputError
from sms_teach.model.names import fold, join_names

# A formula with no stored result would be read as a blank. A result may be the empty text.
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^>]*t="str")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


class _Workbook:
    """Any workbook. ``visible`` has an entry for each sheet of cells, by its title."""

    def __init__(self, data: bytes) -> None:
        import openpyxl

        self._book = openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        )
        self.visible = {one.title: one.sheet_state == "visible" for one in self._book.worksheets}

    def rows(self, title: str) -> Iterator[tuple[Any, ...]]:
        self._book[title].reset_dimensions()  # Some programs state a wrong size.
        yield from self._book[title].values

    def close(self) -> None:
        self._book.close()


def workbook_sheets(file: File, wanted: str | None, log: Log) -> dict[str, list[Row]]:
    """The wanted sheet, or else every sheet that is neither hidden nor blank."""
    try:
        _check_archive(file, log)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # Of styles, which are not read.
            book = (LargeWorkbook if is_large_and_plain(file.data) else _Workbook)(file.data)
            with closing(book):
                titles = [
                    title
                    for title, visible in book.visible.items()
                    if (fold(title) == fold(wanted) if wanted else visible)
                ]
                if wanted and not titles:
                    known = join_names(list(book.visible))
                    raise log.error(f"There is no sheet {wanted}. The sheets are {known}.")
                found = {t: text_rows(enumerate(book.rows(t), start=1), log) for t in titles}
    except InputError:
        raise
    except Exception:  # A damaged archive fails in zipfile, zlib, XML or the reader, in any way.
        raise log.error("The workbook is damaged. Save or download it again.") from None
    if not any(found.values()):
        raise log.error("The workbook is empty. Save or download it again.")
    return {title: rows for title, rows in found.items() if rows}


def _check_archive(file: File, log: Log) -> None:
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        check_size(file.name, sum(part.file_size for part in archive.infolist()), " once unpacked")
        names = archive.namelist()
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
            if any(name.lower().endswith((".csv", ".tsv", ".xlsx")) for name in names):
                raise log.error("This is a zip archive. Unpack it, and give the file inside.")
            raise log.error(f"This is not an Excel workbook. {SAVE_AS}")
        for name in names:
            if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                xml = archive.read(name)
                if b"<f" in xml and (cell := _UNCALCULATED.search(xml)):
                    raise log.error(
                        "This formula has no result yet. Open the workbook in a spreadsheet "
                        "program and save it.",
                        f"cell {cell[1].decode()}",
                    )
