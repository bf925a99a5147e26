"""``pseudonymise``: the same problem, under names that tell nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType

from sms_teach.algorithms.solver.solution import Solution
from sms_teach.model.completions import seeded
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, Instance, Side, SideName, check_instance
from sms_teach.model.markup import html_table
from sms_teach.model.matching import Matching
from sms_teach.model.names import LONGEST_NAME, counted
from sms_teach.model.nouns import singular
from sms_teach.model.preferences import Preferences


@dataclass(frozen=True, repr=False)
class Pseudonyms:
    """An ``instance`` to share, and the ``key`` from each pseudonym to its real name, to keep."""

    instance: Instance
    key: Mapping[str, str] = field(hash=False)
    _real: Instance

    def reveal(self, solution: Solution) -> Solution:
        """A result for ``instance``, under the real names."""
        if not isinstance(solution, Solution) or solution.instance != self.instance:
            raise InputError("reveal takes the result of sms.solve for these pseudonyms' instance.")

        def real(matching: Matching) -> Matching:
            pairs = {self.key.get(a, a): self.key.get(b, b) for a, b in matching.items()}
            return Matching(
                {t: pairs[t] for t in self._real.tasks if t in pairs}, self._real.labels
            )

        larger = solution._larger and real(solution._larger)
        return replace(
            solution, instance=self._real, matching=real(solution.matching), _larger=larger
        )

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

    People are shuffled too, so their order tells nothing. Whoever knows the ``seed`` and the
    original order can undo that, so for real names leave it out.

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
    taken = {*instance.tasks, *instance.contractors}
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
    sides = []
    for each, shown, order, others in zip(SIDES, names, orders, orders[::-1], strict=True):
        own, moved = instance.side(each), sorted(range(len(others)), key=others.__getitem__)
        sides.append(
            Side(own.label, tuple(shown), tuple(_moved(own.lists[i], moved) for i in order))
        )
    return Pseudonyms(Instance(*sides), MappingProxyType(key), instance)


def _numbered(stem: str, count: int, taken: set[str]) -> list[str]:
    """Names that nobody has: "student 01" and on, or with more zeros if one of those is taken."""
    digits = len(str(count))
    while True:
        names = [f"{stem[: LONGEST_NAME // 2]} {n:0{digits}}" for n in range(1, count + 1)]
        if taken.isdisjoint(names):
            return names
        digits += 1


def _moved(prefs: Preferences, to: Sequence[int]) -> Preferences:
    """The list over new indices. The written order inside a group would give the old ones away."""
    order = [name for group, _ in prefs.blocks() for name in sorted(to[i] for i in group)]
    moved = Preferences.of(order, len(to), list(prefs.groups.values()))
    for better, worse in prefs.learnt.facts:
        moved = moved.supposing(to[better], [to[worse]])
    return moved
