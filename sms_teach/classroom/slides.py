"""A run of the proposals as slides: the sentence, the proposals, and the tree with its path."""

import os
import pathlib
from collections.abc import Iterator, Sequence
from itertools import islice

from sms_teach.algorithms.nodes import Path
from sms_teach.algorithms.tree import Tree, search
from sms_teach.classroom.printing import fitted, page, target, to_gif, to_pdf
from sms_teach.classroom.storyboard import Step, one_branch, tour
from sms_teach.draw.board import Board
from sms_teach.draw.folding import unfolding
from sms_teach.draw.matching import step_legend, step_scene
from sms_teach.draw.scene import Scene, caption
from sms_teach.draw.theme import SMALL
from sms_teach.draw.tree import TreeLayout
from sms_teach.formats.saving import write_safely
from sms_teach.model.errors import BudgetExceeded, InputError, check_choice, check_count
from sms_teach.model.instance import Instance, check_instance

SLIDE_BUDGET = 300
MOST_A_SIDE = 20
WIDTH, HEIGHT, EDGE, GAP = 960, 540, 24, 36  # A slide, in pixels.
SENTENCE, FOOT = 76, 44  # The heights above and below the drawings.
LISTS_ROOM, LARGEST = 760, 1.3
COLUMNS, LEVELS = 5, 5  # How much of a large tree a slide has room for.
STEP_SECONDS, LANDMARK_SECONDS = 1.3, 3.0


def _layout(tree: Tree, steps: Sequence[Step]) -> TreeLayout:
    """The tree, unfolded along the branch that is shown and then as far as there is room."""
    opened = unfolding(tree, COLUMNS + 3, levels=LEVELS)
    path = steps[-1].frame.path
    way = {path[:depth] for depth in range(min(len(path), LEVELS))}
    if not way <= opened:
        opened = way
    return TreeLayout(tree, opened, narrow=len(opened) >= COLUMNS - 1)


def slide_scenes(tree: Tree, steps: Sequence[Step], crop: bool = False) -> Iterator[Scene]:
    """A slide a step. Nothing moves from one to the next. ``crop`` drops the spare height."""
    instance, layout = tree.instance, _layout(tree, steps) if tree.forks else None
    blank = Board(instance, LISTS_ROOM)
    widths = blank.width, layout.width if layout else 0
    tallest = max(blank.height, layout.height if layout else 0)
    room, stage = WIDTH - 2 * EDGE - GAP * bool(layout), HEIGHT - EDGE - SENTENCE - FOOT
    scale = min(LARGEST, room / sum(widths))
    stage = min(stage, round(tallest * scale) + 8) if crop else stage
    height, spare = EDGE + SENTENCE + stage + FOOT, (room - scale * sum(widths)) / 2
    for number, step in enumerate(steps, 1):
        words = fitted(caption(step.words, WIDTH - 2 * EDGE, 24), WIDTH, SENTENCE - 10)
        drawings = [step_scene(Board(instance, LISTS_ROOM), step.frame)]
        drawings += [layout.scene(step.frame.path)] if layout else []
        parts, left = [((WIDTH - words.width) / 2, float(EDGE), words)], EDGE + spare
        for drawing, width in zip(drawings, widths, strict=False):
            shown = fitted(drawing, width * scale, stage, LARGEST)
            top = EDGE + SENTENCE + (stage - shown.height) / 2
            parts.append((left + (width * scale - shown.width) / 2, top, shown))
            left += width * scale + GAP
        key = step_legend(instance, step.frame, WIDTH)
        count = caption(f"{number} of {len(steps)}", size=SMALL, colour="soft")
        parts += [(EDGE, height - 34, key), (WIDTH - EDGE - count.width, height - 34, count)]
        yield page(WIDTH, height, parts)


def _steps(
    instance: Instance, path: Path | None, delay: bool, budget: int
) -> tuple[Tree, list[Step]]:
    tree = search(instance, delay=delay, budget=max(budget, 1000))
    if path is None:
        steps = list(islice(tour(tree), budget + 1))
    else:
        steps = one_branch(instance, path, delay)
        tree.grow(1, steps[-1].frame.path)  # A cut-off tree may not have reached this branch.
    if len(steps) > budget or (path is None and not tree.complete):
        mend = "Choose one branch, or raise" if path is None else "Raise"
        raise BudgetExceeded(f"That takes more slides than the budget of {budget:,}. {mend} it.")
    return tree, steps


def save_slides(
    instance: Instance,
    file: str | os.PathLike[str],
    *,
    path: Path | None = None,
    delay: bool = False,
    overwrite: bool = False,
    budget: int = SLIDE_BUDGET,
) -> pathlib.Path:
    """Save a run of the proposals, a step a slide, to a ``.pdf`` or a ``.gif``.

    ``path`` is the option taken at each fork, counted from 0, as a Stepper's or a Lab's ``.path``
    holds it; where it runs out, the first option is taken. With no ``path`` the slides tour the
    whole tree, depth first, and end on the best leaf. More than ``budget`` slides raise
    ``BudgetExceeded``. Returns the file's path.

    >>> import sms_teach as sms, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_slides(sms.examples.figure_4(), f"{folder}/run.pdf", path=(1,)).name
    'run.pdf'
    """
    check_instance(instance)
    check_choice("delay", delay, [False, True])
    out = target(file, [".pdf", ".gif"], overwrite)
    if (size := max(len(instance.tasks), len(instance.contractors))) > MOST_A_SIDE:
        raise InputError(f"A slide holds up to {MOST_A_SIDE} a side, and this has {size:,}.")
    tree, steps = _steps(instance, path, delay, check_count("budget", budget))
    if out.suffix.lower() == ".pdf":
        write_safely(out, to_pdf(slide_scenes(tree, steps), "Stable matching, step by step"))
    else:
        seconds = [LANDMARK_SECONDS if step.is_landmark else STEP_SECONDS for step in steps]
        write_safely(out, to_gif(list(slide_scenes(tree, steps, crop=True)), seconds))
    return out
