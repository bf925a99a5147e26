"""Pairing by hand, and finding out how that fares under one truth after another."""

from dataclasses import replace
from statistics import fmean
from typing import Any

from sms_teach.algorithms.probability.exact import stable_chance
from sms_teach.algorithms.stable.worlds import true_pairs
from sms_teach.draw.canvas.scene import Scene
from sms_teach.draw.diagrams.board import Board
from sms_teach.examples import figure_7
from sms_teach.explain.naming import called, couple
from sms_teach.explain.pairs import pair_sentence, pair_tally
from sms_teach.explain.worlds import blocked_text, number_text
from sms_teach.model.completions import count_completions, random_completion, seeded
from sms_teach.model.errors import BudgetExceeded
from sms_teach.model.instance import SIDES, Instance, SideName
from sms_teach.model.limits import check_fits
from sms_teach.model.matching import AnyMatching, Matching, matching_of, partners_of
from sms_teach.model.names import counted
from sms_teach.model.nouns import singular
from sms_teach.model.pairs import KINDS, Pair, expected_pairs, find_pairs
from sms_teach.model.preferences import NOBODY
from sms_teach.model.seating import Vacancies
from sms_teach.widgets.controls import bullets, button, note, pane, row, sentence
from sms_teach.widgets.matching_view import matching_still, matching_view
from sms_teach.widgets.panel import Panel, stylesheet
from sms_teach.widgets.traits import trait

QUICK_BUDGET = 200_000  # For the probability, which must not hold up a click.


