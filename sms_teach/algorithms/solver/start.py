"""Weakly stable matchings found quickly: guess a completion, and run Gale-Shapley on it.

This repeats the loop of ``propose`` without its events, which would be slow at a million pairs.
"""

import numpy as np

from sms_teach.algorithms.solver.preference_arrays import Floats, Ints, PreferenceArrays
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.model.preferences import NOBODY


def stable_near(problem: Problem, favour: Floats | None = None) -> Ints:
    """The task-optimal matching once groups are ordered by ``favour``, from 0 to 1 for each pair.

    Where that does not decide, a contractor favours the task that has come furthest down its list.
    """
    n, m, tasks = problem.n, problem.m, problem.tasks
    guess = tasks.rank[:, :-1] / np.float32(100 * m)
    favour = guess if favour is None else favour + guess
    orders = [prefs.order for prefs in tasks.lists]
    if tasks.grouped.any():
        ordered = np.argsort(_keys(tasks, favour)[tasks.grouped], kind="stable")
        for task, order in zip(np.flatnonzero(tasks.grouped).tolist(), ordered, strict=True):
            orders[task] = order[: len(orders[task])].data
    keys = np.where(problem.acceptable.T, _keys(problem.contractors, favour.T), np.inf).T
    key_of = [row.data for row in np.ascontiguousarray(keys)]
    untried = [iter(order) for order in orders]
    holder, to_beat = [NOBODY] * m, [np.inf] * m
    for task in range(n):
        while task != NOBODY:
            key = key_of[task]
            for contractor in untried[task]:
                if key[contractor] < to_beat[contractor]:
                    to_beat[contractor] = key[contractor]
                    task, holder[contractor] = holder[contractor], task
                    break
            else:
                break
    partners = np.full(n + 1, NOBODY)
    partners[holder] = np.arange(m)
    return partners[:-1]


def rounded(lp_values: Floats) -> Ints:
    """The matching of the cells that hold most of a task and of a contractor."""
    partners = np.full(len(lp_values) - 1, NOBODY)
    t, c = np.nonzero(lp_values[:-1, :-1] > 0.501)
    partners[t] = c
    return partners


def filled(problem: Problem, partners: Ints) -> Ints:
    """The matching with acceptable pairs of the unmatched added, which never adds to its cost."""
    partners, free = partners.copy(), problem.holders(partners) == NOBODY
    for task in np.flatnonzero(partners == NOBODY):
        if len(options := np.flatnonzero(free & problem.acceptable[task])):
            partners[task] = options[problem.tasks.rank[task, options].argmin()]
            free[partners[task]] = False
    return partners


def _keys(side: PreferenceArrays, favour: Floats) -> Floats:
    """Numbers, lowest first, that order each list in a way that fits all that is known."""
    keys: Floats = side.rank[:, :-1] - favour.astype(float) / 2
    for agent in np.flatnonzero(side.learnt).tolist():
        # Inside a group, a name that is known to beat more others comes earlier.
        keys[agent] *= 1 / (side.size + 1)
        keys[agent] += side.rank[agent, :-1]
        for name, later in side.lists[agent].learnt.after.items():
            keys[agent, name] -= later.bit_count() / (side.size + 1)
    return keys
