"""The variables that say how far a contractor, or a supervisor, can be tempted by an outsider."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping
from fractions import Fraction
from itertools import accumulate, combinations, pairwise

from sms_teach.algorithms.solver.places.rows import ALWAYS, Rows
from sms_teach.model.budget import Budget
from sms_teach.model.partial_order import members
from sms_teach.model.preferences import Preferences, Verdict

MOST_SUBSETS = 20_000  # Sets of names from learnt answers that one list may tell apart.


MOST_SEATS = 6  # Up to so many places, there is a variable for each.


class Cutoffs:
    """A contractor or a supervisor. ``cells`` gives each task that it can hold, and by which cells.

    Each question is answered with variables, of which one can be 1 only if the answer is yes. An
    empty list means never. A *level* is the rank of a group in the list. Variables are made when
    they are first asked for, and ``link`` then adds the rows that give them their meaning.
    """

    def __init__(
        self,
        rows: Rows,
        prefs: Preferences,
        places: int,
        cells: Mapping[int, list[int]],
        is_full: bool = False,
    ) -> None:
        self.rows, self.prefs, self.places, self.cells = rows, prefs, places, cells
        self.boss: Cutoffs | None = None  # A project's supervisor, if that can be full first.
        self._is_full = is_full  # Whether it is full in every matching that matters.
        self._at: dict[int, list[int]] = defaultdict(list)
        for task in cells:
            self._at[prefs.rank[task]].append(task)
        self._levels = sorted(self._at)
        # These three go by a *depth*: a number of levels, from the top.
        self._counts = list(accumulate((len(self._at[one]) for one in self._levels), initial=0))
        self._full_to: dict[int, int] = {}
        self._held: dict[int, list[int]] = {}
        self._closed_to: dict[int, int] = {}
        self._holds_only: dict[tuple[int, ...], int] = {}
        self._subsets = Budget(MOST_SUBSETS)
        if len(cells) > places or is_full:
            rows.add(self._cells_of(cells), least=places * is_full, most=places)

    def _cells_of(self, tasks: Iterable[int]) -> list[int]:
        return [cell for task in tasks for cell in self.cells[task]]

    def full_to(self, level: int) -> list[int]:
        """It is full, and holds nobody below this level."""
        depth = bisect_right(self._levels, level)
        if self._counts[depth] < self.places:
            return []
        if self._is_full and depth == len(self._levels):
            return [ALWAYS]
        if depth not in self._full_to:
            self._full_to[depth] = self.rows.variable()
        return [self._full_to[depth]]

    def closed_to(self, task: int) -> list[int]:
        """It or its supervisor is ``not_sure_of`` the task."""
        if self.boss is None or self.prefs.learnt:
            return self.not_sure_of(task) + (self.boss.not_sure_of(task) if self.boss else [])
        level = self.prefs.rank[task] - (self.prefs.rank[task] not in self.prefs.groups)
        own, other = self.full_to(level), self.boss.full_to(level)
        if not (own and other) or ALWAYS in own + other:
            return own + other
        if level not in self._closed_to:
            self._closed_to[level] = self.rows.variable(whole=False)
        return [self._closed_to[level]]

    def not_sure_of(self, task: int) -> list[int]:
        """It is full of others, none of whom is known to be worse than the task."""
        return self._full_without(task, (Verdict.BETTER,))

    def content(self, task: int) -> list[int]:
        """It is full of others who are all known to be better than the task."""
        return self._full_without(task, (Verdict.BETTER, Verdict.UNKNOWN, Verdict.TIED))

    def _full_without(self, task: int, verdicts: tuple[Verdict, ...]) -> list[int]:
        """It is full, and the task stands in none of these ways to anyone whom it holds."""
        level = self.prefs.rank[task]
        peers = self._at.get(level, [])
        if self.prefs.learnt:
            others = [peer for peer in peers if peer != task]
            kept = [peer for peer in others if self.prefs.compare(task, peer) not in verdicts]
            return self._holding(level, kept)
        if Verdict.UNKNOWN in verdicts or peers == [task]:
            return self.full_to(level - 1)
        return self.full_to(level)

    def chances(self, task: int) -> dict[Fraction, list[int]]:
        """For each chance under 1 that it prefers the task: it is full, with no more than that."""
        prefs, level = self.prefs, self.prefs.rank[task]
        peers = [peer for peer in self._at.get(level, []) if peer != task]
        if not peers or prefs.group_of(task).tied:
            return {Fraction(0): self.not_sure_of(task)}
        # Names that no answer mentions are alike, so only the number of those held matters.
        mentioned = set(prefs.learnt.after).union(*map(members, prefs.learnt.after.values()))
        views = {peer: prefs.compare(task, peer) for peer in peers if peer in mentioned}
        better = [peer for peer, view in views.items() if view is Verdict.WORSE]
        unsure = [peer for peer, view in views.items() if view is Verdict.UNKNOWN]
        alike = [peer for peer in self._at[level] if peer not in mentioned]
        spare = [peer for peer in alike if peer != task]
        found: dict[Fraction, list[int]] = defaultdict(list)
        for size in range(min(len(unsure), self.places) + 1):
            for some in combinations(unsure, size):
                self._subsets.spend(bool(some))
                for most in range(min(len(spare), self.places - size) + 1):
                    rivals = [*some, *spare[:most]]
                    chance = prefs.chance_to_beat(task, rivals) if rivals else Fraction(0)
                    limit = self.places if most and most == len(spare) else most
                    found[chance] += self._holding(level, [*better, *some], alike, limit)
        if prefs.learnt:  # Otherwise each of the variables includes those before it.
            for lower, higher in pairwise(sorted(found)):
                found[higher] += found[lower]
        return found

    def _holding(
        self, level: int, kept: list[int], alike: list[int] | None = None, most: int = 0
    ) -> list[int]:
        """It is full to this level. There it holds only ``kept``, and ``most`` of ``alike``."""
        alike, peers = alike if alike and most else [], self._at.get(level, [])
        limited = most < min(len(alike), self.places)
        if not kept and not alike:
            return self.full_to(level - 1)
        if len(kept) + len(alike) == len(peers) and not limited:
            return self.full_to(level)
        above = self._counts[bisect_right(self._levels, level - 1)]
        if above + len(kept) + most < self.places:
            return []
        key = level, *kept, *alike[:1], -most
        if key not in self._holds_only:
            self._holds_only[key] = holds = self.rows.variable()
            self.rows.implies([holds], self.full_to(level))
            for peer in sorted(set(peers).difference(kept, alike)):
                self.rows.add([*self.cells[peer], holds], most=1)
            if limited:
                spare = {holds: self.places - most}
                self.rows.add(self._cells_of(alike), most=self.places, weighted=spare)
        return [self._holds_only[key]]

    def link(self, ranked: Container[int], is_boss: bool = False) -> None:
        """Call this last, and for a supervisor before its projects.

        Some rows follow from the others, and only tighten the relaxation. They are added just for
        the ``ranked`` cells, because an unknown rest has too many.
        """
        if len(self._full_to) > 1 and 1 < self.places <= MOST_SEATS and not is_boss:
            self._link_seats(ranked)
        else:
            self._link_totals(ranked)
        if self.boss:
            self._link_boss(self.boss, ranked)

    def _between(self, start: int, stop: int) -> list[int]:
        return [task for level in self._levels[start:stop] for task in self._at[level]]

    def _exclude(self, tasks: Iterable[int], cutoff: int, ranked: Container[int]) -> None:
        for task in tasks:
            if any(cell in ranked for cell in self.cells[task]):
                self.rows.add([*self.cells[task], cutoff], most=1)

    def _link_totals(self, ranked: Container[int]) -> None:
        """To be full down to a depth, it must hold enough tasks down to there."""
        depths, held = sorted(self._full_to), list[int]()
        for above, depth, below in zip(
            [0, *depths], depths, [*depths[1:], len(self._levels)], strict=False
        ):
            full = self._full_to[depth]
            held = held + self._cells_of(self._between(above, depth))
            self._held[depth] = held = self.rows.shortened(held, self.places)
            self.rows.add(held, least=0, weighted={full: -self.places})
            self._exclude(self._between(depth, below), full, ranked)
            if above:
                self.rows.implies([self._full_to[above]], [full])

    def _link_seats(self, ranked: Container[int]) -> None:
        """The same, with a variable for "it holds at least k down to here", for each k.

        That takes more rows, but for a known list it makes the relaxation exact.
        """
        depths = {*self._full_to, len(self._levels)}
        for depth in range(1, max(self._full_to)):
            if any(cell in ranked for cell in self._cells_of(self._between(depth - 1, depth))):
                depths.add(depth)
        rows, before = self.rows, list[int]()
        for above, depth in pairwise([0, *sorted(depths)]):
            tasks, seats = self._between(above, depth), min(self.places, self._counts[depth])
            full = [self._full_to[depth]] if depth in self._full_to else []
            now = [rows.variable(whole=False) for _ in range(seats - len(full))] + full
            rows.add(now, before + self._cells_of(tasks), 0, 0)
            for k, seat in enumerate(now):
                rows.implies(before[k : k + 1], [seat])
                if k and len(tasks) > 1:
                    rows.implies([seat], [now[k - 1]])
                if k >= len(tasks):
                    rows.implies([seat], [before[k - len(tasks)]])
            before = now

    def _link_boss(self, boss: "Cutoffs", ranked: Container[int]) -> None:
        rows, levels = self.rows, sorted(self._closed_to)
        for level, below in zip(levels, [*levels[1:], len(self.prefs.order)], strict=False):
            closed, (own,), (other,) = (
                self._closed_to[level],
                self.full_to(level),
                boss.full_to(level),
            )
            rows.implies([closed], [own, other])
            if below in self._closed_to:
                rows.implies([closed], [self._closed_to[below]])
            worse = (task for task in self.cells if level < self.prefs.rank[task] <= below)
            self._exclude(worse, closed, ranked)
            if self.places < boss.places:  # The supervisor holds its fill, or else the project's.
                held = boss._held[bisect_right(boss._levels, level)]
                rows.add(
                    held, least=0, weighted={other: self.places - boss.places, closed: -self.places}
                )
