"""A board on a page, with the lists under it if they do not fit beside the names."""

from collections.abc import Sequence
from html import escape

from sms_teach.draw.board import Board, list_tokens
from sms_teach.draw.marked import marked_legend, marked_matching
from sms_teach.draw.svg import to_svg
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, check_instance
from sms_teach.model.matching import Partners
from sms_teach.model.pairs import Pair
from sms_teach.widgets.controls import drawing, pane


def check_size(instance: Instance, widget: str, most: int, instead: str) -> None:
    check_instance(instance)
    if (size := max(len(instance.tasks), len(instance.contractors))) > most:
        raise InputError(f"{widget} takes up to {most} a side, and this has {size:,}. {instead}")


def roll(rows: Sequence[tuple[str, str]], label: str) -> str:
    """Names, each beside some HTML."""
    cells = "".join(f"<b>{escape(name)}</b><div>{inner}</div>" for name, inner in rows)
    return pane(f'<div class="sms-roll">{cells}</div>', label, "sms-rolls")


def plan(board: Board, partners: Partners, pairs: Sequence[Pair]) -> str:
    picture = drawing(marked_matching(board, partners, pairs), "The matching")
    return f'<div class="sms-plan">{picture}{to_svg(marked_legend(pairs))}</div>'


def spare_lists(board: Board) -> str:
    """The lists, unless the board has them."""
    if board.has_lists:
        return ""
    instance = board.instance
    rows = [
        (name, escape(" ".join(text for text, _ in list_tokens(instance, side, agent))))
        for side in SIDES
        for agent, name in enumerate(instance.side(side).names)
    ]
    return roll(rows, "The lists")
