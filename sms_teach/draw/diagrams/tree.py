"""The branch tree: the question at each fork, the answer on each edge, the pairs at each leaf."""

from collections.abc import Collection
from dataclasses import replace

import networkx as nx

from sms_teach.algorithms.search.nodes import Fork, Leaf, Path
from sms_teach.algorithms.search.objective import score_text
from sms_teach.algorithms.search.tree import Tree
from sms_teach.draw.canvas.scene import (
    Box,
    Edges,
    Line,
    Scene,
    Shape,
    above,
    box,
    caption,
    nodes_of,
)
from sms_teach.draw.canvas.theme import SMALL, STROKES, Stroke
from sms_teach.draw.diagrams.folding import UNEXPLORED, on_show, unfolding
from sms_teach.explain.steps import answer, question
from sms_teach.explain.trees import leaves_share, letters, tree_size
from sms_teach.model.names import counted

COLUMN_GAP, BUS, STUB = 10, 8, 5  # Between subtrees; under a fork; above and below an answer.
NARROWEST = 72  # The least width of a leaf, with its gap.
MOST_SHARES = 200  # With more nodes on show, the leaves leave out their shares, which are slow.
ON_PATH = Stroke("blue", 3.6)


class TreeLayout:
    """The ``graph`` of the nodes on show, and the box that each is drawn as.

    The places depend on what is unfolded, and not on the current step.
    """

    def __init__(self, tree: Tree, opened: Collection[Path] | None, narrow: bool = False) -> None:
        self.tree, self.narrow = tree, narrow
        self.nodes = on_show(tree, opened)
        self.graph = graph = nx.DiGraph()
        graph.add_nodes_from(self.nodes)
        for path in list(self.nodes)[1:]:
            graph.add_edge(path[:-1], path, label=self._answer(path))
        self.opened = frozenset(path for path in graph if graph.out_degree(path))
        self._letters, self._least = letters(tree), tree.best.score
        self.boxes: dict[Path, Box] = {}
        for path in graph:
            kind, label = self._kind_and_label(path)
            graph.add_node(path, kind=kind, label=label)
            self.boxes[path] = self._box(path, kind, label.split("\n"))
        self._answers = {
            path: replace(box(label, size=SMALL, most=130, pad=3), edge=None)
            for _, path, label in graph.edges(data="label")
            if label
        }
        self._drop = 2 * STUB + max((one.height for one in self._answers.values()), default=0)
        self.width, self.height = self._place()

    def _fork_above(self, path: Path) -> Fork:
        fork = self.nodes[path[:-1]]
        assert isinstance(fork, Fork)
        return fork

    def _answer(self, path: Path) -> str:
        """The label of the edge into a node. Several unexplored options share one, unlabelled."""
        fork, choice = self._fork_above(path), path[-1]
        if choice == UNEXPLORED:
            if fork.children.count(None) > 1:
                return ""
            choice = fork.children.index(None)
        return answer(self.tree.instance, fork.question, choice, short=self.narrow)

    def _kind_and_label(self, path: Path) -> tuple[str, str]:
        node = self.nodes[path]
        if node is None:
            hidden = counted(self._fork_above(path).children.count(None), "branch", "branches")
            return "unexplored", f"{hidden}\nnot explored"
        if isinstance(node, Leaf):
            return "leaf", self._leaf_label(node)
        if path in self.opened:
            return "fork", question(self.tree.instance, node.question)
        leaves = [below for below in self.tree.nodes(node) if isinstance(below, Leaf)]
        label = f"+ {counted(len(leaves), 'leaf', 'leaves')}{' so far' if node.unfinished else ''}"
        if leaves:
            best = min(leaves, key=lambda leaf: leaf.score)
            label += f"\n{self._star(best) or 'best '}{self._score(best)}"
        return "folded", label

    def _star(self, leaf: Leaf) -> str:
        return "★ " if leaf.score == self._least else ""

    def _score(self, leaf: Leaf) -> str:
        return score_text(leaf.score, self.tree.objective)

    def _leaf_label(self, leaf: Leaf) -> str:
        name, score = self._star(leaf) + self._letters[leaf.partners], self._score(leaf)
        if len(self.nodes) > MOST_SHARES:
            return f"{name}: {score}"
        if self.narrow:
            return f"{name}\n{score}\n{leaves_share([leaf])}"
        return f"{name}: {score}\nshare {leaves_share([leaf])}"

    def _box(self, path: Path, kind: str, lines: list[str]) -> Box:
        """How a node looks, and what a click on it asks for."""
        node = self.nodes[path]
        if kind == "fork":
            asked = box(*lines, size=SMALL + 1, most=220)
            return replace(asked, fill="orange-fill", radius=13, action=("go", path))
        if isinstance(node, Leaf):
            leaf = box(
                *lines, size=SMALL, most=90 if self.narrow else 220, pad=5 if self.narrow else 7
            )
            words = f"{lines[0]}: {lines[1]}, share {lines[2]}" if lines[2:] else ", ".join(lines)
            fill, label = "green-fill" if self._star(node) else "shade", f"Leaf {words}"
            return replace(leaf, fill=fill, action=("go", path), label=label.replace("★", "best"))
        dashed = replace(box(*lines, size=SMALL, pad=7), edge=STROKES["faint"])
        if kind == "folded":
            label = f"Unfold {' '.join(lines)}".replace("★", "best")
            return replace(dashed, action=("unfold", path), label=label)
        first = self._fork_above(path).children.index(None)
        return replace(dashed, action=("grow", (*path[:-1], first)))

    def _place(self) -> tuple[float, float]:
        """Give each node its "pos". A subtree has a strip of its own, so nothing can overlap."""
        graph, boxes = self.graph, self.boxes
        downwards = list(graph)
        own = {
            p: max(boxes[p].width, self._answers.get(p, boxes[p]).width) + COLUMN_GAP for p in graph
        }
        strip: dict[Path, float] = {}
        for path in reversed(downwards):
            strip[path] = max(own[path], sum(strip[child] for child in graph[path]))
        left: dict[Path, float] = {(): 0}
        tops: dict[Path, float] = {(): 0}
        for path in downwards:
            edge = left[path] + (strip[path] - sum(strip[child] for child in graph[path])) / 2
            for child in graph[path]:
                left[child], edge = edge, edge + strip[child]
                tops[child] = tops[path] + boxes[path].height + BUS + self._drop
        for path in reversed(downwards):
            below = [graph.nodes[child]["pos"][0] for child in graph[path]]
            x = (below[0] + below[-1]) / 2 if below else left[path] + strip[path] / 2
            x = min(max(x, left[path] + own[path] / 2), left[path] + strip[path] - own[path] / 2)
            graph.nodes[path]["pos"] = x, -(tops[path] + boxes[path].height / 2)
        return strip[()], max(tops[path] + boxes[path].height for path in graph)

    def scene(self, here: Path | None = None) -> Scene:
        """The drawing of the graph, with the way to ``here`` marked as far as it is on show."""
        way = set() if here is None else {here[:depth] for depth in range(len(here) + 1)}
        way |= {(*path[:-1], UNEXPLORED) for path in way if path not in self.boxes}
        way &= self.boxes.keys()
        looks = dict(self.boxes)
        if way:
            last = max(way, key=len)
            looks[last] = replace(looks[last], edge=ON_PATH, current=True)
        nodes = nodes_of(self.graph, looks)
        lines, answers = {}, []
        for parent, child in sorted(self.graph.edges, key=lambda edge: edge[1] in way):
            start, end = nodes.shapes[parent], nodes.shapes[child]
            top = end.y - end.height / 2
            bend = top - self._drop
            points = (start.x, start.y), (start.x, bend), (end.x, bend), (end.x, top)
            lines[parent, child] = Line(points, ON_PATH if child in way else STROKES["plain"])
        for path, label in self._answers.items():
            end = nodes.shapes[path]
            answers.append(replace(label, x=end.x, y=end.y - (end.height + self._drop) / 2))
        parts: tuple[Shape, ...] = Edges(self.graph, lines), *answers, nodes
        return Scene(self.width, self.height, parts, f"The branch tree: {tree_size(self.tree)}.")


def fitted(tree: Tree, width: float, levels: int) -> TreeLayout:
    """As much of the tree as fits the width, with narrow leaves if that shows more."""
    columns = max(2, int(width // NARROWEST))
    layout = TreeLayout(tree, unfolding(tree, columns, levels=levels))
    while layout.width > width and columns >= 2:
        layout = TreeLayout(tree, unfolding(tree, columns, levels=levels), narrow=True)
        columns -= 1
    return layout


def folded(tree: Tree, columns: int) -> TreeLayout:
    """The tree, with about this many leaves and folded subtrees side by side."""
    opened = unfolding(tree, columns, levels=columns)
    return TreeLayout(tree, opened, narrow=len(opened) > 5)


def tree_scene(tree: Tree, columns: int = 8) -> Scene:
    """The tree with a note on its size and on how to read a leaf."""
    scene = folded(tree, columns).scene()
    doubt = "" if tree.optimal else ", which is not proved optimal"
    note = f"{tree_size(tree).capitalize()}. ★ marks the best leaf{doubt}."
    return above([scene, replace(caption(note, max(scene.width, 330), SMALL), description="")])
