"""Checking the options of ``read_sides``, and picking out those for one side."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

from sms_teach.formats.options import ENDS, ROLES, SIDE_OPTIONS, TIES, for_side, is_by_side
from sms_teach.formats.surveys.assembly import Meanings
from sms_teach.formats.surveys.survey import LAYOUTS, Hints
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, SideName
from sms_teach.model.lists import check_unlisted


def meanings_for(options: Mapping[str, Any], side: SideName) -> Meanings:
    unlisted, ties, blank = (for_side(options, name, side) for name in Meanings._fields)
    check_unlisted(unlisted)
    check_choice("ties", ties or "tied", TIES)
    check_choice("blank", blank, ["unknown", "unacceptable", None])
    return Meanings(unlisted, ties or "tied", blank)


def hints_for(options: Mapping[str, Any], side: SideName) -> Hints:
    hints: dict[str, Any] = {"may_have_places": side == "contractors"}
    for option in SIDE_OPTIONS:
        for key in options[option] if is_by_side(option, options.get(option)) else ():
            check_choice(f"a key of {option}", key, SIDES)
        if option in Hints._fields and (value := for_side(options, option, side)) is not None:
            hints[option] = _checked(option, value)
    if side == "tasks" and (priority := options.get("priority")) is not None:
        hints["roles"] = (*hints.get("roles", ()), (_checked("priority", priority), "priority"))
    return Hints(**hints)


def _checked(option: str, value: Any) -> Any:
    if option == "layout":
        check_choice(option, value, LAYOUTS)
    elif option == "best":
        check_choice(option, value, ENDS)
    elif option == "header" and isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)
    elif option == "roles":
        if not isinstance(value, Mapping):
            raise InputError(f'roles={value!r:.60} is not a dict, such as {{"Wunsch": "choice"}}.')
        for title, role in value.items():
            check_choice(f"the role of {title}", role, ROLES)
        return tuple((str(title), role) for title, role in value.items())
    is_list = option in ("ignore", "levels")
    several = value if is_list and isinstance(value, list | tuple) else [value]
    if not all(isinstance(text, str) for text in several):
        raise InputError(f"{option}={value!r:.60} is not allowed. Give it as text.")
    return tuple(several) if is_list else value
