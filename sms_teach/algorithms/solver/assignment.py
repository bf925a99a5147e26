"""The least price of any matching, with every constraint left out: the assignment problem."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.preference_arrays import Floats, Ints
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.model.preferences import NOBODY

LEAST_PRICE = 0.25
# What a pair costs, beyond its linear price, if the task is unsure and the contractor is free.
SPARE_PRICES = {"strong": 1, "expected": 0.25}


def cheapest(problem: Problem, deadline: Deadline) -> tuple[Ints, float]:
    """The largest of the matchings with the least price, and that price, which is a lower bound.

    It is an optimum when no contractor knows anything, and each task knows its list or a first
    part of it.
    """
    prices = problem.prices[:-1] + _spare_prices(problem)
    alone = prices[:, NOBODY]
    # A cell saves what its task would pay alone, less its own price. A small bonus for each couple
    # makes the larger of two equal matchings win, and all the bonuses add up to less than a price.
    bonus = LEAST_PRICE / (problem.n + 1)
    savings = np.where(problem.acceptable, alone[:, None] - prices[:, :-1] + bonus, 0)
    t, c = deadline.wait_for(lambda: linear_sum_assignment(savings.clip(0), maximize=True))
    partners, real = np.full(problem.n, NOBODY), savings[t, c] > 0
    partners[t[real]] = c[real]
    return partners, float(prices[np.arange(problem.n), partners].sum())


def _spare_prices(problem: Problem) -> Floats | float:
    """What each cell costs its task at least, in pairs with contractors that are left over.

    Of the contractors down to the end of the partner's group, at most n are taken. A free one
    wants the task. If it were above the partner the pair would be certain, so it is in the group.
    """
    tasks, price = problem.tasks, SPARE_PRICES.get(problem.objective, 0)
    if problem.m <= problem.n or not (problem.stable and price and tasks.grouped.any()):
        return 0
    prices = np.zeros((problem.n, problem.m + 1))
    for task in np.flatnonzero(tasks.grouped & ~tasks.learnt):
        rank, acceptable = tasks.rank[task, :-1], problem.acceptable[task]
        within = np.bincount(rank[acceptable], minlength=problem.m + 1).cumsum()[rank]
        prices[task, :-1] = price * tasks.unsure[task] * np.maximum(within - problem.n, 0)
    return prices
