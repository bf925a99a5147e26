"""Hypothesis strategies for small instances, as ``brute.Spec``."""

import random
from math import prod

from hypothesis import strategies as st

from tests.brute import Spec, Wish, strict_wish


def _wish(rng, others, signs, short, answers):
    names = rng.sample(others, len(others))
    if short and rng.random() < 0.25:
        names = names[: rng.randint(0, len(names))]
    groups = []
    while names:
        sign = rng.choice(signs)
        size = 1 if sign == "<" else rng.randint(1, len(names))
        groups.append((tuple(names[:size]), sign == "="))
        names = names[size:]
    learnt = []
    for members, tied in groups:
        if answers and not tied and len(members) > 1:
            truth = rng.sample(members, len(members))
            for _ in range(rng.randint(0, 2)):
                learnt.append(tuple(sorted(rng.sample(members, 2), key=truth.index)))
    return Wish(groups, learnt)


def random_spec(seed, most=4, signs="<~~=", short=True, answers=False, thesis=False, worlds=200):
    """A Spec with at most ``worlds`` completions. ``thesis`` keeps to the thesis's own case."""
    rng = random.Random(seed)
    tasks, contractors = (
        [f"{letter}{i + 1}" for i in range(max(rng.randint(1, most), rng.randint(1, most)))]
        for letter in "tc"
    )
    plain = "<" if thesis else signs
    sides = [
        {name: _wish(rng, others, plain, short, answers) for name in own}
        for own, others in ((tasks, contractors), (contractors, tasks))
    ]
    for name, wish in sides[1].items():
        if thesis and wish.names and rng.random() < 0.6:
            sides[1][name] = Wish([(tuple(wish.names), False)])
    while prod(len(wish.orders) for side in sides for wish in side.values()) > worlds:
        side = rng.choice(sides)
        name = rng.choice(list(side))
        side[name] = strict_wish(side[name].orders[0])
    return Spec(*sides)


def specs(**options):
    """Groups on both sides, short lists and unequal sides; see ``random_spec`` for the options."""
    return st.integers(0, 2**32).map(lambda seed: random_spec(seed, **options))


def random_places(
    seed, supervisors=False, most=5, signs="<~~=", answers=False, thesis=False, worlds=150
):
    """A Spec with capacities from 0 to 3, and perhaps supervisors. ``thesis`` is as above."""
    rng = random.Random(seed)
    tasks = [f"t{i + 1}" for i in range(rng.randint(2, most))]
    contractors = [f"c{i + 1}" for i in range(rng.randint(1, 3 + (len(tasks) < 5)))]
    capacities = {c: rng.choice([0, 1, 1, 1, 2, 2, 2, 3]) for c in contractors}
    teams = {}
    for c in contractors:
        teams.setdefault(rng.choice(["l1", "l1", "l2", c]) if supervisors else c, []).append(c)
    limits = {
        name: {"projects": team, "capacity": rng.choice([0, 1, 1, 2, 2, 2, 3, 3])}
        for name, team in teams.items()
        if name not in contractors
    }
    plain = "<" if thesis else signs
    lists = {t: _wish(rng, contractors, rng.choice(["<", plain]), True, answers) for t in tasks}
    for name in teams:
        lists[name] = wish = _wish(rng, tasks, plain, True, answers)
        if "~" in signs and wish.names and rng.random() < (0.6 if thesis else 0.25):
            lists[name] = Wish([(tuple(wish.names), False)])
    while prod(len(wish.orders) for wish in lists.values()) > worlds:
        name = rng.choice(list(lists))
        lists[name] = strict_wish(lists[name].orders[0])
    owner = {c: name for name, team in teams.items() for c in team}
    sides = {t: lists[t] for t in tasks}, {c: lists[owner[c]] for c in contractors}
    return Spec(*sides, capacities, limits)


def places(**options):
    """Several places; see ``random_places`` for the options."""
    return st.integers(0, 2**32).map(lambda seed: random_places(seed, **options))
