"""``solve`` against exhaustive search."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sms_teach as sms
from tests.strategies import specs

OBJECTIVES = ["strong", "super", "expected", "probability"]
AMONG = ["weakly_stable", "all"]


def brute_cost(spec, matching, objective):
    if objective == "expected":
        return spec.expected(matching)
    return len(spec.blocking(matching, objective))


@pytest.mark.parametrize("objective", OBJECTIVES[:3])
@pytest.mark.parametrize("among", AMONG)
@given(spec=specs(answers=True, worlds=24) | specs(worlds=48) | specs(thesis=True, worlds=48))
def test_the_optimum_is_that_of_brute_force_and_places_the_most(spec, objective, among):
    pool = spec.matchings if among == "all" else spec.weakly_stable
    least = min((brute_cost(spec, matching, objective), -len(matching)) for matching in pool)
    best = sms.solve(spec.instance, objective, among)
    assert dict(best.matching) in pool
    assert (brute_cost(spec, best.matching, objective), -len(best.matching)) == least
    assert best.optimal
    assert ("leaves out" in best.summary) == larger_exists(spec, best)
    assert "not settled" not in best.summary
    assert best.cost == best.lower_bound == least[0]
    assert (
        type(best.cost) is type(best.lower_bound) is (Fraction if objective == "expected" else int)
    )


def larger_exists(spec, best):
    return max(map(len, spec.weakly_stable)) > len(best.matching)


@given(spec=specs(worlds=24) | specs(thesis=True, worlds=24), among=st.sampled_from(AMONG))
@settings(max_examples=60)
def test_the_likeliest_is_that_of_brute_force(spec, among):
    most = max((spec.probability(matching), len(matching)) for matching in spec.weakly_stable)
    best = sms.solve(spec.instance, "probability", among)
    assert (spec.probability(best.matching), len(best.matching)) == most
    assert best.cost == best.lower_bound == 1 - most[0]
    assert ("leaves out" in best.summary) == larger_exists(spec, best)


@given(spec=specs(signs="<"), objective=st.sampled_from(OBJECTIVES), among=st.sampled_from(AMONG))
def test_when_all_is_known_it_is_the_task_optimal_matching(spec, objective, among):
    (truth,) = spec.completions()
    assert sms.solve(spec.instance, objective, among).matching == spec.task_optimal(truth)


@given(spec=specs(worlds=48))
def test_the_textbook_model_has_the_optimum_of_brute_force(spec):
    best = sms.experiments.textbook_model(spec.instance).solve()
    assert dict(best.matching) in spec.weakly_stable
    assert best.cost == best.lower_bound == min(len(spec.blocking(m)) for m in spec.weakly_stable)


@given(spec=specs(worlds=48))
@settings(max_examples=40)
def test_the_written_rows_allow_the_weakly_stable_matchings_and_count_their_pairs(spec):
    text = str(sms.experiments.textbook_model(spec.instance))
    rows = [re.findall(r"(.)\[(.*?),(.*?)]", row) for row in text.splitlines() if "≥" in row]
    for matching in spec.matchings:
        broken = [r for r in rows if not any(v == "x" and matching.get(t) == c for v, t, c in r)]
        allowed = all(row[0][0] == "b" for row in broken)
        assert allowed == (matching in spec.weakly_stable)
        if allowed:
            assert {row[0][1:] for row in broken} == set(spec.blocking(matching))


LEAVES_OUT = """
[tasks]
t1: c1 < c2 < nobody
t2: c2 < c3 < nobody
t3: c1 < nobody
[contractors]
c1: ?
c2: ?
c3: ?
"""


@pytest.mark.parametrize(
    ("instance", "options", "summary"),
    [
        (sms.examples.search_misses(), {}, "this matching has 0 strong blocking pairs."),
        (
            sms.examples.figure_7(),
            {"objective": "probability"},
            "this matching is stable with probability 1/2, and no weakly stable matching is "
            "likelier.",
        ),
        (
            sms.parse(LEAVES_OUT),
            {},
            "this matching has 1 strong blocking pair, and no weakly stable matching has fewer. "
            "It leaves out task t3 and contractor c3, whom a larger weakly stable matching would "
            "place.",
        ),
    ],
)
def test_the_summary(instance, options, summary):
    assert repr(sms.solve(instance, **options)) == f"<Solution: Proved optimal: {summary}>"


def test_a_probability_too_small_for_a_float_is_still_told():
    solution = sms.solve(sms.examples.figure_7(), "probability")
    cost = 1 - Fraction(1, 3 * 10**400)
    assert "about 3.333e-401" in replace(solution, cost=cost, lower_bound=cost).summary


def test_names_stay_text_in_html():
    instance = sms.Instance.from_dict({"<b>": ["<i>"]}, {"<i>": None})
    for value in (sms.solve(instance), sms.experiments.textbook_model(instance)):
        assert "&lt;b&gt;" in value._repr_html_()
        assert "<b>" not in value._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"objective": "weak"}, "objective='weak' is not allowed. Use 'strong' or 'super'"),
        ({"among": "stable"}, "Use 'weakly_stable' or 'all'"),
        ({"time_limit": -1}, "Use seconds"),
        ({"time_limit": float("nan")}, "Use seconds"),
        ({"time_limit": "30"}, "Use seconds"),
        ({"time_limit": None}, "Use seconds"),
        ({"instance": sms.examples.figure_7}, "Call it"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(sms.InputError, match=re.escape(message)):
        sms.solve(**{"instance": sms.examples.figure_7(), **options})


@pytest.mark.parametrize("time_limit", [float("inf"), 10**400, Fraction(61, 2)])
def test_any_real_time_limit_is_taken(time_limit):
    assert sms.solve(sms.random_instance(12, 4, seed=0), time_limit=time_limit).optimal


def test_the_textbook_model_names_its_limits():
    model = sms.experiments.textbook_model
    with pytest.raises(sms.InputError, match="no learnt answers"):
        model(sms.examples.figure_7().with_answer("c1", "t1", "t2"))
    with pytest.raises(sms.InputError, match="limit is 40,000"):
        model(sms.random_instance(201, seed=0))
    with pytest.raises(sms.BudgetExceeded, match="no matching within time_limit=0"):
        model(sms.examples.figure_7()).solve(0)
    assert "the limit is 36 possible couples" in str(model(sms.random_instance(7, seed=0)))
