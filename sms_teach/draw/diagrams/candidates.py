"""The candidates side by side, best first."""

from dataclasses import dataclass

from sms_teach.algorithms.search.nodes import Leaf
from sms_teach.algorithms.search.objective import LeafObjective, Score, score_text
from sms_teach.algorithms.search.tree import Tree
from sms_teach.draw.canvas.scene import Scene, above, caption, flow
from sms_teach.draw.canvas.theme import SMALL
from sms_teach.draw.diagrams.board import Board
from sms_teach.draw.diagrams.matching import matching_scene, pairs_legend
from sms_teach.explain.trees import leaves_share, letter, proved_optimum, tree_size
from sms_teach.model.pairs import find_pairs


@dataclass(frozen=True)
class Candidate:
    """A matching with its letter, and the leaves that give it."""

    letter: str
    partners: tuple[int, ...]
    score: Score
    objective: LeafObjective
    leaves: list[Leaf]
    is_optimum: bool

    @property
    def title(self) -> str:
        star = "★ " if self.is_optimum else ""
        return f"{star}{self.letter}: {score_text(self.score, self.objective)}"

    @property
    def share(self) -> str:
        return leaves_share(self.leaves)


def ranked_candidates(tree: Tree, optimum: Score | None) -> list[Candidate]:
    """Best first. Those that score ``optimum`` are marked."""
    ranked = sorted(tree.leaves_by_candidate(), key=lambda own: (own[0].score, own[0].number))
    return [
        Candidate(
            letter(a.number), a.partners, a.score, tree.objective, [a, *more], a.score == optimum
        )
        for a, *more in ranked
    ]


def candidates_scene(tree: Tree, most: int = 8) -> Scene:
    ranked, board = ranked_candidates(tree, proved_optimum(tree)), Board(tree.instance, small=True)
    cards = [
        above(
            [
                caption(
                    one.title, colour="green" if one.is_optimum else "ink", bold=one.is_optimum
                ),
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
    notes.append("★ marks a proved optimum." if tree.optimal else "None is proved optimal.")
    key = pairs_legend(p for one in ranked[:most] for p in find_pairs(tree.instance, one.partners))
    return above([flow(cards, gap=44), key, caption(" ".join(notes), size=SMALL, colour="soft")])
