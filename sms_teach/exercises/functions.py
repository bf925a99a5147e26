"""Checking a function: small cases first, so that the first to fail is the easiest to follow."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import permutations, product
from typing import Any, TypeAlias

from sms_teach.examples.generate import random_instance
from sms_teach.exercises.answers import shown
from sms_teach.exercises.notes import Block, Code, Wrong
from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance

Lists: TypeAlias = dict[str, Any]
PLAIN_LISTS = (
    "`tasks` and `contractors` are dicts of name to list, best first, such as "
    '`{"t1": ["c2", "c1"], "t2": ["c1", "c2"]}`. The sides are equal in size.'
)


def plain(instance: Instance) -> tuple[Lists, Lists]:
    """The two sides as dicts of name to list, with None for a list that is not known."""
    tasks, contractors = (
        {
            name: [others[i] for i in prefs.order] if prefs.is_known else None
            for name, prefs in zip(side.names, side.lists, strict=True)
        }
        for side, others in (
            (instance.task_side, instance.contractors),
            (instance.contractor_side, instance.tasks),
        )
    )
    return tasks, contractors


def known_instances(sizes: Iterable[int], each: int) -> Iterator[Instance]:
    """Every instance of one or two a side, then ``each`` random ones of each size."""
    yield random_instance(1)
    for a, b, c, d in product(*[permutations([f"{side}1", f"{side}2"]) for side in "cctt"]):
        yield Instance.from_dict({"t1": a, "t2": b}, {"c1": c, "c2": d})
    yield from (random_instance(n, seed=seed) for n in sizes for seed in range(each))


def _call_text(name: str, arguments: tuple[Any, ...]) -> Code:
    if len(line := f"{name}({', '.join(map(repr, arguments))})") <= 80:
        return Code(line)
    lines = [repr(argument) for argument in arguments]
    if max(map(len, lines)) > 700:
        return Code(f"{name}(...)  # A large case: {len(arguments[0])} entries.")
    return Code(f"{name}(\n" + "".join(f"    {line},\n" for line in lines) + ")")


def check_function(
    answer: Any, cases: Iterable[tuple[Any, ...]], judge: Callable[..., object]
) -> list[Block]:
    """Run the answer on each case. ``judge(result, *arguments)`` raises if the result is wrong."""
    if not callable(answer):
        raise Wrong(f"A function is needed, not {shown(answer)}. Pass its name, with no ().")
    cases, name = list(cases), getattr(answer, "__name__", "function")
    from sms_teach.exercises.runner import outcomes  # It needs a process and a thread.

    printed: list[Block] = []
    with closing(outcomes(answer, cases)) as results:
        for arguments, outcome in zip(cases, results, strict=True):
            blocks: list[Block]
            if outcome.fault:
                blocks = [f"Your function {outcome.fault}{'.' * (outcome.fault[-1] not in '.?')}"]
                blocks += [Code(outcome.line)] if outcome.line else []
            elif outcome.result is None:
                blocks = ["Your function returned None. Does every way through it reach a return?"]
            else:
                returned = f"Your function returned {shown(outcome.result)}."
                try:
                    judge(outcome.result, *arguments)
                    if outcome.printed and not printed:
                        printed = ["For this call:", _call_text(name, arguments)]
                        printed += ["it printed:", Code(outcome.printed.rstrip())]
                    continue
                except Wrong as wrong:
                    blocks = [returned, *wrong.blocks]
                except InputError as error:
                    blocks = [returned, error.problems[0]]
            blocks += ["The call, to try for yourself:", _call_text(name, arguments)]
            blocks += ["It printed:", Code(outcome.printed.rstrip())] if outcome.printed else []
            raise Wrong(*blocks)
    return [f"Your function passed all {len(cases):,} cases.", *printed]
