"""The branch tree on a page: click a node to go there, or to unfold it."""

from sms_teach.algorithms.nodes import Fork
from sms_teach.draw.folding import unfolding
from sms_teach.draw.tree import TreeLayout
from sms_teach.explain.trees import tree_size
from sms_teach.widgets.controls import button, drawing, note, row
from sms_teach.widgets.lab.state import TREE_BUDGET, State

COLUMN = 104  # About the width of a leaf, in pixels.
UNFOLD_COLUMNS = 4


class Branches:
    def __init__(self, state: State) -> None:
        self.state = state

    def do_go(self, path: list[int]) -> None:
        if self.state.run.tree.node_at(tuple(path)):  # The click may be on the tree before an edit.
            self.state.run.go(tuple(path))

    def do_unfold(self, path: list[int]) -> None:
        run, top = self.state.run, tuple(path)
        if run.tree.node_at(top) and run.opened is not None:
            run.opened |= unfolding(run.tree, UNFOLD_COLUMNS, top, levels=3)
            run.go(top)

    def do_grow(self, path: list[int]) -> None:
        run = self.state.run
        parent = run.tree.node_at(tuple(path[:-1]))
        if isinstance(parent, Fork) and path[-1] < len(parent.children):
            run.tree.grow(TREE_BUDGET, tuple(path))
            self.do_unfold(path)

    def do_refold(self) -> None:
        self.state.run.opened = None

    def render(self, room: float, levels: int) -> str:
        run = self.state.run
        at_first = unfolding(run.tree, max(4, int(room // COLUMN)), levels=levels)
        if run.opened is None:
            run.opened = at_first
        layout = TreeLayout(run.tree, run.opened)
        size = f"{tree_size(run.tree).capitalize()}."
        if any(box.action and box.action[0] != "go" for box in layout.boxes.values()):
            size += " Click a dashed box to open it."
        refold = button("Fold up", "refold") if run.opened - at_first else ""
        tree = drawing(layout.scene(run.frame.path), "The branch tree")
        return f'<div class="sms-tree">{tree}{row(note(size), refold)}</div>'
