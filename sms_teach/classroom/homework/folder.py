"""Writing a homework into an nbgrader course folder, without replacing anything of the user's."""

import os
import re
import secrets
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from sms_teach.classroom.homework.dealing import with_students
from sms_teach.classroom.homework.keys import key_text
from sms_teach.classroom.homework.notebook import source_notebook
from sms_teach.classroom.homework.record import (
    KEYS,
    Plan,
    Record,
    lists_bytes,
    lists_name,
    read_record,
    record_bytes,
    record_path,
)
from sms_teach.classroom.homework.settings import config_text
from sms_teach.formats.saving import write_safely
from sms_teach.model.errors import InputError

CONFIG_FILE = "nbgrader_config.py"


class Written(NamedTuple):
    record: Record
    newcomers: list[str]
    files: list[Path]


def earlier_record(course: Path, name: str) -> Record | None:
    """The record of this homework, if it exists. Refuses a place that holds other work."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}", name):
        raise InputError(
            f"{name!r:.60} cannot be a homework's name. Use up to 40 of a-z, A-Z, 0-9, _ and -, "
            "such as week3."
        )
    if not os.path.lexists(course):
        return None
    if not course.is_dir():
        raise InputError(f"{course} is a file. Give the name of a new folder.")
    try:
        is_empty = all(path.name.startswith(".") for path in course.iterdir())
        is_ours = any((course / KEYS).glob("*.json"))
        if record_path(course, name).exists():
            return read_record(record_path(course, name))
    except OSError as error:
        raise InputError(f"{course} cannot be read: {error.strerror}.") from None
    if not (is_empty or is_ours):
        raise InputError(
            f"{course} has other files, and no homework from this command in {course / KEYS}. "
            "Give the name of a new or empty folder."
        )
    if os.path.lexists(source := course / "source" / name):
        raise InputError(
            f"{source} exists, but its record {record_path(course, name)} does not. "
            "Restore the record, or choose another name."
        )
    return None


def _make_folder(path: Path, mode: int = 0o777) -> None:
    try:
        path.mkdir(mode, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {path} could not be made: {error.strerror}.") from None


def write_homework(course: Path, name: str, plan: Plan, students: Sequence[str]) -> Written:
    """Write what is missing. An existing homework keeps its plan, and gains any new students."""
    before = earlier_record(course, name) or Record(name, secrets.token_hex(32), plan, {})
    spelling = {student.lower(): student for student in before.students}
    for student in students:
        if (known := spelling.get(student.lower(), student)) != student:
            raise InputError(
                f"{name} has the id {known}, and the class list has {student}. Use one."
            )
    record = with_students(before, students)
    newcomers = [student for student in record.students if student not in before.students]
    source, files = course / "source" / name, []

    def write(path: Path, data: bytes, renew: bool = False) -> None:
        if not os.path.lexists(path) or (renew and path.read_bytes() != data):
            _make_folder(path.parent)
            write_safely(path, data)
            files.append(path)

    _make_folder(course / KEYS, 0o700)
    # The record comes first. If the run is cut short, the next one finishes it.
    write(record_path(course, name), record_bytes(record), renew=bool(newcomers))
    write(course / CONFIG_FILE, config_text(course.resolve().name).encode())
    write(source / f"{name}.ipynb", source_notebook(name, record.plan))
    if record.plan.problems:
        write(source / lists_name(name), lists_bytes(record), renew=True)
    _make_folder(course / "submitted")
    for student in record.students:
        write(course / KEYS / name / f"{student}.txt", key_text(record, student).encode())
        _make_folder(course / "submitted" / student / name)
    return Written(record, newcomers, files)
