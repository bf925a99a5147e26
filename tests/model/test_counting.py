"""Counting orders, and showing counts that are too long to print."""

import pickle
import random
from fractions import Fraction
from itertools import permutations
from math import factorial

import pytest
from hypothesis import given
from hypothesis import strategies as st
from IPython.lib.pretty import pretty

import sms_teach as sms
from sms_teach.model.extensions import OrderCounter
from sms_teach.model.partial_order import PartialOrder
from sms_teach.model.preferences import Preferences


@given(st.integers(0, 2**32))
def test_the_orders_of_any_subset_are_counted(seed):
    rng, order = random.Random(seed), PartialOrder()
    truth = rng.sample(range(7), 7)
    for _ in range(rng.randrange(12)):
        a, b = sorted(rng.sample(truth, 2), key=truth.index)
        order = order.adding(a, [b])
    items = rng.sample(truth, rng.randint(4, 7))
    fitting = [
        one
        for one in permutations(items)
        if not any(order.before(b, a) for at, a in enumerate(one) for b in one[at + 1 :])
    ]
    assert OrderCounter(order).count(sum(1 << item for item in items)) == len(fitting)


def test_a_long_chain_of_answers_takes_few_steps():
    prefs = Preferences.unknown(1200)
    for a in reversed(range(1000)):
        prefs = prefs.supposing(a, [a + 1])
    assert prefs.chance(1100, 499, budget=200) == Fraction(500, 1002)
    assert not prefs.is_known


def test_a_long_count_is_exact_and_shows_in_powers_of_ten():
    projects = list(range(50))
    lists = {f"s{i}": projects[i : i + 5] for i in range(45)}
    count = sms.count_completions(
        sms.Instance.from_dict(lists, dict.fromkeys(projects), unlisted="unknown")
    )
    assert count == factorial(45) ** 95 == pickle.loads(pickle.dumps(count))
    assert {repr(count), str(count), pretty(count), f"{count:,}"} == {"about 2.467e+5327"}


def test_a_count_that_would_take_minutes_is_given_rounded():
    inst = sms.Instance.from_dict(dict.fromkeys(range(1000)), dict.fromkeys(range(1000)))
    with pytest.raises(sms.BudgetExceeded, match=r"about 1.94e\+5135209 completions"):
        sms.count_completions(inst)


def test_a_very_small_probability_shows_in_powers_of_ten():
    names = range(100)
    inst = sms.Instance.from_dict(dict.fromkeys(names, names), dict.fromkeys(names))
    chance = sms.stability_probability(inst, {name: name for name in names})
    assert (chance, repr(chance)) == (Fraction(1, factorial(100)), "about 1.072e-158")
