"""Painting on matplotlib: bare Figures that show themselves in a notebook, without pyplot."""

from base64 import b64encode
from io import BytesIO
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from sms_teach.draw.canvas.fonts import families
from sms_teach.draw.canvas.scene import Box, Line, Scene, Text
from sms_teach.draw.canvas.theme import colour

DPI = 96  # So that a pixel of a scene is a pixel on screen.
POINTS = 72 / DPI
MARGIN = 10
ERRORS = 2  # Standard errors to each side of a mean: about 95%.
SHARP, LARGEST_PNG = 1.5, 3000  # A notebook's PNG is drawn finer than it is shown, up to a size.


class Picture(Figure):
    """A matplotlib Figure with a text equivalent, ``description``, and a stable ``repr``."""

    description = ""

    def bundle(self, text: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """The Jupyter mime bundle and its metadata: this picture, with ``text`` as fallback."""
        width, height = self.get_size_inches() * DPI
        png = BytesIO()
        self.savefig(png, format="png", dpi=DPI * min(SHARP, LARGEST_PNG / max(width, height)))
        shown = {"width": round(width), "alt": self.description or text}
        data = {"image/png": b64encode(png.getvalue()).decode(), "text/plain": text}
        return data, {"image/png": shown}

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return self.bundle(repr(self))

    def __repr__(self) -> str:
        return f"<Figure: {self.description[:200]}>" if self.description else "<Figure>"


def plain_text() -> dict[str, Any]:
    """The properties for any label that holds a name: no maths, and fonts for other scripts."""
    return {"parse_math": False, "usetex": False, "fontfamily": list(families())}


def chart(description: str, width: int = 680, height: int = 360) -> tuple[Picture, Axes]:
    """An empty chart in the theme, of this size in pixels."""
    size = width / DPI, height / DPI
    figure = Picture(figsize=size, dpi=DPI, facecolor=colour("paper"), layout="constrained")
    figure.description = description
    axes = figure.add_subplot(facecolor=colour("paper"))
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color(colour("soft"))
    axes.tick_params(labelsize=12, colors=colour("ink"))
    axes.grid(axis="y", color=colour("shade"), linewidth=1)
    axes.set_axisbelow(True)
    for label in (axes.xaxis.label, axes.yaxis.label, axes.title):
        label.set(fontsize=13, color=colour("ink"))
    return figure, axes


def finish_chart(figure: Picture, title: str, entries: list[Any] | None = None) -> None:
    """Give a chart of means its title, a floor at 0, and a legend that explains the error bars."""
    (axes,) = figure.axes
    axes.set_title(title, fontsize=13, color=colour("ink"))
    axes.set_ylim(bottom=0)
    figure.legend(
        handles=entries or axes.get_legend_handles_labels()[0],
        loc="outside right center",
        title=f"bars: ±{ERRORS} standard errors",
        title_fontsize=11,
        fontsize=12,
        frameon=False,
        labelcolor=colour("ink"),
    )


def paint(scene: Scene) -> Picture:
    """The scene as a Figure, on an opaque background."""
    width, height = scene.width + 2 * MARGIN, scene.height + 2 * MARGIN
    size = width / DPI, height / DPI
    figure = Picture(figsize=size, dpi=DPI, facecolor=colour("paper"))
    figure.set_layout_engine("none")
    figure.description = scene.description
    axes = figure.add_axes((0, 0, 1, 1))
    axes.set(xlim=(-MARGIN, width - MARGIN), ylim=(height - MARGIN, -MARGIN))
    axes.set_axis_off()
    pieces = [piece for line in scene.shapes if isinstance(line, Line) for piece in line.pieces()]
    if pieces:
        lines = LineCollection(
            [points for points, _ in pieces],
            colors=[colour(stroke.colour) for _, stroke in pieces],
            linewidths=[stroke.width * POINTS for _, stroke in pieces],
            linestyles=[_dashes(stroke.dashes, stroke.width) for _, stroke in pieces],
            zorder=1,
        )
        axes.add_collection(lines, autolim=False)
    for shape in scene.shapes:
        if isinstance(shape, Box):
            _paint_box(axes, shape)
        elif isinstance(shape, Text):
            _paint_text(axes, shape)
    return figure


def _dashes(dashes: tuple[float, ...], width: float) -> Any:
    return (0, tuple(length / width for length in dashes)) if dashes else "solid"


def _paint_box(axes: Axes, box: Box) -> None:
    frame = FancyBboxPatch(
        (box.x - box.width / 2, box.y - box.height / 2),
        box.width,
        box.height,
        boxstyle=f"round,pad=0,rounding_size={box.radius}",
        facecolor=colour(box.fill),
        edgecolor=colour(box.edge.colour) if box.edge else "none",
        linewidth=box.edge.width * POINTS if box.edge else 0,
        linestyle=_dashes(box.edge.dashes, box.edge.width) if box.edge else "solid",
        zorder=2,
    )
    axes.add_artist(frame)
    for text in box.texts():
        _paint_text(axes, text)


def _paint_text(axes: Axes, text: Text) -> None:
    axes.text(
        text.x,
        text.y + 0.35 * text.size,
        text.text,
        fontsize=text.size * POINTS,
        color=colour(text.colour),
        fontweight="bold" if text.bold else "normal",
        ha={"start": "left", "middle": "center", "end": "right"}[text.anchor],
        **plain_text(),
    )
