"""Painting a scene as live SVG: it follows the page's theme, and its boxes can be clicked."""

import json
from html import escape

from sms_teach.draw.canvas.scene import Action, Box, Line, Scene, Text
from sms_teach.draw.canvas.theme import Stroke

MARGIN = 4  # Room for the thickest edge and a focus ring.


def action_attributes(action: Action, key: str = "") -> str:
    """The attributes that make an element ask for an action. Those with one key share the focus."""
    return f'data-do="{escape(json.dumps(action))}"' + f' data-key="{escape(key)}"' * bool(key)


def _stroke(stroke: Stroke | None) -> str:
    if stroke is None:
        return ""
    dashes = f' stroke-dasharray="{" ".join(map(str, stroke.dashes))}"' if stroke.dashes else ""
    return f' stroke="var(--sms-{stroke.colour})" stroke-width="{stroke.width}"{dashes}'


def _line(line: Line) -> str:
    drawn = "".join(
        f'<polyline points="{" ".join(f"{x:.1f},{y:.1f}" for x, y in points)}" fill="none"'
        f"{_stroke(stroke)}/>"
        for points, stroke in line.pieces()
    )
    return f'<g data-motion="{escape(line.motion)}">{drawn}</g>' if line.motion else drawn


def _text(text: Text) -> str:
    weight = ' font-weight="bold"' if text.bold else ""
    return (
        f'<text x="{text.x:.1f}" y="{text.y + 0.35 * text.size:.1f}" font-size="{text.size}" '
        f'text-anchor="{text.anchor}" fill="var(--sms-{text.colour})"{weight}>'
        f"{escape(text.text)}</text>"
    )


def _box(box: Box, is_live: bool) -> str:
    inner = (
        f'<rect x="{box.x - box.width / 2:.1f}" y="{box.y - box.height / 2:.1f}" '
        f'width="{box.width:.1f}" height="{box.height:.1f}" rx="{box.radius}" '
        f'fill="var(--sms-{box.fill})"{_stroke(box.edge)}/>{"".join(map(_text, box.texts()))}'
    )
    if box.action is None or not is_live:
        here = f' class="sms-here" data-key="{box.x:.0f} {box.y:.0f}"' if box.current else ""
        return f"<g{here}>{inner}</g>"
    return (
        f'<g role="button" tabindex="0" aria-label="{escape(box.label or " ".join(box.lines))}" '
        f'aria-current="{str(box.current).lower()}" {action_attributes(box.action)}>{inner}</g>'
    )


def to_svg(scene: Scene, is_live: bool = True) -> str:
    """Unless it ``is_live``, it is only a picture, and none of its boxes is a button."""
    width, height = round(scene.width) + 2 * MARGIN, round(scene.height) + 2 * MARGIN
    clickable = is_live and any(isinstance(one, Box) and one.action for one in scene.shapes)
    role = f'role="{"group" if clickable else "img"}" aria-label="{escape(scene.description)}"'
    body = "".join(
        _line(shape) if isinstance(shape, Line)
        else _text(shape) if isinstance(shape, Text)
        else _box(shape, is_live)
        for shape in scene.shapes
    )  # fmt: skip
    return (
        f'<svg width="{width}" height="{height}" viewBox="-{MARGIN} -{MARGIN} {width} {height}" '
        f"""{role if scene.description else 'aria-hidden="true"'}>{body}</svg>"""
    )
