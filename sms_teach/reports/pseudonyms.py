"""``pseudonymise``: the same problem, under names that tell nothing."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import MappingProxyType

from sms_teach.algorithms.allocation.late_changes import LateChanges
from sms_teach.algorithms.allocation.result import Allocation
from sms_teach.algorithms.solver.solution import Solution
from sms_teach.explain.results import Result
from sms_teach.model.completions import seeded
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, Instance, SideName, check_instance
from sms_teach.model.markup import html_table
from sms_teach.model.matching import Matching
from sms_teach.model.names import LONGEST_NAME, counted
from sms_teach.model.nouns import singular
from sms_teach.model.reordering import reordered


@dataclass(frozen=True, repr=False)
class Pseudonyms:
    """An ``instance`` to share, and the ``key`` from each pseudonym to its real name, to keep."""

    instance: Instance
    key: Mapping[str, str] = field(hash=False)
    _real: Instance

    def reveal(self, solution: Result) -> Result:
        """A result for ``instance``, under the real names."""
        if not isinstance(solution, Solution | Allocation) or solution.instance != self.instance:
            raise InputError(
                "reveal takes a result of solve or allocate for these pseudonyms' instance."
            )
        if isinstance(solution, Solution):
            larger = solution._larger and self._revealed(solution._larger)
            matching = self._revealed(solution.matching)
            return replace(solution, instance=self._real, matching=matching, _larger=larger)
        if (origin := solution._origin) is None:
            return Allocation(self._real, self._revealed(solution.matching))
        old = origin.changes
        changes = LateChanges(
            self._revealed(old.fixed),
            tuple((self.key.get(a, a), self.key.get(b, b)) for a, b in old.forbidden),
            None if old.near is None else self._revealed(old.near),
        )
        order = tuple(self.key.get(task, task) for task in origin.order)
        origin = origin._replace(changes=changes, order=order)
        return Allocation._from(self._real, self._revealed(solution.matching), origin)

    def _revealed(self, matching: Matching) -> Matching:
        pairs = {self.key.get(a, a): self.key.get(b, b) for a, b in matching.items()}
        return Matching({t: pairs[t] for t in self._real.tasks if t in pairs}, self._real.labels)

    def __repr__(self) -> str:
        return f"<Pseudonyms: {counted(len(self.key), 'name')} replaced>"

    def _repr_html_(self) -> str:
        """The key is never shown, since a notebook saves what it shows."""
        caption = f"{counted(len(self.key), 'name')} replaced. The real ones are in .key."
        return html_table([], [], 0, caption) + self.instance._repr_html_()


def pseudonymise(
    instance: Instance, side: SideName | None = None, *, seed: int | None = None
) -> Pseudonyms:
    """Replace the names of one side, or of both, by numbers drawn at random.

    Supervisors go with the contractors. People are shuffled too, so their order tells nothing.
    Whoever knows the ``seed`` and the original order can undo that, so for real names leave it out.

    >>> import sms_teach as sms
    >>> hidden = pseudonymise(sms.examples.figure_7(), "tasks")
    >>> hidden.instance.tasks
    ('task 1', 'task 2', 'task 3')
    >>> hidden.reveal(sms.solve(hidden.instance)).matching
    Matching({'t1': 'c2', 't2': 'c1', 't3': 'c3'})
    """
    check_instance(instance)
    check_choice("side", side, [*SIDES, None])
    rng = seeded(seed)
    taken = {*instance.tasks, *instance.contractors, *instance.supervisors}
    orders, names = [], []
    key: dict[str, str] = {}
    for each in SIDES:
        own = instance.side(each)
        order, shown = list(range(len(own))), list(own.names)
        if side in (None, each):
            order.sort(key=lambda _: rng.random())
            shown = _numbered(singular(own.label), len(own), taken)
            taken.update(shown)
            key |= {alias: own.names[i] for alias, i in zip(shown, order, strict=True)}
        orders.append(order)
        names.append(shown)
    shuffled = reordered(instance, *orders)
    sides = [
        replace(shuffled.side(each), names=tuple(shown))
        for each, shown in zip(SIDES, names, strict=True)
    ]
    if side != "tasks" and (bosses := sides[1].supervisors):  # Their order is shuffled by now.
        shown = _numbered("supervisor", len(bosses), taken)
        key |= {alias: boss.name for alias, boss in zip(shown, bosses, strict=True)}
        renamed = (boss._replace(name=alias) for alias, boss in zip(shown, bosses, strict=True))
        sides[1] = replace(sides[1], supervisors=tuple(renamed))
    return Pseudonyms(Instance(*sides), MappingProxyType(key), instance)


def _numbered(stem: str, count: int, taken: set[str]) -> list[str]:
    """Names that nobody has: "student 01" and on, or with more zeros if one of those is taken."""
    digits = len(str(count))
    while True:
        names = [f"{stem[: LONGEST_NAME // 2]} {n:0{digits}}" for n in range(1, count + 1)]
        if taken.isdisjoint(names):
            return names
        digits += 1
