"""A shortlist of good weakly stable matchings, for when there are too many to list them all.

It starts from Gale-Shapley's matchings under some random completions. Then it takes the best
matching whose neighbours it has not yet seen, and tries every swap of two tasks' partners.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from heapq import heappop, heappush, nsmallest
from itertools import chain, combinations
from operator import mul
from typing import TypeAlias

from sms_teach.algorithms.proposals import run
from sms_teach.algorithms.search.branch import Branch
from sms_teach.algorithms.search.events import Forks
from sms_teach.model.budget import Budget
from sms_teach.model.completions import random_completion
from sms_teach.model.instance import Instance
from sms_teach.model.matching import inverse
from sms_teach.model.preferences import NOBODY, Preferences

PartnerTuple: TypeAlias = tuple[int, ...]
STARTS, TRIES, KEPT = 30, 12_000, 400
CERTAIN_PAIR = 0.5  # Added for each certain pair. The way to a good matching may pass through some.


def some_stable(instance: Instance) -> PartnerTuple:
    """One weakly stable matching: the first leaf of the search."""
    branch = Branch(instance)
    while isinstance(end := run(branch), Forks):
        branch = branch.supposing(end, 0)
    return end.partners


def shortlist(
    instance: Instance, work: Budget, earlier: Iterable[PartnerTuple] = ()
) -> list[PartnerTuple]:
    """Weakly stable matchings with few expected pairs. ``earlier`` holds more places to start."""
    tasks, contractors = instance.task_side.lists, instance.contractor_side.lists
    task_chances = cache(lambda task, has: _chances(tasks[task], has))
    contractor_chances = cache(lambda contractor, has: _chances(contractors[contractor], has))
    seen: set[PartnerTuple] = set()
    stable: list[tuple[float, PartnerTuple]] = []
    frontier: list[tuple[float, PartnerTuple]] = []

    def consider(partners: PartnerTuple) -> None:
        if partners in seen:
            return
        work.spend(1 + len(tasks) * len(contractors) // 10)
        seen.add(partners)
        rows = map(task_chances, range(len(tasks)), partners)
        columns = map(
            contractor_chances, range(len(contractors)), inverse(partners, len(contractors))
        )
        by_task, by_contractor = chain(*rows), chain(*zip(*columns, strict=True))
        chances = list(map(mul, by_task, by_contractor))  # Of blocking, for every pair.
        expected, certain = round(sum(chances), 9), chances.count(1.0)
        heappush(frontier, (expected + CERTAIN_PAIR * certain, partners))
        if not certain:
            stable.append((expected, partners))

    for seed in range(STARTS):
        work.spend(len(tasks) * len(contractors))
        consider(some_stable(random_completion(instance, seed)))
    for partners in earlier:
        consider(partners)
    while frontier and len(seen) < TRIES:
        for neighbour in _neighbours(instance, heappop(frontier)[1]):
            consider(neighbour)
    return [partners for _, partners in nsmallest(KEPT, stable)]


def _chances(prefs: Preferences, has: int) -> list[float]:
    """For each name, the chance that the list prefers it to the partner that it has."""
    return [
        float(prefs.chance(name, has)) if name != has and prefs.accepts(name) else 0.0
        for name in range(len(prefs.rank))
    ]


def _neighbours(instance: Instance, partners: PartnerTuple) -> Iterator[PartnerTuple]:
    """The matchings in which two tasks swap, or one task moves to a free contractor."""
    tasks = len(partners)
    places = [*partners, *(c for c in range(len(instance.contractors)) if c not in partners)]
    for a, b in combinations(range(len(places)), 2):
        if a < tasks:
            swapped = places.copy()
            swapped[a], swapped[b] = swapped[b], swapped[a]
            for task in (a, b):
                if task < tasks and not instance.acceptable(task, swapped[task]):
                    swapped[task] = NOBODY
            yield tuple(swapped[:tasks])
