"""Cells that no optimum needs, found before any programme is built."""

import numpy as np

from sms_teach.algorithms.solver.clock import Clock
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.wishes import Mask
from sms_teach.model.preferences import NOBODY


def every_cell(problem: Problem) -> Mask:
    allowed = np.pad(problem.acceptable, (0, 1), constant_values=True)
    allowed[NOBODY, NOBODY] = False
    return allowed


def possible_cells(problem: Problem, clock: Clock) -> Mask:
    """A grid that holds every weakly stable matching; among all, every maximal matching."""
    allowed, n, m = every_cell(problem), problem.n, problem.m
    # Whoever has as many acceptable names as there are agents on its own side finds one free.
    allowed[:-1, NOBODY] = problem.acceptable.sum(axis=1) < n
    allowed[NOBODY, :-1] = problem.acceptable.sum(axis=0) < m
    if problem.stable:
        by_task, by_contractor = _worst_ranks(problem, clock)
        allowed[:-1] &= problem.tasks.rank <= np.array(by_task)[:, None]
        allowed.T[:-1] &= problem.contractors.rank <= np.array(by_contractor)[:, None]
    return allowed


def _worst_ranks(problem: Problem, clock: Clock) -> tuple[list[int], list[int]]:
    """For each side, the worst rank that each agent's partner can have.

    Both sides propose, on known comparisons only. An agent is sure to want any name that it puts
    above all its other possible partners, so that name must get someone who is no worse.
    """
    lists = problem.tasks.lists, problem.contractors.lists
    worst = [problem.m] * problem.n, [problem.n] * problem.m
    passed = [0] * problem.n, [0] * problem.m
    changed = True
    while changed:
        changed = False
        for own, other in ((0, 1), (1, 0)):
            clock.check()
            theirs, limit = lists[other], worst[other]
            for agent, prefs in enumerate(lists[own]):
                position = passed[own][agent]
                while position < len(prefs.order) and position not in prefs.groups:
                    name = prefs.order[position]
                    rank = theirs[name].rank[agent]
                    if rank <= limit[name] and rank < len(lists[own]):
                        changed |= rank < limit[name]
                        limit[name] = rank
                        break
                    position += 1
                passed[own][agent] = position
    return worst
