"""The candidates side by side, best first."""

from dataclasses import dataclass

from sms_teach.algorithms.search.nodes import Leaf
from sms_teach.algorithms.search.objective import LeafObjective, Score, score_text
from sms_teach.algorithms.search.tree import Tree
from sms_teach.draw.canvas.scene import Scene, above, caption, flow
from sms_teach.draw.canvas.theme import SMALL
from sms_teach.draw.diagrams.board import Board
from sms_teach.draw.diagrams.matching import matching_scene, pairs_legend
from sms_teach.explain.trees import leaves_share, letter, tree_size
from sms_teach.model.pairs import find_pairs


@dataclass(frozen=True)
class Candidate:
    """A matching with its letter, and the leaves that give it."""

    letter: str
    partners: tuple[int, ...]
    score: Score
    objective: LeafObjective
    leaves: list[Leaf]
    best: bool

    @property
    def title(self) -> str:
        return f"{'★ ' * self.best}{self.letter}: {score_text(self.score, self.objective)}"

    @property
    def share(self) -> str:
        return leaves_share(self.leaves)


def ranked_candidates(tree: Tree) -> list[Candidate]:
    least = tree.best.score
    found = [
        Candidate(
            letter(i), own[0].partners, own[0].score, tree.objective, own, own[0].score == least
        )
        for i, own in enumerate(tree.leaves_by_candidate())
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
    key = pairs_legend(p for one in ranked[:most] for p in find_pairs(tree.instance, one.partners))
    return above([flow(cards, gap=44), key, caption(" ".join(notes), size=SMALL, colour="soft")])
