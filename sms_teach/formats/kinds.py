"""Telling a file that holds a whole instance from one that holds a single side."""

import re

from sms_teach.formats.algmatch import is_algmatch
from sms_teach.formats.sources import File

ONE_SIDE = (
    ".csv",
    ".tsv",
    ".tab",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".ods",
    ".zip",
    ".soc",
    ".soi",
    ".toc",
    ".toi",
)
SAMPLE = 20_000
_TIMESTAMP = re.compile(r"\d[-/.]\d{1,4},?[ T]\d\d?(?::\d\d)+")  # Its colons start no list.


def is_json(file: File, text: str) -> bool:
    return file.suffix == ".json" or text.lstrip().startswith("{")


def _lines(text: str) -> list[str]:
    lines = map(str.strip, text[:SAMPLE].splitlines())
    return [line for line in lines if line and not line.startswith(("#", "```"))]


def is_whole_instance(file: File, text: str) -> bool:
    """Whether the text is plainly JSON, algmatch's format or the text format with headings."""
    if file.suffix in ONE_SIDE:
        return False
    headed = any(re.fullmatch(r"\[[^\]]*\]", line) for line in _lines(text)[:1])
    return headed or is_json(file, text) or is_algmatch(text)


def is_one_side(file: File, text: str) -> bool:
    """Whether the text is plainly a table or PrefLib's. Excel saves tables as .txt too."""
    if file.suffix in ONE_SIDE or re.search("# ?ALTERNATIVE NAME", text[:SAMPLE]):
        return True
    if is_whole_instance(file, text):
        return False
    lines = _lines(_TIMESTAMP.sub("", text[:SAMPLE]))
    if len(lines) > 1 and not any(re.search("[:：<>]", line) for line in lines):
        return True
    cells = [line for line in lines if re.match(r"[^:：<>\[]*[\t,;]", line)]
    return 2 * len(cells) > len(lines)
