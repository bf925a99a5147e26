"""The rows of the 0/1 model. Each says of one pair: one of the two is content, or there is a fine.

An agent is content when its wish for the other lies outside the rule's range. A rule whose fine is
infinite may not be broken; those are the rules of weak stability.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from sms_teach.algorithms.solver.preference_arrays import Floats, Ints, Mask, PreferenceArrays
from sms_teach.algorithms.solver.problem import Problem

Rules: TypeAlias = NDArray[np.void]
Cells: TypeAlias = tuple[Ints, Ints]  # Tasks and contractors; NOBODY is n or m here, as in a grid.

# The task's range is from t_low to t_high, and the contractor's from c_low to 1.
RULE = np.dtype(
    [("t", int), ("c", int), ("t_low", float), ("t_high", float), ("c_low", float), ("fine", float)]
)


def rules_for(problem: Problem, t: Ints, c: Ints) -> Rules:
    """The rules of these acceptable pairs. With ``prices``, their fines add up to the cost."""
    by_task, by_other = problem.tasks.levels(t, c), problem.contractors.levels(c, t)
    t_unsure, c_unsure, linear = by_task[:, 1] > 0, by_other[:, 1] > 0, problem.linear[t, c]
    parts = []

    def add(where: Mask, t_low: Any, c_low: Any, fine: Any, t_high: float = 1) -> None:
        where = where & ~(linear & (c_low < 1))  # Those are in the prices.
        rules = np.empty(np.count_nonzero(where), RULE)
        for field, value in zip(RULE.names or (), (t, c, t_low, t_high, c_low, fine), strict=True):
            rules[field] = value[where] if isinstance(value, np.ndarray) else value
        parts.append(rules)

    everywhere = np.ones(len(t), bool)
    t_least, c_least = np.where(t_unsure, 0.5, 1), np.where(c_unsure, 0.5, 1)
    if problem.stable:
        add(everywhere, 1, 1, np.inf)
    if problem.objective == "super":
        add(t_unsure | c_unsure | (not problem.stable), t_least, c_least, 1)
    elif problem.objective == "strong":
        add(c_unsure, 1, 0.5, 1)
        if problem.stable:
            add(t_unsure, 0.5, 1, 1)
        else:  # A certain pair must not pay twice.
            add(~c_unsure, t_least, 1, 1)
            add(t_unsure & c_unsure, 0.5, 1, 1, t_high=0.5)
    elif problem.objective == "expected":  # A product of wishes is a sum over their levels.
        t_steps, c_steps = -np.diff(by_task), -np.diff(by_other)
        for i, j in np.ndindex(t_steps.shape[1], c_steps.shape[1]):
            if i or j or not problem.stable:
                fine = t_steps[:, i] * c_steps[:, j]
                add(fine > 0, by_task[:, i], by_other[:, j], fine)
    return np.concatenate(parts)


def content(problem: Problem, rules: Rules, cells: Cells) -> Any:
    """A sparse 0/1 matrix, rules × cells: choosing the cell leaves one of the two content."""
    t, c = rules["t"], rules["c"]
    row, column = content_cells(problem.tasks, t, c, rules["t_low"], rules["t_high"], cells)
    row_2, column_2 = content_cells(
        problem.contractors, c, t, rules["c_low"], np.ones(len(t)), cells[::-1]
    )
    other = cells[0][column_2] != t[row_2]  # A rule's own cell must not come twice.
    places = np.append(row, row_2[other]), np.append(column, column_2[other])
    return sparse.csr_array((np.ones(len(places[0])), places), (len(rules), len(cells[0])))


def content_cells(
    side: PreferenceArrays, agent: Ints, name: Ints, low: Floats, high: Floats, cells: Cells
) -> tuple[Ints, Ints]:
    """The positions of each rule and cell in which the rule's agent on this side is content."""
    owner, has = cells
    order = np.argsort(owner, kind="stable")
    sizes = np.bincount(owner, minlength=len(side.lists))
    count = sizes[agent]
    row = np.repeat(np.arange(len(agent)), count)
    column = order[np.arange(len(row)) + np.repeat(sizes.cumsum()[agent] - count.cumsum(), count)]
    wish = side.wish(agent[row], name[row], has[column])
    keep = (wish < low[row]) | (wish > high[row])
    return row[keep], column[keep]


def choices(problem: Problem, cells: Cells) -> Any:
    """A sparse 0/1 matrix, agents × cells, tasks first: the agent is in the cell."""
    t, c = np.flatnonzero(cells[0] < problem.n), np.flatnonzero(cells[1] < problem.m)
    places = np.append(cells[0][t], problem.n + cells[1][c]), np.append(t, c)
    shape = problem.n + problem.m, len(cells[0])
    return sparse.csr_array((np.ones(len(places[0])), places), shape)


def at_risk(problem: Problem, allowed: Mask) -> tuple[Ints, Ints]:
    """The pairs that may block in some matching made of the allowed cells."""
    tasks, contractors = problem.tasks.rank, problem.contractors.rank
    t_worst = (tasks * allowed[:-1]).max(axis=1, keepdims=True)
    c_worst = (contractors * allowed.T[:-1]).max(axis=1, keepdims=True)
    t, c = np.nonzero(
        problem.acceptable & (tasks[:, :-1] <= t_worst) & (contractors[:, :-1] <= c_worst).T
    )
    return t, c


def cells_in(grid: Mask) -> Cells:
    t, c = np.nonzero(grid)
    return t, c
