"""A problem sheet and its answer key."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from sms_teach.algorithms.search.events import Proposes
from sms_teach.algorithms.search.replay import replay
from sms_teach.classroom.paper import (
    COLUMN,
    GAP,
    PAPERS,
    TALLEST,
    pages,
    paragraph,
    row,
    rule,
    space,
    stack,
)
from sms_teach.classroom.printing import fitted, target, to_pdf
from sms_teach.classroom.problems import SheetProblem, seeded_problems
from sms_teach.draw.canvas.scene import Scene, above
from sms_teach.draw.diagrams.lattice import lattice_scene
from sms_teach.draw.diagrams.tree import TreeLayout
from sms_teach.exercises import evidence
from sms_teach.explain.pairs import pair_reason
from sms_teach.explain.trees import letter
from sms_teach.formats.saving import write_safely
from sms_teach.formats.text.writer import side_rows
from sms_teach.model.errors import check_choice
from sms_teach.model.instance import Instance, SideName, opposite
from sms_teach.model.matching import Partners
from sms_teach.model.names import counted, join_names

ONE_PAGE = TALLEST - 70  # What the heading leaves.
SHRUNK = 0.85  # Drawings are made for a projector.


def _couples(instance: Instance, partners: Partners) -> str:
    pairs = zip(instance.tasks, partners, strict=True)
    return ", ".join(f"{task}–{instance.contractors[c]}" for task, c in pairs)


def _lists(instance: Instance) -> Scene:
    sides = instance.task_side, instance.contractor_side
    columns = [
        [f"{name}:  {text}" for name, text in side_rows(*pair)] for pair in (sides, sides[::-1])
    ]
    widths = [COLUMN / 2] * 2
    rows = [row(cells, widths) for cells in zip(*columns, strict=True)]
    return stack([row(["Tasks", "Contractors"], widths, bold=True), *rows], gap=1)


def _questions(problem: SheetProblem) -> list[str]:
    given = f"(a) Take the matching {_couples(problem.tree.instance, problem.matching)}."
    if not problem.tree.forks:
        return [
            f"{given} List its blocking pairs. Is it stable?",
            "(b) Run Gale-Shapley with the tasks proposing, the first free task first. Write down "
            "each proposal, and the matching.",
            "(c) Do the same with the contractors proposing.",
            "(d) Find all the stable matchings, and draw their lattice.",
        ]
    return [
        f"{given} List its certain and its possible pairs. Is it weakly stable?",
        "(b) Run the search, with the first free task always proposing next. Draw the tree: the "
        "question at each fork, and the answer on each branch.",
        "(c) Give each leaf's matching and its strong blocking pairs. Which is best?",
        "(d) What share of the completions leads to each leaf?",
    ]


def _sheet(problem: SheetProblem) -> list[Scene]:
    instance, forks = problem.tree.instance, problem.tree.forks
    signs = "Lists read best first: a < b means that a is preferred to b."
    signs += " Every order of an unknown list is equally likely." * bool(forks)
    given, asked = [paragraph(signs), _lists(instance)], list(map(paragraph, _questions(problem)))
    needed = [60, 130 + 40 * forks, 26 * (forks + 2), 40] if forks else [70, 100, 100, 130]
    spare = ONE_PAGE - sum(block.height + GAP for block in given + asked)
    heights = [height * max(1, spare / sum(needed)) for height in needed]  # Room for the answers.
    return [*given, *(stack([q, space(h)], 0) for q, h in zip(asked, heights, strict=True))]


def _pairs_answer(problem: SheetProblem) -> list[Scene]:
    instance, lines = problem.tree.instance, []
    pairs = evidence.pairs_of(instance, problem.matching)
    for pair in pairs:
        kind = f"is {pair.kind}" if problem.tree.forks else "blocks"
        name = evidence.named(instance, pair.task, pair.contractor)
        lines.append(f"{name} {kind}: {pair_reason(instance, pair)}.")
    stable = "weakly stable" if problem.tree.forks else "stable"
    verdict = "not " * any(pair.kind == "certain" for pair in pairs) + stable
    return [paragraph(line) for line in [f"It is {verdict}.", *lines]]


def _run_answer(instance: Instance, proposing: SideName) -> list[Scene]:
    """Gale-Shapley's proposals and result."""
    proposers, others = instance.side(proposing).names, instance.side(opposite(proposing)).names
    frames = replay(instance, proposing=proposing)
    proposals = [frame.event for frame in frames if isinstance(frame.event, Proposes)]
    told = ", ".join(f"{proposers[one.task]}→{others[one.contractor]}" for one in proposals)
    partners = frames[-1].partners
    return [
        paragraph(f"Proposals: {told}."),
        paragraph(f"Matching: {_couples(instance, partners)}."),
    ]


