from itertools import pairwise

import pytest
from PIL import Image

import sms_teach as sms
from sms_teach.algorithms.search.events import Done
from sms_teach.classroom.slides import plan, slide_scenes
from sms_teach.cli import main
from sms_teach.draw.canvas.scene import Box
from sms_teach.draw.diagrams.tree import ON_PATH
from tests.classroom.layout import faults, words

LONG = """
[students]
Alexandra Montgomery-Smith: Deep sea robotics < $x$
"<b>": Deep sea robotics < $x$
[projects]
Deep sea robotics: unknown
$x$: unknown
"""


def slides(inst, path=None, delay=False):
    return list(slide_scenes(*plan(inst, path, delay, budget=300)))


def marked(slide):
    (box,) = (
        shape
        for shape in slide.shapes
        if isinstance(shape, Box) and shape.current and shape.edge.colour == ON_PATH.colour
    )
    return box.lines[0]


def test_the_tour_of_figure_7():
    shown = slides(sms.examples.figure_7())
    ends = [marked(slide) for slide in shown if "No proposals are left" in words(slide)]
    assert ends == ["A", "B", "C"]
    backs = [marked(slide) for slide in shown if "Go back" in words(slide)]
    assert backs == ["c1: t2 or t1?", "c1: t1 or t3?"]
    assert "The best leaf is A (1 possible pair). It is an optimum." in words(shown[-1])
    assert "pair" not in words(shown[0]) and "★ A 1 possible pair" in words(shown[-1])
    assert not any("★" in words(slide) for slide in shown[:-2])
    places = [
        {(s.x, s.y) for s in one.shapes if isinstance(s, Box) and s.lines != ("?",)}
        for one in shown
    ]
    assert all(earlier <= later for earlier, later in pairwise(places))


def test_slides_can_show_the_answers_from_the_start():
    tree, steps = plan(sms.examples.figure_7(), None, False, 300)
    assert "★ A 1 possible pair" in words(next(slide_scenes(tree, steps, hide_answers=False)))


def test_a_tour_claims_no_optimum_that_is_not_proved():
    assert "not proved" in words(slides(sms.examples.search_misses())[-1])


@pytest.mark.parametrize("delay", [False, True])
def test_each_path_ends_in_its_leaf(delay):
    inst = sms.examples.figure_10_lie()
    leaves = sms.search(inst, delay=delay).leaves
    for leaf in leaves:
        assert plan(inst, leaf.path, delay, 300)[1][-1].frame.event == Done(leaf.partners)
    events = [step.frame.event for step in plan(inst, None, delay, 300)[1][:-1]]
    assert [e.partners for e in events if isinstance(e, Done)] == [one.partners for one in leaves]


@pytest.mark.parametrize(
    ("inst", "path"),
    [
        (sms.examples.figure_1(), None),
        (sms.examples.figure_10(), (1,)),
        (sms.parse(LONG), None),
        (sms.random_instance(6, 3, seed=1), (1, 0)),
        (sms.random_instance(12, 6, seed=1), (1, 1, 1, 1, 1)),
    ],
)
def test_nothing_overlaps_or_is_tiny(inst, path):
    assert [fault for slide in slides(inst, path)[-6:] for fault in faults(slide, 11)] == []


def test_the_files(tmp_path):
    (tmp_path / "mine.txt").write_text(LONG)
    stepper = sms.Stepper(sms.parse(LONG))
    count = len(slides(stepper.instance, stepper.path))
    assert main(["slides", str(tmp_path / "mine.txt"), str(tmp_path / "a.PDF"), "--path"]) == 0
    assert (tmp_path / "a.PDF").read_bytes().count(b"MediaBox [ 0 0 720 405 ]") == count
    with Image.open(
        sms.save_slides(stepper.instance, tmp_path / "a.gif", path=stepper.path)
    ) as gif:
        assert (gif.n_frames, gif.width, gif.info["loop"]) == (count, 960, 0)
        assert gif.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_refusals(tmp_path):
    with pytest.raises(sms.BudgetExceeded, match="Choose one branch"):
        sms.save_slides(sms.random_instance(12, 12, seed=0), tmp_path / "a.pdf")
    with pytest.raises(sms.InputError, match="up to 20 a side"):
        sms.save_slides(sms.random_instance(21, seed=0), tmp_path / "a.pdf")
    with pytest.raises(sms.InputError, match="not a list of options"):
        sms.save_slides(sms.examples.figure_7(), tmp_path / "a.pdf", path="10")
    assert list(tmp_path.iterdir()) == []


def test_the_contractors_can_propose_on_slides(tmp_path):
    made = [tmp_path / f"{side}.pdf" for side in ("tasks", "contractors")]
    for file in made:
        assert main(["slides", "figure_1", str(file), "--proposing", file.stem]) == 0
    assert made[0].read_bytes() != made[1].read_bytes()
    _, steps = plan(sms.examples.figure_1(), None, False, 100, "contractors")
    assert steps[1].words.startswith("w1 proposes to")
