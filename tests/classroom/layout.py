"""Reading a page the way its reader would."""

from itertools import combinations

from sms_teach.draw.canvas.figure import MARGIN
from sms_teach.draw.canvas.fonts import text_width
from sms_teach.draw.canvas.scene import Box, Text


def texts(scene):
    boxed = [text for shape in scene.shapes if isinstance(shape, Box) for text in shape.texts()]
    return [shape for shape in scene.shapes if isinstance(shape, Text)] + boxed


def words(scene):
    return " ".join(text.text for text in texts(scene)).replace("\N{NO-BREAK SPACE}", " ")


def bounds(text):
    width = text_width(text.text, text.size, text.bold)
    left = text.x - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return left, text.y - text.size / 2, left + width, text.y + text.size / 2


def faults(scene, smallest):
    """Each text that is too small, is off the page, or overlaps another."""
    placed = [(text, *bounds(text)) for text in texts(scene) if text.text]
    found = [
        text
        for text, left, top, right, bottom in placed
        if text.size < smallest
        or min(left, top) < -MARGIN
        or right > scene.width + MARGIN
        or bottom > scene.height + MARGIN
    ]
    return found + [
        (a[0], b[0])
        for a, b in combinations(placed, 2)
        if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]
    ]
