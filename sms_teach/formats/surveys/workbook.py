"""The rows of each sheet of an Excel workbook."""

import io
import re
import warnings
import zipfile
from contextlib import closing

from sms_teach.formats.log import Log
from sms_teach.formats.sources import SAVE_AS, File, check_size
from sms_teach.formats.surveys.cells import Row, text_rows
from sms_teach.model.errors import InputError
from sms_teach.model.names import fold, join_names

# A formula with no stored result would be read as a blank. A result may be the empty text.
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^>]*t="str")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def workbook_sheets(file: File, wanted: str | None, log: Log) -> dict[str, list[Row]]:
    """The wanted sheet, or else every sheet that is neither hidden nor blank."""
    import openpyxl

    try:
        _check_archive(file, log)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # Of styles, which are not read.
            book = openpyxl.load_workbook(
                io.BytesIO(file.data), read_only=True, data_only=True, keep_links=False
            )
            with closing(book):
                sheets = [
                    sheet
                    for sheet in book.worksheets
                    if (
                        fold(sheet.title) == fold(wanted)
                        if wanted
                        else sheet.sheet_state == "visible"
                    )
                ]
                if wanted and not sheets:
                    titles = join_names(book.sheetnames)
                    raise log.error(f"There is no sheet {wanted}. The sheets are {titles}.")
                found = {}
                for sheet in sheets:
                    sheet.reset_dimensions()  # Some programs state a wrong size.
                    found[sheet.title] = text_rows(enumerate(sheet.values, start=1), log)
    except InputError:
        raise
    except Exception:  # A damaged archive fails in zipfile, zlib, XML or openpyxl, in any way.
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
