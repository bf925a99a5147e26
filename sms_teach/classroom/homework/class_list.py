"""Reading the students' ids. An id is text, and it is also the name of a folder."""

import csv
import io
import os
import re
from pathlib import Path

from sms_teach.formats.decoding import decode
from sms_teach.formats.log import Log
from sms_teach.model.errors import InputError

HEADINGS = ("student id", "id", "username", "login")  # The first that a file has is used.
MOST_STUDENTS = 2000
_ID = re.compile(r"[A-Za-z0-9]([A-Za-z0-9._@-]{0,62}[A-Za-z0-9_])?")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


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


def _rows(file: str, log: Log) -> list[tuple[int, list[str]]]:
    """The rows that are not empty, each with its line number."""
    try:
        data = Path(os.path.expanduser(file)).read_bytes()
    except OSError as error:
        raise log.error(
            f"The class list cannot be read: {error.strerror}. Give a file with one id on a line."
        ) from None
    if not data:
        return []
    text = decode(data, log)
    delimiter = max(",;\t", key=text.lstrip().splitlines()[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    except csv.Error as error:
        raise log.error(f"This is not a CSV file: {error}.") from None
    return [(line, cells) for line, cells in rows if any(cells)]


def read_class_list(file: str) -> list[str]:
    """The ids in a file with one on a line, or in the id column of a CSV file."""
    log = Log(file)
    rows = _rows(file, log)
    first = [cell.lower().replace("_", " ") for _, cells in rows[:1] for cell in cells]
    column = next((first.index(heading) for heading in HEADINGS if heading in first), None)
    if column is not None:
        rows = rows[1:]
    elif wide := [line for line, cells in rows if any(cells[1:])]:
        raise InputError(
            f'{file}, line {wide[0]}: There are several columns, and none has the heading "id". '
            "Give that heading to the ids, or put one id on a line."
        )
    if not 1 <= len(rows) <= MOST_STUDENTS:
        raise log.error(f"A class list needs 1 to {MOST_STUDENTS:,} ids, not {len(rows):,}.")

    column = column or 0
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
