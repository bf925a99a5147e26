"""A list as a row of chips. ``web/chips.js`` makes them move, by pointer and by keyboard."""

import json
from collections.abc import Sequence
from html import escape

from sms_teach.draw.canvas.scene import Action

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
) -> str:
    """Names with the signs between them. A mark is "partner", "struck" or "".

    With no ``owner`` the row is only for reading. Otherwise it calls ``do_move(*owner, name,
    steps)``, ``do_accept(*owner, name)`` and, unless ``fixed_signs``,
    ``do_sign(*owner, gap, shift)``.
    """
    movable = owner is not None

    def chip(name: str, mark: str, first: bool) -> str:
        text, style = escape(name), f"sms-chip sms-{mark}" if mark else "sms-chip"
        if not movable:
            return f'<span class="{style}">{text}</span>'
        return f'<button class="{style}" data-name="{text}" tabindex="{first - 1}">{text}</button>'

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
