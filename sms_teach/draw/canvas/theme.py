"""The one theme. No drawing relies on colour alone: a stroke also has its own width and dashes."""

from typing import NamedTuple

# Each colour on a light and on a dark page. Blue, orange and purple stay apart for the
# colour-blind, and all that is used for text has a contrast of 4.5 or more on each fill.
COLOURS = {
    "ink": ("#1b2430", "#f0f2f5"),
    "soft": ("#525c69", "#b9c0ca"),
    "rule": ("#9aa3af", "#78818d"),
    "paper": ("#ffffff", "#111111"),
    "shade": ("#eff1f4", "#272b31"),
    "blue": ("#0660a8", "#74b9f5"),
    "blue-fill": ("#e0eefb", "#14324d"),
    "red": ("#b3261e", "#ff958a"),
    "orange": ("#a85300", "#ffb454"),
    "orange-fill": ("#fff1d6", "#45300e"),
    "purple": ("#7a4b9d", "#d0a8ee"),
    "green": ("#0a6b4e", "#63d6ad"),
    "green-fill": ("#dcf3e9", "#103a2c"),
}
TEXT, SMALL = 17, 15  # Font sizes in pixels: nothing is smaller, for the back of a room.
LINE_HEIGHT = 1.25


class Stroke(NamedTuple):
    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    crossed: bool = False  # An × on the line. It means that the two are certain to block.

    def scaled(self, by: float) -> "Stroke":
        return self._replace(width=self.width * by, dashes=tuple(dash * by for dash in self.dashes))


STROKES = {
    "matched": Stroke("blue", 5),
    "certain": Stroke("red", 2.2, crossed=True),
    "possible": Stroke("orange", 2.4, (8, 5)),
    "remote": Stroke("purple", 2, (2, 4)),
    "proposal": Stroke("ink", 2.2),
    "rejected": Stroke("rule", 2),
    "plain": Stroke("rule", 1.6),
    "faint": Stroke("rule", 1.6, (5, 4)),
}


def colour(name: str) -> str:
    """The colour for a figure, which always has a light background."""
    return COLOURS[name][0]


def colour_variables(dark: bool, prefix: str = "sms-") -> str:
    """The colours as CSS variables, for a light or a dark page."""
    return "".join(f"--{prefix}{name}:{shades[dark]};" for name, shades in COLOURS.items())
