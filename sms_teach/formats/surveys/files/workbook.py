"""The rows of each sheet of a workbook: .xlsx, .xls or .ods."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from sms_teach.formats.log import Log
from sms_teach.formats.sources import SAVE_AS, File, check_size
from sms_teach.formats.surveys.files.calamine import (
    CalamineBook,
    check_open_document,
    is_large_and_plain,
)
from sms_teach.formats.surveys.files.cells import Row, text_rows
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
        is_xlsx = file.is_zip and _check_archive(file, log)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # Of styles, which are not read.
            is_small = is_xlsx and not is_large_and_plain(file.data)
            book = (_Workbook if is_small else CalamineBook)(file.data)
            with closing(book):
                titles = [
                    title
                    for title, visible in book.visible.items()
                    if (fold(title) == fold(wanted) if wanted else visible)
                ]
                if wanted and not titles:
                    known = join_names(list(book.visible))
                    raise log.error(f"There is no sheet {wanted}. The sheets are {known}.")
                log.account.sheets = {
                    title: "passed over" + ", as it is hidden" * (not visible)
                    for title, visible in book.visible.items()
                }
                found = {t: text_rows(enumerate(book.rows(t), start=1), log) for t in titles}
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except (
        BaseException
    ):  # A damaged file fails in any way, and calamine's panics are no Exception.
        if file.is_old_office:
            kind = "an old Office file that is no workbook, is damaged, or has a password"
            raise log.error(f"This is {kind}. {SAVE_AS}") from None
        raise log.error("The workbook is damaged. Save or download it again.") from None
    if not any(found.values()):
        raise log.error("The workbook is empty. Save or download it again.")
    return {title: rows for title, rows in found.items() if rows}


def _check_archive(file: File, log: Log) -> bool:
    """Refuse what cannot be read safely. True for Excel's format, and False for OpenDocument's."""
    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        check_size(file.name, sum(part.file_size for part in archive.infolist()), " once unpacked")
        names = archive.namelist()
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            check_open_document(archive.read("content.xml"), log)
            return False
        if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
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
    return True
