"""Whatever a student's function does, the caller gets a message and no process is left."""

import os
import sys
import threading
import time

import nbclient
import nbformat
import psutil
import pytest

import sms_teach as sms
from sms_teach.exercises import runner
from sms_teach.exercises.exercise import find_problem


def check(function):
    before = set(psutil.Process().children())
    feedback = sms.exercise("1.4").check(function)
    assert feedback.correct is False
    assert set(psutil.Process().children()) <= before
    return repr(feedback)


def raises(tasks, contractors):
    print("looking up", *tasks)
    return tasks["t9"]


def stubborn(tasks, contractors):
    while True:
        try:
            while True:
                print("again")
        except BaseException:
            pass


def hoards(tasks, contractors):
    hoard = []
    while True:
        hoard.append(bytearray(b"x" * 10**6))
        time.sleep(0.001)


def recurses(tasks, contractors):
    return recurses(tasks, contractors)


def test_an_error_names_its_line_and_shows_what_was_printed():
    text = check(raises)
    assert "raised KeyError: 't9'" in text
    assert 'return tasks["t9"]' in text
    assert "raises({'t1': ['c1']}, {'c1': ['t1']})" in text
    assert "It printed:\nlooking up t1" in text


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda t, c: sys.exit(), "called exit"),
        (lambda t, c: os._exit(0), "ended Python itself"),
        (lambda t, c: input(), "raised EOFError"),
        (lambda t, c: threading.Lock(), "cannot be checked"),
        (lambda t, c: c["c1"].clear(), "changed its argument number 2"),
        (lambda t, c: os.write(1, b"noise"), "returned 5"),
        (lambda only: only, "raised TypeError"),
        (recurses, "raised RecursionError"),
    ],
)
def test_misbehaviour_gets_a_message(function, words):
    assert words in check(function)


@pytest.mark.parametrize(
    "function", [stubborn, lambda t, c: time.sleep(999), lambda t, c: sum(range(10**15))]
)
def test_a_function_that_never_returns_is_stopped(function, monkeypatch):
    monkeypatch.setattr(runner, "SECONDS_A_CALL", 0.2)
    assert "did not return in time" in check(function)


def test_what_a_loop_printed_is_shown(monkeypatch):
    monkeypatch.setattr(runner, "SECONDS_A_CALL", 1)
    assert "It printed:\nagain\nagain" in check(stubborn)


def test_a_function_that_hoards_memory_is_stopped(monkeypatch):
    monkeypatch.setattr(runner, "SECONDS_A_CALL", 60)
    assert "took over 250 MB" in check(hoards)


def test_a_function_that_cannot_be_copied_is_refused():
    lock = threading.Lock()
    assert "cannot be copied" in check(lambda t, c: lock)


def test_in_a_real_kernel():
    cells = [
        "import sms_teach as sms\nex = sms.exercise('1.4')",
        "def leave(t, c):\n    exit()\nex.check(leave)",
        "def helper(t):\n    return 1 / 0\ndef slip(t, c):\n    return helper(t)",
        "ex.check(slip)",
        "def use(t, c):\n    return sms.gale_shapley(sms.Instance.from_dict(t, c))\nex.check(use)",
        f"{find_problem('1.4').solution}\ndef own(t, c):\n    display(sms.Instance.from_dict(t, c))"
        "\n    return gale_shapley(t, c)\nex.check(own)",
    ]
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    nbclient.execute(book, kernel_name="python3")
    replies = (book.cells[i].outputs[0].data["text/plain"] for i in (1, 3, 4, 5))
    left, slipped, borrowed, right = replies
    assert "called exit" in left
    assert "line 2: return 1 / 0" in slipped
    assert "calls sms.gale_shapley" in borrowed
    assert right.startswith("Right.")
    assert "it printed:\n<Instance: 1 task, 1 contractor>" in right
