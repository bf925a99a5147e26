"""The candidates as cards, with the solver's optimum, and the reasons for each blocking pair."""

from html import escape
from itertools import islice

from sms_teach.draw.board import Board
from sms_teach.draw.candidates import Candidate, ranked_candidates
from sms_teach.draw.matching import matching_scene, pairs_legend
from sms_teach.draw.svg import to_svg
from sms_teach.explain.pairs import pair_sentence, pair_tally
from sms_teach.explain.trees import cost_text, letters, standing
from sms_teach.model.matching import partners_of
from sms_teach.model.pairs import KINDS, find_pairs
from sms_teach.widgets.controls import bullets, button, card, note, pane, row, timer
from sms_teach.widgets.lab.state import State

PAGE = 6  # Cards at a time.
MOST_REASONS = 200
POLL = 150  # Milliseconds.


class Gallery:
    def __init__(self, state: State) -> None:
        self.state = state
        self._first = state.run, 0  # The first card on show, for this run only.

    def do_poll(self) -> None:
        self.state.run.optimum.start()

    def do_choose(self, partners: list[int]) -> None:
        run = self.state.run
        if leaf := run.leaf_of(tuple(partners)):
            run.go(leaf.path)
        run.chosen = tuple(partners)

    def do_page(self, first: int) -> None:
        self._first = self.state.run, first

    def table(self) -> str:
        """The optimum alone, for an instance too large to draw."""
        outcome = self.state.run.optimum.outcome
        if not outcome.done():
            return note("Solving…") + timer(POLL, ("poll",))
        return pane(outcome.result()._repr_html_(), "The best matching")

    def render(self) -> str:
        run = self.state.run
        tree, outcome = run.tree, run.optimum.outcome
        solution = outcome.result() if outcome.done() else None
        cards = {
            one.partners: (one.title, f"share {one.share}", one.best)
            for one in self._page(ranked_candidates(tree))
        }
        known = {leaf.partners for leaf in tree.leaves}
        if solution and solution.cost < tree.best.score:
            partners = partners_of(run.instance, solution.matching)
            title = f"{'Optimum' if solution.optimal else 'Solver'}: {cost_text(solution.cost)}"
            cards = {partners: (title, "no leaf", True)} | {
                other: (title, share, False) for other, (title, share, _) in cards.items()
            }
            known.add(partners)
        chosen = run.chosen if run.chosen and run.chosen in known else next(iter(cards))
        board = Board(run.instance, small=True)
        drawn = (
            card(
                f"<b>{escape(title)}</b>{to_svg(matching_scene(board, partners))}"
                f'<span class="sms-note">{escape(foot)}</span>',
                f"Candidate {title}, {foot}".replace("★", "best"),
                *("choose", partners),
                chosen=partners == chosen,
                style="sms-best" * best,
            )
            for partners, (title, foot, best) in cards.items()
        )
        waiting = timer(POLL, ("poll",)) if not (tree.optimal or solution) else ""
        verdict = f'<p class="sms-verdict" role="status">{escape(standing(tree, solution))}</p>'
        deck = pane(f'<div class="sms-deck">{"".join(drawn)}</div>', "The candidates")
        words = f'<div class="sms-reasons">{verdict}{self._reasons(chosen)}{waiting}</div>'
        return row(f"<div>{deck}{self._pager(len(tree.candidates))}</div>", words, style="sms-top")

    @property
    def first(self) -> int:
        run, first = self._first
        return first if run is self.state.run else 0

    def _page(self, ranked: list[Candidate]) -> list[Candidate]:
        return ranked[self.first : self.first + PAGE]

    def _pager(self, total: int) -> str:
        if total <= PAGE:
            return ""
        first, stop = self.first, min(self.first + PAGE, total)
        return row(
            button("Better", "page", first - PAGE, enabled=first > 0, key="better"),
            note(f"candidates {first + 1} to {stop} of {total:,}"),
            button("Worse", "page", stop, enabled=stop < total, key="worse"),
        )

    def _reasons(self, partners: tuple[int, ...]) -> str:
        instance = self.state.instance
        pairs = sorted(find_pairs(instance, partners), key=lambda pair: KINDS.index(pair.kind))
        lines = [pair_sentence(instance, pair) for pair in islice(pairs, MOST_REASONS)]
        if len(pairs) > MOST_REASONS:
            lines.append(f"And {len(pairs) - MOST_REASONS:,} more; sms.blocking_pairs lists all.")
        name = letters(self.state.run.tree).get(partners, "The solver's matching")
        lead = f"<p><b>{name} has {pair_tally(instance, partners)}.</b></p>"
        key = to_svg(pairs_legend(instance, [partners], 300))
        return pane(lead + bullets(lines), "The blocking pairs") + key
