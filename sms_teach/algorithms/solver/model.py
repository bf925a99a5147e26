"""The 0/1 model over some of the cells: a variable for each cell, and one for each fine."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from sms_teach.algorithms.solver.clock import Clock
from sms_teach.algorithms.solver.highs import Program
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.rules import at_risk, cells_in, choices, content, rules_for
from sms_teach.algorithms.solver.wishes import Floats, Ints, Mask
from sms_teach.model.preferences import NOBODY


class Model:
    """Minimise ``costs @ v``, where ``choices @ v == 1`` and ``rows @ v >= 1``."""

    def __init__(self, problem: Problem, allowed: Mask) -> None:
        self.problem = problem
        self.cells = cells = cells_in(allowed)
        self.rules = rules = rules_for(problem, *at_risk(problem, allowed))
        fined = np.flatnonzero(np.isfinite(rules["fine"]))
        fines = sparse.eye_array(len(rules), format="csc")[:, fined]
        self.choices = choices(problem, cells)
        self.rows = sparse.hstack([content(problem, rules, cells), fines], format="csr")
        self.costs: Floats = np.append(problem.prices[cells], rules["fine"][fined])
        self.placed: Floats = np.zeros(len(self.costs))
        self.placed[: len(cells[0])] = (cells[0] < problem.n) & (cells[1] < problem.m)

    def program(self, clock: Clock, costs: Floats, **options: Any) -> Program:
        program = Program(clock, mip_rel_gap=0, **options)
        program.add_columns(costs, most=1)
        program.add_rows(self.choices, 1, 1)
        program.add_rows(self.rows, 1)
        return program

    def search(
        self,
        program: Program,
        found: Callable[[Ints], None],
        bounded: Callable[[float], None] = lambda bound: None,
    ) -> bool:
        """Pass each better matching to ``found``, and say whether the search was finished."""

        def read(values: Floats) -> None:
            chosen = np.flatnonzero(values * self.placed > 0.5)
            partners = np.full(self.problem.n, NOBODY)
            partners[self.cells[0][chosen]] = self.cells[1][chosen]
            found(partners)

        return program.solve_whole(read, bounded, len(self.costs))
