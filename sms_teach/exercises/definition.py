"""How an exercise is written down: a checker, decorated with its question, hints and solution."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from inspect import cleandoc
from typing import Any, TypeAlias

from sms_teach.exercises.notes import Block, Code, Prose

# A checker raises Wrong, or returns what to say to a right answer.
Checker: TypeAlias = Callable[[Any], str | Sequence[Block]]


@dataclass(frozen=True)
class Form:
    """The shape of an answer: how it is described, and the code that the student starts from."""

    description: tuple[Block, ...]
    code: str = "answer = ..."
    name: str = "answer"


def value(description: str) -> Form:
    return Form((Prose(f"Answer with {description}."),))


def function(signature: str, returns: str, *description: str) -> Form:
    code = f'def {signature}:\n    """{returns}"""\n    ...\n\n'
    return Form(tuple(map(Prose, description)), code, signature.partition("(")[0])


COUNT = value("a whole number")
FRACTION = value('a fraction, such as `"2/7"` or `2 / 7`')
MATCHING = value('a dict of task to contractor, such as `{"t1": "c2", "t2": "c1", ...}`')
INSTANCE = Form(
    (
        Prose("Answer with an instance, from `sms.Editor` or as text in this form:"),
        Code('answer = """\nt1: c1 < c2\nt2: c2 < c1\n\nc1: t2 < t1\nc2: t1 < t2\n"""'),
    )
)


@dataclass(frozen=True)
class Definition:
    number: str
    title: str
    question: tuple[Block, ...]
    form: Form
    hints: tuple[str, ...]
    why: str
    solution: str  # Source that defines the form's name.
    checker: Checker


def problem(
    number: str,
    title: str,
    *question: Block,
    form: Form,
    hints: Sequence[str],
    why: str,
    solution: str,
) -> Callable[[Checker], Definition]:
    """Make the decorated checker into an exercise."""
    blocks = tuple(Prose(block) if isinstance(block, str) else block for block in question)
    return lambda checker: Definition(
        number, title, blocks, form, tuple(hints), why, cleandoc(solution), checker
    )