class Pairing(Panel):
    """Pair people by hand, see the blocking pairs, and reveal random truths.

    It starts from ``matching``, or with nobody paired. Its traits are ``instance`` and
    ``matching``. When the instance changes, the couples that are still possible stay.

    >>> Pairing(figure_7(), {"t1": "c2"}).matching
    Matching({'t1': 'c2'})
    """

    _css = stylesheet("worlds.css")

    def __init__(
        self,
        instance: Instance | None = None,
        matching: AnyMatching | None = None,
        *,
        seed: int | None = 0,
        **options: Any,
    ) -> None:
        self._rng = seeded(seed)
        self._start(instance, {})
        self._set_matching(matching)
        super().__init__(**options)

    @trait
    def instance(self) -> Instance:
        return self._instance

    def _set_instance(self, instance: Instance | None) -> None:
        self._start(instance, self.matching)

    @trait
    def matching(self) -> Matching:
        return matching_of(self._instance, self._partners)

    def _set_matching(self, matching: AnyMatching | None) -> None:
        partners = list(partners_of(self._instance, {} if matching is None else matching))
        if partners != self._partners:
            self._change(partners)

    def _work(self) -> dict[str, Any]:
        return {"instance": self._instance.to_text(), "matching": dict(self.matching)}

    def _take_up(self, work: dict[str, Any]) -> None:
        self._start(self._instance, dict(work["matching"]))

    def _start(self, instance: Instance | None, couples: AnyMatching) -> None:
        instance = figure_7() if instance is None else instance
        check_fits(instance, "Pairing", "Use sms.draw_matching.")
        index, partners = instance.contractor_side.roster.index, []
        free = Vacancies(instance.contractor_side, [])
        for task, name in enumerate(instance.tasks):
            partner = index.get(couples.get(name, ""), NOBODY)
            stays = partner != NOBODY and instance.acceptable(task, partner) and free.at(partner)
            partners.append(free.take(partner) if stays else NOBODY)
        self._instance, self._unsure = instance, count_completions(instance) > 1
        self._change(partners)

    def _change(self, partners: list[int]) -> None:
        self._partners = partners
        self._picked: tuple[SideName, int] | None = None
        self._refusal = ""
        self._truth: Instance | None = None
        self._counts: list[int] = []  # How many pairs blocked under each truth so far.
        pairs = list(find_pairs(self._instance, partners))
        self._full = not any(pair.task_has == NOBODY and not pair.rivals for pair in pairs)
        # Until then almost every pair with someone still alone blocks, which would hide the rest.
        self._pairs = [p for p in pairs if self._full or (p.task_has != NOBODY and p.rivals)]
        self._odds = self._odds_text() if self._full and self._unsure else ""

    def do_pick(self, side: SideName, agent: int) -> None:
        picked, self._picked, self._refusal, self._truth = self._picked, None, "", None
        if picked is None or picked[0] == side:
            self._picked = None if picked == (side, agent) else (side, agent)
            return
        task, contractor = (agent, picked[1]) if side == "tasks" else (picked[1], agent)
        if not self._instance.acceptable(task, contractor):
            who, whom = couple(self._instance, task, contractor)
            if self._instance.task_side.lists[task].accepts(contractor):
                who, whom = whom, who
            self._refusal = f"{who} does not accept {whom}, so they cannot be paired."
            return
        places, partners = self._instance.contractor_side, list(self._partners)
        was_with, partners[task] = partners[task], NOBODY
        if places.capacities[contractor] == 1:  # There is no doubt whom the task replaces.
            partners = [NOBODY if other == contractor else other for other in partners]
        if was_with != contractor:
            if not Vacancies(places, partners).at(contractor):
                self._refusal = self._no_room(contractor, partners)
                return
            partners[task] = contractor
        self._change(partners)

    def _no_room(self, contractor: int, partners: list[int]) -> str:
        side, name = (
            self._instance.contractor_side,
            called(self._instance, "contractors", contractor),
        )
        boss = side.supervisor_of[contractor]
        if boss and partners.count(contractor) < side.capacities[contractor]:
            name = f"{name}'s supervisor {boss.name}"
        if not side.open_lists[contractor].order:
            return f"{name} has no places."
        return f"{name} is full. Part a couple first: choose both of its names."

    def do_clear(self) -> None:
        self._change([NOBODY] * len(self._partners))

    def do_reveal(self) -> None:
        self._truth = random_completion(self._instance, int(self._rng.random() * 2**53))
        self._picked, self._refusal = None, ""
        self._counts.append(len(true_pairs(self._truth, self._partners)))

    def do_hide(self) -> None:
        self._truth = None

    def render(self) -> str:
        under, pairs = self._on_show()
        board = Board(under, self.room - 20)
        for side in SIDES:
            for agent, plain in enumerate(board.boxes[side]):
                picked = self._picked == (side, agent)
                label = called(under, side, agent) + ", picked" * picked
                live = replace(plain, action=("pick", side, agent), label=label, current=picked)
                board.restyle(side, agent, replace(live, fill="shade"))
        if self._picked:
            board.highlight(*self._picked)
        reasons = bullets(
            pair_sentence(under, pair) for pair in sorted(pairs, key=lambda p: KINDS.index(p.kind))
        )
        words = pane(reasons, "The blocking pairs", "sms-why") if reasons else ""
        return (
            self._buttons()
            + sentence(self._story(), "sms-lead")
            + matching_view(board, self._partners, pairs, words)
        )

    def _on_show(self) -> tuple[Instance, list[Pair]]:
        if self._truth:
            return self._truth, true_pairs(self._truth, self._partners)
        return self._instance, self._pairs

    def _buttons(self) -> str:
        clear = button("Clear", "clear", enabled=bool(self.matching))
        if not self._unsure:
            return row(clear)
        return row(
            button("Reveal one truth", "reveal", enabled=self._full, style="sms-main"),
            button("Hide the truth", "hide", enabled=bool(self._truth)),
            clear,
            note("" if self._full else "Finish the matching to reveal a truth."),
        )

    def _record(self) -> str:
        counts = self._counts
        so_far = f"{counts.count(0)} of {counted(len(counts), 'truth')}"
        return f"So far it was stable under {so_far}, with a mean of {fmean(counts):.2f} pairs."

    def _odds_text(self) -> str:
        expected = (
            f" Expected pairs: {number_text(expected_pairs(self._instance, self._partners))}."
        )
        try:
            chance = stable_chance(self._instance, self._partners, QUICK_BUDGET)
        except BudgetExceeded:
            return f"{expected} For the chance of being stable, use sms.estimate_stability."
        return f"{expected} Chance of being stable: {number_text(chance)}."

    def _story(self) -> str:
        instance = self._instance
        task, contractor = map(singular, instance.labels)
        if self._refusal:
            return self._refusal
        if self._picked:
            side, agent = self._picked
            other = contractor if side == "tasks" else task
            paired = self._partners[agent] != NOBODY if side == "tasks" else agent in self._partners
            part = ", or its partner to part them" * paired
            return f"Now choose the {other} to pair with {called(instance, side, agent)}{part}."
        if self._truth:
            return f"Under this truth {blocked_text(self._truth, self._partners)}. {self._record()}"
        if self._full:
            return f"This matching has {pair_tally(instance, self._partners)}.{self._odds}"
        if not self.matching:
            return "Choose a name on one side, then a name on the other, to pair them."
        return "Go on pairing. Blocking pairs with someone still alone are drawn at the end."

    def still(self) -> Scene:
        under, pairs = self._on_show()
        return matching_still(under, self._partners, pairs, self._story())

    def __repr__(self) -> str:
        return repr(self._instance).replace("Instance", "Pairing", 1)
