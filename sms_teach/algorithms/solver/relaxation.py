"""The linear relaxation, solved without writing it out.

Of the million cells and rules at 1,000 a side, a few thousand matter. HiGHS sees a small part;
rules that its solution breaks are added, and cells that its duals show to be worth having.
"""

import numpy as np
from scipy import sparse

from sms_teach.algorithms.solver.clock import Clock
from sms_teach.algorithms.solver.highs import Program
from sms_teach.algorithms.solver.problem import Problem
from sms_teach.algorithms.solver.rules import RULE, Cells, Rules, at_risk, cells_in, choices, content, rules_for
from sms_teach.algorithms.solver.wishes import Floats, Ints, Mask, Wishes

TOLERANCE = 1e-6
P = dict(first=6, per=3, pen=1e4, rper=1000, opts={}, log=False, c=1)


class Relaxation:
    def __init__(self, problem: Problem, allowed: Mask, start: Ints, clock: Clock) -> None:
        self.problem, self.allowed, self.clock = problem, allowed, clock
        self.program = Program(clock, presolve="off", **P["opts"])
        self.program.add_rows(sparse.csr_array((problem.n + problem.m, 0)), 1, 1)
        self.rules = np.empty(0, RULE)
        self.column = np.full(allowed.shape, -1, np.int32)
        self.bound = -np.inf
        self.surplus = np.zeros(allowed.shape)
        ranks = np.zeros(allowed.shape)
        ranks[:-1] = problem.tasks.rank
        ranks[:, :-1] += problem.contractors.rank.T / (problem.n + 1)
        ranks[~allowed] = np.inf
        self._add_cells(problem.cells_of(start) | _cheapest(ranks, P["first"]) & allowed)

    def improve(self) -> bool:
        problem = self.problem
        import time; t0=time.time()
        values, duals = self.program.solve()
        t1=time.time()
        self.shares = np.append(values, 0)[self.column]
        reduced, bound = self._price(duals)
        if bound > self.bound:
            self.bound, self.surplus = bound, reduced
        t2=time.time()
        rules = self._broken()
        reduced = np.where(self.column < 0, self.raw, np.inf)
        cells = _cheapest(reduced, P["per"]) & (reduced < -TOLERANCE)
        if P["log"]: print(f"lp {t1-t0:.3f} it {self.program.highs.getInfo().simplex_iteration_count} price {t2-t1:.3f} sep {time.time()-t2:.3f} obj {self.program.highs.getInfo().objective_function_value:.2f} bound {bound:.2f} rows {len(self.rules)}+{len(rules)} cols {self.program.width}+{cells.sum()} nnz {self.program.highs.getNumNz()}")
        if cells.any():
            self._add_cells(cells)
        if len(rules):
            self._add_rules(rules)
        return bool(len(rules) or cells.any())

    def _add_cells(self, grid: Mask) -> None:
        cells = cells_in(grid)
        self.column[cells] = self.program.width + np.arange(len(cells[0]))
        entries = choices(self.problem, cells), content(self.problem, self.rules, cells)
        self.program.add_columns(self.problem.prices[cells], sparse.vstack(entries))

    def _add_rules(self, rules: Rules) -> None:
        cells = cells_in(self.column >= 0)
        rows = content(self.problem, rules, cells)
        shape = len(rules), self.program.width
        self.program.add_rows(sparse.csr_array((rows.data, self.column[cells][rows.indices], rows.indptr), shape), 1)
        self.rules = np.append(self.rules, rules)
        height = self.problem.n + self.problem.m + len(self.rules)
        fines = sparse.eye_array(height, len(rules), k=len(rules) - height)
        self.program.add_columns(np.minimum(rules["fine"], P["pen"]), fines)

    def _broken(self) -> Rules:
        problem, used = self.problem, self.shares > TOLERANCE
        rules = rules_for(problem, *at_risk(problem, used))
        cells = cells_in(used)
        short = 1 - content(problem, rules, cells) @ self.shares[cells]
        rules = rules[short > TOLERANCE]
        known = set(self.rules.tolist())
        return rules[np.array([rule not in known for rule in rules.tolist()], bool)]

    def _price(self, duals: Floats) -> tuple[Floats, float]:
        problem, n, m = self.problem, self.problem.n, self.problem.m
        weights = np.clip(duals[n + m :], 0, self.rules["fine"])
        rules, weights = self.rules[weights > 0], weights[weights > 0]
        t, c = rules["t"], rules["c"]
        reduced = np.where(self.allowed, problem.prices, np.inf)
        reduced[:-1] -= duals[:n, None] + _credit(problem.tasks, t, c, rules["t_low"], rules["t_high"], weights)
        reduced.T[:-1] -= duals[n : n + m, None] + _credit(problem.contractors, c, t, rules["c_low"], np.ones(len(t)), weights)
        np.add.at(reduced, (t, c), weights)
        self.raw = reduced.copy()
        by_task = reduced[:-1].min(axis=1)
        by_other = np.minimum(reduced[-1, :-1], 0)
        bound = duals[: n + m].sum() + weights.sum() + by_task.sum() + by_other.sum()
        reduced[:-1] -= by_task[:,None]; reduced[-1,:-1] -= by_other
        self._raw=None
        return reduced, bound


def _credit(side: Wishes, agent: Ints, name: Ints, low: Floats, high: Floats, weights: Floats) -> Floats:
    wish = side.wish(agent[:, None], name[:, None], np.arange(side.size + 1))
    owners = sparse.csr_array((weights, (agent, np.arange(len(agent)))), (len(side.lists), len(agent)))
    return owners @ ((wish < low[:, None]) | (wish > high[:, None]))


def _cheapest(grid: Floats, count: int) -> Mask:
    chosen = np.zeros(grid.shape, bool)
    for axis in (0, 1):
        most = min(count, grid.shape[axis])
        places = np.argpartition(grid, most - 1, axis).take(range(most), axis)
        np.put_along_axis(chosen, places, True, axis)
    return chosen
