"""The two columns that every drawing of a matching shares: tasks left, contractors right."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeAlias

import networkx as nx

from sms_teach.draw.canvas.fonts import text_width
from sms_teach.draw.canvas.scene import Box, Edges, Line, Scene, Shape, Text, box, nodes_of
from sms_teach.draw.canvas.theme import SMALL, STROKES, TEXT, Stroke
from sms_teach.model.instance import SIDES, Instance, SideName, Turned, opposite
from sms_teach.model.limits import check_fits, fits, larger_side
from sms_teach.model.pairs import KINDS

LIST_GAP = 10
Mark: TypeAlias = Callable[[SideName, int, int], str]  # In a list: "partner", "struck" or "".
Link: TypeAlias = tuple[int, int, str]  # A task, a contractor, and the kind of line between them.
ARROWS = ("proposal", "faint")


def list_tokens(instance: Instance, side: SideName, agent: int) -> list[tuple[str, int | None]]:
    """A list as it is drawn: its names, each with its index, and the signs between them."""
    prefs, names = instance.side(side).lists[agent], instance.side(opposite(side)).names
    answers = [(f"; {names[a]} < {names[b]}", None) for a, b in prefs.learnt.facts]
    return [*(prefs.tokens(names) or [("nobody", None)]), *answers]


def _token_width(token: tuple[str, int | None]) -> float:
    return text_width(token[0], TEXT) + 3


class Board:
    """Where each agent stands. That depends on the instance alone, so nobody moves between steps.

    The lists are drawn beside their owners if the whole then fits the width ``room``.
    """

    def __init__(self, instance: Instance, room: float = 0, small: bool = False) -> None:
        rows = larger_side(instance)
        self.instance, self.small = instance, small
        self._sides = sides = SIDES[::-1] if isinstance(instance, Turned) else SIDES  # Left, right.
        shared = not set(instance.tasks).isdisjoint(instance.contractors)
        self._nodes: dict[SideName, list[Any]] = {
            side: [(side, name) if shared else name for name in instance.side(side).names]
            for side in SIDES
        }
        size, pad = (SMALL, 6) if small else (TEXT, 8 if rows > 6 else 11)
        boxes = {s: [box(n, size=size, pad=pad) for n in instance.side(s).names] for s in SIDES}
        left, right = (max(b.width for b in boxes[side]) for side in sides)
        pitch = max(b.height for side in SIDES for b in boxes[side])
        pitch += 3 if small or rows > 6 else 22 if rows < 4 else 12
        span: float = min(46 + 6 * rows, 150) if small else min(84 + 8 * rows, 260)
        headings = [0 if small else text_width(instance.side(s).label, SMALL) for s in sides]
        # Each heading is centred over its column, and may overhang it.
        margins = [max(0, (h - w) / 2) for h, w in zip(headings, (left, right), strict=True)]
        span = max(span, sum(margins) + 16)
        may_fit = room and fits(instance, "A drawing")
        lists = [self._list_width(side) + LIST_GAP for side in sides] if may_fit else []
        self.has_lists = bool(lists) and sum(lists) + left + span + right <= room
        if self.has_lists:
            margins = [max(pair) for pair in zip(margins, lists, strict=True)]
        top = 0 if small else 24
        self.width = margins[0] + left + span + right + margins[1]
        self.height = top + rows * pitch
        columns = (margins[0] + left / 2, left, 4), (self.width - margins[1] - right / 2, right, 13)
        self.boxes = {
            side: [
                replace(
                    b, x=x, y=top + (i + 0.5) * pitch, width=width, radius=min(radius, size - 4)
                )
                for i, b in enumerate(boxes[side])
            ]
            for side, (x, width, radius) in zip(sides, columns, strict=True)
        }

    def _list_width(self, side: SideName) -> float:
        agents = range(len(self.instance.side(side)))
        return max(sum(map(_token_width, list_tokens(self.instance, side, a))) for a in agents)

    def graph(self, links: Iterable[Link]) -> nx.Graph:
        """A node for each agent, where it stands, and an edge for each link."""
        graph = nx.Graph()
        for side in SIDES:
            names = self.instance.side(side).names
            for node, name, place in zip(self._nodes[side], names, self.boxes[side], strict=True):
                graph.add_node(node, label=name, pos=(place.x, -place.y), side=side)
        tasks, contractors = self._nodes.values()
        graph.add_edges_from((tasks[t], contractors[c], {"kind": kind}) for t, c, kind in links)
        return graph

    def _line(self, start: Box, end: Box, kind: str) -> Line:
        """From the side of one box to the facing side of the other."""
        way, arrow, stroke = 1 if start.x < end.x else -1, kind in ARROWS, STROKES[kind]
        reach = end.width / 2 + (2 if arrow else 0)
        ends = (start.x + way * start.width / 2, start.y), (end.x - way * reach, end.y)
        if len(self.instance.tasks) > 8 or self.small:
            stroke = stroke._replace(width=stroke.width * 0.75)
        return Line(ends, stroke, arrow)

    def restyle(self, side: SideName, agent: int, new: Box) -> None:
        self.boxes[side][agent] = new

    def highlight(self, side: SideName, agent: int) -> None:
        plain = self.boxes[side][agent]
        self.restyle(side, agent, replace(plain, fill="orange-fill", edge=Stroke("ink", 2.6)))

    def scene(
        self, links: Iterable[Link] = (), description: str = "", mark: Mark | None = None
    ) -> Scene:
        """The drawing of ``graph(links)``, with the headings and the lists around it."""
        check_fits(self.instance, "A drawing")
        graph = self.graph(links)
        columns = [
            nodes_of(graph, dict(zip(self._nodes[side], self.boxes[side], strict=True)))
            for side in SIDES
        ]
        boxes = {**columns[0].shapes, **columns[1].shapes}
        # Blocking pairs lie under the couples, and proposals over them.
        edges = sorted(
            graph.edges(data="kind"), key=lambda e: (e[2] not in KINDS, e[2] != "matched")
        )
        lines = {(a, b): self._line(boxes[a], boxes[b], kind) for a, b, kind in edges}
        shapes: list[Shape] = [Edges(graph, lines)]
        for side, label, column in zip(SIDES, self.instance.labels, columns, strict=True):
            shapes.append(column)
            if not self.small:
                shapes.append(Text(self.boxes[side][0].x, 10, label, SMALL, "soft"))
            if self.has_lists:
                for agent in range(len(self.boxes[side])):
                    shapes += self._list(side, agent, mark)
        return Scene(self.width, self.height, tuple(shapes), description)

    def _list(self, side: SideName, agent: int, mark: Mark | None) -> list[Shape]:
        owner, tokens = self.boxes[side][agent], list_tokens(self.instance, side, agent)
        x, y = owner.x + owner.width / 2 + LIST_GAP, owner.y
        if side == self._sides[0]:
            x -= owner.width + 2 * LIST_GAP + sum(map(_token_width, tokens))
        shapes: list[Shape] = []
        for text, name in tokens:
            width = _token_width((text, name))
            state = mark(side, agent, name) if mark and name is not None else ""
            ink = {"partner": "blue", "struck": "soft"}.get(state, "ink")
            shapes.append(Text(x + width / 2, y, text, colour="orange" if text == "~" else ink))
            if state == "partner":
                shapes.append(Line(((x, y + 11), (x + width, y + 11)), Stroke("blue", 3)))
            elif state == "struck":
                shapes.append(Line(((x, y + 5), (x + width, y - 4)), Stroke("red", 1.5)))
            x += width
        return shapes
