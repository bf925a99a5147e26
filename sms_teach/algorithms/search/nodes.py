"""The nodes of a branch tree: forks, and the leaves in which branches end."""

from fractions import Fraction
from functools import cached_property
from math import prod
from typing import TypeAlias

from sms_teach.algorithms.search.events import Forks
from sms_teach.model.instance import Instance
from sms_teach.model.matching import Matching, matching_of
from sms_teach.model.names import counted
from sms_teach.model.pairs import blocking_pairs, expected_pairs
from sms_teach.model.preferences import Preferences

Path: TypeAlias = tuple[int, ...]  # The number of the option taken at each fork from the root.


class Node:
    """A place in the tree, reached by option number ``choice`` of its parent."""

    def __init__(self, instance: Instance, parent: "Fork | None", choice: int) -> None:
        self.instance = instance
        self.parent = parent
        self.choice = choice
        self.depth: int = parent.depth + 1 if parent else 0

    def steps(self) -> list[tuple[Forks, int]]:
        """Each fork on the way here from the root, and the option taken at it."""
        steps, node = [], self
        while node.parent:
            steps.append((node.parent.question, node.choice))
            node = node.parent
        return steps[::-1]

    @property
    def path(self) -> Path:
        return tuple(choice for _, choice in self.steps())

    @cached_property
    def share(self) -> Fraction:
        """The share of all completions that lead here, with ties broken uniformly."""
        supposed: dict[tuple[str, int], tuple[Preferences, Preferences]] = {}
        for fork, choice in self.steps():
            own = self.instance.side(fork.side).lists[fork.agent]
            _, so_far = supposed.get((fork.side, fork.agent), (own, own))
            others = fork.options[:choice] + fork.options[choice + 1 :]
            supposed[fork.side, fork.agent] = own, so_far.supposing(fork.options[choice], others)
        return prod((own.share(narrower) for own, narrower in supposed.values()), start=Fraction(1))


class Fork(Node):
    """A question that a list cannot answer. A child is None until it has been explored."""

    def __init__(
        self, instance: Instance, parent: "Fork | None", choice: int, question: Forks
    ) -> None:
        super().__init__(instance, parent, choice)
        self.question = question
        self.children: list[Fork | Leaf | None] = [None] * len(question.options)
        self.unfinished = len(question.options)  # Children with something unexplored in them.


class Leaf(Node):
    """The end of a branch: its ``matching``, its strong blocking ``pairs`` and its ``share``."""

    def __init__(
        self,
        instance: Instance,
        parent: Fork | None,
        choice: int,
        partners: tuple[int, ...],
        cost: int,
    ) -> None:
        super().__init__(instance, parent, choice)
        self.partners = partners
        self.cost = cost  # len(self.pairs), as counted while proposing.

    @cached_property
    def matching(self) -> Matching:
        return matching_of(self.instance, self.partners)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return blocking_pairs(self.instance, self.matching)

    @cached_property
    def expected(self) -> Fraction:
        return expected_pairs(self.instance, self.partners)

    @property
    def score(self) -> Fraction | int:
        """What the search minimises: strong pairs, or expected pairs once answers are learnt."""
        return self.expected if self.instance.has_answers else self.cost

    def __repr__(self) -> str:
        return f"<Leaf: {dict(self.matching)}, {counted(self.cost, 'pair')}>"
