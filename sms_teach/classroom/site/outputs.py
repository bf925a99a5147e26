"""A cell's stored output as a page shows it: a picture, or the place where a widget comes alive."""

import json
from base64 import b64decode
from collections import Counter
from html import escape
from io import BytesIO
from typing import Any
from urllib.parse import quote

from PIL import Image

from sms_teach.classroom.site.browser.making import CARDS, is_live, make_widget
from sms_teach.draw.canvas.svg import to_svg
from sms_teach.widgets.recipes import RECIPE, Recipe

LEAST_SCALE = 0.75  # On a narrow screen a picture shrinks this far, and then scrolls sideways.
NO_SCRIPT = "This comes alive if you let the page run JavaScript."
NEEDS_CODE = "This exercise needs code, which this page cannot run. To answer it, {}."
NEEDS_LIBRARIES = (
    "This widget stays a picture, because it needs libraries that this page does not have, such "
    "as the solver or matplotlib. To use it, {}."
)
SOLVED_HERE = "This counts what you have solved in this browser. Notebooks keep their own count."


def notebook_link(notebook: str, words: str) -> str:
    return f'<a href="{quote(notebook)}" download>{words}</a>'


def _least_width(width: float) -> str:
    return f"min-width:{min(width, max(300, width * LEAST_SCALE)):.0f}px"


def _image(output: Any) -> str:
    png, about = output.data["image/png"].strip(), output.metadata.get("image/png", {})
    natural = Image.open(BytesIO(b64decode(png)))
    width = about.get("width", natural.width)
    size = f'width="{width}" height="{round(natural.height * width / natural.width)}"'
    alt = escape(about.get("alt") or output.data.get("text/plain", ""))
    return (
        f'<div class="scrolls"><img class="plot" src="data:image/png;base64,{png}" alt="{alt}" '
        f'{size} style="{_least_width(width)}"></div>'
    )


def _still(recipe: Recipe) -> str:
    """The widget's picture in the page's own colours, with nothing in it to click."""
    scene = make_widget(recipe).still()
    opening = f'<svg style="{_least_width(scene.width)}" '
    picture = to_svg(scene, is_live=False).replace("<svg ", opening, 1)
    return f'<div class="scrolls">{picture}</div>'


class Outputs:
    """Turns the outputs of one notebook into HTML, from the first to the last."""

    def __init__(self, notebook: str) -> None:
        self._notebook, self._seen = notebook, Counter[str]()

    def html(self, output: Any) -> str | None:
        """None for an output that needs no change."""
        data, recipe = output.get("data", {}), output.get("metadata", {}).get(RECIPE)
        if recipe and is_live(recipe):
            return self._live(recipe, data)
        stored: str | None = _image(output) if "image/png" in data else data.get("text/html")
        if not recipe:
            return stored
        words = NEEDS_CODE if recipe["kind"] == "exercise" else NEEDS_LIBRARIES
        link = notebook_link(self._notebook, "open the notebook in Jupyter")
        return f'<div class="still">{stored}</div><p class="aside">{words.format(link)}</p>'

    def _live(self, recipe: Recipe, data: Any) -> str:
        kind, after = recipe["kind"], ""
        if kind == "progress":
            still, after = "<strong>Your progress</strong>", f'<p class="aside">{SOLVED_HERE}</p>'
        else:
            still = data["text/html"] if kind in CARDS else _still(recipe)
        return (
            f'<div class="widget" data-place="{escape(self._place(recipe))}" '
            f'data-recipe="{escape(json.dumps(recipe))}">'
            f'<p class="aside status">{NO_SCRIPT}</p><div class="still">{still}</div></div>{after}'
        )

    def _place(self, recipe: Recipe) -> str:
        """The name under which its work is kept. A card keeps its name when it is moved."""
        kind = recipe["kind"]
        name = " ".join([kind, *map(str, recipe["arguments"].values() if kind in CARDS else ())])
        self._seen[name] += 1
        return f"{self._notebook} {name} {self._seen[name]}"
