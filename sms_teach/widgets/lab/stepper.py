"""The stepper: the proposals one at a time, and the reader's choice at each fork."""

from html import escape

from sms_teach.algorithms.search.events import Forks
from sms_teach.draw.canvas.svg import to_svg
from sms_teach.draw.diagrams.board import Board, Mark
from sms_teach.draw.diagrams.matching import step_legend, step_mark, step_scene
from sms_teach.explain.steps import narrate
from sms_teach.model.instance import SIDES, SideName, opposite
from sms_teach.widgets.controls import button, note, pane, row, select, sentence, slider, timer
from sms_teach.widgets.lab.editor_view import list_chips, lists_pane
from sms_teach.widgets.lab.state import State

NARROWEST = 210  # Pixels. The legend needs this much.
LONGEST_PAUSE, WHOLE_PLAY = 1400, 40_000  # Milliseconds. A long run plays faster.


class Stepping:
    def __init__(self, state: State) -> None:
        self.state = state

    def do_seek(self, step: int) -> None:
        self.state.run.seek(step)

    def do_step(self, by: int) -> None:
        self.state.run.seek(self.state.run.step + by)

    def do_last(self) -> None:
        self.state.run.seek(len(self.state.run.frames))

    def do_play(self) -> None:
        run = self.state.run
        if run.playing:
            run.playing = False
        else:
            self._play(0 if run.is_done else run.step + 1)

    def do_tick(self, step: int) -> None:
        run = self.state.run
        if run.playing and step == run.step:  # Two views of one widget both tick.
            self._play(step + 1)

    def _play(self, step: int) -> None:
        """Play stops at a fork, where the class is to choose."""
        run = self.state.run
        run.seek(step)
        run.playing = not (run.is_done or isinstance(run.frame.event, Forks))

    def do_suppose(self, step: int, choice: int) -> None:
        run = self.state.run
        fork = run.frame.event
        if step == run.step and isinstance(fork, Forks) and choice < len(fork.options):
            run.follow((*run.frame.path, choice))
            run.seek(step + 1)

    def do_proposing(self, side: SideName) -> None:
        self.state.restart(self.state.run.delay, side)

    def controls(self) -> str:
        run = self.state.run
        last = len(run.frames) - 1
        pause = min(LONGEST_PAUSE, WHOLE_PLAY // last)
        sides: dict[str, str] = {s: f"{run.given.side(s).label} propose" for s in SIDES}
        transport = row(
            button("First", "seek", 0, enabled=run.step > 0, key="first"),
            button("Back", "step", -1, enabled=run.step > 0),
            button("Pause" if run.playing else "Play", "play", style="sms-play"),
            button("Next", "step", 1, enabled=run.step < last, style="sms-main", key="home"),
            button("Last", "last", enabled=run.step < last),
            slider("Step", run.step, last, "seek"),
            note(f"step {run.step} of {last}"),
            row(select("Who proposes", sides, run.proposing, "proposing"), style="sms-push"),
            timer(pause, ("tick", run.step)) if run.playing else "",
        )
        words = sentence(narrate(run.instance, run.frame))
        return transport + row(words, self._options(), style="sms-story")

    def _options(self) -> str:
        run = self.state.run
        if not isinstance(fork := run.frame.event, Forks):
            return ""
        names = run.instance.side(opposite(fork.side)).names
        verb = "Choose" if fork.tied else "Suppose"
        return "".join(
            button(f"{verb} {names[option]}", "suppose", run.step, choice, style="sms-ask")
            for choice, option in enumerate(fork.options)
        )

    @property
    def least_width(self) -> float:
        """The width of the drawing without its lists."""
        return max(Board(self.state.run.instance).width, NARROWEST)

    def board(self, room: float, spare_lists: bool = False) -> str:
        """The drawing. With ``spare_lists``, lists that do not fit into it stand next to it."""
        run = self.state.run
        board = Board(run.instance, room)
        scene = step_scene(board, run.frame)
        key = step_legend(run.instance, run.frame, max(scene.width, NARROWEST))
        drawn = pane(to_svg(scene), "The proposals") + to_svg(key)
        lists = self._lists() if spare_lists and not board.has_lists else ""
        return f'<div class="sms-board">{drawn}</div>{lists}'

    def mark(self) -> Mark:
        """Who is held and who is rejected, for the lists as the reader wrote them."""
        run, mark = self.state.run, step_mark(self.state.run.frame)
        if run.proposing == "tasks":
            return mark
        return lambda side, agent, name: mark(opposite(side), agent, name)

    def _lists(self) -> str:
        instance, mark = self.state.instance, self.mark()
        sides = (
            "".join(
                f"<b>{escape(name)}</b>{list_chips(instance, side, agent, mark, False)}<i></i>"
                for agent, name in enumerate(instance.side(side).names)
            )
            for side in SIDES
        )
        inner = "".join(f'<div class="sms-side">{side}</div>' for side in sides)
        return lists_pane(instance, inner, "sms-spare")
