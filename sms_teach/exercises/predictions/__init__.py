"""The questions that a lesson asks before it explains. Each lesson has a TOML file here.

They are kept out of the notebooks, where a cell's code would show the answer. A table such as
``[a]`` in ``03.toml`` is the prediction "3a". It has a ``question``, perhaps
the ``lists`` that it is about, in the text format, and one of three forms:

- ``choices``, from each choice to the reason why it is right or wrong, and the right ``answer``;
- a number as its ``answer``, with ``why``, and ``slips`` from likely wrong numbers to their reason;
- ``steps`` of a proof. Each has a ``text``, the steps that it ``needs``, counted from 1 in the
  order of the file, and what to say if it is chosen too ``early``. ``why`` ends the proof.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files

from sms_teach.exercises.answers import as_number, near
from sms_teach.exercises.exercise import LESSONS
from sms_teach.exercises.notes import Block, Prose
from sms_teach.formats.text.reader import parse
from sms_teach.model.errors import InputError


@dataclass(frozen=True)
class Step:
    text: str
    needs: tuple[int, ...] = ()
    early: str = ""


@dataclass(frozen=True)
class Prediction:
    name: str
    question: str
    lists: str = ""
    answer: str = ""
    why: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    slips: Mapping[str, str] = field(default_factory=dict)
    steps: tuple[Step, ...] = ()

    @property
    def blocks(self) -> list[Block]:
        """The question, with its lists."""
        return [Prose(self.question), *([parse(self.lists)] if self.lists else [])]

    @property
    def reason(self) -> str:
        """Why the right answer is right."""
        return self.why or self.choices[self.answer]

    def objection(self, given: str) -> str | None:
        """Why this answer is wrong, or None if it is right. Raises ``Wrong`` if it is no answer."""
        if self.choices:
            return None if given == self.answer else self.choices[given]
        number, truth = as_number(given), as_number(self.answer)
        for slip, why in self.slips.items():
            if number == as_number(slip):
                return why
        if near(number, truth):
            return None
        return f"That is too {'high' if number > truth else 'low'}."


@cache
def predictions(lesson: int) -> dict[str, Prediction]:
    tables = tomllib.loads(files(__name__).joinpath(f"{lesson:02}.toml").read_text("utf-8"))
    found = {}
    for letter, table in tables.items():
        steps = tuple(
            Step(step["text"], tuple(step.get("needs", ())), step.get("early", ""))
            for step in table.pop("steps", ())
        )
        found[f"{lesson}{letter}"] = Prediction(f"{lesson}{letter}", steps=steps, **table)
    return found


def find_prediction(name: str) -> Prediction:
    parts = re.fullmatch(r"0?([0-9]{1,2})([a-z])", str(name).strip())
    if not parts or int(parts[1]) not in LESSONS:
        raise InputError(
            f"There is no prediction {name!r:.40}. Give a lesson from 1 to {LESSONS[-1]} and a "
            'letter, as in "1a".'
        )
    offered = predictions(int(parts[1]))
    if found := offered.get(parts[1] + parts[2]):
        return found
    raise InputError(f"There is no prediction {name}. Lesson {parts[1]} has {', '.join(offered)}.")
