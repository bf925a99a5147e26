"""The 0/1 model: a variable for each cell, the cut-offs, and rows for each pair.

A pair's row says: if the task *wants* the contractor, the contractor is *satisfied*, or else a
penalty is paid. A contractor with room can be satisfied through its supervisor, unless the task is
on another project of that supervisor's.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sms_teach.algorithms.solver.places.cutoffs import Cutoffs
from sms_teach.algorithms.solver.places.goals import Goal
from sms_teach.algorithms.solver.places.options import Options
from sms_teach.algorithms.solver.places.rows import ALWAYS, Rows
from sms_teach.algorithms.solver.preference_arrays import Floats
from sms_teach.model.budget import check_time
from sms_teach.model.capacities import Supervisor
from sms_teach.model.choices import ranked_part
from sms_teach.model.instance import Instance
from sms_teach.model.preferences import NOBODY, Verdict


class Wants(NamedTuple):
    """That a task wants a contractor: the sum of the variables ``plus``, less those in ``minus``.

    ``within`` holds those of its cells that are other projects of the same supervisor.
    """

    plus: list[int]
    minus: list[int]
    within: list[int]


class Satisfied(NamedTuple):
    """The variables that say that a contractor is satisfied: by itself, or by its supervisor."""

    own: list[int]
    boss: list[int]


class Model:
    """``objective`` names the goal that counts pairs, if there is one."""

    def __init__(
        self, instance: Instance, options: Options, stable: bool, objective: str | None
    ) -> None:
        self.instance, self.stable, self.rows = instance, stable, Rows()
        self.cells = [{c: self.rows.variable() for c in own} for own in options.partners]
        self._penalties: dict[int, float] = defaultdict(float)
        self._kept_out: set[tuple[int, tuple[int, ...]]] = set()
        side = instance.contractor_side
        takers: list[dict[int, list[int]]] = [{} for _ in side.names]
        for task, own in enumerate(self.cells):
            self.rows.add(list(own.values()), least=1, most=1)
            for contractor in own.keys() - {NOBODY}:
                takers[contractor][task] = [own[contractor]]
        self._owners = [
            Cutoffs(self.rows, *owner)
            for owner in zip(side.lists, side.capacities, takers, options.full, strict=True)
        ]
        bosses = [
            self._add_supervisor(boss)
            for boss in side.supervisors
            if boss.capacity < sum(side.capacities[project] for project in boss.projects)
        ]
        for task in range(len(self.cells)):
            check_time()
            self._add_pairs(task, objective)
        ranked = {
            own[c]
            for prefs, own in zip(instance.task_side.lists, self.cells, strict=True)
            for c in ranked_part(prefs)
            if c in own
        }
        for boss in bosses:
            boss.link(ranked, is_boss=True)
        for owner in self._owners:
            owner.link(ranked)

    def _add_supervisor(self, supervisor: Supervisor) -> Cutoffs:
        projects = [self._owners[project] for project in supervisor.projects]
        cells: dict[int, list[int]] = defaultdict(list)
        for project in projects:
            for task, cell in project.cells.items():
                cells[task] += cell
        boss = Cutoffs(self.rows, projects[0].prefs, supervisor.capacity, cells)
        for project in projects:
            project.boss = boss
        return boss

    def costs(self, goal: Goal) -> Floats:
        """For a vector v of the variables, ``costs @ v`` is the goal's value."""
        costs = np.zeros(self.rows.width)
        if goal.price:
            cells = [(t, c, cell) for t, own in enumerate(self.cells) for c, cell in own.items()]
            tasks, partners, columns = np.array(cells).T
            costs[columns] = goal.price(tasks, partners)
        else:
            costs[list(self._penalties)] = list(self._penalties.values())
        return costs

    def shares(self, values: Floats) -> list[dict[int, float]]:
        """For each task, how much of each contractor these values give it."""
        return [{c: values[cell] for c, cell in own.items()} for own in self.cells]

    def partners(self, values: Floats) -> list[int]:
        return [max(own, key=own.__getitem__) for own in self.shares(values)]

    def values_of(self, partners: Sequence[int]) -> dict[int, float]:
        """The cells' values for a matching. HiGHS works out the other variables."""
        couples = zip(self.cells, partners, strict=True)
        return {cell: c == has for own, has in couples for c, cell in own.items()}

    def _add_pairs(self, task: int, objective: str | None) -> None:
        """The rows for the task with each contractor, from the end of its list upwards."""
        prefs, own = self.instance.task_side.lists[task], self.cells[task]
        others = self.instance.contractor_side.open_lists
        below = [own[NOBODY]] if NOBODY in own else []
        for group, _ in reversed(list(prefs.blocks())):
            beside = [own[c] for c in group if c in own]
            up_to_here = self.rows.shortened(below + beside) if beside else below
            for c in group if below or (beside and (objective or prefs.learnt)) else ():
                if not others[c].accepts(task):
                    continue
                sure, maybe = self._wants(task, c, below, up_to_here)
                if self.stable:
                    self._forbid(task, c, sure)
                if objective == "expected":
                    self._add_expected(task, c, sure, maybe)
                elif objective:
                    self._add_counted(task, c, sure, maybe, objective)
            below = up_to_here

    def _wants(
        self, task: int, c: int, below: list[int], up_to_here: list[int]
    ) -> tuple[Wants, Wants]:
        """That the task is known to prefer c to its partner, and that it may prefer c."""
        prefs, own = self.instance.task_side.lists[task], self.cells[task]

        def cells(among: Sequence[int], verdict: Verdict) -> list[int]:
            found = (one for one in among if one != c and one in own)
            return [own[one] for one in found if prefs.compare(c, one) is verdict]

        peers = prefs.peers(c) if prefs.learnt else ()
        projects = self.instance.contractor_side.sharing_list(c) if self._owners[c].boss else ()
        sure = Wants(below + cells(peers, Verdict.BETTER), [], cells(projects, Verdict.BETTER))
        if prefs.rank[c] not in prefs.groups or up_to_here is below:
            return sure, sure
        unsure = cells(projects, Verdict.UNKNOWN) + cells(projects, Verdict.TIED)
        content = [own[c]] if c in own else []
        return sure, Wants(up_to_here, content + cells(peers, Verdict.WORSE), sure.within + unsure)

    def _satisfied(self, c: int, ask: Callable[[Cutoffs], list[int]]) -> Satisfied:
        own, boss = ask(self._owners[c]), self._owners[c].boss
        return Satisfied(own, ask(boss) if boss and ALWAYS not in own else [])

    def _forbid(self, task: int, c: int, sure: Wants) -> None:
        """No certain pair."""
        if not sure.plus:
            return
        owner, prefs = self._owners[c], self.instance.task_side.lists[task]
        projects = self.instance.contractor_side.sharing_list(c)
        if (
            owner.boss
            and sure.plus == [self.cells[task].get(NOBODY)]
            and all(map(prefs.accepts, projects))
        ):
            # Alone, it wants all these projects. They cannot all be full, so the supervisor is.
            if (task, projects) not in self._kept_out:
                self._kept_out.add((task, projects))
                self.rows.implies(sure.plus, owner.boss.not_sure_of(task))
            return
        self.rows.implies(sure.plus, owner.closed_to(task))
        if sure.within:
            self.rows.implies(sure.within, owner.not_sure_of(task))

    def _charge(
        self, wants: Wants, satisfied: Satisfied, penalty: float, either: Sequence[int] = ()
    ) -> None:
        """Pay the penalty if the task wants the contractor, and that one is not satisfied.

        ``either`` may say "by itself or by its supervisor" in a way that relaxes less.
        """
        (plus, minus, within), (own, boss) = wants, satisfied
        if not plus or ALWAYS in own:
            return
        if not own + boss:  # The task's cell alone decides, so it carries a price.
            for sign, variables in ((1, plus), (-1, minus)):
                for variable in variables:
                    self._penalties[variable] += sign * penalty
            return
        paid = self.rows.variable(whole=False)
        self._penalties[paid] = penalty
        self.rows.implies(plus, [*minus, *(either or own + boss), paid])
        if boss:
            self.rows.implies(within, [*own, paid])

    def _add_counted(self, task: int, c: int, sure: Wants, maybe: Wants, objective: str) -> None:
        """A pair costs 1 if it is strong, or for "super" if it is of any kind."""
        # If the contractor's view is known, a pair in which the task is sure would be certain.
        sure_counts = not self.stable or len(self._owners[c].prefs.peers(task)) > 1
        if objective == "super":
            if sure_counts or maybe is not sure:
                self._charge(maybe, self._satisfied(c, lambda owner: owner.content(task)), 1)
            return
        if sure_counts and sure.plus:
            self._charge(sure, self._satisfied(c, lambda owner: owner.content(task)), 1)
        if maybe is not sure:
            if not self.stable:  # Or a certain pair would pay twice.
                within = [cell for cell in maybe.within if cell not in sure.within]
                maybe = Wants(maybe.plus, maybe.minus + sure.plus, within)
            closed = []
            if self.instance.task_side.lists[task].is_one_group:  # Such a task is always unsure.
                closed = self._owners[c].closed_to(task)
            self._charge(
                maybe, self._satisfied(c, lambda owner: owner.not_sure_of(task)), 1, closed
            )

    def _add_expected(self, task: int, c: int, sure: Wants, maybe: Wants) -> None:
        """A pair costs the product of two chances. Each is a sum of steps, and so is that."""
        by_task = [*self._task_chances(task, c, sure, maybe), (Fraction(0), sure)]
        owner = self._owners[c]
        own, boss = owner.chances(task), owner.boss.chances(task) if owner.boss else {}
        limits = [*sorted({*own, *boss, Fraction(0)}), Fraction(1)]
        for limit, higher in pairwise(limits):
            satisfied = Satisfied(_up_to(own, limit), _up_to(boss, limit))
            for (chance, wants), (lower, _) in pairwise(by_task):
                if not (self.stable and chance == higher == 1):
                    self._charge(wants, satisfied, float((chance - lower) * (higher - limit)))

    def _task_chances(
        self, task: int, c: int, sure: Wants, maybe: Wants
    ) -> Iterator[tuple[Fraction, Wants]]:
        """From 1 down, each chance that the task prefers c, and that it has at least that."""
        prefs, own = self.instance.task_side.lists[task], self.cells[task]
        yield Fraction(1), sure
        if maybe is sure or prefs.group_of(c).tied:
            return
        if not prefs.learnt:
            yield Fraction(1, 2), maybe
            return
        chances = {
            own[one]: prefs.chance(c, one) for one in prefs.peers(c) if one != c and one in own
        }
        for chance in sorted(set(chances.values()) - {0, 1}, reverse=True):
            cells = [cell for cell, other in chances.items() if chance <= other < 1]
            within = [cell for cell in cells if cell in maybe.within]
            yield chance, Wants(sure.plus + cells, [], sure.within + within)


def _up_to(chances: dict[Fraction, list[int]], limit: Fraction) -> list[int]:
    reached = [chance for chance in chances if chance <= limit]
    return chances[max(reached)] if reached else []
