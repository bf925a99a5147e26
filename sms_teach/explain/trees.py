"""What a branch tree has found, and how far that can be trusted."""

from fractions import Fraction
from math import lcm
from string import ascii_uppercase
from typing import TYPE_CHECKING

from sms_teach.algorithms.search.nodes import Leaf
from sms_teach.algorithms.search.objective import score_text
from sms_teach.algorithms.search.tree import Tree
from sms_teach.model.completions import count_tie_breaks
from sms_teach.model.names import counted

if TYPE_CHECKING:
    from sms_teach.algorithms.solver.solution import Solution

FEW = 1000  # Under this many completions, a share is given as a count.


def letter(number: int) -> str:
    """A candidate's name.

    >>> letter(0), letter(25), letter(26)
    ('A', 'Z', 'A2')
    """
    lap, place = divmod(number, len(ascii_uppercase))
    return ascii_uppercase[place] + (str(lap + 1) if lap else "")


def letters(tree: Tree) -> dict[tuple[int, ...], str]:
    """Each candidate's letter, by its partners, from left to right in the tree."""
    return {leaves[0].partners: letter(i) for i, leaves in enumerate(tree.leaves_by_candidate())}


def share_text(share: Fraction, worlds: int) -> str:
    """A share of the completions: as a count where they are few.

    >>> share_text(Fraction(1, 3), 6), share_text(Fraction(1, 3), 5040)
    ('2 of 6', '33%')
    """
    if (total := lcm(worlds, share.denominator)) < FEW:
        return f"{share * total} of {total}"
    if Fraction(99, 100) < share < 1:
        return "over 99%"
    return f"{float(share):.0%}" if share >= Fraction(1, 100) else "under 1%"


def leaves_share(leaves: list[Leaf]) -> str:
    share = sum((leaf.share for leaf in leaves), Fraction(0))
    return share_text(share, count_tie_breaks(leaves[0].instance, FEW))


def standing(tree: Tree, solution: "Solution | None") -> str:
    """How good the best leaf is known to be, with the solver's result once there is one."""
    best = letters(tree)[tree.best.partners]
    cut = "" if tree.complete else "The tree was cut off. "
    if tree.optimal or (solution and solution.lower_bound == tree.best.score):
        return f"{cut}★ {best} is a proved optimum."
    if solution is None:
        return f"{cut}★ {best} is the best leaf, but not proved optimal. Solving…"
    if solution.optimal:
        return f"{cut}No leaf{' so far' * bool(cut)} reaches the optimum, which the solver proved."
    bound = score_text(solution.lower_bound, tree.objective)
    return f"{cut}The solver ran out of time. It proved that no matching has under {bound}."


def tree_size(tree: Tree) -> str:
    size = f"{counted(tree.forks, 'fork')}, {counted(len(tree.leaves), 'leaf', 'leaves')}"
    return size if tree.complete else f"cut off after {size}"
