"""Reading a whole instance from a file, in whichever format it is."""

import os

from sms_teach.formats.algmatch import from_algmatch, is_algmatch
from sms_teach.formats.decoding import decode
from sms_teach.formats.json_format import from_json
from sms_teach.formats.log import TIES, Log, Ties
from sms_teach.formats.sources import File, load
from sms_teach.formats.text import parse
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import Instance
from sms_teach.model.lists import Unlisted, check_unlisted


def read(
    path: str | os.PathLike[str],
    *,
    unlisted: Unlisted = None,
    ties: Ties = "tied",
    encoding: str | None = None,
) -> Instance:
    """Read an instance from a file in the text format, in JSON or in algmatch's format."""
    return read_bytes(*load(path), unlisted=unlisted, ties=ties, encoding=encoding)


def read_bytes(
    name: str,
    data: bytes,
    *,
    unlisted: Unlisted = None,
    ties: Ties = "tied",
    encoding: str | None = None,
) -> Instance:
    """``read`` for a file that is already in memory, such as an upload."""
    check_unlisted(unlisted)
    check_choice("ties", ties, TIES)
    file, log = File(name, bytes(data)), Log(name)
    file.check()
    text = decode(file.data, log, encoding)
    try:
        if file.suffix == ".json" or text.lstrip().startswith("{"):
            instance = from_json(text, unlisted)
        elif is_algmatch(text):
            instance = from_algmatch(text, log, unlisted, ties)
        else:
            instance = parse(text, unlisted=unlisted)
    except InputError as error:
        raise InputError(*map(log.placed, error.problems)) from None
    log.warn()
    return instance
