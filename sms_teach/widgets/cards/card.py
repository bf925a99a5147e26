"""What all cards have in common."""

from collections.abc import Iterable
from html import escape
from typing import Any

from sms_teach.widgets.panel import Panel, stylesheet


class Card(Panel):
    """A panel that is mostly text. So a notebook stores it as HTML, and not as a picture."""

    _css = stylesheet("lab.css", "worlds.css", "cards.css")
    _says_restored = False  # A lesson has many cards, and each shows its own answer.

    def without_kernel(self) -> str:
        """The card as HTML that needs no script. Any answer is folded."""
        raise NotImplementedError

    def stand_in(self) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"text/html": self.without_kernel(), "text/plain": repr(self)}, {}


def framed(heading: str, inner: Iterable[str], style: str) -> str:
    title = f'<p class="sms-title">{escape(heading)}</p>'
    return f'<div class="sms-lesson-card {style}">{title}{"".join(inner)}</div>'
