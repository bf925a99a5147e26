"""Deleting the cells that no optimum needs."""

from collections.abc import Sequence

import numpy as np

from sms_teach.algorithms.solver.constraints import Cells, cells_in, may_block
from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.incumbent import ROUNDING
from sms_teach.algorithms.solver.preference_arrays import Floats, Ints, Mask, PreferenceArrays
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.model.preferences import NOBODY, Preferences


def every_cell(problem: Problem) -> Mask:
    allowed = np.ones((problem.n + 1, problem.m + 1), bool)
    allowed[:-1, :-1], allowed[NOBODY, NOBODY] = problem.acceptable, False
    return allowed


def possible_cells(problem: Problem, deadline: Deadline) -> Mask:
    """A grid that holds every weakly stable matching; among all, every maximal matching."""
    allowed, tasks, contractors = every_cell(problem), problem.tasks, problem.contractors
    # Whoever has as many acceptable names as there are agents on its own side finds one free.
    allowed[:-1, NOBODY] = problem.acceptable.sum(axis=1) < problem.n
    allowed[NOBODY, :-1] = problem.acceptable.sum(axis=0) < problem.m
    if problem.stable:
        allowed[:-1] &= (
            tasks.rank <= _worst_ranks(contractors.lists, tasks.lists, deadline)[:, None]
        )
        allowed.T[:-1] &= (
            contractors.rank <= _worst_ranks(tasks.lists, contractors.lists, deadline)[:, None]
        )
    return allowed


def _worst_ranks(
    proposers: Sequence[Preferences], receivers: Sequence[Preferences], deadline: Deadline
) -> Ints:
    """The worst rank that each receiver's partner can have, by proposing on known comparisons.

    Suppose that b is the first name on a's list that can still have a. Then a prefers b to any
    other partner, so b must get a, or someone no worse than a, or else the two are a certain pair.
    A proposer stops at its first group, because from there on it is not sure what it prefers.
    """
    nobody = len(proposers)
    worst = [nobody] * len(receivers)
    held: list[list[int]] = [[] for _ in receivers]
    untried = [iter(prefs.order[: min(prefs.groups, default=None)]) for prefs in proposers]
    for first in range(len(proposers)):
        deadline.check()
        free = [first]
        while free:
            agent = free.pop()
            for name in untried[agent]:
                rank = receivers[name].rank[agent]
                if rank <= worst[name] and rank < nobody:
                    if rank < worst[name]:
                        free += held[name]
                        worst[name], held[name] = rank, []
                    held[name].append(agent)
                    break
    return np.array(worst)


def cells_within(problem: Problem, surplus: Floats, gap: float, deadline: Deadline) -> Mask:
    """A grid that holds every allowed matching whose cells have at most ``gap`` surplus in all.

    First drop each cell whose own surplus is over the gap. Then use weak stability. If task t has
    contractor c, every contractor that t prefers to c needs a partner no worse than t. Each of
    them therefore adds at least the least surplus among such cells. If the sum is over the gap,
    drop (t, c). The same holds with the sides swapped, and each drop can cause others.
    """
    gap += ROUNDING
    allowed = surplus <= gap
    while problem.stable:
        deadline.check()
        cells, pairs = cells_in(allowed), may_block(problem, allowed)
        own = np.maximum(surplus[cells], 0)
        by_task = _forced_surplus(problem.tasks, problem.contractors, cells, pairs, own, gap + 1)
        by_other = _forced_surplus(
            problem.contractors, problem.tasks, cells[::-1], pairs[::-1], own, gap + 1
        )
        too_costly = own + np.maximum(by_task, by_other) > gap
        allowed[cells[0][too_costly], cells[1][too_costly]] = False
        if np.count_nonzero(too_costly) <= len(own) // 1000:
            break
    return allowed


def _forced_surplus(
    side: PreferenceArrays,
    other: PreferenceArrays,
    cells: Cells,
    pairs: Cells,
    surplus: Floats,
    never: float,
) -> Floats:
    """For each cell, the least surplus that it forces on the names that its agent prefers."""
    (agent, name), (chooser, chosen) = cells, pairs
    # least[name, r]: the least surplus among the name's cells whose partner has a rank under r.
    real = name < side.size
    reach = other.rank[chosen, chooser] + other.in_group[chosen, chooser]
    width = int(reach.max(initial=0)) + 2
    least = np.full((side.size, width), never)
    places = name[real], np.minimum(other.rank[name[real], agent[real]] + 1, width - 1)
    np.minimum.at(least, places, surplus[real])
    np.minimum.accumulate(least, axis=1, out=least)
    # forced[agent, r]: the sum of that over the names with a rank under r. NOBODY forces none.
    after = side.rank[chooser, chosen] + 1
    width = int(after.max(initial=0)) + 1
    forced = np.bincount(chooser * width + after, least[chosen, reach], len(side.lists) * width)
    forced = forced.reshape(-1, width).cumsum(axis=1)
    real, total = agent < other.size, np.zeros(len(agent))
    total[real] = forced[agent[real], np.minimum(side.rank[agent[real], name[real]], width - 1)]
    return total
