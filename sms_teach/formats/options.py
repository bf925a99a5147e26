"""The options of a reading, and the offers by which a message proposes one."""

import json
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, TypeAlias

from sms_teach.model.instance import SIDES, SideName

Ties: TypeAlias = Literal["tied", "unknown"]
TIES: tuple[Ties, Ties] = ("tied", "unknown")
ENDS = ("lowest", "highest")
# What a column can be told to hold, and how a reading says so.
ROLES = {
    "name": "the names",
    "id": "tells apart two with one name",
    "email": "the address",
    "time": "the time",
    "choice": "a choice",
    "rank": "the numbers for this option",
    "ranking": "a whole ranking",
    "ticks": "ticked options, in no order",
    "priority": "a mark that ranks these people",
    "places": "places",
    "supervisor": "the supervisor",
    "ignore": "passed over",
}
# These can be given for one side, as in sheet={"tasks": "Replies"}.
SIDE_OPTIONS = (
    *("unlisted", "ties", "blank", "best", "levels", "header", "roles"),
    *("layout", "name_column", "question", "ignore", "sheet", "encoding"),
)


class Offer(NamedTuple):
    """An option that a message proposes: an argument, a flag of the command, or a button."""

    option: str
    value: str  # For levels, a word a line.
    meant: str = ""  # For rename, what the value should become. For roles, the column's role.
    side: SideName | None = None  # Whose file it is about, when there are two.

    @property
    def argument(self) -> Any:
        """The value as ``read_sides`` takes it for one file."""
        if self.option in ("rename", "roles"):
            return {self.value: self.meant}
        return self.value.split("\n") if self.option == "levels" else self.value


def as_argument(offer: Offer) -> str:
    """The offer as it is typed in Python.

    >>> print(as_argument(Offer("sheet", "2025", side="tasks")))
    sheet={"tasks": "2025"}
    """
    value = {offer.side: offer.argument} if offer.side else offer.argument
    return f"{offer.option}={json.dumps(value, ensure_ascii=False)}"


def is_by_side(option: str, value: object) -> bool:
    """Whether this is a dict of side -> value. The value of ``roles`` is a dict itself."""
    if not isinstance(value, Mapping):
        return False
    return option != "roles" or any(isinstance(part, Mapping) for part in value.values())


def for_side(options: Mapping[str, Any], option: str, side: SideName) -> Any:
    value = options.get(option)
    return value.get(side) if value is not None and is_by_side(option, value) else value


def with_offer(options: Mapping[str, Any], offer: Offer) -> dict[str, Any]:
    """The options once the offer has been taken up."""
    option = offer.option
    if option == "rename":  # A name that was mended once may be mended again.
        earlier = (options.get(option) or {}).items()
        renamed = {old: offer.meant if new == offer.value else new for old, new in earlier}
        return {**options, option: renamed | offer.argument}
    if option not in SIDE_OPTIONS:
        return {**options, option: offer.argument}
    by_side = {side: for_side(options, option, side) for side in SIDES}
    for side in [offer.side] if offer.side else SIDES:
        before = by_side[side]
        if option == "roles":
            by_side[side] = {**(before or {}), **offer.argument}
        elif option == "ignore":
            by_side[side] = [*([before] if isinstance(before, str) else before or ()), offer.value]
        else:
            by_side[side] = offer.argument
    return {**options, option: {side: value for side, value in by_side.items() if value}}
