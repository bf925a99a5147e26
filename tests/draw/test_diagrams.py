"""The drawings of a matching, a step, a tree and the candidates."""

import subprocess
import sys
import warnings
from io import BytesIO
from itertools import combinations

import matplotlib
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

import sms_teach as sms
from sms_teach.algorithms.search.replay import replay
from sms_teach.draw.canvas.fonts import text_width
from sms_teach.draw.canvas.scene import Box, Line, Text
from sms_teach.draw.canvas.theme import COLOURS, SMALL, STROKES
from sms_teach.draw.diagrams.board import Board
from sms_teach.draw.diagrams.candidates import candidates_scene
from sms_teach.draw.diagrams.matching import matching_scene, narrated_step
from sms_teach.draw.diagrams.tree import tree_scene
from sms_teach.model.matching import partners_of
from tests.strategies import specs

LONG = sms.parse("""
[students]
Maximiliana Featherstonehaugh: unknown
"<b>": $x$ < A project whose title goes on and on and on < 1
1: $x$ < ?
[projects]
$x$: unknown
1: 1 = "<b>" < nobody
A project whose title goes on and on and on: unknown
""")


def rectangles(scene):
    for shape in scene.shapes:
        if isinstance(shape, Box):
            yield shape.x - shape.width / 2, shape.y - shape.height / 2, shape.width, shape.height
        elif isinstance(shape, Text):
            width = text_width(shape.text, shape.size, shape.bold)
            left = shape.x - width * {"start": 0, "middle": 0.5, "end": 1}[shape.anchor]
            yield left, shape.y - shape.size / 2, width, shape.size


def assert_legible(scene):
    """Nothing overlaps, sticks out or is small."""
    found = list(rectangles(scene))
    for x, y, width, height in found:
        assert -0.5 <= x <= scene.width - width + 0.5
        assert -0.5 <= y <= scene.height - height + 0.5
    for (x, y, w, h), (x2, y2, w2, h2) in combinations(found, 2):
        assert min(x + w, x2 + w2) - max(x, x2) < 0.5 or min(y + h, y2 + h2) - max(y, y2) < 0.5
    assert all(shape.size >= SMALL for shape in scene.shapes if not isinstance(shape, Line))


def assert_all_legible(inst):
    tree = sms.search(inst, budget=200)
    frames = replay(inst)
    steps = [narrated_step(inst, frame) for frame in frames[:: len(frames) // 4 + 1] + frames[-1:]]
    for scene in (tree_scene(tree), candidates_scene(tree, 4), *steps):
        assert_legible(scene)


@settings(max_examples=40)
@given(specs(answers=True))
def test_nothing_overlaps(spec):
    assert_all_legible(spec.instance)


@pytest.mark.parametrize(
    "inst", [LONG, sms.random_instance(12, 4, 0), sms.random_instance(30, 30, 0)]
)
def test_nothing_overlaps_with_long_names_or_many(inst):
    assert_all_legible(inst)


@settings(max_examples=40)
@given(specs())
def test_each_blocking_pair_has_a_line_of_its_kind(spec):
    inst, matching = spec.instance, spec.matchings[len(spec.matchings) // 2]
    board = Board(inst)
    rows = [{box.y: box.lines[0] for box in board.boxes[side]} for side in board.boxes]
    lines = [
        s for s in matching_scene(board, partners_of(inst, matching)).shapes if type(s) is Line
    ]

    def drawn(*kinds):
        ends = (line.points for line in lines if line.stroke in map(STROKES.get, kinds))
        return sorted((rows[0][left[1]], rows[1][right[1]]) for left, right in ends)

    assert drawn("matched") == sorted(matching.items())
    assert drawn("certain") == sms.blocking_pairs(inst, matching, "weak")
    assert drawn("certain", "possible") == sms.blocking_pairs(inst, matching, "strong")
    assert drawn("certain", "possible", "remote") == sms.blocking_pairs(inst, matching, "super")


def test_the_kinds_of_line_differ_without_colour():
    looks = {STROKES[kind][2:] for kind in ("matched", "certain", "possible", "remote")}
    assert len(looks) == 4


@pytest.mark.parametrize("page", [0, 1])
def test_text_has_contrast_on_every_fill(page):
    def brightness(name):
        parts = matplotlib.colors.to_rgb(COLOURS[name][page])
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    for ink in ("ink", "soft", "blue", "red", "orange", "purple", "green"):
        for fill in ("paper", "shade", "blue-fill", "orange-fill", "green-fill"):
            dark, light = sorted([brightness(ink), brightness(fill)])
            assert light / dark >= 4.5, (ink, fill)


def test_figures_save_and_keep_names_as_text():
    before, tree = dict(matplotlib.rcParams), sms.search(LONG)
    figures = sms.draw_matching(LONG, tree.best.matching), sms.draw_tree(tree)
    for figure in (*figures, sms.draw_candidates(tree, most=2)):
        assert isinstance(figure, Figure)
        for kind, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
            figure.savefig(file := BytesIO(), format=kind)
            assert file.getvalue().startswith(start)
        dollars = [text for text in figure.axes[0].texts if "$x$" in text.get_text()]
        assert dollars
        assert not any(text.get_parse_math() for text in dollars)
    assert dict(matplotlib.rcParams) == before


def test_japanese_names_are_not_drawn_as_boxes():
    if "Noto Sans CJK JP" not in matplotlib.font_manager.get_font_names():
        pytest.skip("No Japanese font. Install fonts-noto-cjk.")
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # Matplotlib warns of each glyph that it lacks.
        figure = sms.draw_matching(sms.parse("佐藤: 鈴木\n\n鈴木: 佐藤"), {})
        figure.savefig(BytesIO())
    assert "佐藤" in [text.get_text() for text in figure.axes[0].texts]


def test_a_large_tree_folds_and_accounts_for_every_leaf():
    tree = sms.search(sms.random_instance(8, 3, seed=1))
    boxes = [shape for shape in tree_scene(tree).shapes if getattr(shape, "action", None)]
    hidden = [int(box.lines[0].split()[1]) for box in boxes if box.action[0] == "unfold"]
    assert hidden
    assert sum(hidden) + sum(box.label.startswith("Leaf") for box in boxes) == len(tree.leaves)


def test_importing_and_searching_load_no_heavy_library():
    code = (
        "import sys, sms_teach as sms; sms.search(sms.examples.figure_7());"
        "print({'matplotlib', 'ipywidgets', 'pandas', 'scipy', 'highspy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_drawn_tree_says_when_its_best_leaf_is_not_proved():
    def doubts(inst):
        shapes = tree_scene(sms.search(inst)).shapes
        return "not proved optimal" in " ".join(s.text for s in shapes if isinstance(s, Text))

    assert doubts(sms.examples.search_misses())
    assert not doubts(sms.examples.figure_7())
