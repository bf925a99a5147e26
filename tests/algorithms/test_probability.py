"""Completions and the probability of being stable, against the definitions."""

from collections import Counter
from fractions import Fraction
from itertools import islice
from math import factorial, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import chisquare

import sms_teach as sms
from sms_teach.model.completions import list_orders
from tests.brute import Spec, Wish, frozen
from tests.strategies import specs

doubtful = specs(most=3, signs="~", short=False, answers=True, worlds=600)
any_spec = specs() | specs(answers=True) | specs(thesis=True) | doubtful


def blank(n):
    """Nobody on either side knows anything."""
    return sms.Instance.from_dict(dict.fromkeys(range(n)), dict.fromkeys(range(n)))


def as_instance(spec, truth):
    """A completion of the brute force, with its ties put back."""

    def filled(wish, order):
        ties = {name: names for names, tied in wish.groups if tied for name in names}
        return Wish([(group, True) for group in dict.fromkeys(ties.get(n, (n,)) for n in order)])

    sides = zip((spec.tasks, spec.contractors), truth, strict=True)
    return Spec(*({a: filled(w, o[a]) for a, w in side.items()} for side, o in sides)).instance


@settings(max_examples=80)
@given(any_spec)
def test_each_completion_is_counted_and_listed_once(spec):
    listed = Counter(sms.completions(spec.instance))
    assert listed == Counter({as_instance(spec, truth) for truth in spec.completions()})
    assert sms.count_completions(spec.instance) == len(listed)
    assert sms.random_completion(spec.instance, seed=1) in listed
    orders = [list(list_orders(prefs)) for prefs in spec.instance.all_lists]
    assert prod(len(set(own)) for own in orders) == prod(map(len, orders)) == len(listed)


@pytest.mark.parametrize("answers", ["", "; a < b", "; a < b; a < c; d < c", "; a < b; c < d"])
def test_completions_are_drawn_uniformly(answers):
    inst = sms.parse(f"a: x\nb: x\nc: x\nd: x\n\nx: unknown{answers}")
    drawn = Counter(sms.random_completion(inst, seed) for seed in range(1200))
    assert drawn.keys() == set(sms.completions(inst))
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_completions_are_lazy_and_never_end_early_in_silence():
    inst = sms.random_instance(30, unknown=30, seed=0)
    assert sms.count_completions(inst) == factorial(30) ** 30
    assert len(set(islice(sms.completions(inst), 3))) == 3
    assert sms.random_completion(inst, 4) == sms.random_completion(inst, 4)
    assert sms.random_completion(inst, 4) != sms.random_completion(inst, 5)
    assert len(list(sms.completions(sms.examples.figure_7(), budget=6))) == 6
    with pytest.raises(sms.BudgetExceeded, match=r"budget of 5.*random_completion"):
        list(sms.completions(sms.examples.figure_7(), budget=5))


def test_counting_orders_has_a_budget():
    inst = blank(12)
    for low in range(6):
        for high in (6 + low, 6 + (low + 1) % 6):
            inst = inst.with_answer("0", str(low), str(high))
    with pytest.raises(sms.BudgetExceeded, match="budget of 10 steps"):
        sms.count_completions(inst, budget=10)
    # A crown of 12 has 6 × 353,792 orders: 6 tops to end on, times the zigzags of 11.
    assert sms.count_completions(inst) == 6 * 353_792 * factorial(12) ** 23


def test_a_contradiction_names_its_chain():
    inst = sms.examples.figure_7().with_answer("c1", "t1", "t2").with_answer("c1", "t2", "t3")
    with pytest.raises(sms.InputError, match=r"c1: The answer t3 < t1 .* known: t1 < t2 < t3"):
        inst.with_answer("c1", "t3", "t1")
    assert inst.with_answer("c1", "t1", "t3") == inst


@given(any_spec, st.data())
def test_the_probability_is_the_share_of_completions_with_no_blocking_pair(spec, data):
    for among in (spec.matchings, spec.weakly_stable):
        matching = data.draw(st.sampled_from(among))
        assert sms.stability_probability(spec.instance, matching) == spec.probability(matching)


