"""A list as a row of chips. ``web/chips.js`` makes them move, by pointer and by keyboard."""

import json
from collections.abc import Mapping, Sequence
from html import escape
from math import ceil

from sms_teach.draw.canvas.fonts import shortened, text_width
from sms_teach.draw.canvas.scene import Action
from sms_teach.draw.canvas.theme import TEXT

CHIP_FRAME = 40  # Pixels: a chip's padding, and the sign after it.
SIGN_STYLES = {"<": "", "~": " sms-unknown", "=": " sms-tied"}


def chip_row(
    names: Sequence[str],
    signs: Sequence[str],
    label: str,
    owner: Action | None = None,
    *,
    marks: Sequence[str] = (),
    unacceptable: Sequence[str] = (),
    fixed_signs: bool = False,
    short: Mapping[str, str] | None = None,
) -> str:
    """Names with the signs between them. A mark is "partner", "struck" or "".

    ``short`` gives the names as they are shown, if that differs.

    With no ``owner`` the row is only for reading. Otherwise it calls ``do_move(*owner, name,
    steps)``, ``do_accept(*owner, name)`` and, unless ``fixed_signs``,
    ``do_sign(*owner, gap, shift)``.
    """
    movable = owner is not None

    def chip(name: str, mark: str, first: bool) -> str:
        text, style = escape(name), f"sms-chip sms-{mark}" if mark else "sms-chip"
        shown = escape(short[name]) if short else text
        title = "" if shown == text else f' title="{text}"'
        if not movable:
            return f'<span class="{style}"{title}>{shown}</span>'
        title += f' aria-label="{text}"' if title else ""
        reachable = f'tabindex="{0 if first else -1}"'
        return f'<button class="{style}" data-name="{text}" {reachable}{title}>{shown}</button>'

    def sign(gap: int) -> str:
        text, style = escape(signs[gap]), f"sms-sign{SIGN_STYLES[signs[gap]]}"
        if fixed_signs or not movable:
            return f'<span class="{style}">{text}</span>'
        between = escape(f"{names[gap]} {signs[gap]} {names[gap + 1]}")
        return (
            f'<button class="{style}" data-gap="{gap}" tabindex="-1" aria-label="{between}">'
            f"{text}</button>"
        )

    items = [
        (sign(at - 1) if at else "") + chip(name, marks[at] if marks else "", at == 0)
        for at, name in enumerate(names)
    ]
    if unacceptable:
        items.append(f'<span class="sms-nobody">{"&lt; " * bool(names)}nobody</span>')
        items += [chip(name, "out", not names and not at) for at, name in enumerate(unacceptable)]
    role = 'role="group"'
    if movable:
        role = f'role="toolbar" data-list="{escape(json.dumps(owner))}"'
    return f'<div class="sms-chips" {role} aria-label="{escape(label)}">{"".join(items)}</div>'


def chip_names(names: Sequence[str], room: float) -> dict[str, str]:
    """Each name as its chip shows it: shortened, if a list would pass two lines of this width."""
    chips = sum(text_width(name, TEXT) + CHIP_FRAME for name in names)
    widest = max(text_width(name, TEXT) + CHIP_FRAME for name in names)
    if chips + widest <= 2 * room and widest <= room:  # A line may end a chip's width early.
        return {name: name for name in names}
    width = room / ceil(len(names) / 2) - CHIP_FRAME
    return dict(zip(names, shortened(names, width, TEXT), strict=True))
