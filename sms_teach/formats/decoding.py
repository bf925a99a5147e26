"""From bytes to text, in whichever encoding the file was saved."""

import codecs
import re

from sms_teach.formats.log import Log
from sms_teach.formats.sources import SAVE_AS

_MARKS = {  # The UTF-32 marks come first, since one begins like UTF-16's.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_TITLES = {"cp1252": "Windows-1252", "cp932": "Shift-JIS"}
_OTHERS = ["cp932", "gb18030", "big5", "cp949", "euc_jp", *(f"cp125{n}" for n in range(7))]
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_JAPANESE = "\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e"
SAMPLE = 20_000


def decode(data: bytes, log: Log, encoding: str | None = None) -> str:
    """The file's text. An encoding that had to be guessed is told in a notice."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if stated := marked or encoding:
        try:
            text = data.decode(stated)
        except LookupError:
            raise log.error(f'{stated} is not an encoding. Try encoding="cp1252".') from None
        except ValueError:
            raise log.error(f"The file is not valid {stated}. Save it again as UTF-8.") from None
    else:
        text = _guess(data, log)
    if _BINARY.search(text):
        raise log.error(f"This is not a text file, or it is damaged. {SAVE_AS}")
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if not text.strip():
        raise log.error("The file is empty. Save or download it again.")
    return text


def _attempt(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return ""


def _guess(data: bytes, log: Log) -> str:
    if b"\0" in data:
        even, odd = data[:SAMPLE:2].count(0), data[1:SAMPLE:2].count(0)
        encoding = "utf-16-le" if odd > even else "utf-16-be"
        stray = data.count(0) < max(2, data.count(b"\n") / 2)  # UTF-16 has one at each line's end.
        if stray or not re.search("[\r\n]", _attempt(data, encoding)):
            return "\0"
    elif text := _attempt(data, "utf-8"):
        return text
    elif _BINARY.search(data[:SAMPLE].decode("latin-1")):
        return "\0"
    else:
        encoding = _legacy_encoding(data, log)
    text = _attempt(data, encoding)
    if not text:
        raise log.error("The file's encoding could not be told. Save it again as UTF-8.")
    word = re.search(r"\w{0,15}[^\x00-\x7f]\w{0,15}", text[:SAMPLE])
    log.notice(
        f"The encoding was guessed to be {_TITLES.get(encoding, encoding)}"
        + (f', which gives "{word[0]}"' if word else "")
        + ". If names look wrong, save the file again as UTF-8."
    )
    return text


def _legacy_encoding(data: bytes, log: Log) -> str:
    """A class list is too short for statistics, so the two commonest cases go by their shape."""
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())
    sample = lines[:SAMPLE].rpartition(b"\n")[0] if len(lines) > SAMPLE else lines
    sample = sample or lines[:SAMPLE]
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        raise log.error("The file is UTF-8 with damaged letters. Save it again as UTF-8.")
    # Read as Shift-JIS, a Western accent becomes one lone character inside a Latin word.
    japanese = _attempt(sample, "cp932")
    words = re.findall(
        f"[{_JAPANESE}]{{2,}}|(?<![A-Za-z])[{_JAPANESE}](?![A-Za-z])|[\u3000-\u30ff]", japanese
    )
    if 3 * len("".join(words)) > 2 * len(re.findall("[^\x00-\x7f]", japanese)):
        return "cp932"
    western = _attempt(sample, "cp1252")
    if western and not re.search("[^\x00-\x7f]{4}", western):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHERS).best()
    return best.encoding if best else "utf-8"
