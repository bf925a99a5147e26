"""The linear relaxation, solved without writing it out.

At 1,000 a side there are a million cells and constraints, but only a few thousand matter. So HiGHS
starts with a small part, and each round adds to it: the constraints that the last solution breaks
(row generation), and the cells with a negative reduced cost (column generation).
"""

import numpy as np
from scipy import sparse

from sms_teach.algorithms.solver.constraints import (
    CONSTRAINT,
    Constraints,
    cells_in,
    choices,
    constraints_for,
    may_block,
    satisfied,
)
from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.highs import Program
from sms_teach.algorithms.solver.preference_arrays import Floats, Ints, Mask, PreferenceArrays
from sms_teach.algorithms.solver.problem import Problem

TOLERANCE = 1e-6
FIRST_CELLS, MORE_CELLS = 6, 3  # For each agent: at the start, and in a round.
MORE_CONSTRAINTS = 20  # For each agent, in a round.
CHUNK = 1_000_000  # Entries in one temporary table.
DIVE_PART, DIVE_REWARD = 8, 10.0


class Relaxation:
    """Call ``improve`` until it says False.

    After any call, each matching in the allowed cells costs at least ``bound`` plus the ``surplus``
    of its cells. That is worked out here from the duals, so it does not rest on HiGHS's tolerances.
    ``lp_values`` is the grid of the last fractional matching.
    """

    def __init__(self, problem: Problem, allowed: Mask, start: Ints, deadline: Deadline) -> None:
        self.problem, self.deadline = problem, deadline
        self.prices = np.where(allowed, problem.prices, np.inf)
        self.bound, self.surplus = 0.0, self.prices.copy()
        self._diving = False
        self.lp_values: Floats = problem.cells_of(start).astype(float)
        self.constraints = np.empty(0, CONSTRAINT)
        self._column = np.full(allowed.shape, -1, np.int32)
        self._program = Program(deadline, presolve="off")
        self._program.add_rows(sparse.csr_array((problem.n + problem.m, 0)), 1, 1)
        ranks = np.where(allowed, 0, np.float32(np.inf))
        ranks[:-1] += problem.tasks.rank
        ranks[:, :-1] += problem.contractors.rank.T / np.float32(problem.n + 1)
        # The start breaks no constraint of stability, so there is always a solution.
        self._add_cells(problem.cells_of(start) | _cheapest(ranks, allowed, FIRST_CELLS))

    @property
    def cells(self) -> Mask:
        """The cells that HiGHS has seen."""
        return self._column >= 0

    @property
    def fractions(self) -> int:
        return int(np.count_nonzero(self._fractional()))

    def dive(self) -> bool:
        """Make the largest fractional cells cheaper and solve again, to move towards a matching.

        This changes the prices, so ``bound`` and ``surplus`` stay as they are from here on.
        """
        self._diving = True
        t, c = np.nonzero(self._fractional())
        order = np.argsort(-self.lp_values[t, c], kind="stable")[: len(t) // DIVE_PART + 1]
        for owner in (t, c):  # One cell for an agent.
            order = order[np.sort(np.unique(owner[order], return_index=True)[1])]
        cells = t[order], c[order]
        self.prices[cells] -= DIVE_REWARD
        self._program.change_costs(self._column[cells], self.prices[cells])
        return self.improve() or len(t) > 0

    def _fractional(self) -> Mask:
        return (self.lp_values > TOLERANCE) & (self.lp_values < 1 - TOLERANCE)

    def improve(self) -> bool:
        """Solve, then add cells and constraints. False if there was nothing to add."""
        values, duals = self._program.solve()
        self.lp_values = np.append(values.clip(0, 1), 0)[self._column]
        reduced = self._price(duals)
        cells = _cheapest(reduced, (reduced < -TOLERANCE) & ~self.cells, MORE_CELLS)
        constraints = self._broken()
        if cells.any():
            self._add_cells(cells)
        if len(constraints):
            self._add_constraints(constraints)
        return bool(len(constraints) or cells.any())

    def _add_cells(self, grid: Mask) -> None:
        cells = cells_in(grid)
        self._column[cells] = self._program.width + np.arange(len(cells[0]))
        entries = choices(self.problem, cells), satisfied(self.problem, self.constraints, cells)
        self._program.add_columns(self.prices[cells], sparse.vstack(entries))

    def _add_constraints(self, constraints: Constraints) -> None:
        cells = cells_in(self.cells)
        rows = satisfied(self.problem, constraints, cells)
        parts = rows.data, self._column[cells][rows.indices], rows.indptr
        self._program.add_rows(sparse.csr_array(parts, (len(constraints), self._program.width)), 1)
        self.constraints = np.append(self.constraints, constraints)
        penalty = constraints["penalty"]
        if len(penalised := np.flatnonzero(np.isfinite(penalty))):
            height = self.problem.n + self.problem.m + len(self.constraints)
            parts = (
                np.ones(len(penalised)),
                height - len(constraints) + penalised,
                np.arange(len(penalised) + 1),
            )
            self._program.add_columns(
                penalty[penalised], sparse.csc_array(parts, (height, len(penalised)))
            )

    def _broken(self) -> Constraints:
        """Constraints, not yet in the programme, that the lp_values break."""
        problem, used = self.problem, self.lp_values > TOLERANCE
        cells, (t, c) = cells_in(used), may_block(problem, used)
        lp_values, known = self.lp_values[cells], set(self.constraints.tolist())
        most, broken = MORE_CONSTRAINTS * (problem.n + problem.m), list[tuple[float, ...]]()
        chunks = len(t) * 20 // CHUNK + 1
        for chunk in range(chunks):
            self.deadline.check()
            constraints = constraints_for(problem, t[chunk::chunks], c[chunk::chunks])
            constraints = constraints[
                satisfied(problem, constraints, cells) @ lp_values < 1 - TOLERANCE
            ]
            broken += [constraint for constraint in constraints.tolist() if constraint not in known]
            if len(broken) >= most:
                break
        return np.array(broken[:: len(broken) // most + 1], CONSTRAINT)

    def _price(self, duals: Floats) -> Floats:
        """Every cell's reduced cost, also for the cells that HiGHS has not seen.

        By Lagrangian duality any duals give a true lower bound, if each task then takes its
        cheapest cell. The best bound so far is kept, with its surpluses.
        """
        problem, n, m = self.problem, self.problem.n, self.problem.m
        weights = np.clip(duals[n + m :], 0, self.constraints["penalty"])
        constraints, weights = self.constraints[weights > 0], weights[weights > 0]
        t, c = constraints["t"], constraints["c"]
        reduced: Floats = self.prices - np.append(duals[n : n + m], 0)
        reduced[:-1] -= duals[:n, None]
        self._credit(
            reduced, problem.tasks, t, c, constraints["t_low"], constraints["t_high"], weights
        )
        self._credit(
            reduced.T, problem.contractors, c, t, constraints["c_low"], np.ones(len(t)), weights
        )
        np.add.at(reduced, (t, c), weights)  # A constraint's own cell was credited by both sides.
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
        """Take each constraint's weight off the cells that satisfy its agent on this side."""
        width = side.size + 1
        for start in range(0, len(agent), CHUNK // width):
            self.deadline.check()
            part = slice(start, start + CHUNK // width)
            chance = side.prefers(agent[part, None], name[part, None], np.arange(width))
            owners, row = np.unique(agent[part], return_inverse=True)
            sums = sparse.csc_array((weights[part], row, np.arange(len(row) + 1)))
            grid[owners] -= sums @ ((chance < low[part, None]) | (chance > high[part, None]))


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
