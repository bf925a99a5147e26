"""Reading an answer in any reasonable form, or saying which form is wanted."""

import reprlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import isfinite
from numbers import Rational, Real
from typing import Any

from sms_teach.exercises.notes import Wrong
from sms_teach.formats.text.reader import parse
from sms_teach.model.instance import SIDES, Instance, Side, SideName, opposite
from sms_teach.model.matching import partners_of
from sms_teach.model.names import join_names
from sms_teach.model.preferences import Preferences

Partners = tuple[int, ...]
LARGEST = 10**9
ROUNDING = Fraction(1, 2000)  # A decimal that is right to three places is right.


def shown(value: object) -> str:
    """A student's value as it is quoted back, cut short if it is long."""
    short = reprlib.Repr()
    short.maxdict = short.maxlist = short.maxtuple = short.maxset = 12
    short.maxstring = short.maxother = 120
    try:
        return short.repr(value)
    except ValueError:  # Python refuses to print a whole number of thousands of digits.
        return "a huge number"


def as_number(answer: object) -> Fraction:
    number = None
    with suppress(ValueError, ZeroDivisionError, OverflowError):
        if isinstance(answer, str):
            text = answer.strip().strip("\"'")
            top, _, bottom = text.removesuffix("%").replace(" of ", "/").partition("/")
            number = Fraction(float(top)) / Fraction(float(bottom or 1))
            number /= 100 if text.endswith("%") else 1
        elif isinstance(answer, Rational) and not isinstance(answer, bool):
            number = Fraction(int(answer.numerator), int(answer.denominator))
        elif isinstance(answer, Real) and not isinstance(answer, bool) and isfinite(answer):
            number = Fraction(float(answer))
    if number is None:
        raise Wrong(f"A number is needed, and {shown(answer)} is not one.")
    if abs(number) > LARGEST:
        raise Wrong("That number is far too large.")
    return number.limit_denominator(10**6)


def near(number: Fraction, truth: Fraction | int) -> bool:
    """Whether a number is the truth, or the truth rounded to two places or more.

    A decimal that is only rounded badly is no fault of reasoning, so it gets its own message.
    """
    miss, is_decimal = abs(number - truth), (1000 * number).denominator == 1
    has_two_places = (100 * number).denominator == 1 and Fraction(truth).denominator > 1
    if miss <= ROUNDING or (has_two_places and miss <= 10 * ROUNDING):
        return True
    if is_decimal and miss < 20 * ROUNDING:
        raise Wrong("That is very close. Check your rounding, or give the exact fraction.")
    return False


def as_count(answer: object) -> int:
    number = as_number(answer)
    if number.denominator != 1 or number < 0:
        raise Wrong(f"A count is a whole number, 0 or more, and {shown(answer)} is not.")
    return int(number)


def as_chance(answer: object) -> Fraction:
    number = as_number(answer)
    if not 0 <= number <= 1:
        raise Wrong(f"The answer lies between 0 and 1, and {shown(answer)} does not.")
    return number


def as_items(answer: object, wanted: str) -> list[Any]:
    """The members of a list, tuple or set, or the names in a text such as "c1 < c2"."""
    if isinstance(answer, str):
        return answer.translate(str.maketrans("<,()[]\"'", " " * 8)).split()
    if getattr(answer, "ndim", 0):  # An array of NumPy's, or a Series.
        return list(answer.tolist())  # type: ignore[attr-defined]
    if isinstance(answer, list | tuple | set | frozenset):
        return sorted(answer, key=repr) if isinstance(answer, set | frozenset) else list(answer)
    raise Wrong(f"The answer is {wanted}, not {shown(answer)}.")


def as_member(side: Side, answer: object) -> int:
    if not isinstance(answer, str):
        raise Wrong(f"A name is needed, such as {side.names[0]!r}, not {shown(answer)}.")
    return side.roster.find(answer.strip().strip("\"'"))


def as_order(side: Side, answer: object) -> list[int]:
    """Different names of one side, best first."""
    if isinstance(answer, set | frozenset):
        raise Wrong("A set has no order. Use a list, in square brackets.")
    order = [as_member(side, name) for name in as_items(answer, "a list of names, best first")]
    if repeated := [side.names[i] for i in sorted(set(order)) if order.count(i) > 1]:
        raise Wrong(f"Your list repeats {join_names(repeated)}. Name each one once.")
    return order


