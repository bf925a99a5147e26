import json
from itertools import combinations
from pathlib import Path

import pytest

import sms_teach as sms
from sms_teach.algorithms.stable.lattice import choice_numbers, lattice
from sms_teach.draw.canvas.scene import Box, Line
from sms_teach.draw.diagrams.lattice import lattice_scene
from sms_teach.model.matching import matching_of, partners_of
from tests.brute import Spec, frozen, strict_wish


def published(name):
    data = json.loads((Path(__file__).parents[1] / f"data/published/{name}.json").read_text())
    return sms.Instance.from_dict(data["tasks"], data["contractors"])


def boxes(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Box)]


@pytest.mark.parametrize("seed", range(40))
def test_the_lines_are_exactly_the_steps_of_the_tasks_order(seed):
    inst = published("knuth_4x4") if seed == 0 else sms.random_instance(4, seed=seed)
    tasks, contractors = (
        {
            name: [others[i] for i in prefs.order]
            for name, prefs in zip(s.names, s.lists, strict=True)
        }
        for s, others in ((inst.task_side, inst.contractors), (inst.contractor_side, inst.tasks))
    )
    spec = Spec(*({n: strict_wish(o) for n, o in side.items()} for side in (tasks, contractors)))
    stable = spec.weakly_stable

    def over(a, b):
        return a != b and all(tasks[t].index(a[t]) <= tasks[t].index(b[t]) for t in tasks)

    steps = {
        (frozen(a), frozen(b))
        for a in stable
        for b in stable
        if over(a, b) and not any(over(a, c) and over(c, b) for c in stable)
    }
    graph = lattice(inst)
    assert len(graph) == len(stable)
    assert {tuple(frozen(matching_of(inst, end)) for end in e) for e in graph.edges} == steps


@pytest.mark.parametrize(("name", "count"), [("knuth_4x4", 10), ("irving_leather_8", 268)])
def test_every_matching_is_drawn_apart_and_every_line_goes_down(name, count):
    scene = lattice_scene(published(name))
    assert len(boxes(scene)) == count
    for a, b in combinations(boxes(scene), 2):
        assert abs(a.x - b.x) >= a.width or abs(a.y - b.y) >= a.height
    assert all(s.points[0][1] < s.points[1][1] for s in scene.shapes if isinstance(s, Line))


def test_the_top_is_the_proposers_best():
    cards = sorted(boxes(lattice_scene(published("knuth_4x4"))), key=lambda card: card.y)
    assert cards[0].lines == ("t1–c1, t2–c2, t3–c3, t4–c4", "1 1 1 1 | 4 4 4 4")
    assert cards[-1].lines[-1] == "4 4 4 4 | 1 1 1 1"


def test_short_lists_and_learnt_orders():
    inst = sms.parse("$a$: x < nobody\nb: x < y\n\nx: b ~ $a$; b < $a$\ny: nobody")
    partners = partners_of(inst, {"b": "x"})
    assert list(lattice(inst)) == [partners]
    assert choice_numbers(inst.task_side, partners) == (0, 1)
    assert "1 stable matching. Best for the tasks: b–x." in sms.draw_lattice(inst).description


def test_refusals():
    with pytest.raises(sms.InputError, match="~ or = for c1"):
        sms.draw_lattice(sms.examples.figure_7())
    with pytest.raises(sms.BudgetExceeded, match="budget of 9"):
        sms.draw_lattice(published("knuth_4x4"), budget=9)
    assert "10 stable" in sms.draw_lattice(published("knuth_4x4"), budget=10).description
