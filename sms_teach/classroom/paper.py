"""Setting text and drawings on sheets of paper."""

from collections.abc import Iterator, Sequence

from sms_teach.classroom.printing import page
from sms_teach.draw.canvas.fonts import BOLD_WIDTH, wrap
from sms_teach.draw.canvas.scene import Line, Scene, Shape, Text
from sms_teach.draw.canvas.theme import Stroke

PAPERS = {"a4": (793.7, 1122.5), "letter": (816.0, 1056.0)}  # In pixels, at 96 to the inch.
COLUMN, TOP, BOTTOM, GAP = 670, 56, 56, 12
TALLEST = min(height for _, height in PAPERS.values()) - TOP - BOTTOM
BODY, PITCH = 14, 1.4  # 10.5 points.


def paragraph(text: str, width: float = COLUMN, size: float = BODY, bold: bool = False) -> Scene:
    lines = wrap(text, width / BOLD_WIDTH if bold else width, size)
    texts = (
        Text(0, (i + 0.5) * size * PITCH, line, size, anchor="start", bold=bold)
        for i, line in enumerate(lines)
    )
    return Scene(width, len(lines) * size * PITCH, tuple(texts), text)


def space(height: float) -> Scene:
    return Scene(COLUMN, height, ())


def rule() -> Scene:
    return Scene(COLUMN, 1, (Line(((0, 0), (COLUMN, 0)), Stroke("rule", 1)),))


def stack(scenes: Sequence[Scene], gap: float = 4) -> Scene:
    """Scenes one under another, flush left. A page never breaks inside a stack."""
    shapes: list[Shape] = []
    top = 0.0
    for scene in scenes:
        shapes += scene.moved(0, top)
        top += scene.height + gap
    return Scene(max(scene.width for scene in scenes), top - gap, tuple(shapes))


def row(cells: Sequence[str], widths: Sequence[float], bold: bool = False) -> Scene:
    """A row of a table."""
    parts = [
        paragraph(cell, width - 12, bold=bold) for cell, width in zip(cells, widths, strict=True)
    ]
    shapes = [shape for i, part in enumerate(parts) for shape in part.moved(sum(widths[:i]), 0)]
    return Scene(sum(widths), max(part.height for part in parts), tuple(shapes))


def pages(heading: Scene, blocks: Sequence[Scene], paper: str) -> Iterator[Scene]:
    """The blocks in order, on as many pages as they need, each under the heading."""
    width, height = PAPERS[paper]
    left, start = (width - COLUMN) / 2, TOP + heading.height + GAP
    parts, top = [(left, float(TOP), heading)], start
    for block in blocks:
        if top + block.height > height - BOTTOM and top > start:
            yield page(width, height, parts)
            parts, top = parts[:1], start
        parts.append((left + (COLUMN - block.width) / 2, top, block))
        top += block.height + GAP
    yield page(width, height, parts)
