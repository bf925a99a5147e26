"""What the upload widget knows: the files, the mends chosen so far, and how they read."""

import secrets
from functools import reduce
from typing import Any

from sms_teach.formats.files import holds_one_side, read_whole
from sms_teach.formats.log import Log
from sms_teach.formats.options import SIDE_OPTIONS, Offer, with_offer
from sms_teach.formats.sides import SUPERVISORS, missing_options, read_surveys
from sms_teach.formats.sources import File
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance


class Intake:
    """Change ``sources``, ``labels`` or ``mends``, then call ``read``.

    A source's *slot* is "tasks", "contractors" or "supervisors".
    """

    def __init__(
        self, sources: dict[str, Any], labels: tuple[str, str], is_example: bool = False
    ) -> None:
        self.sources, self.labels, self.is_example = sources, labels, is_example
        self.mends: list[Offer] = []
        self.read()

    def read(self) -> None:
        self.instance: Instance | None = None
        self._is_whole = False
        self.problems: tuple[str, ...] = ()
        self.mark = secrets.token_hex(8)  # On both sides of an offer's number, in a message.
        self.log = Log(spell=lambda _: f"{self.mark}{len(self.log.offers) - 1}{self.mark}")
        if not self.sources.keys() & SIDES:
            return
        start: dict[str, Any] = {"labels": self.labels, SUPERVISORS: self.sources.get(SUPERVISORS)}
        options = reduce(with_offer, self.mends, start)
        (slot, first), *others = self.sources.items()
        try:
            if not others and isinstance(first, File) and not holds_one_side(first):
                log, self._is_whole = self.log.about(first.name), True
                log.account.how, self.log.accounts[slot] = "both sides in one file", log.account
                self.instance = read_whole(first, options, log)
                return
            sides = self.sources.get("tasks"), self.sources.get("contractors")
            self.instance = read_surveys(*sides, options, self.log)
            if advice := missing_options(self.log, self.instance):
                self.log.notice(f"{advice} Choose their list as the second file, with any places.")
        except InputError as error:
            self.problems = error.problems

    def put(self, slot: str, source: Any) -> None:
        """Give a slot another file, or with None no file. What was said of the old one goes."""
        if self.is_example and source is not None:  # Or invented people would join a real class.
            self.sources, self.mends, self.is_example = {}, [], False
        if slot in self.sources:
            # A name was mended by looking at all the files, so it belongs to each of them.
            self.mends = [
                mend
                for mend in self.mends
                if mend.side != slot and mend.option != "rename" and (mend.side or slot != "tasks")
            ]
        sources = self.sources | {slot: source}
        self.sources = {key: value for key, value in sources.items() if value is not None}
        self.mends = self.mends if self.sources else []

    def accept(self, offer: Offer) -> None:
        """Take up an offer, in place of any earlier answer to the same question."""
        surveys = [side for side in SIDES if side in self.sources]
        if offer.option in SIDE_OPTIONS and not offer.side:  # A second file may follow.
            offer = offer._replace(side="tasks" if self._is_whole else surveys[0])

        def question(one: Offer) -> tuple[object, ...]:
            is_about_one = one.option in ("rename", "roles", "ignore")
            return one.option, one.side, one.value if is_about_one else ""

        self.mends = [*(mend for mend in self.mends if question(mend) != question(offer)), offer]
