"""Figures 5 and 6, and the experiment on questions with its chart."""

from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

import sms_teach as sms
from sms_teach.algorithms.questions.advisor import Advisor
from sms_teach.algorithms.questions.interview import interview
from sms_teach.algorithms.questions.ranking import best_ask, fork_ask
from sms_teach.algorithms.stable.worlds import Worlds
from sms_teach.draw.canvas.scene import Box, Line
from sms_teach.draw.canvas.svg import to_svg
from sms_teach.draw.diagrams.completions import completions_scene
from sms_teach.draw.diagrams.worlds import OPTIMAL, STABLE, worlds_scene
from sms_teach.experiments import draw_question_experiment, run_question_experiment
from sms_teach.model.matching import matching_of
from tests.algorithms.test_probability import as_instance
from tests.brute import frozen
from tests.strategies import specs

LONG = sms.Instance.from_dict(
    {"<b>$x$ & y</b>": None, "佐藤さんの仕事": ["W" * 120, "c"], "t": ["c", "W" * 120]},
    {"W" * 120: None, "c": ["t", "佐藤さんの仕事", "<b>$x$ & y</b>"]},
)


def arrows(scene, stroke):
    return [s for s in scene.shapes if isinstance(s, Line) and s.arrow and s.stroke == stroke]


@settings(max_examples=60)
@given(specs(worlds=24) | specs(answers=True, worlds=24))
def test_figure_6_has_an_arrow_for_each_stable_matching(spec):
    worlds, stable, optimal = Worlds(spec.instance), set(), set()
    for truth in spec.completions():
        world = as_instance(spec, truth)
        stable |= {(world, frozen(m)) for m in spec.matchings if not spec.blocking_under(truth, m)}
        optimal.add((world, frozen(spec.task_optimal(truth))))
    for found, expected in ((worlds.stable, stable), (worlds.optimal, optimal)):
        assert expected == {
            (world, frozen(matching_of(world, partners)))
            for world, own in zip(worlds.shown, found, strict=True)
            for partners in own
        }
    scene = worlds_scene(worlds)
    assert len(arrows(scene, OPTIMAL)) == len(optimal)
    assert len(arrows(scene, STABLE)) == len(stable - optimal)


def test_figure_6_of_figure_7():
    words = sms.draw_worlds(sms.examples.figure_7()).description
    assert "Under c1: t3 < t2 < t1: A and C." in words
    assert "A: t1–c2, t2–c1, t3–c3; stable under 3 of 6; expected blocking pairs: 1/2." in words


def test_figure_5_boxes_those_who_block():
    scene = completions_scene(Worlds(sms.examples.figure_7()), (0, 2, 1))
    boxed = [shape.lines[0] for shape in scene.shapes if isinstance(shape, Box)]
    assert sorted(boxed) == ["t2"] * 3 + ["t3"] * 3
    assert "c1: t3 < t2 < t1: (t2, c1) and (t3, c1) block." in scene.description


@pytest.mark.parametrize(
    "inst", [LONG, sms.examples.figure_1(), sms.examples.figure_3(), sms.random_instance(7, 2, 0)]
)
def test_boxes_stay_apart_and_inside_and_names_stay_text(inst):
    worlds = Worlds(inst, most=12)
    for scene in (worlds_scene(worlds), completions_scene(worlds, worlds.matchings[-1])):
        boxes = [shape for shape in scene.shapes if isinstance(shape, Box)]
        for a in boxes:
            assert a.width / 2 - 1 <= a.x <= scene.width - a.width / 2 + 1
            assert a.height / 2 - 1 <= a.y <= scene.height - a.height / 2 + 1
        for a, b in combinations(boxes, 2):
            assert (
                2 * abs(a.x - b.x) >= a.width + b.width or 2 * abs(a.y - b.y) >= a.height + b.height
            )
        assert not list(ElementTree.fromstring(to_svg(scene)).iter("b"))


def test_a_sample_says_that_it_is_one():
    inst = sms.examples.fewest_is_not_likeliest()
    words = sms.draw_completions(inst, sms.search(inst).best.matching, most=4).description
    assert words.startswith("4 of 207,360,000 completions, drawn at random.")
    assert words.endswith("The mean over all completions is 5/2.")
    assert sms.draw_worlds(inst, most=4).description == sms.draw_worlds(inst, most=4).description


def test_the_figures_name_their_limits():
    with pytest.raises(sms.InputError, match="up to 12 a side, and this has 13"):
        sms.draw_completions(sms.random_instance(13, 1, 0))
    everyone = dict.fromkeys(range(6), sms.Tie(*range(6)))
    with pytest.raises(sms.InputError, match="more than 120 stable matchings"):
        sms.draw_worlds(sms.Instance.from_dict(everyone, everyone))


@settings(max_examples=60)
@given(specs(worlds=60) | specs(answers=True, worlds=60))
def test_an_interview_hears_the_truth_and_ends_on_a_stable_matching(spec):
    truth = sms.random_completion(spec.instance, seed=0)
    for policy in (best_ask, lambda advisor: fork_ask(advisor.instance)):
        now = Advisor(spec.instance)
        for turn in interview(now, truth, policy):
            assert truth in set(sms.completions(turn.advisor.instance))
            if policy is best_ask:
                assert turn.worth == sms.best_questions(now.instance)[0].expected_after
            now = turn.advisor
        assert sms.stability_probability(now.instance, matching_of(truth, now.best)) == 1


@pytest.fixture(scope="module")
def frame():
    return run_question_experiment(n=4, unknown=2, questions=12, trials=25, seed=3)


def test_the_experiment_starts_level_and_ends_at_nothing(frame):
    table = frame.pivot(index=["questions", "trial"], columns="policy", values="expected_pairs")
    assert (table.loc[0].nunique(axis=1) == 1).all()
    assert not frame[frame.questions == 12][["expected_pairs", "true_pairs"]].any(axis=None)
    assert table.loc[2].random.mean() > 1.5 * table.loc[2].advisor.mean() > 0
    again = run_question_experiment(n=4, unknown=2, questions=12, trials=3, seed=3)
    assert again.equals(frame[frame.trial < 3])


@pytest.mark.parametrize("pairs", ["expected", "true"])
def test_the_chart_draws_the_means(frame, pairs):
    bars = draw_question_experiment(frame, pairs).axes[0].containers
    for drawn, policy in zip(bars, ("random", "forks", "advisor"), strict=True):
        means = frame[frame.policy == policy].groupby("questions")[f"{pairs}_pairs"].mean()
        assert list(drawn.lines[0].get_ydata()) == list(means)


def test_the_experiment_refuses_bad_input(frame):
    with pytest.raises(sms.InputError, match="unknown=7 is not allowed"):
        run_question_experiment(n=6, unknown=7)
    with pytest.raises(sms.BudgetExceeded, match="budget of 50 steps"):
        run_question_experiment(budget=50)
    with pytest.raises(sms.InputError, match="from run_question_experiment"):
        draw_question_experiment(frame[["n", "k"]])
    with pytest.raises(sms.InputError, match="mixes several"):
        draw_question_experiment(frame.assign(n=frame.trial))
