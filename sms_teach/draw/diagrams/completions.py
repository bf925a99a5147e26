"""The thesis's Figure 5: the orders that the unknown lists may turn out to have."""

from dataclasses import replace

from sms_teach.algorithms.stable.worlds import Worlds, true_pairs
from sms_teach.draw.canvas.fonts import text_width, wrap
from sms_teach.draw.canvas.scene import Box, Line, Scene, Shape, Text, above, caption, flow
from sms_teach.draw.canvas.theme import SMALL, TEXT, Stroke
from sms_teach.draw.diagrams.board import list_tokens
from sms_teach.draw.diagrams.matching import ROOM
from sms_teach.explain.naming import called
from sms_teach.explain.worlds import (
    blocked_text,
    mean_text,
    spread_text,
    unsure_agents,
    world_lines,
    worlds_text,
)
from sms_teach.model.instance import Instance
from sms_teach.model.matching import Partners
from sms_teach.model.names import counted

PITCH, WIDEST, PAD = 25, 380, 8
MARKS_KEY = "A partner is underlined. A name that blocks is boxed."


def _token(text: str, mark: str, x: float, y: float, width: float) -> list[Shape]:
    if mark == "blocks":
        return [Box((text,), width, PITCH - 3, x + width / 2, y, edge=Stroke("red", 2))]
    word = Text(x + width / 2, y, text, colour="blue" if mark == "partner" else "ink")
    if mark == "partner":
        return [word, Line(((x + 2, y + 10), (x + width - 2, y + 10)), Stroke("blue", 3))]
    return [word]


def world_scene(instance: Instance, world: Instance, partners: Partners | None = None) -> Scene:
    """The lists that a completion fills in, marked for a matching. Marks change no size."""
    marks: dict[tuple[str, int, int], str] = {}
    if partners is not None:
        for t, c in enumerate(partners):
            marks |= {("tasks", t, c): "partner", ("contractors", c, t): "partner"}
        for t, c, *_ in true_pairs(world, partners):
            marks |= {("tasks", t, c): "blocks", ("contractors", c, t): "blocks"}
    shapes: list[Shape] = []
    y, widest = -PITCH / 2, 0.0
    for side, agent in unsure_agents(instance):
        x, y = 0.0, y + PITCH
        owner = f"{called(instance, side, agent)}:", None
        for text, name in (owner, *list_tokens(world, side, agent)):
            mark = "" if name is None else marks.get((side, agent, name), "")
            for piece in wrap(text, WIDEST - 2 * PITCH, TEXT):
                width = text_width(piece, TEXT) + (4 if name is None else 6)
                if x + width > WIDEST:
                    x, y = PITCH, y + PITCH
                shapes += _token(piece, mark, x, y, width)
                x += width
                widest = max(widest, x)
    words = "; ".join(world_lines(instance, world))
    return Scene(widest, y + PITCH / 2, tuple(shapes), words) if shapes else caption(words)


def _framed(scene: Scene, width: float, height: float) -> Scene:
    right, bottom = width + 2 * PAD, height + 2 * PAD
    corners = (0, 0), (right, 0), (right, bottom), (0, bottom), (0, 0)
    shapes = Line(corners, Stroke("rule", 1.2)), *scene.moved(PAD + (width - scene.width) / 2, PAD)
    return Scene(right, bottom, shapes, scene.description)


def completions_scene(worlds: Worlds, partners: Partners | None = None) -> Scene:
    cards = []
    for world in worlds.shown:
        card = world_scene(worlds.instance, world, partners)
        words = card.description
        if partners is not None:
            count = len(true_pairs(world, partners))
            score = caption(
                counted(count, "blocking pair"), colour="red" if count else "green", bold=True
            )
            card, words = above([card, score], 4), f"{words}: {blocked_text(world, partners)}"
        cards.append(replace(card, description=f"{words}."))
    width, height = max(card.width for card in cards), max(card.height for card in cards)
    fit = max(int(ROOM // (width + 2 * PAD + 12)), 1)
    columns = next((c for c in range(fit, fit // 2, -1) if not len(cards) % c), fit)
    room = columns * (width + 2 * PAD + 12)
    parts = [
        replace(caption(worlds_text(worlds), bold=True), description=f"{worlds_text(worlds)}."),
        flow([_framed(card, width, height) for card in cards], room, gap=12),
    ]
    if partners is not None:
        key = replace(caption(MARKS_KEY, size=SMALL, colour="soft"), description="")
        mean = caption(mean_text(worlds, partners), bold=True)
        parts += [caption(spread_text(worlds, partners)), mean, key]
    return above(parts, 10)
