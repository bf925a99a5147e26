"""Lies that pay: false lists that win their owner a partner that it truly prefers (§5.3)."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

from sms_teach.algorithms.agents import find_agent
from sms_teach.algorithms.findings import Findings
from sms_teach.algorithms.lies.outcomes import Reports
from sms_teach.model.budget import Meter
from sms_teach.model.completions import list_orders
from sms_teach.model.errors import BudgetExceeded, InputError, check_count
from sms_teach.model.instance import Instance, SideName, opposite
from sms_teach.model.names import counted, join_names
from sms_teach.model.preferences import NOBODY, Group, Preferences

LIE_BUDGET = 500_000


class Liar:
    """An agent whose true list is known, and who may report its names in another order."""

    def __init__(self, instance: Instance, agent: str, side: SideName) -> None:
        self.index = find_agent(instance, agent, side)
        self.instance, self.side, self.name = instance, side, instance.side(side).names[self.index]
        self.names = instance.side(opposite(side)).names
        self.prefs = instance.side(side).lists[self.index]
        if not self.prefs.is_known:
            raise InputError(
                f"{agent}'s list has ~ or = in it, and a lie is judged by a true list that is "
                "strict throughout. Complete the list, or choose another liar."
            )
        self.truth = next(list_orders(self.prefs))

    def reporting(self, report: Sequence[int]) -> Instance:
        """The instance as the search sees it when the liar reports this order."""
        prefs = Preferences.of(report, len(self.names))
        return self.instance.with_list(self.side, self.index, prefs)

    def partners(self, instance: Instance, meter: Meter) -> list[int]:
        """Its partners in the best candidates of a true or reported instance, truly best first."""
        report = instance.side(self.side).lists[self.index]
        ((_, partners),) = Reports(instance, self.side, self.index, meter).outcomes(report)
        return sorted(partners, key=self.place)

    def place(self, partner: int) -> int:
        """How far down its true list a partner is. Nobody comes last."""
        return len(self.truth) if partner == NOBODY else self.truth.index(partner)

    def paying(self, honest: int, meter: Meter) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each report whose worst outcome beats ``honest``, with that outcome."""
        if self.place(honest) == 0:
            return
        undecided = Preferences.of(self.truth, len(self.names), [Group(0, len(self.truth))])
        reports = Reports(self.reporting(self.truth), self.side, self.index, meter)
        for alike, partners in reports.outcomes(undecided):
            if self.place(worst := max(partners, key=self.place)) < self.place(honest):
                for report in list_orders(alike):
                    meter.spend(len(report))
                    if report != self.truth:
                        yield report, worst


@dataclass(frozen=True, repr=False)
class Lie:
    """A ``report``, best first, and the ``partner`` that it wins: the worst, if there are several.

    ``instance`` is the instance as reported.
    """

    report: tuple[str, ...]
    partner: str
    _liar: Liar = field(compare=False)

    @cached_property
    def instance(self) -> Instance:
        return self._liar.reporting([self._liar.names.index(name) for name in self.report])

    def __repr__(self) -> str:
        return f"<Lie: {self._liar.name} reports {' < '.join(self.report)} and gets {self.partner}>"


@dataclass(frozen=True, repr=False)
class Lies(Findings[Lie]):
    """The lies that pay ``agent``. ``honest`` holds its partners in the true best candidates.

    Those come best first, with None for no partner; there are none if the budget ran out first.
    """

    agent: str
    honest: tuple[str | None, ...]

    @property
    def summary(self) -> str:
        if not self.honest:
            return f"Cut off before finding what the truth gives {self.agent}. Raise budget=."
        partners = join_names([name or "nobody" for name in self.honest], word="or")
        truth = f"By the truth, {self.agent} gets {partners}."
        if not self.complete:
            found = counted(len(self), "paying lie")
            return f"{truth} Cut off after finding {found}; there may be more. Raise budget=."
        return f"{truth} {counted(len(self), 'lie pays', 'lies pay') if self else 'No lie pays'}."

    def _cells(self, item: Lie) -> dict[str, object]:
        return {"report, best first": " < ".join(item.report), "partner": item.partner}


def lie_meter(budget: int) -> Meter:
    return Meter(budget, f"Judging the reports passed its budget of {budget:,} steps.")


def profitable_lies(
    instance: Instance, agent: str, side: SideName = "tasks", *, budget: int = LIE_BUDGET
) -> Lies:
    """Every reordering of the agent's list that pays, in the instance's order of names.

    Several candidates may tie for best, so a lie counts only if the worst that it can bring the
    liar beats the best that honesty can, judged by the true list. Lists cut short are not tried.
    There are n! reports, each with a tree, so past ``budget`` steps the result holds only
    the lies proved so far, and ``complete`` is False.

    >>> import sms_teach as sms
    >>> lies = profitable_lies(sms.examples.figure_10(), "t2")
    >>> lies
    <Lies: By the truth, t2 gets c2. 4 lies pay.>
    >>> lies[2]
    <Lie: t2 reports c1 < c4 < c3 < c2 and gets c1>
    """
    liar, meter = Liar(instance, agent, side), lie_meter(check_count("budget", budget))
    honest, found, complete = [], [], False
    with suppress(BudgetExceeded):
        honest = liar.partners(instance, meter)
        for paying in liar.paying(honest[0], meter):
            found.append(paying)
        complete = True
    names = liar.names
    lies = (Lie(tuple(names[i] for i in order), names[won], liar) for order, won in sorted(found))
    truthful = tuple(None if partner == NOBODY else names[partner] for partner in honest)
    return Lies(tuple(lies), complete, liar.name, truthful)
