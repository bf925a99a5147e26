"""The Lab's optimum where there is no solver."""

import pytest
from hypothesis import given, settings

import sms_teach as sms
from sms_teach.algorithms.search.objective import usual_objective
from sms_teach.widgets.lab import optimum
from sms_teach.widgets.lab.enumerating import Enumeration
from tests.strategies import random_places, specs
from tests.widgets.test_lab import Page, do


@pytest.fixture(autouse=True)
def no_solver(monkeypatch):
    monkeypatch.setattr(optimum, "has_solver", lambda: False)


def agrees_with_the_solver(instance):
    finder = Enumeration(instance)
    while not finder.outcome.done():
        finder.start()
    ours = finder.outcome.result()
    best = sms.solve(instance, usual_objective(instance), progress=False)
    return (ours.cost, len(ours.matching), ours.optimal) == (best.cost, len(best.matching), True)


def settled(lab):
    while ["stop"] in Page(lab).actions:
        do(lab, "poll")
    return Page(lab).text


@settings(max_examples=40)
@given(specs(answers=True))
def test_it_agrees_with_the_solver(spec):
    assert agrees_with_the_solver(spec.instance)


def test_it_agrees_with_places_and_supervisors_and_at_six_a_side():
    assert all(agrees_with_the_solver(random_places(seed, True).instance) for seed in range(20))
    names = list("abcdef"), list("uvwxyz")
    assert agrees_with_the_solver(sms.Instance.from_dict(*map(dict.fromkeys, names)))


def test_a_small_instance_gets_the_optimum_that_the_tree_misses():
    text = settled(sms.Candidates(sms.examples.search_misses()))
    assert "No leaf reaches the optimum" in text and "trying every weakly stable matching" in text


@pytest.mark.parametrize("size", [10, 20])
def test_a_large_instance_says_that_nothing_is_proved(size):
    text = settled(
        sms.Candidates(
            sms.random_instance(size, unknown=size, seed=1).with_answer("c1", "t1", "t2")
        )
    )
    assert "not proved optimal" in text and "notebook" in text
    assert "★" not in text and "Solving" not in text


def test_stop_and_supervisors_claim_nothing():
    lab = sms.Candidates(sms.random_instance(10, unknown=10, seed=1).with_answer("c1", "t1", "t2"))
    do(lab, "stop")
    do(lab, "poll")
    assert "not proved optimal" in Page(lab).text and ["stop"] not in Page(lab).actions
    assert "is not known" in settled(sms.Lab(sms.examples.invented_department()))
