"""The candidates as cards, with the solver's optimum, and the reasons for each blocking pair."""

from dataclasses import replace
from html import escape
from typing import TYPE_CHECKING

from sms_teach.draw.canvas.svg import to_svg
from sms_teach.draw.diagrams.board import Board
from sms_teach.draw.diagrams.candidates import Candidate, ranked_candidates
from sms_teach.draw.diagrams.matching import matching_scene, pairs_legend
from sms_teach.explain.pairs import pair_sentence, pair_tally
from sms_teach.explain.trees import standing
from sms_teach.model.matching import partners_of
from sms_teach.model.pairs import KINDS, find_pairs
from sms_teach.widgets.controls import bullets, button, card, note, pane, row, timer
from sms_teach.widgets.lab.state import State

if TYPE_CHECKING:
    from sms_teach.algorithms.solver.solution import Solution

LEAST_CARD, CARD_FRAME, REASONS = 120, 30, 330  # Widths in pixels.
MOST_REASONS = 200
POLL = 150  # Milliseconds.


class Gallery:
    def __init__(self, state: State) -> None:
        self.state = state

    def do_poll(self) -> None:
        self.state.run.optimum.start()

    def do_choose(self, partners: list[int]) -> None:
        run = self.state.run
        if leaf := run.leaf_of(tuple(partners)):
            run.go(leaf.path)
        run.chosen = tuple(partners)

    def render(self, room: float) -> str:
        run = self.state.run
        outcome = run.optimum.outcome
        solution = outcome.result() if outcome.done() else None
        waiting = "" if solution else timer(POLL, ("poll",))
        if not run.is_drawable:
            table = solution._repr_html_() if solution else note("Solving…")
            return pane(table, "The best matching") + waiting
        cards = self._cards(solution)
        chosen = next((card for card in cards if card.partners == run.chosen), cards[0])
        verdict = f'<p class="sms-verdict" role="status">{escape(standing(run.tree, solution))}</p>'
        words = verdict + self._reasons(chosen) + ("" if run.tree.optimal else waiting)
        board = Board(run.instance, small=True)
        height = f"--sms-reasons:{max(board.height, 150):.0f}px"
        return row(
            f'<div class="sms-gallery">{self._deck(board, cards, chosen, room)}</div>',
            f'<div class="sms-reasons" style="{height}">{words}</div>',
            style="sms-top",
        )

    def _cards(self, solution: "Solution | None") -> list[Candidate]:
        """The candidates, best first, after the solver's matching if that beats them all."""
        tree = self.state.run.tree
        ranked = ranked_candidates(tree)
        if solution is None or solution.cost >= tree.best.score:
            return ranked
        partners = partners_of(tree.instance, solution.matching)
        name = "Optimum" if solution.optimal else "Solver"
        beaten = (replace(candidate, best=False) for candidate in ranked)
        return [Candidate(name, partners, solution.cost, tree.objective, [], best=True), *beaten]

    def _deck(self, board: Board, cards: list[Candidate], chosen: Candidate, room: float) -> str:
        """As many cards as fit: the page that has the chosen one."""
        width = max(board.width, LEAST_CARD) + CARD_FRAME
        size = len(cards) if len(cards) * width <= room else max(1, int((room - REASONS) // width))
        first = cards.index(chosen) // size * size
        drawn = ""
        for one in cards[first : first + size]:
            foot = f"share {one.share}" if one.leaves else "not in the tree"
            picture = to_svg(matching_scene(board, one.partners))
            inner = f'<b>{escape(one.title)}</b>{picture}<span class="sms-note">{foot}</span>'
            label = f"{one.title}, {foot}".replace("★", "Best,")
            style = "sms-best" * one.best
            drawn += card(inner, label, "choose", one.partners, chosen=one is chosen, style=style)
        deck = pane(f'<div class="sms-deck">{drawn}</div>', "The candidates")
        if len(cards) <= size:
            return deck
        stop = min(first + size, len(cards))
        earlier, later = cards[max(first - size, 0)], cards[stop % len(cards)]
        return deck + row(
            button("Previous", "choose", earlier.partners, enabled=first > 0, key="previous"),
            button("More", "choose", later.partners, enabled=stop < len(cards), key="more"),
            note(f"{f'{first + 1} to ' * (stop > first + 1)}{stop} of {len(cards):,}"),
        )

    def _reasons(self, chosen: Candidate) -> str:
        instance, partners = self.state.run.instance, chosen.partners
        pairs = sorted(find_pairs(instance, partners), key=lambda pair: KINDS.index(pair.kind))
        lines = [pair_sentence(instance, pair) for pair in pairs[:MOST_REASONS]]
        if len(pairs) > MOST_REASONS:
            lines.append(f"And {len(pairs) - MOST_REASONS:,} more; sms.blocking_pairs lists all.")
        name = chosen.letter if chosen.leaves else "The solver's matching"
        lead = f"<p>{name} has {pair_tally(instance, partners)}.</p>"
        key = to_svg(pairs_legend(pairs, REASONS))
        return pane(lead + bullets(lines), "The blocking pairs") + key
