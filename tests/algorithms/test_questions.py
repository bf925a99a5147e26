"""The values of questions and inspections, against the definitions."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sms_teach as sms
from sms_teach.algorithms.questions.advisor import Advisor
from sms_teach.model.matching import matching_of
from tests.brute import Wish
from tests.strategies import specs

any_spec = (
    specs(worlds=50)
    | specs(answers=True, worlds=50)
    | specs(thesis=True, worlds=50)
    | specs(most=3, signs="~<", short=False, answers=True, worlds=80)
)


def least(spec):
    return min(map(spec.expected, spec.weakly_stable))


def told(spec, side, agent, answers):
    wishes = getattr(spec, side)
    wish = Wish(wishes[agent].groups, [*wishes[agent].answers, *answers])
    return replace(spec, **{side: wishes | {agent: wish}})


def value(spec, side, agent, names):
    """The least expected pairs once the agent has ranked the names, averaged over its truths."""
    wish, alike = getattr(spec, side)[agent], defaultdict(int)
    for order in wish.orders:
        alike[tuple(p for p in permutations(names, 2) if wish.prefers(order, *p))] += 1
    total = sum(count * least(told(spec, side, agent, said)) for said, count in alike.items())
    return total / len(wish.orders)


def askable(spec):
    return [
        (side, agent, (a, b))
        for side in ("tasks", "contractors")
        for agent, wish in getattr(spec, side).items()
        for a, b in combinations(sorted(wish.names), 2)
        if not (wish.tied(a, b) or wish.surely(a, b) or wish.surely(b, a))
    ]


@given(any_spec)
def test_every_question_has_its_exact_value(spec):
    found = sms.best_questions(spec.instance)
    assert found.complete
    assert found.expected_now == least(spec)
    assert sorted((q.side, q.agent, q.options, q.expected_after) for q in found) == sorted(
        (*ask, value(spec, *ask)) for ask in askable(spec)
    )
    assert [q.expected_after for q in found] == sorted(q.expected_after for q in found)


@settings(max_examples=100)
@given(any_spec.filter(askable), st.data())
def test_every_inspection_has_its_exact_value(spec, data):
    side, agent, _ = data.draw(st.sampled_from(askable(spec)))
    names = sorted(getattr(spec, side)[agent].names)
    m = data.draw(st.sampled_from(range(len(names), 1, -1)))
    found = sms.best_inspections(spec.instance, agent, m, side)
    assert {q.options: q.expected_after for q in found} == {
        some: value(spec, side, agent, some) for some in combinations(names, m)
    }


@settings(max_examples=60)
@given(any_spec.filter(askable), st.data())
def test_an_advisor_follows_several_answers(spec, data):
    advisor = Advisor(spec.instance)
    while asks := askable(spec):
        side, agent, names = data.draw(st.sampled_from(asks))
        indices = [int(name[1:]) - 1 for name in (agent, *names)]
        assert advisor.value((side, indices[0]), indices[1:]) == value(spec, side, agent, names)
        spec = told(spec, side, agent, [data.draw(st.permutations(names))])
        advisor = advisor.after(spec.instance)
        best = dict(matching_of(spec.instance, advisor.best))
        assert best in spec.weakly_stable
        assert advisor.expected == spec.expected(best) == least(spec)


def test_figure_7():
    found = sms.best_questions(sms.examples.figure_7())
    assert found.expected_now == Fraction(1, 2)
    assert [(q.agent, q.side, q.options, q.expected_after) for q in found] == [
        ("c1", "contractors", ("t1", "t2"), Fraction(1, 6)),
        ("c1", "contractors", ("t1", "t3"), Fraction(1, 3)),
        ("c1", "contractors", ("t2", "t3"), Fraction(1, 3)),
    ]
    assert "t1 or t2?" in found._repr_html_()


def test_a_ranking_is_exact_unless_it_says_otherwise():
    inst = sms.random_instance(5, unknown=3, seed=2)
    whole = sms.best_questions(inst)
    cuts = [sms.best_questions(inst, budget=2**power) for power in range(20)]
    assert any(0 < len(cut) < len(whole) for cut in cuts)
    assert (cuts[0].expected_now, cuts[-1]) == (None, whole)
    exact = {(q.agent, q.options): q.expected_after for q in whole}
    assert any(cut.estimated for cut in cuts)
    for cut in cuts:
        if cut.estimated:
            assert not cut.complete
            assert all(q.estimated and q.expected_after >= exact[q.agent, q.options] for q in cut)
            assert "at most" in repr(cut)
        else:
            assert set(cut) <= set(whole)
            assert cut.complete == (len(cut) == len(whole)) == ("Cut off" not in repr(cut))
    with pytest.raises(IndexError, match=r"Cut off.*Raise budget="):
        cuts[0][0]


@settings(max_examples=60)
@given(any_spec, st.sampled_from([1, 400]))
def test_an_estimate_is_never_too_low(spec, kept):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("sms_teach.algorithms.questions.advisor.LISTING_SHARE", 10**9)
        patch.setattr("sms_teach.algorithms.questions.shortlist.KEPT", kept)
        found = sms.best_questions(spec.instance)
    assert found.estimated
    assert found.expected_now >= least(spec)
    assert len(found) == len(askable(spec))
    assert all(q.expected_after >= value(spec, q.side, q.agent, q.options) for q in found)


def test_eight_newcomers_get_a_ranking_that_is_labelled_and_right():
    inst = sms.random_instance(8, 8, 0)
    found = sms.best_questions(inst)
    assert (len(found), found.estimated) == (8 * 28, True)
    assert "Estimated" in repr(found) and "estimated" in found._repr_html_()
    assert found.expected_now == sms.solve(inst, "expected").cost
    agent, (a, b) = found[0].agent, found[0].options
    after = [
        sms.solve(inst.with_answer(agent, *pair), "expected").cost for pair in ((a, b), (b, a))
    ]
    assert found[0].expected_after == sum(after) / 2


def test_nothing_to_ask():
    found = sms.best_questions(sms.examples.figure_2())
    assert (list(found), found.complete) == ([], True)
    assert "nothing to ask" in found._repr_html_()


def test_names_stay_text():
    inst = sms.Instance.from_dict({"<b>": ["<i>"], "&": ["<i>"]}, {"<i>": None})
    html = sms.best_questions(inst)._repr_html_()
    assert "&lt;b&gt; or &amp;?" in html
    assert "<i>" not in html


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("c1", 1), "m=1 is not allowed.*from 2 to 3"),
        (("c1", 4), "m=4 is not allowed"),
        (("t1", 2), 't1 is one of the tasks. Pass side="tasks"'),
        (("c9", 2), "c9 is not one of the contractors"),
        (("c1", 2, "left"), "side='left' is not allowed"),
    ],
)
def test_bad_inspections(arguments, words):
    with pytest.raises(sms.InputError, match=words):
        sms.best_inspections(sms.examples.figure_7(), *arguments)