@given(specs(signs="<~~", thesis=False), st.data())
def test_section_3_2_expected_pairs_are_half_the_strong_ones(spec, data):
    known = Spec({t: Wish([((c,), False) for c in w.names]) for t, w in spec.tasks.items()},
                 spec.contractors)  # fmt: skip
    matching = data.draw(st.sampled_from(list(sms.weakly_stable_matchings(known.instance))))
    strong = sms.blocking_pairs(known.instance, matching)
    assert known.expected(matching) == Fraction(len(strong), 2)
    rivals = Counter(contractor for _, contractor in strong).values()
    assert known.probability(matching) == Fraction(1, prod(1 + count for count in rivals))


@settings(max_examples=80)
@given(any_spec)
def test_section_3_3_weakly_stable_means_stable_under_some_completion(spec):
    worlds = sms.completions(spec.instance)
    somewhere = {frozen(m) for world in worlds for m in sms.weakly_stable_matchings(world)}
    assert somewhere == set(map(frozen, spec.weakly_stable))


@settings(max_examples=80)
@given(specs(thesis=True))
def test_section_3_3_some_task_optimal_matching_is_an_optimum(spec):
    candidates = [sms.gale_shapley(world) for world in sms.completions(spec.instance)]
    fewest = min(len(spec.blocking(matching)) for matching in spec.weakly_stable)
    assert min(len(spec.blocking(dict(matching))) for matching in candidates) == fewest


def test_past_its_budget_the_probability_points_to_the_estimate():
    diagonal = {i: i for i in range(8)}
    with pytest.raises(sms.BudgetExceeded, match=r"budget of 5,000 steps.*sms.estimate_stability"):
        sms.stability_probability(blank(8), diagonal, budget=5000)
    estimate = sms.estimate_stability(blank(8), diagonal, samples=100)
    assert estimate.value == estimate.low == 0
    assert estimate.high == pytest.approx(1 - 0.025 ** (1 / 100))


def test_a_long_chain_of_remote_pairs_is_exact():
    n = 60
    tasks = {i: [[i, i + 1]] if i + 1 < n else [i] for i in range(n)}
    contractors = {i: [[i - 1, i]] if i else [i] for i in range(n)}
    inst = sms.Instance.from_dict(tasks, contractors, unlisted="unacceptable")
    assert sms.stability_probability(inst, {i: i for i in range(n)}) == Fraction(3, 4) ** (n - 1)


@settings(max_examples=40)
@given(doubtful | specs(answers=True), st.data())
def test_the_estimate_is_near_the_truth(spec, data):
    matching = data.draw(st.sampled_from(spec.weakly_stable))
    found = sms.estimate_stability(spec.instance, matching, samples=500)
    assert found.low <= found.value <= found.high
    assert abs(found.value - spec.probability(matching)) <= found.high - found.low + 1e-12


def test_the_interval_covers_the_truth_and_a_seed_repeats():
    inst = sms.parse("a: ?\nb: ?\nc: x < y < z\n\nx: ?\ny: ?; a < c\nz: ?")
    matching = {"a": "x", "b": "y", "c": "z"}
    exact = sms.stability_probability(inst, matching)
    found = [sms.estimate_stability(inst, matching, samples=60, seed=s) for s in range(100)]
    assert sum(one.low <= exact <= one.high for one in found) >= 92
    assert sum(one.value for one in found) / 100 == pytest.approx(exact, rel=0.04)
    assert found[3] == sms.estimate_stability(inst, matching, samples=60, seed=3) != found[4]
    assert "95% interval" in repr(found[0])


def test_an_estimate_with_nothing_to_sample_says_so():
    inst = sms.examples.figure_7()
    half = sms.estimate_stability(inst, {"t1": "c2", "t2": "c1", "t3": "c3"})
    assert repr(half) == "<Estimate: 0.5, with no need to sample>"
    assert sms.estimate_stability(inst, {}).high == 0
