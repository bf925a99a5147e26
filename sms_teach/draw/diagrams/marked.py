"""A matching with a chosen few of its pairs, such as those that block under one completion."""

from collections.abc import Iterable, Sequence

from sms_teach.draw.canvas.scene import Scene, legend
from sms_teach.draw.canvas.theme import STROKES
from sms_teach.draw.diagrams.board import Board
from sms_teach.explain.pairs import matching_text
from sms_teach.explain.worlds import pairs_text
from sms_teach.model.matching import Partners, inverse
from sms_teach.model.pairs import KINDS, Pair
from sms_teach.model.preferences import NOBODY


def marked_matching(board: Board, partners: Partners, pairs: Sequence[Pair]) -> Scene:
    instance = board.instance
    has = {"tasks": partners, "contractors": inverse(partners, len(instance.contractors))}
    lines = [board.line(pair.task, pair.contractor, pair.kind) for pair in pairs]
    lines += [board.line(t, c, "matched") for t, c in enumerate(partners) if c != NOBODY]
    words = matching_text(instance, partners, tally=False)
    if pairs:
        words += f" Pairs drawn: {pairs_text(instance, pairs)}."
    return board.scene(
        lines, words, lambda side, agent, name: "partner" * (has[side][agent] == name)
    )


def marked_legend(pairs: Iterable[Pair], width: float = 640) -> Scene:
    kinds = {pair.kind for pair in pairs}
    keys = [(STROKES[kind], f"{kind} pair") for kind in KINDS if kind in kinds]
    return legend([(STROKES["matched"], "matched"), *keys], width)
