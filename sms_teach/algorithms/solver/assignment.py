"""The least price of any matching, with every constraint left out: the assignment problem."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.preference_arrays import Ints
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.model.preferences import NOBODY

LEAST_PRICE = 0.25


def cheapest(problem: Problem, deadline: Deadline) -> tuple[Ints, float]:
    """The largest of the matchings with the least price, and that price, which is a lower bound.

    When no contractor knows anything and the tasks know their lists, it is an optimum.
    """
    alone = problem.prices[:-1, NOBODY]
    # A cell saves what its task would pay alone, less its own price. A small bonus for each couple
    # makes the larger of two equal matchings win, and all the bonuses add up to less than a price.
    bonus = LEAST_PRICE / (problem.n + 1)
    savings = np.where(problem.acceptable, alone[:, None] - problem.prices[:-1, :-1] + bonus, 0)
    t, c = deadline.wait_for(lambda: linear_sum_assignment(savings.clip(0), maximize=True))
    partners, real = np.full(problem.n, NOBODY), savings[t, c] > 0
    partners[t[real]] = c[real]
    return partners, float(problem.prices[np.arange(problem.n), partners].sum())
