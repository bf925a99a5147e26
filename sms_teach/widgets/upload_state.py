"""What the upload widget knows: the files, the mends chosen so far, and how they read."""

import secrets
from typing import Any

from sms_teach.formats.files import holds_one_side, read_file
from sms_teach.formats.log import FILE_OPTIONS, Log, Offer
from sms_teach.formats.sides import read_surveys
from sms_teach.formats.sources import File
from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance, SideName


class Intake:
    """Change ``sources``, ``labels`` or ``mends``, then call ``read``."""

    def __init__(self, sources: dict[SideName, Any], labels: tuple[str, str]) -> None:
        self.sources, self.labels = sources, labels
        self.mends: list[Offer] = []
        self.read()

    def read(self) -> None:
        self.instance: Instance | None = None
        self.accounts: dict[SideName, str] = {}
        self.problems: tuple[str, ...] = ()
        self.mark = secrets.token_hex(8)  # On both sides of an offer's number, in a message.
        self.log = Log(spell=lambda _: f"{self.mark}{len(self.log.offers) - 1}{self.mark}")
        if not self.sources:
            return
        options = self._options()
        (side, first), *others = self.sources.items()
        try:
            if not others and isinstance(first, File) and not holds_one_side(first):
                log, ties = self.log.about(first.name), options.get("ties", "tied")
                self.instance = read_file(first, log, None, ties, None)
                self.accounts = {side: "both sides in one file"}
            else:
                sides = self.sources.get("tasks"), self.sources.get("contractors")
                self.instance, self.accounts = read_surveys(*sides, options, self.log)
        except InputError as error:
            self.problems = error.problems

    def put(self, side: SideName, source: Any) -> None:
        """Give a side another file, or with None no file. What was said of its old one goes."""
        sources = self.sources | {side: source}
        self.sources = {key: value for key, value in sources.items() if value is not None}
        self.mends = [mend for mend in self.mends if mend.side != side and self.sources]

    def accept(self, offer: Offer) -> None:
        if offer.option in FILE_OPTIONS and not offer.side:  # A second file may follow.
            offer = offer._replace(side=next(iter(self.sources)))
        self.mends = [*(mend for mend in self.mends if mend != offer), offer]

    def _options(self) -> dict[str, Any]:
        options: dict[str, Any] = {"labels": self.labels}
        for option, value, meant, side in self.mends:
            if option == "rename":  # A name that was mended once may be mended again.
                earlier = options.get(option, {}).items()
                options[option] = {old: meant if new == value else new for old, new in earlier}
                options[option][value] = meant
            elif option == "ignore":
                options.setdefault(option, {}).setdefault(side, []).append(value)
            elif side:
                options.setdefault(option, {})[side] = value
            else:
                options[option] = value
        return options
