"""Seeded problems for a sheet: instances whose trees have exactly so many forks."""

from itertools import islice
from typing import NamedTuple

from sms_teach.algorithms.search.tree import Tree, search
from sms_teach.algorithms.stable.enumeration import stable_partners
from sms_teach.examples.generate import random_instance
from sms_teach.model.completions import seeded
from sms_teach.model.errors import InputError, check_count
from sms_teach.model.limits import MOST_A_SIDE
from sms_teach.model.names import counted
from sms_teach.model.pairs import find_pairs

MOST_FORKS, MOST_PROBLEMS = 8, 50
TRIES = 3000  # For each problem.


class SheetProblem(NamedTuple):
    """An instance's tree, and a matching with some pairs for the student to find."""

    tree: Tree
    matching: tuple[int, ...]


def seeded_problems(size: int, forks: int, count: int, seed: int) -> list[SheetProblem]:
    """Different problems. One with no fork is wholly known, with two or more stable matchings."""
    size = check_count("size", size, least=2, most=MOST_A_SIDE["A problem sheet"])
    forks = check_count("forks", forks, least=0, most=MOST_FORKS)
    count = check_count("problems", count, most=MOST_PROBLEMS)
    draw = seeded(check_count("seed", seed, least=0)).random
    found: list[SheetProblem] = []

    def attempt() -> SheetProblem | None:
        unknown = 1 + int(draw() * min(size, forks)) if forks else 0
        instance = random_instance(size, unknown, seed=int(draw() * 2**53))
        tree = search(instance, budget=2 * forks + 1)
        if (
            not tree.complete
            or tree.forks != forks
            or any(instance == t.instance for t, _ in found)
        ):
            return None
        if not forks and len(list(islice(stable_partners(instance), 2))) < 2:
            return None
        matching = list(tree.best.partners)  # Two swap partners, so that only a few pairs block.
        a, b = sorted(range(size), key=lambda _: draw())[:2]
        matching[a], matching[b] = matching[b], matching[a]
        pairs = len(list(find_pairs(instance, matching)))
        return (
            SheetProblem(tree, tuple(matching)) if 0 < pairs <= size + forks or size == 2 else None
        )

    while len(found) < count:
        problem = next(filter(None, (attempt() for _ in range(TRIES))), None)
        if problem is None:
            raise InputError(
                f"With {size} a side and {counted(forks, 'fork')}, {TRIES:,} tries found "
                + (f"only {len(found)} problems. Ask for fewer" if found else "no problem. ")
                + (", or a larger size." if found else "Try another size or number of forks.")
            )
        found.append(problem)
    return found
