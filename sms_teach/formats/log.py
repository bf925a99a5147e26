"""What a reader has to say: its faults, its assumptions, and the options that settle a doubt."""

import json
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

from sms_teach.model.errors import InputError, InputNotice
from sms_teach.model.instance import SideName

Ties: TypeAlias = Literal["tied", "unknown"]
TIES: tuple[Ties, Ties] = ("tied", "unknown")
FILE_OPTIONS = ("layout", "name_column", "question", "ignore", "sheet", "encoding")
MOST_ALIKE = 20  # Of notices of one kind, only so many are spelt out.


class Offer(NamedTuple):
    """An option that a message proposes: an argument, a flag of the command, or a button."""

    option: str
    value: str
    meant: str = ""  # For rename, what the value should become.
    side: SideName | None = None  # Whose file it is about, when there are two.


def as_argument(offer: Offer) -> str:
    """The offer as it is typed in Python.

    >>> print(as_argument(Offer("sheet", "2025", side="tasks")))
    sheet={"tasks": "2025"}
    """
    value: object = offer.value
    if offer.option == "rename":
        value = {offer.value: offer.meant}
    elif offer.side:
        value = {offer.side: offer.value}
    return f"{offer.option}={json.dumps(value, ensure_ascii=False)}"


@dataclass(frozen=True)
class Log:
    """The messages of one reading, as seen from one of its files."""

    file: str = ""
    side: SideName | None = None
    spell: Callable[[Offer], str] = as_argument
    notices: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)

    def about(self, file: str, side: SideName | None = None) -> "Log":
        return replace(self, file=file, side=side)

    def placed(self, text: str, where: str = "") -> str:
        """A sentence with its file and its row or line in front."""
        place = ", ".join(filter(None, [self.file, where]))
        return f"{place}: {text}" if place else text

    def notice(self, text: str, where: str = "") -> None:
        self.notices.append(self.placed(text, where))

    def notice_each(self, cases: Sequence[tuple[str, str]]) -> None:
        """Notices of one kind, each a text and its place."""
        for text, where in cases[:MOST_ALIKE]:
            self.notice(text, where)
        if rest := [where for _, where in cases[MOST_ALIKE:]]:
            self.notice(f"The like holds in {len(rest):,} more places, from {rest[0]} on.")

    def notice_ties(self, what: str, ties: Ties) -> None:
        if ties == "tied":
            mend = self.offer("ties", "unknown")
            self.notice(f"{what} are read as real ties (=). If the order is not known, use {mend}.")

    def fault(self, text: str, where: str = "") -> None:
        """Record a fault and read on, so that all of them come at once."""
        self.faults.append(self.placed(text, where))

    def error(self, text: str, where: str = "") -> InputError:
        """A fault past which this file cannot be read."""
        return InputError(self.placed(text, where))

    def offer(self, option: str, value: str, meant: str = "") -> str:
        """Record an option that would help, and return it as the user would give it."""
        self.offers.append(
            Offer(option, value, meant, self.side if option in FILE_OPTIONS else None)
        )
        return self.spell(self.offers[-1])

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*dict.fromkeys(self.faults))

    def warn(self) -> None:
        """Issue the notices. With no registry, reading a file again tells them again."""
        for text in self.notices:
            warnings.warn_explicit(text, InputNotice, "sms_teach", 0, module="sms_teach")
