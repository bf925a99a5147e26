"""Where the notebooks are, and copying them without losing anyone's work."""

import json
import os
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from sms_teach.formats.saving import write_safely
from sms_teach.model.errors import InputError

FIRST_LESSON = "00_lab.ipynb"
RECORD = ".sms-teach.json"  # The fingerprint of each file as it was copied.


class Copied(NamedTuple):
    """File names by what became of them. Those ``kept`` differ from the course's own."""

    written: list[str]
    current: list[str]
    kept: list[str]


def course_folder() -> Path:
    """The notebooks: inside an installed package, or beside the package in a checkout."""
    package = Path(__file__).resolve().parent.parent
    for folder in (package / "notebooks", package.parent / "notebooks"):
        if (folder / FIRST_LESSON).is_file():
            return folder
    raise InputError(f"The notebooks are missing from {package}. Install sms-teach again.")


def course_files(folder: Path) -> list[str]:
    """The lessons and whatever they read, by relative path, without checkpoints and caches."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(
        path.as_posix()
        for path in paths
        if not any(part.startswith((".", "__")) for part in path.parts)
    )


def make_folder(folder: str | os.PathLike[str]) -> Path:
    path = Path(os.path.expanduser(folder))
    try:
        path.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"{folder} is a file. Give the name of a folder.") from None
    except OSError as error:
        raise InputError(f"The folder {folder} could not be made: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"{os.fspath(folder)!r} cannot be a folder's name.") from None
    return path


def _fingerprint(path: Path) -> str | None:
    try:
        return sha256(path.read_bytes()).hexdigest() if path.is_file() else None
    except OSError:
        return None


def _read_record(path: Path) -> dict[str, str]:
    try:
        record = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def copy_files(files: dict[str, bytes], folder: str | os.PathLike[str]) -> Copied:
    """Write each file that is missing, or is still exactly as an earlier call left it."""
    target = make_folder(folder)
    before = _read_record(target / RECORD)
    record, copied = dict(before), Copied([], [], [])
    for name, data in files.items():
        path, new = target / name, sha256(data).hexdigest()
        old = _fingerprint(path)
        if old == new:
            copied.current.append(name)
        elif not os.path.lexists(path) or (old and old == before.get(name)):
            make_folder(path.parent)
            write_safely(path, data)
            copied.written.append(name)
        else:
            copied.kept.append(name)
            continue
        record[name] = new
    if copied.written and record != before:
        write_safely(target / RECORD, json.dumps(record, indent=1).encode())
    return copied


def copy_lessons(folder: str | os.PathLike[str]) -> Copied:
    """Copy the course to a folder. A notebook that someone has changed is left as it is."""
    source = course_folder()
    return copy_files({name: (source / name).read_bytes() for name in course_files(source)}, folder)
