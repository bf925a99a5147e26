"""Histograms of blocking pairs, one above the other on one scale."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import ceil
from statistics import fmean

from sms_teach.draw.canvas.scene import Box, Line, Scene, Shape, Text, caption
from sms_teach.draw.canvas.theme import SMALL, STROKES, Stroke

TITLE, BARS, AXIS = 30, 74, 25  # Heights in pixels.
MOST_BARS, MOST_TICKS = 60, 12


def tallies_scene(samples: Mapping[tuple[str, str], Sequence[int]], width: float) -> Scene:
    """A histogram for each (title, colour), with its mean marked. No sample may be empty."""
    top = max(5, *map(max, samples.values())) + 1
    per_bar = ceil(top / MOST_BARS)
    bars = ceil(top / per_bar)
    pitch = (width - 20) / bars

    def place(pairs: float) -> float:
        return 10 + (pairs + 0.5) / per_bar * pitch

    counts = [Counter(value // per_bar for value in sample) for sample in samples.values()]
    tallest = max(max(count.values()) for count in counts)
    shapes: list[Shape] = []
    titles, floor = [], 0.0
    for ((name, colour), sample), count in zip(samples.items(), counts, strict=True):
        mean = fmean(sample)
        titles.append(f"{name}: {mean:.1f} possible pairs on average")
        title = titles[-1] if width > 340 else f"{name}: mean {mean:.1f}"
        shapes.append(Text(10, floor + 18, title, colour=colour, anchor="start", bold=True))
        floor += TITLE + BARS + 6
        for bar, trials in count.items():
            height = BARS * trials / tallest
            x, y = 10 + (bar + 0.5) * pitch, floor - height / 2
            shapes.append(Box((), pitch * 0.84, height, x, y, fill=colour, edge=None, radius=0))
        shapes.append(Line(((10, floor), (width - 10, floor)), STROKES["plain"]))
        shapes.append(
            Line(((place(mean), floor + 16), (place(mean), floor)), Stroke("ink", 2), True)
        )
        floor += 16
    ticks = min(MOST_TICKS, width // 40)
    step = next(s * 10**e for e in range(9) for s in (1, 2, 5) if top <= ticks * s * 10**e)
    shapes += [Text(place(tick), floor + 10, str(tick), SMALL) for tick in range(0, top, step)]
    key = "Possible pairs. A taller bar is more trials; the arrow is the mean."
    words = caption(key, width - 10, SMALL, "soft")
    shapes += words.moved((width - words.width) / 2, floor + AXIS)
    return Scene(width, floor + AXIS + words.height, tuple(shapes), f"{'. '.join(titles)}.")
