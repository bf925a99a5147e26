"""HTML for the controls of a panel. Plain text is escaped here; ``inner`` is HTML already."""

from collections.abc import Iterable, Mapping
from html import escape

from sms_teach.draw.canvas.scene import Action, Scene
from sms_teach.draw.canvas.svg import action_attributes, to_svg

NARROW = 600  # Pixels. In less room than this, parts stand one above the other.


def button(
    text: str,
    *action: object,
    enabled: bool = True,
    pressed: bool | None = None,
    style: str = "",
    key: str = "",
    full_text: str = "",
) -> str:
    """A button that calls ``do_<action[0]>(*action[1:])``. Buttons with one ``key`` share focus.

    A disabled one can still hold the focus, or the keyboard would drop back into the notebook.
    If ``text`` is shortened, ``full_text`` is its tooltip and its name for a screen reader.
    """
    state = "" if enabled else ' aria-disabled="true"'
    if pressed is not None:
        state += f' aria-pressed="{str(pressed).lower()}"'
    if full_text and full_text != text:
        state += f' aria-label="{escape(full_text)}" title="{escape(full_text)}"'
    attributes = f'class="sms-button {style}" {action_attributes(action, key)}{state}'
    return f'<button type="button" {attributes}>{escape(text)}</button>'


def card(inner: str, label: str, *action: object, chosen: bool, style: str = "") -> str:
    """A large button that holds a drawing."""
    return (
        f'<button type="button" class="sms-card {style}" aria-label="{escape(label)}" '
        f'aria-pressed="{str(chosen).lower()}" {action_attributes(action)}>{inner}</button>'
    )


def switch(text: str, label: str, *action: object, on: bool) -> str:
    """A checkbox. Its new state is the action's last argument."""
    box = f'<input type="checkbox" aria-label="{escape(label)}" {action_attributes(action)}'
    return f'<label class="sms-switch">{box}{" checked" * on}>{escape(text)}</label>'


def select(label: str, options: Mapping[str, str], chosen: str, *action: object) -> str:
    """A drop-down of value -> text. The chosen value is the action's last argument."""
    items = "".join(
        f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(text)}</option>'
        for value, text in options.items()
    )
    return f'<select aria-label="{escape(label)}" {action_attributes(action)}>{items}</select>'


def slider(label: str, value: int, most: int, *action: object, reads: str = "") -> str:
    """A slider from 0, spoken as ``reads``. Its value is the action's last argument."""
    spoken = f' aria-valuetext="{escape(reads)}"' * bool(reads)
    return (
        f'<input type="range" aria-label="{escape(label)}" min="0" max="{most}" value="{value}" '
        f"{action_attributes(action)}{spoken}>"
    )


def number(label: str, value: int, least: int, most: int, *action: object, spoken: str = "") -> str:
    """A field for a whole number, before its label. What is typed is the action's last argument."""
    limits = f'min="{least}" max="{most}" value="{value}"'
    limits += f' aria-label="{escape(spoken)}"' * bool(spoken)
    return (
        f'<label><input type="number" {limits} {action_attributes(action)}> {escape(label)}</label>'
    )


def text_field(label: str, value: str, *action: object) -> str:
    """A field for a short answer. What is typed is the action's last argument."""
    return (
        f'<input type="text" aria-label="{escape(label)}" placeholder="{escape(label)}" '
        f'value="{escape(value)}" maxlength="300" autocapitalize="off" autocomplete="off" '
        f'spellcheck="false" {action_attributes(action)}>'
    )


def file_button(text: str, accept: str, *action: object) -> str:
    """A button that asks for a file, which becomes the action's last argument, as a ``File``."""
    return (
        f'<label class="sms-button sms-file">{escape(text)}'
        f'<input type="file" accept="{accept}" {action_attributes(action)}></label>'
    )


def timer(milliseconds: int, action: Action) -> str:
    """While this is on the page, the page sends the action after each such pause."""
    return f'<span hidden data-wait="{milliseconds}" {action_attributes(action)}></span>'


def row(*inner: str, style: str = "") -> str:
    """Controls side by side, wrapping where they must."""
    return f'<div class="sms-row {style}">{"".join(inner)}</div>'


def pane(inner: str, label: str, style: str = "") -> str:
    """A region that scrolls, also by keyboard, if its content is too large."""
    return (
        f'<div class="sms-pane {style}" role="group" tabindex="0" aria-label="{escape(label)}" '
        f'data-key="{escape(label)}">{inner}</div>'
    )


def drawing(scene: Scene, label: str, style: str = "") -> str:
    """A scene at its full size, in a pane."""
    return pane(to_svg(scene), label, style)


def sentence(text: str, style: str = "") -> str:
    """A large line of narration, which a screen reader speaks when it changes."""
    return f'<p class="sms-sentence {style}" aria-live="polite">{escape(text)}</p>'


def note(text: str) -> str:
    return f'<p class="sms-note">{escape(text)}</p>'


def bullets(lines: Iterable[str], numbered: bool = False) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    tag = "ol" if numbered else "ul"
    return f'<{tag} class="sms-list">{items}</{tag}>' if items else ""


def alert(text: str, style: str = "sms-error") -> str:
    """A problem, or with ``style="sms-notice"`` an assumption. Line breaks are kept."""
    return f'<p class="{style}" tabindex="0">{escape(text)}</p>' if text else ""
