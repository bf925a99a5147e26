"""``why``: one person's result, option by option."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from sms_teach.algorithms.solver.solution import Solution
from sms_teach.explain.naming import called
from sms_teach.explain.places import place_of
from sms_teach.model.errors import InputError
from sms_teach.model.instance import SIDES, Instance, SideName, opposite
from sms_teach.model.markup import MOST_ROWS, html_table
from sms_teach.model.matching import Partners, inverse, partners_of
from sms_teach.model.names import Roster, as_name, counted
from sms_teach.model.nouns import singular
from sms_teach.model.pairs import Pair, pair_of
from sms_teach.model.preferences import NOBODY, Verdict

Outlook: TypeAlias = Literal["settled", "could be regretted", "will be regretted"]
NAME_A_SIDE = 'Add side="tasks" or side="contractors".'


@dataclass(frozen=True)
class Missed:
    """An ``option`` that someone prefers to their partner, or may. ``holder`` has it, if anyone."""

    option: str
    place: str
    holder: str | None
    outlook: Outlook
    reason: str


@dataclass(frozen=True, repr=False, eq=False)
class Explanation:
    """Why ``name`` got ``partner``. ``missed`` holds each option that it prefers, or may."""

    _instance: Instance
    _side: SideName
    _agent: int
    _partners: Partners  # Of this side.
    _holders: Partners  # Of the other side.

    @property
    def name(self) -> str:
        return self._instance.side(self._side).names[self._agent]

    @property
    def partner(self) -> str | None:
        partner = self._partners[self._agent]
        return (
            None if partner == NOBODY else self._instance.side(opposite(self._side)).names[partner]
        )

    @property
    def missed(self) -> tuple[Missed, ...]:
        return tuple(map(self._missed, self._outlooks))

    @property
    def summary(self) -> str:
        who, partner = called(self._instance, self._side, self._agent), self._partners[self._agent]
        prefs = self._instance.side(self._side).lists[self._agent]
        if partner == NOBODY:
            result = f"{who} is unplaced{'' if prefs.order else ', and accepts nobody'}."
        else:
            whom, place = (
                called(self._instance, opposite(self._side), partner),
                place_of(prefs, partner),
            )
            if place.exact:
                result = f"{who} got {whom}, their {place} choice."
            elif prefs.is_wholly_unknown:
                result = f"{who} got {whom}, and gave no ranking."
            else:
                result = f"{who} got {whom}, which is somewhere from {place} on their list."
        outlooks = list(self._outlooks.values())
        risks = [
            f"{counted(outlooks.count(outlook), 'missed option')} {outlook}."
            for outlook in ("will be regretted", "could be regretted")
            if outlook in outlooks
        ]
        return " ".join([result, *(risks or ["Nothing missed can be regretted."] * bool(outlooks))])

    @cached_property
    def _outlooks(self) -> dict[int, Outlook]:
        """Each option that is better than the partner, or may be, best first."""
        prefs, partner = (
            self._instance.side(self._side).lists[self._agent],
            self._partners[self._agent],
        )
        outlooks: dict[int, Outlook] = {}
        for option in prefs.order[: None if partner == NOBODY else prefs.group_of(partner).stop]:
            own = Verdict.TIED if option == partner else prefs.compare(option, partner)
            if own in (Verdict.WORSE, Verdict.TIED):
                continue
            pair = self._pair_with(option)
            if pair is None or not pair.can_block:
                outlooks[option] = "settled"
            elif pair.kind == "certain":
                outlooks[option] = "will be regretted"
            else:
                outlooks[option] = "could be regretted"
        return outlooks

    def _pair_with(self, option: int) -> Pair | None:
        partner, holder = self._partners[self._agent], self._holders[option]
        if self._side == "tasks":
            return pair_of(self._instance, self._agent, option, partner, holder)
        return pair_of(self._instance, option, self._agent, holder, partner)

    def _view_of(self, option: int) -> Verdict | None:
        """How the option sees this agent beside its holder, or None if it does not accept it."""
        prefs = self._instance.side(opposite(self._side)).lists[option]
        return (
            prefs.compare(self._agent, self._holders[option])
            if prefs.accepts(self._agent)
            else None
        )

    def _missed(self, option: int) -> Missed:
        instance, side, holder = self._instance, self._side, self._holders[option]
        own, others = instance.side(side), instance.side(opposite(side))
        who, whom = called(instance, side, self._agent), called(instance, opposite(side), option)
        rival = "" if holder == NOBODY else called(instance, side, holder)
        reason = {
            None: f"{whom} does not accept {who}.",
            Verdict.WORSE: f"{whom} is known to prefer {rival}.",
            Verdict.TIED: f"{whom} likes {rival} just as much.",
            Verdict.UNKNOWN: f"It is not known whether {whom} prefers {rival} or {who}.",
            Verdict.BETTER: f"{whom} prefers {who} to {rival or 'having nobody'}.",
        }[self._view_of(option)]
        return Missed(
            others.names[option],
            str(place_of(own.lists[self._agent], option)),
            None if holder == NOBODY else own.names[holder],
            self._outlooks[option],
            reason,
        )

    def _rows(self, most: int) -> Iterator[Sequence[str]]:
        """The rows of a table. If some must go, the settled ones go first."""
        kept = set(sorted(self._outlooks, key=lambda o: self._outlooks[o] == "settled")[:most])
        for missed in (self._missed(option) for option in self._outlooks if option in kept):
            yield (
                missed.place,
                missed.option,
                missed.holder or "nobody",
                missed.outlook,
                missed.reason,
            )

    def __repr__(self) -> str:
        return f"<Explanation: {self.summary}>"

    def __str__(self) -> str:
        lines = [
            f"  {place}: {option}, held by {holder}; {outlook}. {reason}"
            for place, option, holder, outlook, reason in self._rows(len(self._outlooks))
        ]
        return "\n".join([self.summary, *lines])

    def _repr_html_(self) -> str:
        return explanation_html(self, MOST_ROWS)


def explanation_html(explanation: Explanation, most: int) -> str:
    """The summary, and a table of at most so many missed options."""
    total, summary = len(explanation._outlooks), explanation.summary
    if total > most:
        summary += f" The table shows {most} of {total:,} options."
    option = singular(explanation._instance.side(opposite(explanation._side)).label)
    header = ["choice", option, "went to", "outlook", "why"] if total else []
    return html_table(header, explanation._rows(most), min(total, most), summary)


def check_solution(value: object) -> None:
    if not isinstance(value, Solution):
        raise InputError(f"The result of sms.solve is needed, not a {type(value).__name__}.")


def partners_by_side(solution: Solution) -> dict[SideName, Partners]:
    check_solution(solution)
    partners = partners_of(solution.instance, solution.matching)
    return {"tasks": partners, "contractors": inverse(partners, len(solution.instance.contractors))}


def why(solution: Solution, name: str, side: SideName | None = None) -> Explanation:
    """Why someone got their partner: each option that they prefer, who has it, and the outlook.

    An option is settled if it is known not to prefer them to its own partner. Otherwise the two
    could regret it, or will. ``side`` is needed only if both sides have the name.

    >>> import sms_teach as sms
    >>> print(why(sms.solve(sms.examples.figure_7()), "t1"))
    t1 got c2, their 3rd choice. 1 missed option could be regretted.
      1st: c3, held by t3; settled. c3 is known to prefer t3.
      2nd: c1, held by t2; could be regretted. It is not known whether c1 prefers t2 or t1.
    """
    partners = partners_by_side(solution)
    instance, name = solution.instance, as_name(name)
    rosters = {s: instance.side(s).roster for s in (SIDES if side is None else [side])}
    found = {s: roster.index[name] for s, roster in rosters.items() if name in roster.index}
    found = found or {
        s: i for s, roster in rosters.items() if (i := roster.guess(name)) is not None
    }
    if not found:
        label = " or ".join(roster.label for roster in rosters.values())
        everyone = [name for roster in rosters.values() for name in roster.names]
        raise InputError(Roster(label, everyone).complaint(name))
    if len(found) > 1:
        raise InputError(f"Both sides have a {name}. {NAME_A_SIDE}")
    ((side, agent),) = found.items()
    return Explanation(instance, side, agent, partners[side], partners[opposite(side)])
