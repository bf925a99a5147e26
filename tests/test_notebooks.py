"""What nbval cannot see: that the stored lessons read whole, link up and hold every exercise."""

import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

import sms_teach as sms
from sms_teach.exercises.exercise import problems

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def links(path):
    return re.findall(r"\]\(([^)]+)\)", "\n".join(cell.source for cell in cells(path, "markdown")))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_stored_notebook_reads_whole_without_a_kernel(path):
    mend = "Run tools/refresh_notebooks.py."
    raw, code = path.read_text(encoding="utf-8"), cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1)), mend
    assert "vnd.jupyter.widget" not in raw, mend
    assert "image/png" in code[0].outputs[-1].data
    assert len(raw) < 400_000


def test_each_lesson_links_to_the_next_and_the_lab_to_all():
    names = [path.name for path in NOTEBOOKS]
    assert len(names) == 10
    assert links(NOTEBOOKS[0]) == ["#The-course", *names[1:]]
    for lesson, following in pairwise([*NOTEBOOKS[1:], NOTEBOOKS[0]]):
        assert links(lesson)[-1] == following.name
        assert set(links(lesson)) <= set(names)


@pytest.mark.parametrize("lesson", range(1, 10))
def test_a_lesson_holds_its_exercises_untouched(lesson):
    code = [cell for cell in cells(NOTEBOOKS[lesson], "code") if "sms.exercise" in cell.source]
    numbers = [problem.number for problem in problems(lesson)]
    assert [cell.source for cell in code[::2]] == [f'sms.exercise("{n}")' for n in numbers]
    assert [cell.source for cell in code[1::2]] == [sms.exercise(n).starter for n in numbers]
    assert all("Not tried yet" in cell.outputs[0].data["text/plain"] for cell in code[1::2])
