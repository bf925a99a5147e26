"""The lattice of stable matchings, from the proposers' best down to their worst."""

from dataclasses import replace
from statistics import fmean
from typing import TypeAlias

import networkx as nx

from sms_teach.algorithms.stable.lattice import MATCHING_BUDGET, choice_numbers, lattice
from sms_teach.draw.canvas.figure import Picture, paint
from sms_teach.draw.canvas.scene import Box, Line, Scene, above, box, caption
from sms_teach.draw.canvas.theme import SMALL, Stroke
from sms_teach.draw.diagrams.matching import ROOM
from sms_teach.model.errors import check_count
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.matching import inverse
from sms_teach.model.names import counted, singular
from sms_teach.model.preferences import NOBODY

Node: TypeAlias = tuple[int, ...]
MOST_LABELLED, MOST_PAIRS, TALLEST = 40, 12, 1100  # Past these, a matching is only a dot.
SWEEPS = 4
DOT = Box((), 12, 12, fill="blue", edge=None, radius=6)


def _levels(graph: nx.DiGraph) -> list[list[Node]]:
    """The rows, each sorted by where its neighbours stand, so that few lines cross."""
    levels = [sorted(level) for level in nx.topological_generations(graph)]

    def sweep(rows: list[list[Node]], earlier: nx.DiGraph) -> None:
        place: dict[Node, float] = {}
        for row in rows:
            row.sort(key=lambda node: fmean([place[other] for other in earlier[node]] or [0]))
            place |= {node: i - len(row) / 2 for i, node in enumerate(row)}

    for _ in range(SWEEPS):
        sweep(levels[::-1], graph.succ)
        sweep(levels, graph.pred)
    return levels


def _pairs(instance: Instance, partners: Node) -> list[str]:
    pairs = zip(instance.tasks, partners, strict=True)
    return [f"{task}–{instance.contractors[c]}" for task, c in pairs if c != NOBODY] or ["nobody"]


def _card(instance: Instance, partners: Node) -> Box:
    pairs = _pairs(instance, partners)
    short = max(map(len, pairs)) <= 7
    step = 1 if not short else 3 if len(pairs) in (5, 6, 9) else 4
    rows = [", ".join(pairs[i : i + step]) for i in range(0, len(pairs), step)]
    holders = inverse(partners, len(instance.contractors))
    numbers = (
        " ".join(str(number or "–") for number in choice_numbers(side, has))
        for side, has in ((instance.task_side, partners), (instance.contractor_side, holders))
    )
    return box(*rows, " | ".join(numbers), size=SMALL + 1, most=400)


def _placed(
    graph: nx.DiGraph, levels: list[list[Node]], boxes: dict[Node, Box], gap: float, drop: float
) -> Scene:
    pitch = max(one.width for one in boxes.values()) + gap
    tall = max(one.height for one in boxes.values())
    width = pitch * max(map(len, levels)) - gap
    placed = {
        node: replace(
            boxes[node],
            x=width / 2 + (i - (len(row) - 1) / 2) * pitch,
            y=depth * (tall + drop) + tall / 2,
        )
        for depth, row in enumerate(levels)
        for i, node in enumerate(row)
    }
    is_card = tall > DOT.height
    stroke = Stroke("soft", 2) if is_card else Stroke("rule", 1)
    lines = [
        Line(((a.x, a.y + is_card * a.height / 2), (b.x, b.y - is_card * b.height / 2)), stroke)
        for a, b in ((placed[upper], placed[lower]) for upper, lower in sorted(graph.edges))
    ]
    return Scene(width, len(levels) * (tall + drop) - drop, (*lines, *placed.values()))


def _diagram(instance: Instance, graph: nx.DiGraph) -> tuple[Scene, str]:
    """The matchings as cards if they fit, or else as dots, and how to read one."""
    levels = _levels(graph)
    if len(graph) <= MOST_LABELLED and len(instance.all_lists) <= 2 * MOST_PAIRS:
        cards = {node: _card(instance, node) for node in graph}
        for (end,), fill in ((levels[-1], "orange-fill"), (levels[0], "blue-fill")):
            cards[end] = replace(cards[end], fill=fill)
        scene = _placed(graph, levels, cards, gap=20, drop=24)
        if scene.width <= ROOM and scene.height <= TALLEST:
            left, right = map(singular, instance.labels)
            return scene, f"Numbers: which choice each {left} gets | each {right} gets."
    gap = min(40, max(4, ROOM / max(map(len, levels)) - DOT.width))
    drop = min(32, max(6, 640 / len(levels) - DOT.height))
    return _placed(graph, levels, dict.fromkeys(graph, DOT), gap, drop), "Each dot is a matching."


def lattice_scene(instance: Instance, budget: int = MATCHING_BUDGET) -> Scene:
    graph = lattice(instance, budget)
    diagram, key = _diagram(instance, graph)
    tasks, contractors = instance.labels
    total, width = counted(len(graph), "stable matching"), max(diagram.width, 640)
    if len(graph) == 1:
        parts, notes = [caption("Best for both sides", bold=True), diagram], [f"{total}.", key]
    else:
        parts = [
            caption(f"Best for the {tasks}", colour="blue", bold=True),
            diagram,
            caption(f"Best for the {contractors}", colour="orange", bold=True),
        ]
        down = f"Down a line, no {singular(tasks)} gains and no {singular(contractors)} loses."
        notes = [f"{total}. {down}", key]
    scene = above([*parts, above([caption(note, width, SMALL, "soft") for note in notes], gap=2)])
    ranked = [node for level in nx.topological_generations(graph) for node in level]
    top, bottom = (", ".join(_pairs(instance, ranked[end])) for end in (0, -1))
    ends = f"Best for the {tasks}: {top}. Best for the {contractors}: {bottom}."
    return replace(scene, description=f"The lattice of {total}. {ends}")


def draw_lattice(instance: Instance, *, budget: int = MATCHING_BUDGET) -> Picture:
    """A matplotlib Figure of all the stable matchings, the proposers' best at the top.

    Every list must be known. A line joins two matchings if no task prefers the lower one and no
    third lies between them. Where the matchings do not fit as text, each is drawn as a dot. More
    than ``budget`` of them raise ``BudgetExceeded``.

    >>> import sms_teach as sms
    >>> draw_lattice(sms.examples.figure_1()).description[:75]
    'The lattice of 2 stable matchings. Best for the tasks: m1–w1, m2–w2, m3–w3.'
    """
    check_instance(instance)
    return paint(lattice_scene(instance, check_count("budget", budget)))
