"""The branch tree: the question at each fork, the answer on each edge, the pairs at each leaf."""

from collections.abc import Collection
from dataclasses import replace

import networkx as nx

from sms_teach.algorithms.search.nodes import Fork, Leaf, Path
from sms_teach.algorithms.search.tree import Tree, check_tree
from sms_teach.draw.canvas.figure import Picture, paint
from sms_teach.draw.canvas.scene import Box, Line, Scene, Shape, above, box, caption
from sms_teach.draw.canvas.theme import SMALL, STROKES, Stroke
from sms_teach.draw.diagrams.folding import UNEXPLORED, unfolding, visible_graph
from sms_teach.explain.steps import answer, question
from sms_teach.explain.trees import leaves_share, letters, score_text, tree_size
from sms_teach.model.errors import check_count
from sms_teach.model.names import counted

COLUMN_GAP, BUS, STUB = 10, 8, 5  # Between subtrees; under a fork; above and below an answer.
NARROWEST = 72  # The least width of a leaf, with its gap.
ON_PATH = Stroke("blue", 3.6)


class TreeLayout:
    """The places of the nodes on show. They depend on what is unfolded, not on the current step."""

    def __init__(self, tree: Tree, opened: Collection[Path], narrow: bool = False) -> None:
        self.tree, self.opened, self.narrow = tree, frozenset(opened), narrow
        self.graph = visible_graph(tree, opened)
        self._letters, self._least = letters(tree), tree.best.score
        self.boxes = {path: self._node_box(path) for path in self.graph}
        self.answers = {
            path: replace(box(self._answer(path), size=SMALL, most=130, pad=3), edge=None)
            for path in self.graph
            if path and self._answer(path)
        }
        self.width, self.height = self._place()

    def _answer(self, path: Path) -> str:
        """The label of the edge into a node. Several unexplored options share one, unlabelled."""
        fork, choice = self.graph.nodes[path[:-1]]["node"], path[-1]
        if choice == UNEXPLORED:
            if fork.children.count(None) > 1:
                return ""
            choice = fork.children.index(None)
        return answer(self.tree.instance, fork.question, choice, short=self.narrow)

    def _node_box(self, path: Path) -> Box:
        node = self.graph.nodes[path]["node"]
        if node is None:
            fork = self.graph.nodes[path[:-1]]["node"]
            hidden = counted(fork.children.count(None), "branch", "branches")
            action = "grow", (*path[:-1], fork.children.index(None))
            unexplored = box(hidden, "not explored", size=SMALL, pad=7)
            return replace(unexplored, edge=STROKES["faint"], action=action)
        if isinstance(node, Leaf):
            best = node.score == self._least
            name, score = f"{'★ ' * best}{self._letters[node.partners]}", score_text(node)
            share = leaves_share([node])
            lines = (name, score, share) if self.narrow else (f"{name}: {score}", f"share {share}")
            leaf = box(*lines, size=SMALL, pad=5 if self.narrow else 7)
            label = f"Leaf {name}: {score}, share {share}".replace("★", "best")
            fill = "green-fill" if best else "shade"
            return replace(leaf, fill=fill, action=("go", path), label=label)
        if self.graph.out_degree(path):
            asked = box(question(self.tree.instance, node.question), size=SMALL + 1, most=220)
            return replace(asked, fill="orange-fill", radius=13, action=("go", path))
        return self._folded_box(node, path)

    def _folded_box(self, fork: Fork, path: Path) -> Box:
        leaves = [node for node in self.tree.nodes(fork) if isinstance(node, Leaf)]
        hidden = f"+ {counted(len(leaves), 'leaf', 'leaves')}{' so far' * bool(fork.unfinished)}"
        lines = [hidden]
        if leaves:
            best = min(leaves, key=lambda leaf: leaf.score)
            lines.append(f"{'★' if best.score == self._least else 'best'} {score_text(best)}")
        folded = box(*lines, size=SMALL, pad=7)
        label = f"Unfold {' '.join(lines)}".replace("★", "best")
        return replace(folded, edge=STROKES["faint"], action=("unfold", path), label=label)

    def _place(self) -> tuple[float, float]:
        """Give each subtree a strip of its own, so that nothing can overlap."""
        graph, boxes = self.graph, self.boxes
        upwards = list(nx.dfs_postorder_nodes(graph, ()))
        own = {p: max(boxes[p].width, self.answers.get(p, boxes[p]).width) for p in graph}
        strip: dict[Path, float] = {}
        for path in upwards:
            strip[path] = max(own[path] + COLUMN_GAP, sum(strip[child] for child in graph[path]))
        left: dict[Path, float] = {(): 0}
        for path in reversed(upwards):
            edge = left[path] + (strip[path] - sum(strip[child] for child in graph[path])) / 2
            for child in graph[path]:
                left[child], edge = edge, edge + strip[child]
        self._drop = 2 * STUB + max((label.height for label in self.answers.values()), default=0)
        tops: dict[Path, float] = {(): 0}
        for parent, child in nx.bfs_edges(graph, ()):
            tops[child] = tops[parent] + boxes[parent].height + BUS + self._drop
        for path in upwards:
            below = [boxes[child].x for child in graph[path]] or [left[path] + strip[path] / 2]
            x = max((below[0] + below[-1]) / 2, left[path] + (own[path] + COLUMN_GAP) / 2)
            x = min(x, left[path] + strip[path] - (own[path] + COLUMN_GAP) / 2)
            boxes[path] = replace(boxes[path], x=x, y=tops[path] + boxes[path].height / 2)
            if path in self.answers:
                y = tops[path] - self._drop / 2
                self.answers[path] = replace(self.answers[path], x=x, y=y)
        return strip[()], max(tops[path] + boxes[path].height for path in graph)

    def scene(self, here: Path | None = None) -> Scene:
        """The tree, with the way to ``here`` marked as far as it is on show."""
        way = set() if here is None else {here[:depth] for depth in range(len(here) + 1)}
        way |= {(*path[:-1], UNEXPLORED) for path in way if path not in self.boxes}
        way &= self.boxes.keys()
        shapes: list[Shape] = []
        for parent, child in sorted(self.graph.edges, key=lambda edge: edge[1] in way):
            start, end = self.boxes[parent], self.boxes[child]
            top = end.y - end.height / 2
            bend = top - self._drop
            points = (start.x, start.y), (start.x, bend), (end.x, bend), (end.x, top)
            shapes.append(Line(points, ON_PATH if child in way else STROKES["plain"]))
        last = max(way, key=len, default=None)
        for path in nx.dfs_preorder_nodes(self.graph, ()):
            shapes += [self.answers[path]] if path in self.answers else []
            node = self.boxes[path]
            shapes.append(replace(node, edge=ON_PATH, current=True) if path == last else node)
        description = f"The branch tree: {tree_size(self.tree)}."
        return Scene(self.width, self.height, tuple(shapes), description)


