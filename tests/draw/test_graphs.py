"""The networkx graphs, and the finished Figures and SVG that are drawn from them."""

import json
from io import BytesIO
from math import dist
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given, settings
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import sms_teach as sms
from sms_teach.draw.canvas.theme import STROKES, colour
from tests.strategies import specs
from tools import measure_letters

KINDS = {STROKES[kind].colour: kind for kind in ("matched", "certain", "possible", "remote")}
FIGURE_1, FIGURE_7 = sms.examples.figure_1(), sms.examples.figure_7()
TREE = sms.search(FIGURE_7)
DRAWN = {
    "matching": lambda **ax: sms.draw_matching(FIGURE_7, TREE.best.matching, **ax),
    "candidates": lambda **ax: sms.draw_candidates(TREE, **ax),
    "tree": lambda **ax: sms.draw_tree(TREE, **ax),
    "lattice": lambda **ax: sms.draw_lattice(FIGURE_1, **ax),
    "completions": lambda **ax: sms.draw_completions(FIGURE_7, **ax),
    "worlds": lambda **ax: sms.draw_worlds(FIGURE_7, **ax),
}


def by_definition(spec, matching):
    """Each line that a drawing must have, as (task, contractor, kind)."""
    kinds = dict.fromkeys(matching.items(), "matched")
    for stability, kind in (("super", "remote"), ("strong", "possible"), ("weak", "certain")):
        kinds |= dict.fromkeys(spec.blocking(matching, stability), kind)
    return sorted((*pair, kind) for pair, kind in kinds.items())


def as_seen(texts, lines):
    """The long lines of a picture, each by the words nearest to its two ends."""

    def nearest(point):
        return min(texts, key=lambda text: dist(point, text[1]))[0]

    long = [line for line in lines if dist(line[0], line[1]) > 60]
    return sorted((nearest(start), nearest(end), kind) for start, end, kind in long)


def in_figure(figure):
    (ax,), kinds = figure.axes, {colour(name): kind for name, kind in KINDS.items()}
    lines = [
        (points[0], points[-1], kinds[to_hex(shade)])
        for drawn in ax.collections
        if isinstance(drawn, LineCollection)
        for points, shade in zip(drawn.get_segments(), drawn.get_colors(), strict=True)
    ]
    return as_seen([(text.get_text(), text.get_position()) for text in ax.texts], lines)


def in_svg(html):
    svg = ElementTree.fromstring(html[html.index("<svg") : html.index("</svg>") + 6])
    texts = [(t.text, (float(t.get("x")), float(t.get("y")))) for t in svg.iter("text")]
    lines = []
    for line in svg.iter("polyline"):
        points = [tuple(map(float, point.split(","))) for point in line.get("points").split()]
        if kind := KINDS.get(line.get("stroke").removeprefix("var(--sms-").removesuffix(")")):
            lines.append((points[0], points[-1], kind))
    return as_seen(texts, lines)


@settings(max_examples=30)
@given(specs(answers=True))
def test_the_graph_the_figure_and_the_svg_have_a_line_for_each_pair(spec):
    inst, matching = spec.instance, max(spec.matchings, key=len)
    expected = by_definition(spec, matching)
    assert sorted(sms.matching_graph(inst, matching).edges(data="kind")) == expected
    assert in_figure(sms.draw_matching(inst, matching)) == expected
    assert in_svg(sms.Pairing(inst, matching).html) == expected


