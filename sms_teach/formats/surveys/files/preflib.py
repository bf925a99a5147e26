"""PrefLib's ordinal files (soc, soi, toc, toi), each of which holds one side."""

import re
from collections import Counter

from sms_teach.formats.log import Log
from sms_teach.formats.numbered import NUMBER, numbered_lines, read_numbers
from sms_teach.formats.surveys.files.cells import tidy
from sms_teach.formats.surveys.survey import Reply, Survey
from sms_teach.model.errors import InputError
from sms_teach.model.names import MOST_NAMES, fold, join_names

TYPES = ("soc", "soi", "toc", "toi")


def is_preflib(text: str) -> bool:
    pattern = r"^[ \t]*#\s?(?:DATA TYPE|NUMBER ALTERNATIVES|ALTERNATIVE NAME [0-9]+) ?:"
    return bool(re.search(pattern, text[:20_000].replace("\r", "\n"), re.M | re.I))


def from_preflib(text: str, log: Log) -> Survey:
    """Voters have no names, so they are called "voter 1", "voter 2" and so on."""
    lines = [line for line in numbered_lines(text) if not line[1].startswith("```")]
    fields, names = _header([line for line in lines if line[1].startswith("#")], log)
    replies: list[Reply] = []
    voters = 0
    for number, line in lines:
        if line.startswith("#"):
            continue
        try:
            if not (counted := re.match(rf"({NUMBER})\s*:", line)):
                raise InputError(f'A line reads "count: 1,2,3", unlike {line[:40]!r}.')
            voters += int(counted[1])
            if voters > MOST_NAMES:
                break
            numbers, ties = read_numbers(line[counted.end() :], "{}")
            order = _order(numbers, names, complete=fields.get("data type") in ("soc", "toc"))
        except InputError as error:
            log.fault(str(error), f"line {number}")
            continue
        for _ in range(int(counted[1])):
            replies.append(Reply(f"line {number}", f"voter {len(replies) + 1}", order, tuple(ties)))
    if voters > MOST_NAMES:
        raise log.error(f"There are more voters than the limit of {MOST_NAMES:,} a side.")
    for field, found in (("number voters", voters), ("number alternatives", len(names))):
        if fields.get(field, str(found)) != str(found):
            log.fault(
                f"{field.upper()} is {fields[field][:20]}, but the file holds {found:,}. "
                "It may be cut short: download it again."
            )
    if not replies:
        raise log.error("The file holds no ranking that can be read.")
    log.account.how = "PrefLib's format"
    return Survey(log, replies, tuple(names.values()), keeps_order=True)


def _header(lines: list[tuple[int, str]], log: Log) -> tuple[dict[str, str], dict[str, str]]:
    """The fields, and the alternatives' names by their numbers."""
    fields, names = {}, {}
    for number, line in lines:
        key, _, value = line[1:].partition(":")
        if named := re.fullmatch(f"alternative name ({NUMBER})", fold(key)):
            if named[1] in names:
                log.fault(f"Alternative {named[1]} is named twice. Keep one.", f"line {number}")
            names[named[1]] = tidy(value) or named[1]
        else:
            fields[fold(key)] = fold(value)
    if fields.get("data type", "soi") not in TYPES:
        kinds = join_names(TYPES, word="or")
        raise log.error(f"The data type is {fields['data type'][:20]}. It must be {kinds}.")
    if not names:
        raise log.error('A PrefLib file needs lines such as "# ALTERNATIVE NAME 1: Atlas".')
    if twins := [name for name, times in Counter(map(fold, names.values())).items() if times > 1]:
        raise log.error(f"Several alternatives are called {join_names(twins)}. Rename one.")
    return fields, names


def _order(numbers: list[str], names: dict[str, str], complete: bool) -> list[str]:
    if strays := [number[:20] for number in numbers if number not in names]:
        raise InputError(f"The header names no alternative {join_names(strays, word='or')}.")
    if len(set(numbers)) < len(numbers):
        raise InputError("An alternative comes twice. Name each one once.")
    if complete and len(numbers) < len(names):
        raise InputError("The data type promises complete lists, but this one is short.")
    return [names[number] for number in numbers]
