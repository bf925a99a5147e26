"""Sakai's search (Algorithm 1): follow every answer at every fork."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from sms_teach.algorithms.proposals import propose
from sms_teach.algorithms.search.branch import Branch
from sms_teach.algorithms.search.events import Done, Forks, Proposes
from sms_teach.algorithms.search.nodes import Fork, Leaf, Path
from sms_teach.model.errors import InputError, check_choice, check_count
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.matching import Matching
from sms_teach.model.names import counted
from sms_teach.model.pairs import find_pairs

NODE_BUDGET = 10_000
WORK_PER_NODE = 100  # Proposals and pair checks. In a large instance a node costs more than one.


class Tree:
    """The result of ``search``.

    ``leaves`` are in depth-first order, and ``candidates`` are their distinct matchings, with
    their ``shares`` of the completions. ``best`` is the first leaf with the fewest strong pairs,
    or the fewest expected pairs once answers are learnt. ``complete`` says that nothing was cut
    off, and ``optimal`` that no weakly stable matching beats ``best``. ``forks`` and ``proposals``
    count the work.
    """

    def __init__(self, instance: Instance, delay: bool = False) -> None:
        self.instance = instance
        self.delay = delay
        self.forks = self.proposals = self._work = 0
        self._leaves: tuple[Leaf, ...] = ()
        self._start = Branch.start(instance, delay)
        self.root = self._visit(None, 0, self._start)

    def grow(self, budget: int, path: Path = ()) -> None:
        """Explore depth first below ``path``: as far as one leaf, then within the budget."""
        self._leaves = ()
        node, branch = self.root, self._start
        for choice in path:
            assert isinstance(node, Fork)
            branch = branch.supposing(node.question, choice)
            node = self._visit(node, choice, branch)
        waiting: deque[tuple[Fork, int, Branch]] = deque(maxlen=budget)
        limit, has_leaf = self._work + budget * WORK_PER_NODE, False
        while True:
            has_leaf = has_leaf or isinstance(node, Leaf)
            if isinstance(node, Fork):
                waiting.extend(
                    (node, choice, branch)
                    for choice, child in reversed(list(enumerate(node.children)))
                    if child is None or (isinstance(child, Fork) and child.unfinished)
                )
            budget -= 1
            if not waiting or (has_leaf and (budget <= 0 or self._work > limit)):
                return
            parent, choice, branch = waiting.pop()
            branch = branch.supposing(parent.question, choice)
            node = self._visit(parent, choice, branch)

    def _visit(self, parent: Fork | None, choice: int, branch: Branch) -> Fork | Leaf:
        """Run the branch to its next fork or its end, and return the node for that."""
        proposals = 0
        for event in propose(branch):
            proposals += isinstance(event, Proposes)
        self._work += proposals
        if parent and (known := parent.children[choice]):
            return known
        self.proposals += proposals
        node: Fork | Leaf
        if isinstance(event, Forks):
            self.forks += 1
            node = Fork(self.instance, parent, choice, event)
        else:
            assert isinstance(event, Done)
            node = Leaf(self.instance, parent, choice, event.partners, self._cost(parent, event))
            above = parent
            while above:
                above.unfinished -= 1
                above = None if above.unfinished else above.parent
        if parent:
            parent.children[choice] = node
        return node

    def _cost(self, parent: Fork | None, done: Done) -> int:
        """A leaf's strong pairs. In the thesis's case each fork has added exactly one (§4.2)."""
        if self.instance.is_thesis_case and not self.instance.has_answers:
            return parent.depth + 1 if parent else 0
        kinds = [pair.kind for pair in find_pairs(self.instance, done.partners)]
        self._work += len(kinds) + len(done.partners)
        return len(kinds) - kinds.count("remote")

    def nodes(self, top: Fork | Leaf | None = None) -> Iterator[Fork | Leaf]:
        """The explored nodes at and below ``top``, or the root, depth first."""
        stack = [top or self.root]
        while stack:
            yield (node := stack.pop())
            if isinstance(node, Fork):
                stack.extend(child for child in reversed(node.children) if child)

    def node_at(self, path: Path) -> Fork | Leaf | None:
        """The node that these choices lead to, if there is one and it has been explored."""
        node: Fork | Leaf | None = self.root
        for choice in path:
            children = node.children if isinstance(node, Fork) else []
            node = children[choice] if 0 <= choice < len(children) else None
        return node

    @property
    def leaves(self) -> tuple[Leaf, ...]:
        if not self._leaves:
            self._leaves = tuple(node for node in self.nodes() if isinstance(node, Leaf))
        return self._leaves

    @property
    def best(self) -> Leaf:
        return min(self.leaves, key=lambda leaf: leaf.score)

    @property
    def candidates(self) -> tuple[Matching, ...]:
        return tuple(leaves[0].matching for leaves in self.leaves_by_candidate())

    @property
    def shares(self) -> dict[Matching, Fraction]:
        """Each candidate's share of the completions; in a cut-off tree, the share found so far."""
        return {
            leaves[0].matching: sum((leaf.share for leaf in leaves), Fraction(0))
            for leaves in self.leaves_by_candidate()
        }

    def leaves_by_candidate(self) -> list[list[Leaf]]:
        alike: dict[tuple[int, ...], list[Leaf]] = {}
        for leaf in self.leaves:
            alike.setdefault(leaf.partners, []).append(leaf)
        return list(alike.values())

    @property
    def complete(self) -> bool:
        return isinstance(self.root, Leaf) or not self.root.unfinished

    @property
    def optimal(self) -> bool:
        return (self.complete and self.instance.is_thesis_case) or self.best.score == 0

    def __repr__(self) -> str:
        size = f"{counted(self.forks, 'fork')}, {counted(len(self.leaves), 'leaf', 'leaves')}"
        claim = "proved optimal" if self.optimal else "not proved optimal"
        cut = "" if self.complete else ", cut off"
        return f"<Tree: {size}{cut}; the best has {counted(self.best.cost, 'pair')}, {claim}>"

    def _repr_mimebundle_(self, **_: Any) -> Any:
        from sms_teach.draw.diagrams.tree import draw_tree

        return draw_tree(self).bundle(repr(self))


def check_tree(value: object) -> None:
    if not isinstance(value, Tree):
        raise InputError(f"A Tree is needed, not a {type(value).__name__}. Use sms.search first.")


def search(instance: Instance, *, delay: bool = False, budget: int = NODE_BUDGET) -> Tree:
    """Run Gale-Shapley with tasks proposing, and fork wherever a list has no answer (§4).

    The leaves are the task-optimal matchings of all the completions. With k unknown contractors
    there can be 2^(k(n-1)) of them, so the search stops after ``budget`` nodes, sooner if nodes
    are costly, but never before its first leaf. ``delay=True`` puts each fork off until no other
    proposal can be made, so that branches share more work (§4.2).

    >>> import sms_teach as sms
    >>> tree = search(sms.examples.figure_7())
    >>> tree
    <Tree: 2 forks, 3 leaves; the best has 1 pair, proved optimal>
    >>> tree.best.matching, tree.best.pairs
    (Matching({'t1': 'c2', 't2': 'c1', 't3': 'c3'}), [('t1', 'c1')])
    """
    check_instance(instance)
    check_choice("delay", delay, [False, True])
    budget = check_count("budget", budget)
    tree = Tree(instance, delay)
    tree.grow(budget)
    return tree
