"""A file's name and bytes, and the quick refusal of what cannot be read."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from sms_teach.model.errors import InputError

MOST_BYTES = 100_000_000
SAVE_AS = "Save the answers as .csv or .xlsx."
_FOREIGN = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF89a": "a picture",
    b"\x1f\x8b": "a compressed file",
    b"{\\rtf": "a rich text document",
    b"$FL2": "an SPSS file",
    b"<!DOCTYPE": "a web page",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML file",
}


@dataclass(frozen=True)
class File:
    """A file from the disk or from a browser."""

    name: str
    data: bytes = field(repr=False)

    @property
    def suffix(self) -> str:
        return os.path.splitext(self.name)[1].lower()

    @property
    def is_zip(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))

    @property
    def is_old_office(self) -> bool:
        return self.data.startswith(b"\xd0\xcf\x11\xe0")

    @property
    def is_workbook(self) -> bool:
        """Whether it may be one. An archive with a table in it looks the same from outside."""
        return self.is_zip or self.is_old_office

    def check(self) -> None:
        """Refuse a file that is empty, too large, or of a kind that holds no lists."""
        check_size(self.name, len(self.data))
        if not self.data:
            raise InputError(f"{self.name}: The file is empty. Save or download it again.")
        for start, kind in _FOREIGN.items():
            if self.data.startswith(start):
                raise InputError(f"{self.name}: This is {kind}, which cannot be read. {SAVE_AS}")


def check_size(name: str, size: int, state: str = "") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{name}: The file passes the limit of {MOST_BYTES // 10**6} MB{state}. "
            "Remove what is not a name or a ranking."
        )


def load(path: object) -> File:
    """The file at a path."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"A file's path is needed, not a {type(path).__name__}.")
    if "\n" in str(path):
        raise InputError("This is text, not a file's path. For text, use sms.parse.")
    if str(path).startswith(("http://", "https://")):
        raise InputError(f"{path} is a web address. Download the file and give its path.")
    try:
        where = Path(os.path.expanduser(path))
        if where.is_dir():
            raise InputError(f"{path} is a folder. Give one of its files.")
        check_size(where.name, where.stat().st_size)
        with where.open("rb") as file:
            data = bytearray()  # A pipe or a device has no size to check beforehand.
            while len(data) <= MOST_BYTES and (chunk := file.read(1 << 20)):
                data += chunk
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and its folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{path} could not be opened: {reason}.") from None
    return File(where.name, bytes(data))
