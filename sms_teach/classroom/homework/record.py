"""A homework's two JSON files: the lecturer's record, and the lists that go to the students."""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from sms_teach.classroom.homework.own_problems import OwnProblem
from sms_teach.model.errors import InputError

VERSION = 1
KEYS = "keys"  # The folder of the records and the keys. nbgrader copies nothing out of it.


@dataclass(frozen=True)
class Plan:
    """What is asked. ``exercises`` has each one's points, and ``points`` is for one own problem."""

    exercises: dict[str, float]
    problems: int
    points: float
    size: int
    forks: int

    @property
    def total(self) -> float:
        return sum(self.exercises.values()) + self.problems * self.points


@dataclass(frozen=True)
class Record:
    """It holds the problems themselves, so a later release marks the ones that were handed out."""

    name: str
    secret: str
    plan: Plan
    students: dict[str, list[OwnProblem]]


def record_path(course: Path, name: str) -> Path:
    return course / KEYS / f"{name}.json"


def lists_name(name: str) -> str:
    return f"{name}_lists.json"


def _as_bytes(content: dict[str, Any]) -> bytes:
    return json.dumps({"version": VERSION} | content, indent=1).encode() + b"\n"


def _load(path: Path) -> Any:
    """The content of either file. A damaged one raises ValueError, KeyError or TypeError."""
    data = json.loads(path.read_bytes())
    if data["version"] > VERSION:
        raise InputError(f"{path} is from a newer sms-teach. Install the newest one.")
    return data


def record_bytes(record: Record) -> bytes:
    return _as_bytes(asdict(record))


def read_record(path: Path) -> Record:
    try:
        data = _load(path)
        students = {who: [OwnProblem(**p) for p in own] for who, own in data["students"].items()}
        return Record(data["name"], data["secret"], Plan(**data["plan"]), students)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{path} is damaged. It holds each student's problems, so restore it from a backup."
        ) from None


def _digest(salt: str, student: str) -> str:
    """What stands for an id in the students' file, so that the file is no class list."""
    return hashlib.sha256(f"{salt}/{student.strip().lower()}".encode()).hexdigest()[:24]


def lists_bytes(record: Record) -> bytes:
    salt = _digest(record.secret, "/salt")
    students = {_digest(salt, who): list(map(asdict, own)) for who, own in record.students.items()}
    return _as_bytes({"salt": salt, "students": dict(sorted(students.items()))})


def read_lists(path: Path, student: str) -> list[OwnProblem]:
    """One student's problems, from the students' file."""
    try:
        data = _load(path)
        return [OwnProblem(**p) for p in data["students"].get(_digest(data["salt"], student), [])]
    except InputError:
        raise
    except OSError:
        raise InputError(
            f"The file {path} was not found. It came with this notebook. Put the two files in one "
            "folder, and run this cell again."
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"The file {path} is damaged. Download it again.") from None
