"""Which part of a large branch tree is on show."""

from collections import deque
from collections.abc import Collection

from sms_teach.algorithms.search.nodes import Fork, Leaf, Path
from sms_teach.algorithms.search.tree import Tree

UNEXPLORED = -1  # In a path, all the options of a fork that the search has not reached.


def _shown_children(fork: Fork) -> list[int]:
    explored = [choice for choice, child in enumerate(fork.children) if child]
    return explored + [UNEXPLORED] * (len(explored) < len(fork.children))


def unfolding(tree: Tree, columns: int, top: Path = (), levels: int = 5) -> set[Path]:
    """The forks to open at and below ``top``, breadth first, to fill about this many columns."""
    opened: set[Path] = set()
    waiting, used = deque([top]), 1
    while waiting:
        path = waiting.popleft()
        node = tree.node_at(path)
        if isinstance(node, Fork) and len(path) < len(top) + levels:
            children = _shown_children(node)
            if not opened or used + len(children) - 1 <= columns:
                opened.add(path)
                used += len(children) - 1
                waiting.extend((*path, choice) for choice in children if choice != UNEXPLORED)
    return opened


def on_show(tree: Tree, opened: Collection[Path] | None) -> dict[Path, Fork | Leaf | None]:
    """The nodes on show by their paths, depth first. None stands for unexplored options.

    The children of the forks in ``opened`` are on show, or of every fork if that is None.
    """
    shown: dict[Path, Fork | Leaf | None] = {}
    waiting: list[tuple[Path, Fork | Leaf | None]] = [((), tree.root)]
    while waiting:
        path, node = waiting.pop()
        shown[path] = node
        if isinstance(node, Fork) and (opened is None or path in opened):
            for choice in reversed(_shown_children(node)):
                child = None if choice == UNEXPLORED else node.children[choice]
                waiting.append(((*path, choice), child))
    return shown
