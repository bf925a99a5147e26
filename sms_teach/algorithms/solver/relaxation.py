"""The linear relaxation, solved without writing it out.

Of the million cells and rules at 1,000 a side, a few thousand matter. HiGHS sees a small part;
rules that its solution breaks are added, and cells that its duals show to be worth having.
"""

import numpy as np
from scipy import sparse

from sms_teach.algorithms.solver.constraints import (
    RULE,
    Rules,
    at_risk,
    cells_in,
    choices,
    content,
    rules_for,
)
from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.highs import Program
from sms_teach.algorithms.solver.preference_arrays import Floats, Ints, Mask, PreferenceArrays
from sms_teach.algorithms.solver.problem import Problem

TOLERANCE = 1e-6
FIRST_CELLS, MORE_CELLS = 6, 3  # For each agent: at the start, and in a round.
MORE_RULES = 20  # For each agent, in a round.
CHUNK = 1_000_000  # Entries in one temporary table.
DIVE_PART, DIVE_REWARD = 8, 10.0


class Relaxation:
    """Call ``improve`` until it says False.

    After any call, each matching in the allowed cells costs at least ``bound`` plus the ``surplus``
    of its cells. That is worked out here from the duals, so it does not rest on HiGHS's tolerances.
    ``shares`` is the grid of the last fractional matching.
    """

    def __init__(self, problem: Problem, allowed: Mask, start: Ints, deadline: Deadline) -> None:
        self.problem, self.deadline = problem, deadline
        self.prices = np.where(allowed, problem.prices, np.inf)
        self.bound, self.surplus = 0.0, self.prices.copy()
        self._diving = False
        self.shares: Floats = problem.cells_of(start).astype(float)
        self.rules = np.empty(0, RULE)
        self._column = np.full(allowed.shape, -1, np.int32)
        self._program = Program(deadline, presolve="off")
        self._program.add_rows(sparse.csr_array((problem.n + problem.m, 0)), 1, 1)
        ranks = np.where(allowed, 0, np.float32(np.inf))
        ranks[:-1] += problem.tasks.rank
        ranks[:, :-1] += problem.contractors.rank.T / np.float32(problem.n + 1)
        # The start breaks no rule of stability, so there is always a solution.
        self._add_cells(problem.cells_of(start) | _cheapest(ranks, allowed, FIRST_CELLS))

    @property
    def cells(self) -> Mask:
        """The cells that HiGHS has seen."""
        return self._column >= 0

    @property
    def fractions(self) -> int:
        return int(np.count_nonzero(self._fractional()))

    def dive(self) -> bool:
        """Push the largest fractions towards 1 and solve again, in the hope of a whole matching.

        This changes the prices, so ``bound`` and ``surplus`` stay as they are from here on.
        """
        self._diving = True
        t, c = np.nonzero(self._fractional())
        order = np.argsort(-self.shares[t, c], kind="stable")[: len(t) // DIVE_PART + 1]
        for owner in (t, c):  # One cell for an agent.
            order = order[np.sort(np.unique(owner[order], return_index=True)[1])]
        cells = t[order], c[order]
        self.prices[cells] -= DIVE_REWARD
        self._program.change_costs(self._column[cells], self.prices[cells])
        return self.improve() or len(t) > 0

    def _fractional(self) -> Mask:
        return (self.shares > TOLERANCE) & (self.shares < 1 - TOLERANCE)

    def improve(self) -> bool:
        values, duals = self._program.solve()
        self.shares = np.append(values.clip(0, 1), 0)[self._column]
        reduced = self._price(duals)
        cells = _cheapest(reduced, (reduced < -TOLERANCE) & ~self.cells, MORE_CELLS)
        rules = self._broken()
        if cells.any():
            self._add_cells(cells)
        if len(rules):
            self._add_rules(rules)
        return bool(len(rules) or cells.any())

    def _add_cells(self, grid: Mask) -> None:
        cells = cells_in(grid)
        self._column[cells] = self._program.width + np.arange(len(cells[0]))
        entries = choices(self.problem, cells), content(self.problem, self.rules, cells)
        self._program.add_columns(self.prices[cells], sparse.vstack(entries))

    def _add_rules(self, rules: Rules) -> None:
        cells = cells_in(self.cells)
        rows = content(self.problem, rules, cells)
        parts = rows.data, self._column[cells][rows.indices], rows.indptr
        self._program.add_rows(sparse.csr_array(parts, (len(rules), self._program.width)), 1)
        self.rules = np.append(self.rules, rules)
        fine = rules["fine"]
        if len(fined := np.flatnonzero(np.isfinite(fine))):
            height = self.problem.n + self.problem.m + len(self.rules)
            parts = np.ones(len(fined)), height - len(rules) + fined, np.arange(len(fined) + 1)
            self._program.add_columns(fine[fined], sparse.csc_array(parts, (height, len(fined))))

    def _broken(self) -> Rules:
        """Rules, not yet in the programme, that the shares break."""
        problem, used = self.problem, self.shares > TOLERANCE
        cells, (t, c) = cells_in(used), at_risk(problem, used)
        shares, known = self.shares[cells], set(self.rules.tolist())
        most, broken = MORE_RULES * (problem.n + problem.m), list[tuple[float, ...]]()
        chunks = len(t) * 20 // CHUNK + 1
        for chunk in range(chunks):
            self.deadline.check()
            rules = rules_for(problem, t[chunk::chunks], c[chunk::chunks])
            rules = rules[content(problem, rules, cells) @ shares < 1 - TOLERANCE]
            broken += [rule for rule in rules.tolist() if rule not in known]
            if len(broken) >= most:
                break
        return np.array(broken[:: len(broken) // most + 1], RULE)

    def _price(self, duals: Floats) -> Floats:
        """Every cell's reduced cost. Any duals at all give a true bound, and the best is kept."""
        problem, n, m = self.problem, self.problem.n, self.problem.m
        weights = np.clip(duals[n + m :], 0, self.rules["fine"])
        rules, weights = self.rules[weights > 0], weights[weights > 0]
        t, c = rules["t"], rules["c"]
        reduced: Floats = self.prices - np.append(duals[n : n + m], 0)
        reduced[:-1] -= duals[:n, None]
        self._credit(reduced, problem.tasks, t, c, rules["t_low"], rules["t_high"], weights)
        self._credit(reduced.T, problem.contractors, c, t, rules["c_low"], np.ones(len(t)), weights)
        np.add.at(reduced, (t, c), weights)  # A rule's own cell was credited by both sides.
        by_task, alone = reduced[:-1].min(axis=1), np.minimum(reduced[-1, :-1], 0)
        bound = float(duals[: n + m].sum() + weights.sum() + by_task.sum() + alone.sum())
        if bound > self.bound - TOLERANCE and not self._diving:
            self.bound, self.surplus = bound, reduced - np.append(by_task, 0)[:, None]
            self.surplus[-1, :-1] -= alone
        return reduced

    def _credit(
        self,
        grid: Floats,
        side: PreferenceArrays,
        agent: Ints,
        name: Ints,
        low: Floats,
        high: Floats,
        weights: Floats,
    ) -> None:
        """Take each rule's weight off the cells in which its agent on this side is content."""
        width = side.size + 1
        for start in range(0, len(agent), CHUNK // width):
            self.deadline.check()
            part = slice(start, start + CHUNK // width)
            wish = side.wish(agent[part, None], name[part, None], np.arange(width))
            owners, row = np.unique(agent[part], return_inverse=True)
            sums = sparse.csc_array((weights[part], row, np.arange(len(row) + 1)))
            grid[owners] -= sums @ ((wish < low[part, None]) | (wish > high[part, None]))


def _cheapest(values: Floats, among: Mask, count: int) -> Mask:
    """Those of the cells that are among the ``count`` cheapest in their row or their column."""
    t, c = np.nonzero(among)
    chosen = np.zeros(among.shape, bool)
    if len(t) > among.size // 20:  # Many: a partition is quicker than a sort.
        values = np.where(among, values, np.inf)
        for axis in (0, 1):
            most = min(count, among.shape[axis])
            places = np.argpartition(values, most - 1, axis).take(range(most), axis)
            np.put_along_axis(chosen, places, True, axis)
        return chosen & among
    for owner in (t, c):
        order = np.lexsort((values[t, c], owner))
        first = order[np.arange(len(t)) - np.searchsorted(owner[order], owner[order]) < count]
        chosen[t[first], c[first]] = True
    return chosen
