"""A matching with its blocking pairs, and one step of the proposals."""

from collections.abc import Sequence
from dataclasses import replace

from sms_teach.algorithms.search.events import Done, Forks, GivesUp, Holds, Proposes, Rejects
from sms_teach.algorithms.search.replay import Frame
from sms_teach.draw.canvas.figure import Picture, paint
from sms_teach.draw.canvas.scene import Line, Scene, above, caption, legend
from sms_teach.draw.canvas.theme import STROKES
from sms_teach.draw.diagrams.board import Board, Mark
from sms_teach.explain.pairs import matching_text, pair_tally
from sms_teach.explain.steps import narrate
from sms_teach.model.instance import Instance, SideName
from sms_teach.model.matching import AnyMatching, Partners, inverse, partners_of
from sms_teach.model.pairs import KINDS, find_pairs
from sms_teach.model.preferences import NOBODY

ROOM = 860  # The widest drawing that a notebook shows unshrunk on a projector.


def pairs_legend(instance: Instance, matchings: Sequence[Partners], width: float = 640) -> Scene:
    """The key to the kinds of pair that these matchings have."""
    kinds = {pair.kind for partners in matchings for pair in find_pairs(instance, partners)}
    keys = [(STROKES[kind], f"{kind} pair") for kind in KINDS if kind in kinds]
    return legend([(STROKES["matched"], "matched"), *keys], width)


def _matched(board: Board, partners: Partners) -> list[Line]:
    return [board.line(t, c, "matched") for t, c in enumerate(partners) if c != NOBODY]


def _blocking(board: Board, partners: Partners) -> list[Line]:
    return [board.line(p.task, p.contractor, p.kind) for p in find_pairs(board.instance, partners)]


def matching_scene(board: Board, partners: Partners, pairs: bool = True) -> Scene:
    """The matching on a board, with its blocking pairs unless ``pairs`` is False."""
    instance = board.instance
    has = {"tasks": partners, "contractors": inverse(partners, len(instance.contractors))}
    return board.scene(
        [*(_blocking(board, partners) if pairs else []), *_matched(board, partners)],
        matching_text(instance, partners),
        lambda side, agent, name: "partner" if has[side][agent] == name else "",
    )


def lists_scene(instance: Instance) -> Scene:
    """Everyone and their lists, with nobody matched."""
    return Board(instance, ROOM).scene([], instance.to_text())


def step_mark(frame: Frame) -> Mark:
    """In every list, underline who is held and strike out who has been rejected."""

    def mark(side: SideName, agent: int, name: int) -> str:
        task, contractor = (agent, name) if side == "tasks" else (name, agent)
        if frame.holder[contractor] == task:
            return "partner"
        return "struck" if frame.is_rejected(task, contractor) else ""

    return mark


def step_scene(board: Board, frame: Frame) -> Scene:
    """Who holds whom, the proposals still waiting, and the one just turned down."""
    instance = board.instance
    held = inverse(frame.holder, len(instance.tasks))
    lines = _matched(board, held)
    lines += [
        board.line(task, contractor, "proposal", arrow=True)
        for task, contractor in enumerate(frame.offer)
        if contractor != held[task]
    ]
    match frame.event:
        case Proposes(task) | GivesUp(task):
            board.highlight("tasks", task)
        case Holds(_, contractor, loser) | Rejects(loser, contractor):
            board.highlight("contractors", contractor)
            if loser != NOBODY:
                lines.append(board.line(loser, contractor, "rejected"))
        case Forks(side, agent, options):
            board.highlight(side, agent)
            if side == "tasks":
                lines += [board.line(agent, option, "faint", arrow=True) for option in options]
        case Done(partners):
            lines = _blocking(board, partners) + lines
    return board.scene(lines, matching_text(instance, held, tally=False), step_mark(frame))


def step_legend(instance: Instance, frame: Frame, width: float) -> Scene:
    if isinstance(frame.event, Done):
        return pairs_legend(instance, [frame.event.partners], width)
    meanings = {"matched": "holds", "proposal": "proposes", "rejected": "rejected"}
    return legend([(STROKES[stroke], meaning) for stroke, meaning in meanings.items()], width)


def narrated_step(instance: Instance, frame: Frame, room: float = ROOM) -> Scene:
    """A step with its sentence and its legend."""
    scene = step_scene(Board(instance, room), frame)
    width = max(scene.width, 460)
    words = caption(narrate(instance, frame), width)
    return above([words, scene, step_legend(instance, frame, width)])


def judged_matching(instance: Instance, partners: Partners, room: float = ROOM) -> Scene:
    """A matching under the count of its blocking pairs, with its legend."""
    title = replace(caption(pair_tally(instance, partners).capitalize(), bold=True), description="")
    scene = matching_scene(Board(instance, room), partners)
    return above([title, scene, pairs_legend(instance, [partners], max(scene.width, 460))])


def draw_matching(instance: Instance, matching: AnyMatching) -> Picture:
    """A matplotlib Figure of a matching and its blocking pairs, with the lists where they fit.

    A certain pair is a solid line with a cross, a possible one is dashed, a remote one dotted.

    >>> import sms_teach as sms
    >>> draw_matching(sms.examples.figure_4(), {"m1": "w1", "m2": "w2"})
    <Figure: m1 with w1, m2 with w2; 1 possible pair.>
    """
    return paint(judged_matching(instance, partners_of(instance, matching)))
