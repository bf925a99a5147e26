"""The candidates side by side, best first."""

from dataclasses import dataclass
from fractions import Fraction

from sms_teach.algorithms.search.nodes import Leaf
from sms_teach.algorithms.search.tree import Tree, check_tree
from sms_teach.draw.canvas.figure import Picture, paint
from sms_teach.draw.canvas.scene import Scene, above, caption, flow
from sms_teach.draw.canvas.theme import SMALL
from sms_teach.draw.diagrams.board import Board
from sms_teach.draw.diagrams.matching import matching_scene, pairs_legend
from sms_teach.explain.trees import cost_text, leaves_share, letter, tree_size
from sms_teach.model.errors import check_count


@dataclass(frozen=True)
class Candidate:
    """A matching with its letter, and the leaves that give it."""

    letter: str
    partners: tuple[int, ...]
    score: Fraction | int
    leaves: list[Leaf]
    best: bool

    @property
    def title(self) -> str:
        return f"{'★ ' * self.best}{self.letter}: {cost_text(self.score)}"

    @property
    def share(self) -> str:
        return leaves_share(self.leaves)


def ranked_candidates(tree: Tree) -> list[Candidate]:
    least = tree.best.score
    found = [
        Candidate(letter(i), leaves[0].partners, leaves[0].score, leaves, leaves[0].score == least)
        for i, leaves in enumerate(tree.leaves_by_candidate())
    ]
    return sorted(found, key=lambda candidate: candidate.score)


def candidates_scene(tree: Tree, most: int = 8) -> Scene:
    ranked, board = ranked_candidates(tree), Board(tree.instance, small=True)
    cards = [
        above(
            [
                caption(one.title, colour="green" if one.best else "ink", bold=one.best),
                matching_scene(board, one.partners),
                caption(f"share {one.share}", size=SMALL, colour="soft"),
            ],
            gap=4,
        )
        for one in ranked[:most]
    ]
    notes = []
    if len(ranked) > most:
        notes.append(f"The best {most} of {len(ranked):,} candidates.")
    if not tree.complete:
        notes.append(f"The tree was {tree_size(tree)}.")
    notes.append(f"★ marks the best candidate{', a proved optimum' * tree.optimal}.")
    key = pairs_legend(tree.instance, [one.partners for one in ranked[:most]])
    return above([flow(cards, gap=44), key, caption(" ".join(notes), size=SMALL, colour="soft")])


def draw_candidates(tree: Tree, *, most: int = 8) -> Picture:
    """A matplotlib Figure of a tree's ``most`` best candidates, with their blocking pairs.

    >>> import sms_teach as sms
    >>> draw_candidates(sms.search(sms.examples.figure_7())).description[:12]
    '★ A: 1 pair '
    """
    check_tree(tree)
    return paint(candidates_scene(tree, check_count("most", most, most=100)))
