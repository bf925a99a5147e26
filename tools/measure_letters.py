"""Write the table of letter widths that draw/canvas/fonts.py reads: python tools/measure_letters.py

The widths are those of DejaVu Sans, the font that comes with matplotlib.
"""

import json
from pathlib import Path

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FILE = Path(__file__).parents[1] / "sms_teach/draw/canvas/letter_widths.json"


def measure() -> dict[str, list[int]]:
    """For each run of consecutive code points, by its first: the widths, in 2048ths of the size."""
    font = FT2Font(font_manager.findfont("DejaVu Sans"))
    font.set_size(100, 72)
    runs: dict[str, list[int]] = {}
    covered = font.get_charmap()
    for code in sorted(covered):
        if code - 1 not in covered:
            run = runs[str(code)] = []
        run.append(round(font.load_char(code).linearHoriAdvance / 65536 / 100 * 2048))
    return runs


if __name__ == "__main__":
    FILE.write_text(json.dumps(measure(), separators=(",", ":")) + "\n")
