"""Whom each contractor holds, and so whom an outsider would have to beat."""

from collections.abc import Sequence

from sms_teach.model.instance import Instance, Side
from sms_teach.model.preferences import NOBODY


def holdings(partners: Sequence[int], size: int) -> list[list[int]]:
    """For each of the ``size`` contractors, the tasks that have it as their partner."""
    held: list[list[int]] = [[] for _ in range(size)]
    for task, partner in enumerate(partners):
        if partner != NOBODY:
            held[partner].append(task)
    return held


class Vacancies:
    """The free places of a side, within its supervisors' limits, as a matching grows."""

    def __init__(self, side: Side, partners: Sequence[int]) -> None:
        self._side, self._own = side, list(side.capacities)
        self._shared = {boss.name: boss.capacity for boss in side.supervisors}
        for partner in partners:
            if partner != NOBODY:
                self.take(partner)

    def at(self, contractor: int) -> int:
        own, boss = self._own[contractor], self._side.supervisor_of[contractor]
        return min(own, self._shared[boss.name]) if own and boss else own

    def take(self, contractor: int) -> int:
        """Take one of the contractor's places, and return the contractor."""
        self._own[contractor] -= 1
        if boss := self._side.supervisor_of[contractor]:
            self._shared[boss.name] -= 1
        return contractor


class Seating:
    """A matching as the contractors and their supervisors see it."""

    def __init__(self, instance: Instance, partners: Sequence[int]) -> None:
        self.instance, self.partners = instance, partners
        self._side = side = instance.contractor_side
        self.held = holdings(partners, len(side))
        self.supervised = {
            boss.name: [task for project in boss.projects for task in self.held[project]]
            for boss in side.supervisors
        }
        self._worst = [
            prefs.worst_group(held) if len(held) == places else ()
            for prefs, held, places in zip(side.lists, self.held, side.capacities, strict=True)
        ]
        self._worst_supervised = {
            boss.name: side.lists[boss.projects[0]].worst_group(self.supervised[boss.name])
            for boss in side.supervisors
            if boss.projects and len(self.supervised[boss.name]) == boss.capacity
        }

    def is_full(self, contractor: int) -> bool:
        """Whether all of the contractor's own places are taken."""
        return len(self.held[contractor]) == self._side.capacities[contractor]

    def rivals(self, task: int, contractor: int) -> tuple[int, ...]:
        """Those of whom the task must beat one to get a place there. None, if there is room.

        A full contractor compares the task with the worst that it holds. If it has room, but its
        supervisor is full, the task is compared with the supervisor's worst. A task that the
        supervisor has already can move without that.
        """
        boss = self._side.supervisor_of[contractor]
        if self._worst[contractor] or boss is None or self.partners[task] in boss.projects:
            return self._worst[contractor]
        return self._worst_supervised.get(boss.name, ())
