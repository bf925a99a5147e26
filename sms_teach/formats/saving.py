"""Writing a file so that a failure leaves the old one as it was."""

import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from sms_teach.model.errors import InputError


def write_safely(path: str | os.PathLike[str], data: bytes) -> None:
    """Write beside ``path``, then swap the new file in. A failure raises an ``InputError``."""
    try:
        target = Path(os.path.realpath(os.path.expanduser(path)))  # A link keeps pointing at it.
    except ValueError:
        raise InputError(f"{os.fspath(path)!r} cannot be a file's name. Choose another.") from None
    draft = target.parent / f".sms-teach-{secrets.token_hex(8)}.tmp"
    try:
        if exists := target.exists():
            if not target.is_file():
                raise InputError(f"{path} is a folder or a device. Give the name of a file.")
            if not os.access(target, os.W_OK):
                raise InputError(f"{path} is read-only. Choose another name.")
        with open(draft, "xb") as file:
            if exists:
                shutil.copymode(target, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        reason = error.strerror if target.parent.is_dir() else "its folder does not exist"
        raise InputError(f"{path} could not be written: {reason}. Nothing was changed.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
