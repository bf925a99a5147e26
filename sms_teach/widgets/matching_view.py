"""A board on a page, with the lists written out if they do not fit beside the names."""

from collections.abc import Sequence
from html import escape

from sms_teach.draw.canvas.svg import to_svg
from sms_teach.draw.diagrams.board import Board, list_tokens
from sms_teach.draw.diagrams.marked import marked_legend, marked_matching
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, check_instance
from sms_teach.model.matching import Partners
from sms_teach.model.pairs import Pair
from sms_teach.widgets.controls import drawing, pane, row


def check_size(instance: Instance, widget: str, most: int, instead: str) -> None:
    check_instance(instance)
    if (size := max(len(instance.tasks), len(instance.contractors))) > most:
        raise InputError(f"{widget} takes up to {most} a side, and this has {size:,}. {instead}")


def plan(board: Board, partners: Partners, pairs: Sequence[Pair], words: str = "") -> str:
    """The matching and these pairs. The HTML ``words`` go beside it, unless the lists must."""
    picture = drawing(marked_matching(board, partners, pairs), "The matching")
    key = to_svg(marked_legend(pairs, max(board.width, 300)))
    aside, under = (words, "") if board.has_lists else (_lists(board.instance), words)
    parts = f'<div class="sms-plan">{picture}{key}</div>', f'<div class="sms-aside">{aside}</div>'
    return row(*parts, style="sms-top") + under


def _lists(instance: Instance) -> str:
    lines = (
        f"<p><b>{escape(name)}:</b> "
        f"{escape(' '.join(text for text, _ in list_tokens(instance, side, agent)))}</p>"
        for side in SIDES
        for agent, name in enumerate(instance.side(side).names)
    )
    return pane("".join(lines), "The lists", "sms-spelt")
