"""The truth and a report side by side, each with its tree."""

from collections.abc import Sequence
from html import escape

from sms_teach.algorithms.lies.paying import LIE_BUDGET, Liar, Lies, lie_meter, profitable_lies
from sms_teach.algorithms.search.tree import search
from sms_teach.draw.canvas.scene import Scene, above, beside, caption
from sms_teach.draw.diagrams.folding import unfolding
from sms_teach.draw.diagrams.lies import LiarsTree, liars_tree
from sms_teach.draw.diagrams.matching import ROOM
from sms_teach.examples import figure_10
from sms_teach.explain.lies import partners_text, verdict
from sms_teach.explain.naming import called
from sms_teach.explain.trees import tree_size
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, Instance, SideName, opposite
from sms_teach.model.names import counted, join_names
from sms_teach.widgets.chips import chip_row
from sms_teach.widgets.controls import button, drawing, note, row, select, sentence
from sms_teach.widgets.matching_view import check_size
from sms_teach.widgets.panel import Panel, stylesheet

MOST_A_SIDE, TREE_BUDGET = 10, 2_000


class _Telling:
    """One list of the liar's, with the tree and the partners that it leads to."""

    def __init__(self, liar: Liar, order: Sequence[int], name: str) -> None:
        self.liar, self.order, self.name = liar, tuple(order), name
        self.names = [liar.names[other] for other in order]
        self.instance = liar.instance if self.order == liar.truth else liar.reporting(order)
        self.partners = liar.partners(self.instance, lie_meter(LIE_BUDGET))
        self.tree = search(self.instance, budget=TREE_BUDGET)
        self.unfolded: LiarsTree | None = None

    def layout(self, width: float) -> LiarsTree:
        return self.unfolded or liars_tree(self.tree, self.liar, self.name, width)

    def chips(self, label: str, movable: bool) -> str:
        marks = ["partner" * (other in self.partners) for other in self.order]
        signs, owner = ["<"] * len(marks), ("report",) if movable else None
        return chip_row(self.names, signs, label, owner, marks=marks, reorder_only=True)

    def picture(self, width: float) -> str:
        cut = f"This tree was {tree_size(self.tree)}, but the verdict is exact."
        tree = drawing(self.layout(width).described(), f"The tree of the {self.name}")
        return f"<div>{tree}{note('' if self.tree.complete else cut)}</div>"


