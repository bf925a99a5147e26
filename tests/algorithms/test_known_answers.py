"""The thesis's figures and the published instances give their checked answers."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import sms_teach as sms
from tests.brute import frozen

DATA = Path(__file__).parents[1] / "data"
ANSWERS = json.loads((DATA / "answers.json").read_text())


@pytest.mark.parametrize("name", ANSWERS)
def test_example(name):
    inst, answer = getattr(sms.examples, name)(), ANSWERS[name]
    pairs = {frozen(m): sms.blocking_pairs(inst, m) for m in sms.weakly_stable_matchings(inst)}
    fewest = answer["fewest_strong_pairs"]
    assert len(pairs) == answer["weakly_stable_count"]
    assert min(map(len, pairs.values())) == fewest
    assert {m: found for m, found in pairs.items() if len(found) == fewest} == {
        frozen(row["matching"]): list(map(tuple, row["strong_pairs"])) for row in answer["optimal"]
    }
    tree = sms.search(inst)
    assert (len(tree.best.pairs) == fewest) == (name != "search_misses")
    if "candidates" in answer:
        assert {frozen(m): share for m, share in tree.shares.items()} == {
            frozen(row["matching"]): Fraction(row["task_optimal_in"], answer["completions"])
            for row in answer["candidates"]
        }


@pytest.mark.parametrize("path", sorted(DATA.glob("published/*.json")), ids=lambda path: path.stem)
def test_published(path):
    case = json.loads(path.read_text())
    inst = sms.Instance.from_dict(case["tasks"], case["contractors"])
    assert sms.gale_shapley(inst) == case["task_optimal"]
    assert sms.gale_shapley(inst, "contractors") == case["contractor_optimal"]
    assert sms.search(inst).proposals == case["proposals"]
    assert len(set(sms.weakly_stable_matchings(inst))) == case["stable_count"]


def test_figure_7_forks_as_the_thesis_tells_it():
    tree = sms.search(sms.examples.figure_7())
    assert [len(leaf.pairs) for leaf in tree.leaves] == [1, 2, 2]
    assert [leaf.share * 6 for leaf in tree.leaves] == [3, 2, 1]


def test_a_missed_optimum_is_not_called_optimal():
    tree = sms.search(sms.examples.search_misses())
    assert (tree.complete, tree.optimal) == (True, False)


def test_a_tie_counts_as_a_pair_but_never_blocks():
    matching = {"m1": "w1", "m2": "w2", "m3": "w3"}
    for inst, expected in ((sms.examples.figure_2(), 0), (sms.examples.figure_3(), 0.5)):
        assert sms.blocking_pairs(inst, matching) == [("m1", "w2")]
        assert sms.expected_blocking_pairs(inst, matching) == expected
