"""Our answers beside those of two independent libraries, `matching` and `algmatch`."""

import random
from collections import Counter

import pytest
from matching.games import StableMarriage

import sms_teach as sms
from benchmarks.classes import invented
from benchmarks.places import by_algmatch, by_matching
from tests.optional import library


def strict(rng, n):
    return {i: rng.sample(range(n), n) for i in range(n)}


def grouped(rng, n, joined):
    """Whole lists, as lists of groups; each gap is inside a group with the chance ``joined``."""
    lists = {}
    for agent, order in strict(rng, n).items():
        lists[agent] = [[order[0]]]
        for name in order[1:]:
            if rng.random() >= joined:
                lists[agent].append([])
            lists[agent][-1].append(name)
    return lists


@pytest.mark.parametrize(("side", "theirs"), [("tasks", "suitor"), ("contractors", "reviewer")])
@pytest.mark.parametrize("n", [1, 2, 3, 5, 10, 20, 40])
def test_gale_shapley_agrees_with_matching(n, side, theirs):
    rng = random.Random(n)
    for _ in range(10):
        lists = strict(rng, n), strict(rng, n)
        found = StableMarriage.create_from_dictionaries(*lists).solve(optimal=theirs)
        expected = {str(task.name): str(partner.name) for task, partner in found.items()}
        assert dict(sms.gale_shapley(sms.Instance.from_dict(*lists), side)) == expected


@pytest.mark.parametrize("group", [list, lambda names: sms.Tie(*names)], ids=["unknown", "tied"])
@pytest.mark.parametrize("stability", ["strong", "super"])
def test_whether_a_stable_matching_exists_agrees_with_algmatch(stability, group):
    algmatch = library("algmatch", "--group algmatch")
    rng, seen = random.Random(0), Counter()
    for _ in range(120):
        n, joined = rng.randint(2, 12), rng.choice([0.1, 0.25, 0.5])
        sides = grouped(rng, n, joined), grouped(rng, n, joined)
        lists = dict(zip(["men", "women"], sides, strict=True))
        found = algmatch.SMT(dictionary=lists, stability_type=stability).get_stable_matching()
        inst = sms.Instance.from_dict(
            *({agent: list(map(group, own)) for agent, own in side.items()} for side in sides)
        )
        best = sms.solve(inst, stability)
        assert best.optimal
        assert (best.cost == 0) == (found is not None), inst.to_text()
        if found:
            theirs = {man[1:]: woman[1:] for man, woman in found["man_sided"].items()}
            assert sms.blocking_pairs(inst, theirs, stability) == []
        seen[best.cost == 0] += 1
    assert min(seen[True], seen[False]) >= 20


@pytest.mark.parametrize("library_name", ["matching", "algmatch"])
@pytest.mark.parametrize("supervisors", [0, 4])
@pytest.mark.parametrize(("side", "theirs"), [("tasks", "residents"), ("contractors", "hospitals")])
def test_hospitals_and_projects_agree_with_both_libraries(library_name, supervisors, side, theirs):
    library(library_name, "--group algmatch")
    other = by_matching if library_name == "matching" else by_algmatch
    for seed in range(25):
        given = invented(
            seed,
            25,
            9,
            ranked=6 + seed % 4,  # With fewer, a hospital may have no applicant: `matching` fails.
            rest="unacceptable",
            replying=1,
            supervisors=supervisors,
        )
        rng = random.Random(seed)  # Lists that disagree more give more stable matchings.
        for order in {id(own): own for own in given["contractors"].values()}.values():
            rng.shuffle(order)
        inst = sms.Instance.from_dict(**given)
        assert dict(sms.gale_shapley(inst, side)) == other(given, theirs)
        if side == "tasks":
            for result in (sms.solve(inst), *sms.compare_rules(inst).values()):
                assert result.optimal and result.matching == sms.gale_shapley(inst)