def fitted(tree: Tree, width: float, levels: int) -> TreeLayout:
    """As much of the tree as fits the width, with narrow leaves if that shows more."""
    columns = max(2, int(width // NARROWEST))
    layout = TreeLayout(tree, unfolding(tree, columns, levels=levels))
    while layout.width > width and columns >= 2:
        layout = TreeLayout(tree, unfolding(tree, columns, levels=levels), narrow=True)
        columns -= 1
    return layout


def tree_scene(tree: Tree, columns: int = 8) -> Scene:
    """The tree with a note on its size and on how to read a leaf."""
    opened = unfolding(tree, columns, levels=columns)
    scene = TreeLayout(tree, opened, narrow=len(opened) > 5).scene()
    doubt = "" if tree.optimal else ", which is not proved optimal"
    note = f"{tree_size(tree).capitalize()}. ★ marks the best leaf{doubt}."
    return above([scene, replace(caption(note, max(scene.width, 330), SMALL), description="")])


def draw_tree(tree: Tree, *, columns: int = 8) -> Picture:
    """A matplotlib Figure of a branch tree. Past about ``columns`` leaves, subtrees are folded.

    >>> import sms_teach as sms
    >>> draw_tree(sms.search(sms.examples.figure_7()))
    <Figure: The branch tree: 2 forks, 3 leaves.>
    """
    check_tree(tree)
    return paint(tree_scene(tree, check_count("columns", columns, most=100)))
