"""A saved key from pseudonyms to real names, and turning a saved result back with it.

A key is a CSV file with the columns "pseudonym" and "real name". Its pseudonyms end in six random
digits, so that another class's key does not fit by chance, and cannot give the wrong names.
"""

import csv
import html
import io
import json
import os
import random
import re
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from sms_teach.formats.decoding import decode
from sms_teach.formats.log import Log
from sms_teach.formats.saving import write_safely
from sms_teach.formats.sources import File, check_size, load
from sms_teach.formats.surveys.files.delimited import delimiter_of
from sms_teach.model.errors import InputError
from sms_teach.model.names import as_name, join_names
from sms_teach.reports.export import RESULT_WRITERS, Saved, check_ending
from sms_teach.reports.sheets import as_csv, as_typed

Key: TypeAlias = dict[str, str]
HEADER = ["pseudonym", "real name"]
_ALIAS = re.compile(r"(.+) [1-9][0-9]{5}")


def codes(
    key: Key, rng: random.Random, taken: set[str], stem: str, names: Sequence[str]
) -> list[str]:
    """The pseudonym of each name. New ones are drawn, and added to the key."""
    known = {name: alias for alias, name in key.items() if alias[:-7] == stem}
    for name in names:
        while name not in known:
            alias = f"{stem} {100_000 + int(rng.random() * 900_000)}"
            if alias not in key and alias not in taken:
                known[name], key[alias] = alias, name
    return [known[name] for name in names]


def key_file(key: Key) -> bytes:
    return as_csv([HEADER, *sorted(key.items())])


def _rows(file: File) -> list[list[str]]:
    """A CSV file of ours, perhaps saved again by a spreadsheet."""
    text = decode(file.data, Log(file.name))
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter_of(text))
        return [list(map(as_typed, row)) for row in rows if any(row)]
    except csv.Error:
        raise InputError(f"{file.name}: This is not a CSV file.") from None


def read_key(file: File) -> Key:
    file.check()
    header, *rows = [[]] if file.is_workbook else _rows(file) or [[]]
    if header != HEADER:
        raise InputError(
            f'{file.name}: This is not a key. A key is a CSV file headed "pseudonym,real name".'
        )
    key: Key = {}
    for number, row in enumerate(rows, 2):
        if len(row) != 2 or not _ALIAS.fullmatch(row[0]) or row[0] in key or not row[1].strip("? "):
            raise InputError(
                f"{file.name}, row {number}: The key is damaged here. Use the file as it was saved."
            )
        key[as_name(row[0])] = as_name(row[1])
    return key


def revealed(file: File, key: Key) -> bytes:
    """A saved result with the real names. Refused unless the key has every pseudonym in it."""
    ending = check_ending(file.name, RESULT_WRITERS)
    check_size(file.name, len(file.data))
    spell: Callable[[str], str] = html.escape if ending == ".html" else str
    names = {spell(alias): spell(name) for alias, name in key.items()}
    stems = sorted({re.escape(alias[:-7]) for alias in names}, key=len, reverse=True)
    pattern, met = re.compile(rf"(?:{'|'.join(stems)}) [1-9][0-9]{{5}}(?![0-9])"), set[str]()

    def real(text: str) -> str:
        met.update(pattern.findall(text))
        return pattern.sub(lambda found: names.get(found[0], found[0]), text)

    try:
        data = _REWRITERS[ending](file, real)
    except InputError:
        raise
    except Exception:  # A damaged file fails in JSON, zipfile or openpyxl, in any way.
        raise InputError(f"{file.name}: The file is damaged. Download the result again.") from None
    if not met.intersection(names):
        raise InputError(
            f"{file.name} holds no pseudonym of this key. Use the key that it was made with."
        )
    if strays := sorted(met.difference(names, names.values())):
        raise InputError(
            f"{file.name}: The key lacks {join_names(strays, 3)}. Use its latest copy."
        )
    return data


def _json(value: Any, real: Callable[[str], str]) -> Any:
    if isinstance(value, dict):
        return {real(name): _json(part, real) for name, part in value.items()}
    if isinstance(value, list):
        return [_json(part, real) for part in value]
    return real(value) if isinstance(value, str) else value


def _workbook(file: File, real: Callable[[str], str]) -> bytes:
    import zipfile

    import openpyxl

    parts = zipfile.ZipFile(io.BytesIO(file.data)).infolist()
    check_size(file.name, sum(part.file_size for part in parts), " once unpacked")
    book, data = openpyxl.load_workbook(io.BytesIO(file.data)), io.BytesIO()
    for cell in (cell for sheet in book for cell in sheet._cells.values()):
        if cell.data_type == "s" and cell.value:
            cell.value = real(cell.value)
            cell.data_type = "s"  # Or a name such as "=1+1" would become a formula.
    book.save(data)
    return data.getvalue()


_REWRITERS: dict[str, Callable[[File, Callable[[str], str]], bytes]] = {
    ".csv": lambda file, real: as_csv([list(map(real, row)) for row in _rows(file)]),
    ".xlsx": _workbook,
    ".json": lambda file, real: json.dumps(
        _json(json.loads(file.data), real), ensure_ascii=False
    ).encode(),
    ".html": lambda file, real: real(file.data.decode()).encode(),
}


def reveal(
    result: str | os.PathLike[str],
    key: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    overwrite: bool = False,
) -> Saved:
    """Copy a result that was saved under pseudonyms to ``out``, with the real names.

    ``key`` is the file that ``pseudonymise`` or the upload widget saved. The wrong key is refused.

    >>> import tempfile, sms_teach as sms
    >>> with tempfile.TemporaryDirectory() as at:
    ...     hidden = sms.pseudonymise(sms.examples.figure_7(), key=f"{at}/key.csv")
    ...     shared = sms.export(sms.solve(hidden.instance), f"{at}/shared.json")
    ...     sorted(sms.read(reveal(shared, f"{at}/key.csv", f"{at}/real.json")).tasks)
    ['t1', 't2', 't3']
    """
    file = load(result)
    if not isinstance(out, str | os.PathLike) or not os.fspath(out).lower().endswith(file.suffix):
        raise InputError(
            f"out={out!r:.60} must be a path that ends in {file.suffix}, as the result does."
        )
    data = revealed(file, read_key(load(key)))
    if os.path.exists(os.path.expanduser(out)) and not overwrite:
        raise InputError(f"{os.fspath(out)} exists. Choose another name, or pass overwrite=True.")
    write_safely(out, data)
    return Saved(os.fspath(out))
