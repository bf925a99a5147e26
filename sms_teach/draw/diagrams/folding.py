"""Which part of a large branch tree is on show."""

from collections import deque
from collections.abc import Collection

import networkx as nx

from sms_teach.algorithms.search.nodes import Fork, Path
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


def visible_graph(tree: Tree, opened: Collection[Path]) -> nx.DiGraph:
    """The nodes on show, by path. Each has its ``node``, or None for unexplored options."""
    graph = nx.DiGraph()
    graph.add_node((), node=tree.root)
    waiting: list[Path] = [()]
    while waiting:
        path = waiting.pop()
        node = graph.nodes[path]["node"]
        if isinstance(node, Fork) and path in opened:
            for choice in _shown_children(node):
                child = None if choice == UNEXPLORED else node.children[choice]
                graph.add_node((*path, choice), node=child)
                graph.add_edge(path, (*path, choice))
                waiting.append((*path, choice))
    return graph