def _tree_answers(problem: SheetProblem) -> list[list[Scene]]:
    tree, instance = problem.tree, problem.tree.instance
    widths = [56, 310, COLUMN - 366]
    layout = TreeLayout(tree, None, narrow=tree.forks > 4)
    table = [row(["Leaf", "Matching", "Strong blocking pairs"], widths, bold=True)]
    for leaf in tree.leaves:
        pairs = ", ".join(f"({task},\N{NO-BREAK SPACE}{other})" for task, other in leaf.pairs)
        table.append(row([letter(leaf.number), _couples(instance, leaf.partners), pairs], widths))
    best = sorted({letter(leaf.number) for leaf in tree.leaves if leaf.cost == tree.best.cost})
    verdict = f"Best: {join_names(best, most=9)}, with {counted(tree.best.cost, 'pair')}."
    shares = ", ".join(f"{letter(leaf.number)}: {leaf.share}" for leaf in tree.leaves)
    return [
        [above([space(0), fitted(layout.scene(), COLUMN, 640, SHRUNK)], gap=4)],
        [*table, paragraph(verdict)],
        [paragraph(f"From left to right, {shares}.")],
    ]


def _key(problem: SheetProblem) -> list[Scene]:
    instance = problem.tree.instance
    if problem.tree.forks:
        rest = _tree_answers(problem)
    else:
        drawing = above([space(0), fitted(lattice_scene(instance), COLUMN, 640, SHRUNK)], gap=4)
        rest = [_run_answer(instance, "tasks"), _run_answer(instance, "contractors"), [drawing]]
    given = f"(a) {_couples(instance, problem.matching)}"
    titles = ["(b) The tree", "(c) The leaves", "(d) The shares"]
    if not problem.tree.forks:
        titles = ["(b) The tasks propose", "(c) The contractors propose", "(d) The lattice"]
    parts = zip([given, *titles], [_pairs_answer(problem), *rest], strict=True)
    return [_lists(instance), *(stack([paragraph(t, bold=True), *lines], 2) for t, lines in parts)]


def sheet_pages(
    problems: Sequence[SheetProblem], label: str, paper: str, key: bool
) -> Iterator[Scene]:
    """Each problem starts a page, so that the pages can be dealt out."""
    for number, problem in enumerate(problems, 1):
        title = f"{'Answers to problem' if key else 'Stable matching: problem'} {number}"
        line = row([label, "" if key else "Name: " + "_" * 38], [COLUMN / 2] * 2)
        heading = stack([paragraph(title, size=21, bold=True), line, rule()])
        yield from pages(heading, _key(problem) if key else _sheet(problem), paper)


def save_sheet(
    file: str | os.PathLike[str],
    *,
    size: int = 4,
    forks: int = 2,
    problems: int = 2,
    seed: int = 0,
    paper: str = "a4",
    overwrite: bool = False,
) -> tuple[Path, Path]:
    """Save a problem sheet as a PDF, and its answers beside it. Returns the two paths.

    Each problem has ``size`` a side, from 2 to 8, and a tree with exactly ``forks`` forks, up to
    8. With no fork every list is known, and the questions are those of lesson 01. The same
    ``seed`` gives the same problems. ``paper`` is ``"a4"`` or ``"letter"``.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     [path.name for path in save_sheet(f"{folder}/week3.pdf", size=3, problems=1)]
    ['week3.pdf', 'week3_key.pdf']
    """
    check_choice("paper", paper, PAPERS)
    sheet = target(file, [".pdf"], overwrite)
    key = target(sheet.with_stem(f"{sheet.stem}_key"), [".pdf"], overwrite)
    chosen = seeded_problems(size, forks, problems, seed)
    label = f"Sheet {seed}, {size} a side"  # The number of forks would give an answer away.
    files = {
        sheet: to_pdf(sheet_pages(chosen, label, paper, key=False), label),
        key: to_pdf(sheet_pages(chosen, label, paper, key=True), f"{label}: answers"),
    }
    for path, data in files.items():
        write_safely(path, data)
    return sheet, key
