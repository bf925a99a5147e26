"""What a reader has to say: its assumptions, and the arguments that would settle a doubt."""

import json
import warnings
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from sms_teach.model.errors import InputError, InputNotice
from sms_teach.model.instance import SideName

Ties: TypeAlias = Literal["tied", "unknown"]
TIES: tuple[Ties, Ties] = ("tied", "unknown")


class Offer(NamedTuple):
    """An argument of ``read_sides`` that an error proposes. The upload widget makes it a button."""

    side: SideName
    option: str
    value: str
    meant: str = ""  # For rename=, what the value should become.


@dataclass(frozen=True)
class Log:
    """The notices and offers of one reading, as seen from one of its files."""

    file: str = ""
    side: SideName = "tasks"
    notices: list[str] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)

    def about(self, file: str, side: SideName = "tasks") -> "Log":
        return Log(file, side, self.notices, self.offers)

    def placed(self, text: str, where: str = "") -> str:
        """A sentence with its file and its row or line in front."""
        place = ", ".join(filter(None, [self.file, where]))
        return f"{place}: {text}" if place else text

    def notice(self, text: str, where: str = "") -> None:
        self.notices.append(self.placed(text, where))

    def error(self, text: str, where: str = "") -> InputError:
        return InputError(self.placed(text, where))

    def offer(self, option: str, value: str) -> str:
        """Record an argument that would help, and return it as it is typed."""
        self.offers.append(Offer(self.side, option, value))
        return f"{option}={json.dumps(value, ensure_ascii=False)}"

    def notice_ties(self, what: str, ties: Ties) -> None:
        if ties == "tied":
            self.notice(
                f"{what} are read as real ties (=). If the order is just not known, use "
                'ties="unknown".'
            )

    def warn(self) -> None:
        """Issue the notices. With no registry, reading a file again tells them again."""
        for text in self.notices:
            warnings.warn_explicit(text, InputNotice, "sms_teach", 0, module="sms_teach")
