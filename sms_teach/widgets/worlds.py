"""The possible worlds: completions and matchings, each lighting up the other."""

from html import escape

from sms_teach.algorithms.worlds import USUAL_WORLDS, Worlds, true_pairs
from sms_teach.draw.board import Board
from sms_teach.draw.completions import MARKS_KEY, world_scene
from sms_teach.draw.marked import marked_legend, marked_matching
from sms_teach.draw.scene import Scene
from sms_teach.draw.svg import to_svg
from sms_teach.draw.worlds import worlds_scene
from sms_teach.examples import figure_7
from sms_teach.explain.pairs import matching_text
from sms_teach.explain.trees import letter
from sms_teach.explain.worlds import spread_text, stable_under_text, worlds_text
from sms_teach.model.instance import Instance
from sms_teach.model.names import counted, singular
from sms_teach.model.pairs import Pair, find_pairs
from sms_teach.widgets.controls import card, note, pane, sentence
from sms_teach.widgets.panel import Panel, stylesheet


class PossibleWorlds(Panel):
    """Choose a completion to light the matchings stable under it, or the other way round.

    Past ``most`` completions it shows a fixed random sample, and says so.

    >>> PossibleWorlds(figure_7())
    <PossibleWorlds: 6 completions, 3 matchings>
    """

    _css = stylesheet("worlds.css")

    def __init__(self, instance: Instance | None = None, *, most: int = USUAL_WORLDS) -> None:
        self._worlds = worlds = Worlds(figure_7() if instance is None else instance, most)
        self._matchings = worlds.matchings
        self._world: int | None = None
        self._matching: int | None = None
        super().__init__()
        self.refresh()

    @property
    def instance(self) -> Instance:
        return self._worlds.instance

    def do_world(self, number: int) -> None:
        self._world, self._matching = None if number == self._world else number, None

    def do_matching(self, number: int) -> None:
        self._world, self._matching = None, None if number == self._matching else number

    def render(self) -> str:
        worlds = self._worlds
        left = "".join(map(self._world_card, range(len(worlds.shown))))
        right = "".join(map(self._matching_card, range(len(self._matchings))))
        key = marked_legend(pair for partners in self._matchings for pair in self._pairs(partners))
        matchings = counted(len(self._matchings), "weakly stable matching")
        return (
            sentence(self._story(), "sms-lead")
            + f'<p class="sms-heading">{escape(worlds_text(worlds))}</p>'
            + pane(f'<div class="sms-cards">{left}</div>', "The completions", "sms-shelf")
            + f'<p class="sms-heading">{"Their " * (not worlds.whole)}{matchings}</p>'
            + pane(f'<div class="sms-cards">{right}</div>', "The matchings", "sms-shelf")
            + to_svg(key)
            + note("" if self._matching is None else MARKS_KEY)
        )

    def _story(self) -> str:
        worlds = self._worlds
        if self._world is not None:
            return stable_under_text(worlds, self._world)
        if self._matching is None:
            return "Choose a completion to see what is stable under it, or choose a matching."
        partners = self._matchings[self._matching]
        share = f"{sum(partners in own for own in worlds.stable)} of {len(worlds.shown)}"
        return f"{letter(self._matching)} is stable under {share}. {spread_text(worlds, partners)}"

    def _pairs(self, partners: tuple[int, ...]) -> list[Pair]:
        if self._world is None:
            return list(find_pairs(self.instance, partners))
        return true_pairs(self._worlds.shown[self._world], partners)

    def _fate(self, world: int | None, matching: int | None) -> tuple[str, bool]:
        """How a matching fares under a completion, once both are given, and if it is stable."""
        if world is None or matching is None:
            return "", False
        worlds, partners = self._worlds, self._matchings[matching]
        if partners in worlds.optimal[world]:
            return f"✓ {singular(self.instance.labels[0])}-optimal", True
        if partners in worlds.stable[world]:
            return "✓ stable", True
        pairs = len(true_pairs(worlds.shown[world], partners))
        return f"✗ {counted(pairs, 'pair blocks', 'pairs block')}", False

    def _world_card(self, number: int) -> str:
        partners = None if self._matching is None else self._matchings[self._matching]
        scene = world_scene(self.instance, self._worlds.shown[number], partners)
        fate, chosen = self._fate(number, self._matching), number == self._world
        return _card(to_svg(scene), scene.description, fate, ("world", number), chosen)

    def _matching_card(self, number: int) -> str:
        partners = self._matchings[number]
        scene = marked_matching(Board(self.instance, small=True), partners, self._pairs(partners))
        label = f"{letter(number)}: {matching_text(self.instance, partners, tally=False)[:-1]}"
        inner = f"<b>{letter(number)}</b>{to_svg(scene)}"
        fate, chosen = self._fate(self._world, number), number == self._matching
        return _card(inner, label, fate, ("matching", number), chosen)

    def still(self) -> Scene:
        return worlds_scene(self._worlds)

    def __repr__(self) -> str:
        matchings = counted(len(self._matchings), "matching")
        return f"<PossibleWorlds: {worlds_text(self._worlds)}, {matchings}>"


def _card(
    inner: str, label: str, fate: tuple[str, bool], action: tuple[str, int], chosen: bool
) -> str:
    words, lit = fate
    inner += f'<span class="sms-note">{escape(words)}</span>'
    label += f", {words[2:]}" if words else ""
    return card(inner, label, *action, chosen=chosen, style="sms-lit" * lit)
