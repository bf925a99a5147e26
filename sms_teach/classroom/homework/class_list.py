"""Reading the students' ids. An id is text, and it is also the name of a folder."""

import csv
import io
import os
import re
from pathlib import Path
from typing import TypeAlias

from sms_teach.formats.decoding import decode
from sms_teach.formats.log import Log
from sms_teach.model.errors import InputError

HEADINGS = ("student id", "id", "username", "login")  # The first that a file has is used.
# Above the only column, these are headings too, and nobody's id.
_LONE_HEADING = re.compile(r"(student|user)s?( ?(id|name|number|no)s?)?|(e-?mail|name|id|login)s?")
MOST_STUDENTS = 2000
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._@-]{0,62}[A-Za-z0-9_])?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)

Rows: TypeAlias = list[tuple[int, list[str]]]  # Each row with its line number.


def id_fault(student: str) -> str:
    """Why this cannot be an id. Empty if it can."""
    if not student:
        return "The id is missing. Fill it in, or delete the line."
    if not _ID.fullmatch(student):
        return (
            f"{student!r:.80} cannot be an id, because an id is also a folder's name. Use up to 64 "
            "of a-z, A-Z, 0-9 and . _ @ -, with a letter or a digit at each end."
        )
    if _DEVICE.fullmatch(student):
        return f"{student!r} cannot be an id, because Windows allows no folder of this name."
    return ""


def _text(file: str, log: Log) -> str:
    try:
        data = Path(os.path.expanduser(file)).read_bytes()
    except OSError as error:
        raise log.error(
            f"The class list cannot be read: {error.strerror}. Give a file with one id on a line."
        ) from None
    return decode(data, log) if data else ""


def _rows(text: str, delimiter: str, log: Log) -> Rows:
    """The rows that are not empty."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise log.error(f"This is not a CSV file: {error}.") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _plain(cell: str) -> str:
    return cell.lower().replace("_", " ")


def _id_column(text: str, log: Log) -> tuple[Rows, int]:
    """The students' rows, and the column of their ids. A title above the headings is left out."""
    readings = [_rows(text, delimiter, log) for delimiter in ",;\t"]
    for rows in readings:
        for at, (_, cells) in enumerate(rows):
            words = [_plain(cell) for cell in cells]
            found = [words.index(heading) for heading in HEADINGS if heading in words]
            if found and sum(map(bool, cells)) > 1:
                above = [row[found[0]] for _, row in rows[:at] if len(row) == len(cells)]
                if all(map(id_fault, above)):  # What is left out must be nobody's id.
                    return rows[at + 1 :], found[0]
    rows = max(readings, key=lambda rows: len(rows[0][1]) if rows else 0)
    if wide := [line for line, cells in rows if any(cells[1:])]:
        fault = (
            'There are several columns, and none has the heading "id" at its top. '
            "Give that heading to the ids, or put one id on a line."
        )
        raise InputError(log.placed(fault, f"line {wide[0]}"))
    has_heading = rows and _LONE_HEADING.fullmatch(_plain(rows[0][1][0]))
    return rows[1:] if has_heading else rows, 0


def read_class_list(file: str) -> list[str]:
    """The ids in a file with one on a line, or in the id column of a CSV file."""
    log = Log(file)
    rows, column = _id_column(_text(file, log), log)
    if not 1 <= len(rows) <= MOST_STUDENTS:
        raise log.error(f"A class list needs 1 to {MOST_STUDENTS:,} ids, not {len(rows):,}.")

    students, faults = [], []
    line_of: dict[str, int] = {}
    for line, cells in rows:
        student = cells[column] if column < len(cells) else ""
        fault = id_fault(student)
        earlier = line_of.setdefault(student.lower(), line)
        if not fault and earlier != line:
            fault = f"{student} is on line {earlier} too. Ids must differ in more than letter case."
        if fault:
            faults.append(log.placed(fault, f"line {line}"))
        students.append(student)
    if faults:
        raise InputError(*faults)
    return students
