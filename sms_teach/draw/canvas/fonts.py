"""Which fonts draw a name, and how much room it takes."""

import unicodedata
from functools import cache, lru_cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_CJK_FONTS = (
    *("Noto Sans CJK JP", "Noto Sans JP", "Hiragino Sans", "Yu Gothic", "Microsoft YaHei"),
    *("Malgun Gothic", "IPAexGothic", "Droid Sans Fallback", "Arial Unicode MS"),
)
BOLD_WIDTH = 1.13
LONGEST_WORD = 220  # Pixels. A word up to this long widens its line instead of being broken.


@cache
def families() -> tuple[str, ...]:
    """Matplotlib's own font, then those installed for the scripts that it lacks."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return ("DejaVu Sans", *(name for name in _CJK_FONTS if name in installed))


@cache
def _ruler() -> FT2Font:
    font = FT2Font(font_manager.findfont("DejaVu Sans"))
    font.set_size(100, 72)
    return font


@cache
def _letter_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF" or not _ruler().get_char_index(ord(letter)):
        return 1.05 if ord(letter) < 0x1F000 else 1.3
    return _ruler().load_char(ord(letter)).linearHoriAdvance / 65536 / 100


@lru_cache(maxsize=10_000)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width in DejaVu Sans, which is wide enough to hold a browser's own font as well."""
    return sum(map(_letter_width, text)) * size * (BOLD_WIDTH if bold else 1)


def wrap(text: str, width: float, size: float) -> tuple[str, ...]:
    """Lines that fit the width, broken at spaces where possible. Nothing is cut off."""
    lines = [""]
    for word in text.split(" "):
        joined = f"{lines[-1]} {word}" if lines[-1] else word
        if text_width(joined, size) <= width:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and text_width(lines[-1] + letter, size) > max(width, LONGEST_WORD):
                lines.append("")
            lines[-1] += letter
    return tuple(lines)