def test_the_candidates_have_their_pairs_in_the_figure_and_on_the_page():
    possible = sorted((*pair, "possible") for leaf in TREE.leaves for pair in leaf.pairs)
    assert [line for line in in_figure(DRAWN["candidates"]()) if "possible" in line] == possible
    assert ("t1", "c1", "possible") in in_svg(sms.Candidates(FIGURE_7).html)


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        ("matching", sms.matching_graph(FIGURE_7, TREE.best.matching)),
        ("tree", sms.tree_graph(TREE)),
        ("lattice", sms.lattice_graph(FIGURE_1)),
    ],
)
def test_networkx_draws_the_figure_from_the_public_graph(name, graph, monkeypatch):
    given, draw_edges = [], nx.draw_networkx_edges

    def spy(drawn, *args, **options):
        given.append(drawn)
        return draw_edges(drawn, *args, **options)

    monkeypatch.setattr(nx, "draw_networkx_edges", spy)
    DRAWN[name]()
    (drawn,) = given
    assert list(drawn.edges(data=True)) == list(graph.edges(data=True))
    for key in ("label", "pos"):
        assert dict(drawn.nodes(data=key)) == dict(graph.nodes(data=key))

    ax = Figure().add_subplot()
    nx.draw(graph, dict(graph.nodes(data="pos")), labels=dict(graph.nodes(data="label")), ax=ax)
    assert len({text.get_position() for text in ax.texts}) == len(graph)


@settings(max_examples=40)
@given(specs(answers=True))
def test_the_tree_graph_has_every_leaf_under_its_forks(spec):
    tree = sms.search(spec.instance)
    graph = sms.tree_graph(tree)
    assert nx.is_arborescence(graph)
    assert len(graph) == tree.forks + len(tree.leaves)
    leaves = [graph.nodes[node] for node in graph if not graph.out_degree(node)]
    assert [leaf["matching"] for leaf in leaves] == [leaf.matching for leaf in tree.leaves]
    assert all(leaf["pairs"] == spec.blocking(dict(leaf["matching"])) for leaf in leaves)
    for upper, lower, label in graph.edges(data="label"):
        assert label and graph.nodes[upper]["pos"][1] > graph.nodes[lower]["pos"][1]


def test_the_graph_of_a_cut_off_tree_says_where():
    tree = sms.search(sms.random_instance(10, 10, 0), budget=300)
    kinds = [kind for _, kind in sms.tree_graph(tree).nodes(data="kind")]
    assert (kinds.count("leaf"), "unexplored" in kinds) == (len(tree.leaves), True)
    assert "folded" in dict(sms.tree_graph(tree, columns=4).nodes(data="kind")).values()


def test_a_name_on_both_sides_is_two_nodes():
    graph = sms.matching_graph(sms.parse("1: 1\n\n1: 1"), {"1": "1"})
    assert list(graph.edges) == [(("tasks", "1"), ("contractors", "1"))]


@pytest.mark.parametrize("name", DRAWN)
def test_a_drawing_shrinks_as_a_whole_to_fit_the_axes_that_it_is_given(name):
    own = DRAWN[name]()
    figure = Figure(figsize=(4, 2), layout="constrained")
    left, right = figure.subplots(1, 2)
    assert DRAWN[name](ax=right) is figure
    assert not left.texts

    def widths(ax):
        ax.figure.savefig(BytesIO(), dpi=ax.figure.dpi)
        return [text.get_fontsize() * ax.figure.dpi / ax.bbox.width for text in ax.texts]

    assert widths(right) == pytest.approx(widths(own.axes[0]), rel=0.01)
    with pytest.raises(sms.InputError, match="one of them"):
        DRAWN[name](ax=figure.axes)


def test_the_charts_go_on_given_axes():
    trials = sms.run_experiment([4, 5], [0.2, 0.5], trials=2, jobs=1)
    asked = sms.experiments.run_question_experiment(n=3, unknown=2, questions=1, trials=2)
    figure = Figure()
    axes = figure.subplots(1, 4)
    assert figure is sms.experiments.draw_figure_8(trials, ax=axes[0])
    assert figure is sms.experiments.draw_figure_9(trials, 5, ax=axes[1])
    assert figure is sms.experiments.draw_question_experiment(asked, ax=axes[2])
    assert figure is sms.summarise(sms.solve(FIGURE_7)).chart(ax=axes[3])
    assert [bool(ax.get_legend()) for ax in axes] == [True, True, True, False]
    assert all(ax.has_data() for ax in axes)


def test_the_table_of_letter_widths_is_the_fonts():
    stored, measured = json.loads(measure_letters.FILE.read_text()), measure_letters.measure()
    assert stored["32"] == measured["32"]