def as_pair(instance: Instance, answer: object) -> tuple[int, int]:
    """A task and a contractor, in either order."""
    wanted = f"a pair such as {(instance.tasks[0], instance.contractors[0])}"
    names = as_items(answer, wanted)
    if len(names) == 1 and isinstance(names[0], tuple | list):
        names = list(names[0])
    if len(names) != 2 or not all(isinstance(name, str) for name in names):
        raise Wrong(f"The answer is {wanted}, not {shown(answer)}.")
    if names[0] in instance.contractors and names[0] not in instance.tasks:
        names.reverse()
    return instance.task_side.roster.find(names[0]), instance.contractor_side.roster.find(names[1])


def as_pairs(instance: Instance, answer: object) -> list[tuple[int, int]]:
    if isinstance(answer, str):
        names = as_items(answer, "a list of pairs")
        answer = [names[at : at + 2] for at in range(0, len(names), 2)]
    if isinstance(answer, tuple) and answer and all(isinstance(name, str) for name in answer):
        answer = [answer]
    return [as_pair(instance, pair) for pair in as_items(answer, "a list of pairs")]


def as_matching(instance: Instance, answer: Any) -> Partners:
    """A dict either way round, a list of pairs, or a result that holds a matching."""
    answer = getattr(answer, "matching", answer)
    if isinstance(answer, list | tuple | set | frozenset):
        pairs = as_pairs(instance, answer)
        answer = {instance.tasks[t]: instance.contractors[c] for t, c in pairs}
        if len(answer) < len(set(pairs)):
            raise Wrong(f"Your matching gives one of the {instance.labels[0]} two partners.")
    elif isinstance(answer, Mapping) and set(answer) <= {*instance.contractors} - {*instance.tasks}:
        return as_matching(instance, [pair for pair in answer.items() if pair[1] is not None])
    elif not isinstance(answer, Mapping):
        example = {instance.tasks[0]: instance.contractors[0]}
        raise Wrong(f"A matching is a dict such as {example}, not {shown(answer)}.")
    return partners_of(instance, answer)


def as_instance(answer: object, most: int, least: int = 1) -> Instance:
    """An instance, its text, or a widget that shows one; from ``least`` to ``most`` a side."""
    instance = parse(answer) if isinstance(answer, str) else getattr(answer, "instance", answer)
    if not isinstance(instance, Instance):
        raise Wrong(f"An instance is needed, as text or from sms.parse, not {shown(answer)}.")
    for side in map(instance.side, SIDES):
        if not least <= len(side) <= most:
            allowed = most if least == most else f"{least} to {most}"
            raise Wrong(f"The question allows {allowed} {side.label}, and you have {len(side)}.")
    return instance


def require_known(instance: Instance, sides: Iterable[SideName] = SIDES) -> None:
    for side in map(instance.side, sides):
        for name, prefs in zip(side.names, side.lists, strict=True):
            if not prefs.is_known:
                raise Wrong(f"Here the {side.label} rank with < alone, and {name} does not.")


def require_plain(instance: Instance) -> None:
    """Refuse ties, answers and short lists, each of which would make the question another."""
    for side in map(instance.side, SIDES):
        for name, prefs in zip(side.names, side.lists, strict=True):
            if len(prefs.order) < len(prefs.rank):
                raise Wrong(f"Here every list names everyone, and that of {name} does not.")
            if prefs.learnt or any(group.tied for group in prefs.groups.values()):
                raise Wrong(f"Here lists use only < and ~, and that of {name} has more.")


def require_thesis_case(instance: Instance) -> None:
    require_plain(instance)
    require_known(instance, ["tasks"])
    for name, prefs in zip(instance.contractors, instance.contractor_side.lists, strict=True):
        if not (prefs.is_known or prefs.is_wholly_unknown):
            raise Wrong(
                f"Here a list is wholly known or wholly unknown. That of {name} is neither."
            )


def as_instance_like(model: Instance, answer: object) -> Instance:
    """An instance over the same people as ``model``, renumbered to stand in its order."""
    instance = as_instance(answer, most=max(len(model.tasks), len(model.contractors)))
    sides = []
    for side in SIDES:
        wanted, own = model.side(side), instance.side(side)
        if set(own.names) != set(wanted.names):
            raise Wrong(
                f"The {wanted.label} are {join_names(wanted.names)}, and you have "
                f"{join_names(own.names)}. The {model.labels[0]} come first."
            )
    for side in SIDES:
        wanted, own = model.side(side), instance.side(side)
        index = model.side(opposite(side)).roster.index
        moved = [index[name] for name in instance.side(opposite(side)).names]
        lists = []
        for old in (own.lists[own.roster.index[name]] for name in wanted.names):
            new = Preferences.of([moved[i] for i in old.order], len(moved), [*old.groups.values()])
            for better, worse in old.learnt.facts:
                new = new.supposing(moved[better], [moved[worse]])
            lists.append(new)
        sides.append(replace(wanted, lists=tuple(lists)))
    return Instance(*sides)
