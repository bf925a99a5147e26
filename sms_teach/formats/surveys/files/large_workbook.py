"""A large workbook of plain cells, read with calamine, which is over ten times as fast as openpyxl.

Calamine turns an error such as #DIV/0! into a blank, and sets memory aside for the whole rectangle
up to the furthest cell. So it gets only workbooks in which neither can matter.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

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


class LargeWorkbook:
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
