"""Calamine reads .xls and .ods, and a large .xlsx over ten times as fast as openpyxl does.

Calamine turns an error such as #DIV/0! into a blank, and sets memory aside for the whole rectangle
up to the furthest cell. So it gets an .xlsx only if neither can matter, and an .ods is checked for
both. An .xls cannot be large, and its errors are not noticed.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import iterparse

from sms_teach.formats.log import Log
from sms_teach.formats.surveys.files.cells import MOST_CELLS, TOO_LARGE

LEAST_BYTES = 1_000_000  # Of XML. Below this openpyxl is quick enough.
_NEAR = rb"[A-C]?[A-Z]{1,2}[1-3]?[0-9]{1,3}"  # Up to CZZ3999.
_PLAIN_CELL = rb'c r="%s"(?: s="[0-9]+"| t="(?:[nsb]|str|inlineStr)")* ?/?>' % _NEAR
_OTHER_CELL = re.compile(rb"<(?!" + _PLAIN_CELL + rb")(?:[\w.-]+:)?c[\s/>]")


def is_large_and_plain(data: bytes) -> bool:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) < LEAST_BYTES:
            return False
        parts = map(archive.read, archive.namelist())
        return not any(b"sheetData" in xml and _OTHER_CELL.search(xml) for xml in parts)


def check_open_document(content: bytes, log: Log) -> None:
    """Refuse an error in a cell, and a table whose few bytes stand for a huge rectangle."""
    row = column = widest = cells = 0
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        tag, given = element.tag.rpartition("}")[2], element.attrib.items()
        times = next((int(value) for name, value in given if name.endswith("-repeated")), 1)
        if event == "start":
            row = 0 if tag == "table" else row + times * (tag == "table-row")
            column = 0 if tag == "table-row" else column
        elif tag.endswith("table-cell"):
            column += times
            if any(name.endswith("}value-type") and value == "error" for name, value in given):
                raise log.error("A cell holds a spreadsheet's error. Mend it.", f"row {row}")
            if len(element) or any(name.endswith("}value-type") for name, _ in given):
                widest = max(widest, column)
                cells = max(cells, widest * row)
            element.clear()
    if cells > MOST_CELLS:
        raise log.error(TOO_LARGE)


class CalamineBook:
    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        self.visible = {
            sheet.name: sheet.visible == SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }

    def rows(self, title: str) -> Iterator[list[Any]]:
        for row in self._book.get_sheet_by_name(title).to_python(skip_empty_area=False):
            yield [int(v) if type(v) is float and v.is_integer() else v for v in row]

    def close(self) -> None:
        self._book.close()
