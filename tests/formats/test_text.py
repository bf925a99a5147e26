"""The text format and from_dict: what they take, and how they refuse."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sms_teach as sms
from tests.strategies import specs

FIGURE_7 = sms.examples.figure_7()
TEXT = FIGURE_7.to_text()
TASKS, CONTRACTORS = TEXT.split("\n\n")
awkward = st.text('ab 1<>~=;:,#"()[]?“”：＜～、佐$\ufeff\u00a0', min_size=1, max_size=4).filter(
    str.strip
) | st.sampled_from(["nobody", "Unknown", "？", "a b", "a  b", "A", "a"])


@given(specs() | specs(answers=True))
def test_round_trip(spec):
    assert sms.parse(spec.instance.to_text()) == spec.instance


@given(st.lists(awkward, min_size=1, max_size=4, unique=True), awkward)
def test_any_name_round_trips(names, label):
    tasks = dict.fromkeys(names, names) | {names[0]: [sms.Tie(*names)]}
    inst = sms.Instance.from_dict(tasks, dict.fromkeys(names), labels=(label, "them"))
    if len(names) > 1:
        inst = inst.with_answer(names[0], names[1], names[0])
    assert sms.parse(inst.to_text()) == inst


@pytest.mark.parametrize(
    "text",
    [
        f"{CONTRACTORS}\n{TASKS}",
        TEXT.replace("[tasks]\n", "# Figure 7\n\n").replace("[contractors]\n", "# the others\n"),
        *(TEXT.replace("<", sign) for sign in (">", "≻", ",", "＜", "、", "\t")),
        TEXT.replace(":", "：").replace("unknown", "t3 ～ t1 ～ t2"),
        *(
            TEXT.replace("unknown", spelling)
            for spelling in ("?", "？", "Unknown", "(t1 t2 t3)", "(t1, t2, t3)", "? # who knows")
        ),
        "\ufeff" + TEXT.replace("\n", "  \r\n "),
        TEXT.replace("< c1", "< C1").replace("t2:", '"t2" :').replace("< t3", "< “t3”"),
        TEXT.replace("c1 < c2", "c1 < ?"),
    ],
)
def test_other_spellings_of_figure_7(text):
    assert sms.parse(text) == FIGURE_7


def test_text_and_dicts_agree():
    text = "a: x < ?\nb: y < nobody\nc: nobody\n\nx: a (b c)\ny: b = c < a\nz: ?; a < b < c"
    inst = sms.Instance.from_dict(
        {"a": ["x", ["z", "y"]], "b": ["y"], "c": []},
        {"x": ["a", ["b", "c"]], "y": [sms.Tie("b", "c"), "a"], "z": None},
        unlisted="unacceptable",
    )
    assert sms.parse(text) == inst.with_answer("z", "b", "c").with_answer("z", "a", "b")
    assert sms.parse(text) != inst


def test_unlisted_completes_a_short_list():
    short = TEXT.replace("c3 < c1 < c2", "c3")
    for unlisted, ending in (("unknown", "?"), ("unacceptable", "nobody")):
        spelt = sms.parse(TEXT.replace("c1 < c2", ending))
        assert sms.parse(short, unlisted=unlisted) == spelt


def test_other_headings_name_the_sides_and_the_first_proposes():
    inst = sms.parse("[projects]\nMoon base: Ann Lee Bo\n[students]\nAnn Lee: ?\nBo: Moon base")
    assert (inst.tasks, inst.contractors) == (("Moon base",), ("Ann Lee", "Bo"))
    assert repr(inst) == "<Instance: 1 project, 2 students>"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("t2: c1 < c33 < c2", r"Line 3 \(t2\): c33 is not one of the contractors. Did you mean c3"),
        ("t2: c1 < c1 < c3 < c2", r"Line 3 \(t2\): The list repeats c1"),
        ("t2: c1 < c3", r'Line 3 \(t2\): The list leaves out c2. .*"< \?".*"< nobody"'),
        ("t2: c1 ~ c3 = c2", "Line 3.*mixes ~ and ="),
        ("t2: c1 > c3 > c2", "Line 3: This uses >, but line 2 uses <"),
        ("t2: c1 < < c3 < c2", "Line 3.*no name beside it"),
        ("t2: ? < c1", "Line 3.*can only come last"),
        ("t2: c1 < (c3 c2)", "Line 3.*put a sign between"),
        ("t2: (c1 < c3) < c2", "Line 3.*one whole group"),
        ("t2: (c1 c3 c2", "Line 3.*do not pair up"),
        ('t2: "c1 < c3 < c2', "Line 3: A quote is never closed"),
        ("t2 c1 < c3 < c2", "Line 3.*has no colon"),
        ("t1: c1 < c3 < c2", "Line 3: t1 already has a list, on line 2"),
        ("", "t2 is not one of the tasks.*a line of their own"),
        ("t2: ?; c1 < c2; c2 < c3; c3 < c1", "contradicts what is known: c1 < c2 < c3"),
        ("t2: c1 = c2 < c3; c1 < c2", "contradicts the tie"),
        ("t2: ?; c1", "Line 3.*An answer after"),
        ("[more]", "A third side"),
    ],
)
def test_a_bad_line_is_named_with_its_mend(line, words):
    with pytest.raises(sms.InputError, match=words):
        sms.parse(TEXT.replace("t2: c1 < c3 < c2", line))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" \n# nothing\n", "no lists"),
        (TASKS, "Only this one side"),
        ("[tasks]\n[contractors]\nc: ?", "There are no tasks"),
        ("x: A B\n\nA: x\nB: x\nA B: x", "read in two ways"),
        ("x: ab < Ab < AB\n\nab: x\nAb: x\naB: x", "AB is not one of"),
        ("".join(f"t{i}: c\n" for i in range(2001)) + "\nc: ?", "limit is 2,000"),
    ],
    ids=range(6),
)
def test_a_bad_text_is_refused(text, words):
    with pytest.raises(sms.InputError, match=words):
        sms.parse(text)


def test_all_faults_come_at_once():
    with pytest.raises(sms.InputError) as caught:
        sms.parse(TEXT.replace("t1: c3", "t1: c9").replace("t3 < t1", "t3"))
    assert [problem[:6] for problem in caught.value.problems] == ["Line 2", "Line 9"]


@given(st.lists(st.tuples(st.integers(0, len(TEXT)), st.integers(0, 3), awkward), max_size=3))
def test_a_mutated_text_is_read_or_refused(edits):
    text = TEXT
    for at, width, insert in edits:
        text = text[:at] + insert + text[at + width :]
    try:
        inst = sms.parse(text)
    except sms.InputError as error:
        assert error.problems
    else:
        assert sms.parse(inst.to_text()) == inst


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ("xy", "is not a list"),
        ({"x", "y"}, "is not a list"),
        (["x"], r"tasks\['a'\]: The list leaves out y.*unlisted="),
        (["x", ["x", "y"]], "repeats x"),
        (["x", "yy"], "Did you mean y"),
        (["x", 2.5], "not a name"),
    ],
)
def test_from_dict_refuses(entries, words):
    with pytest.raises(sms.InputError, match=words):
        sms.Instance.from_dict({"a": entries}, {"x": None, "y": None})


def test_numbers_are_names_on_both_sides():
    inst = sms.Instance.from_dict({1: [2, 1], 2: [2, 1]}, {1: [1, 2], 2: [1, 2]})
    assert sms.gale_shapley(inst) == {"1": "2", "2": "1"}
    assert sms.blocking_pairs(inst, {1: 1, 2: 2}) == [("1", "2")]


@pytest.mark.parametrize(
    ("matching", "words"),
    [
        ({"a": "x", "b": "x"}, "gives x to both a and b"),
        ({"x": "a"}, "x is not one of the tasks"),
        ({"b": "y"}, "y does not accept b"),
        ([("a", "x")], "A matching is a dict"),
        (None, "A matching is a dict"),
    ],
)
def test_a_matching_that_is_none_is_refused(matching, words):
    with pytest.raises(sms.InputError, match=words):
        sms.blocking_pairs(sms.parse("a: ?\nb: ?\n\nx: ?\ny: a < nobody"), matching)


def test_importing_loads_no_heavy_library():
    code = (
        "import sys, sms_teach as sms; sms.search(sms.examples.figure_7());"
        "print({'matplotlib', 'numpy', 'pandas', 'ipywidgets', 'highspy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_whole_numbers_are_names_and_their_lookalikes_are_not():
    def tasks_list(entries):
        inst = sms.Instance.from_dict(
            {0: entries}, dict.fromkeys([1, -2, "03"]), unlisted="unknown"
        )
        return inst.to_text().splitlines()[1]

    assert tasks_list([-2, 1]) == tasks_list(np.array([-2, 1])) == tasks_list(["-2", 1])
    assert tasks_list([-2, 1]) == "0: -2 < 1 < 03"
    for entries, words in (([True], "not a name"), ([1.0], "not a name"), ([3], "3 is not one")):
        with pytest.raises(sms.InputError, match=words):
            tasks_list(entries)
