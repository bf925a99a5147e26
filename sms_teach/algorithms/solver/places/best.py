"""The best matching so far, and the quick ways to make a weakly stable one from a guess."""

from collections.abc import Mapping, Sequence

from sms_teach.algorithms.proposals import run
from sms_teach.algorithms.search.branch import Branch
from sms_teach.algorithms.search.events import Done
from sms_teach.algorithms.solver.deadline import Deadline
from sms_teach.algorithms.solver.places.goals import Goal, Values, values_of
from sms_teach.model.budget import timed_by
from sms_teach.model.instance import Instance
from sms_teach.model.preferences import NOBODY, Preferences
from sms_teach.model.reordering import settled, with_lists
from sms_teach.model.seating import Vacancies

PROMOTIONS = 3
Shares = Sequence[Mapping[int, float]]  # For each task, how much to favour each contractor.


class Best:
    """``partners`` has these exact ``values``, of which the first ``proved`` cannot be beaten.

    ``bound`` is a lower bound on the first value.
    """

    def __init__(
        self, instance: Instance, goals: Sequence[Goal], stable: bool, deadline: Deadline
    ) -> None:
        self.instance, self.goals, self.stable, self.deadline = instance, goals, stable, deadline
        self.proved, self.bound = 0, 0.0
        counts_orders = instance.has_answers and any(goal.name == "expected" for goal in goals)
        with timed_by(deadline.grace() if counts_orders else lambda: None):
            self.partners: Sequence[int] = stable_near(instance, [{}] * len(instance.tasks))
            values = values_of(instance, goals, self.partners, stable)
        assert values is not None
        self.values: Values = values

    @property
    def done(self) -> bool:
        return self.proved == len(self.goals)

    def offer(self, partners: Sequence[int]) -> bool:
        """Keep the matching if it is better. False if it is not allowed at all."""
        values = values_of(self.instance, self.goals, partners, self.stable)
        if values is not None and values < self.values:
            self.partners, self.values = partners, values
        return values is not None

    def promote(self) -> None:
        """A few times over, let those who were left out win every tie, to place more."""
        lists, partners = self.instance.task_side.lists, self.partners
        shares: list[dict[int, float]] = [{} for _ in lists]
        for turn in range(1, PROMOTIONS + 1):
            for task, partner in enumerate(partners):
                if partner == NOBODY:
                    shares[task] = dict.fromkeys(lists[task].order, turn)
            self.offer(partners := stable_near(self.instance, shares))

    def offer_near(self, partners: Sequence[int]) -> None:
        """Offer a matching with its free places filled, and made weakly stable if it is not."""
        partners = filled(self.instance, partners)
        if not self.offer(partners):
            self.offer(stable_near(self.instance, [{c: 1} for c in partners]))


def stable_near(instance: Instance, shares: Shares) -> tuple[int, ...]:
    """Gale-Shapley's matching, once every group is put in the order of these shares.

    Where they do not decide, a contractor favours the task that has least left on its list.
    """
    tasks, side = instance.task_side.lists, instance.contractor_side

    def by_task(task: int, prefs: Preferences) -> Preferences:
        own = shares[task]
        return settled(prefs, (lambda c: -own.get(c, 0)) if own else None)

    def by_contractor(c: int, prefs: Preferences) -> Preferences:
        favour: dict[int, float] = {}
        for project in side.sharing_list(c):
            favour |= {t: favour.get(t, 0) + share for t, share in held[project].items()}
        return settled(
            prefs, lambda t: (len(tasks[t].order) - tasks[t].rank[c]) / 1e6 - favour.get(t, 0)
        )

    held: list[dict[int, float]] = [{} for _ in side.names]
    for task, own in enumerate(shares):
        for contractor in own.keys() - {NOBODY}:
            held[contractor][task] = own[contractor]
    strict = Instance(with_lists(instance.task_side, by_task), with_lists(side, by_contractor))
    end = run(Branch(strict))
    assert isinstance(end, Done)
    return end.partners


def filled(instance: Instance, partners: Sequence[int]) -> list[int]:
    """The matching with each task that is alone put where there is room, if it can be.

    It takes the fullest contractor of its best group, because one with room tempts everyone.
    """
    side, partners = instance.contractor_side, list(partners)
    free = Vacancies(side, partners)
    for task, prefs in enumerate(instance.task_side.lists):
        if partners[task] == NOBODY and (
            options := [c for c in prefs.order if free.at(c) and side.lists[c].accepts(task)]
        ):
            partners[task] = free.take(min(options, key=lambda c: (prefs.rank[c], free.at(c))))
    return partners