class Lying(Panel):
    """Reorder what one agent reports, and see by its true list whether the lie pays.

    With no ``agent``, the liar is the first of its side with a known list and something to gain.
    ``.report`` is the list on screen, and ``.pays`` is the verdict.

    >>> Lying(figure_10(), "t2", report=["c1", "c4", "c3", "c2"]).pays
    True
    """

    _css = stylesheet("worlds.css")

    def __init__(
        self,
        instance: Instance | None = None,
        agent: str | None = None,
        side: SideName = "tasks",
        *,
        report: Sequence[str] | None = None,
    ) -> None:
        self._instance = instance = figure_10() if instance is None else instance
        check_size(instance, "Lying", MOST_A_SIDE, "Use sms.profitable_lies.")
        check_choice("side", side, SIDES)
        self._choose(_hopeful(instance, side) if agent is None else Liar(instance, agent, side))
        if report is not None:
            self._tell(_checked(self._liar, report))
        super().__init__()
        self.refresh()

    @property
    def instance(self) -> Instance:
        """The true instance."""
        return self._instance

    @property
    def report(self) -> tuple[str, ...]:
        return tuple(self._report.names)

    @property
    def pays(self) -> bool:
        return self._verdict()[1]

    def _choose(self, liar: Liar) -> None:
        self._truth = _Telling(liar, liar.truth, "truth")
        self._liar = liar
        self._lies: Lies | None = None
        self._tell(liar.truth)

    def _tell(self, order: Sequence[int]) -> None:
        self._report = _Telling(self._liar, order, "report")

    def do_liar(self, choice: str) -> None:
        side, agent = _liars(self._instance)[int(choice)]
        self._choose(Liar(self._instance, self._instance.side(side).names[agent], side))

    def do_move(self, _: str, name: str, steps: int) -> None:
        order, at = list(self._report.order), self._report.names.index(name)
        order.insert(max(at + steps, 0), order.pop(at))
        self._tell(order)

    def do_truth(self) -> None:
        self._tell(self._liar.truth)

    def do_find(self) -> None:
        """Show the next paying lie after the report on screen."""
        if self._lies is None:
            self._lies = profitable_lies(self._instance, self._liar.name, self._liar.side)
        if reports := [lie.report for lie in self._lies]:
            at = reports.index(self.report) + 1 if self.report in reports else 0
            self._tell(_checked(self._liar, reports[at % len(reports)]))

    def do_unfold(self, name: str, path: list[int]) -> None:
        telling = self._truth if name == "truth" else self._report
        more = unfolding(telling.tree, 4, tuple(path), levels=2)
        opened = telling.layout(self._half).opened | more
        telling.unfolded = LiarsTree(telling.tree, opened, self._liar, name)

    @property
    def _half(self) -> float:
        return self.room / 2 - 26

    def _verdict(self) -> tuple[str, bool]:
        liar, truth = self._liar, self._truth
        if self._report.order != truth.order:
            return verdict(liar, truth.partners, self._report.partners)
        return (
            f"{liar.name} tells the truth, and gets {partners_text(liar, truth.partners)}.",
            False,
        )

    def render(self) -> str:
        liar, liars, lies = self._liar, _liars(self._instance), self._lies
        options = {str(i): called(self._instance, *one) for i, one in enumerate(liars)}
        more = "another" if self.pays else "a"
        hopeful = lies is None or any(lie.report != self.report for lie in lies)
        controls = row(
            "<span>Liar</span>",
            select("Liar", options, str(liars.index((liar.side, liar.index))), "liar"),
            button(f"Find {more} lie that pays", "find", enabled=hopeful),
            button("Tell the truth", "truth", enabled=self._report.order != liar.truth),
            f'<span class="sms-note" role="status">{escape(self._found())}</span>',
        )
        halves = (
            '<p class="sms-heading">The truth</p>',
            '<p class="sms-heading">The report</p>',
            self._truth.chips("The true list", movable=False),
            self._report.chips("The report", movable=True),
            self._truth.picture(self._half),
            self._report.picture(self._half),
        )
        words, pays = self._verdict()
        return (
            controls
            + sentence(words, f"sms-lead sms-outcome{' sms-lit' * pays}")
            + f'<div class="sms-halves">{"".join(halves)}</div>'
            + note(f"Each leaf says whom {liar.name} gets there. The search takes a leaf with a ★.")
            + note("To reorder the report, drag a name, or focus it and press Shift with ← or →.")
        )

    def _found(self) -> str:
        if self._lies is None:
            return ""
        if self._lies.complete:
            count = len(self._lies)
            return f"{counted(count, 'lie pays', 'lies pay') if count else 'No lie pays'}."
        return f"The search for lies was cut off after finding {len(self._lies):,}."

    def still(self) -> Scene:
        halves = [
            above(
                [
                    caption(f"The {one.name}: {' < '.join(one.names)}", ROOM / 2, bold=True),
                    one.layout(ROOM / 2).described(),
                ]
            )
            for one in (self._truth, self._report)
        ]
        return above([caption(self._verdict()[0]), beside(halves, 50)], 14)

    def __repr__(self) -> str:
        return f"<Lying: {self._liar.name} reports {' < '.join(self.report)}>"


def _liars(instance: Instance) -> list[tuple[SideName, int]]:
    """Everyone with a known list."""
    lists = ((side, enumerate(instance.side(side).lists)) for side in SIDES)
    return [(side, agent) for side, own in lists for agent, prefs in own if prefs.is_known]


def _hopeful(instance: Instance, side: SideName) -> Liar:
    own = instance.side(side)
    liars = [Liar(instance, own.names[i], side) for on, i in _liars(instance) if on == side]
    if not liars:
        raise InputError(f"None of the {own.label} has a known list, so none of them can lie.")
    unlucky = (one for one in liars if one.place(one.partners(instance, lie_meter(LIE_BUDGET))[0]))
    return next(unlucky, liars[0])


def _checked(liar: Liar, report: Sequence[str]) -> list[int]:
    """A report by index, if it is an order of the liar's acceptable names."""
    if isinstance(report, list | tuple):
        order = [liar.instance.side(opposite(liar.side)).roster.find(name) for name in report]
        if sorted(order) == sorted(liar.truth):
            return order
    names = join_names([liar.names[other] for other in liar.truth], most=MOST_A_SIDE)
    raise InputError(f"report={report!r:.80} must be a list that names {names}, once each.")
