"""The branch tree on a page: click a node to go there, or to unfold it."""

from sms_teach.algorithms.search.nodes import Fork
from sms_teach.draw.diagrams.folding import unfolding
from sms_teach.draw.diagrams.tree import TreeLayout, fitted
from sms_teach.explain.trees import tree_size
from sms_teach.widgets.controls import button, drawing, note, row
from sms_teach.widgets.lab.state import TREE_BUDGET, State

UNFOLD_COLUMNS = 4


class Branches:
    """The layout is kept from step to step, so that only unfolding moves a node."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.first_width = 0.0  # The tree's width before the reader unfolded any of it.
        self._layout: TreeLayout | None = None
        self._room = 0.0
        self._unfolded = False

    def do_go(self, path: list[int]) -> None:
        if self.state.run.tree.node_at(tuple(path)):  # The click may be on the tree before an edit.
            self.state.run.go(tuple(path))

    def do_unfold(self, path: list[int]) -> None:
        tree, top, old = self.state.run.tree, tuple(path), self._layout
        if old and old.tree is tree and tree.node_at(top):
            opened = old.opened | unfolding(tree, UNFOLD_COLUMNS, top, levels=2)
            self._layout, self._unfolded = TreeLayout(tree, opened, old.narrow), True
            self.state.run.go(top)

    def do_grow(self, path: list[int]) -> None:
        tree = self.state.run.tree
        parent = tree.node_at(tuple(path[:-1]))
        if isinstance(parent, Fork) and path[-1] < len(parent.children):
            tree.grow(TREE_BUDGET, tuple(path))
            self.do_unfold(path)

    def do_refold(self) -> None:
        self._layout = None

    def render(self, room: float, levels: int) -> str:
        run, layout = self.state.run, self._layout
        if not layout or layout.tree is not run.tree or not (self._unfolded or room == self._room):
            layout = self._layout = fitted(run.tree, room, levels)
            self.first_width, self._room, self._unfolded = layout.width, room, False
        size = f"{tree_size(run.tree).capitalize()}."
        if any(box.action and box.action[0] != "go" for box in layout.boxes.values()):
            size += " A dashed box opens."
        refold = button("Fold up", "refold") if self._unfolded else ""
        tree = drawing(layout.scene(run.frame.path), "The branch tree")
        return f'<div class="sms-tree">{tree}{row(note(size), refold)}</div>'
