"""The exact probability that a matching turns out to be stable."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm, prod
from typing import TypeAlias

from sms_teach.model.budget import Meter
from sms_teach.model.errors import check_count
from sms_teach.model.extensions import ORDER_BUDGET
from sms_teach.model.instance import Instance
from sms_teach.model.matching import AnyMatching, Partners, partners_of
from sms_teach.model.pairs import find_pairs
from sms_teach.model.partial_order import members
from sms_teach.model.preferences import Preferences, Verdict

PROBABILITY_BUDGET = 2_000_000


def chance_first(
    prefs: Preferences, name: int, rivals: Sequence[int], budget: int = ORDER_BUDGET
) -> Fraction:
    """The probability that ``name`` beats all the rivals, against each of which it is unknown."""
    if not (prefs.learnt and rivals):
        return Fraction(1, 1 + len(rivals))
    return prefs.share(prefs.supposing(name, rivals), budget)


@dataclass(eq=False)
class Doubter:
    """An agent that may come to prefer someone else to its partner."""

    prefs: Preferences
    index: int
    is_task: bool
    partner: int
    suitors: list[int] = field(default_factory=list)  # Those known to want it: possible pairs.
    remote: list["Doubter"] = field(default_factory=list)  # Those who may: remote pairs.

    def content(self, budget: int, others: Sequence[int] = ()) -> Fraction:
        """The probability that it prefers its partner to all its suitors, and to ``others``."""
        return chance_first(self.prefs, self.partner, [*self.suitors, *others], budget)


Field: TypeAlias = tuple[int, int]  # Where an agent's bits start in a state, and their mask.


def doubters(instance: Instance, partners: Partners) -> list[Doubter] | None:
    """Everyone on whose unknown order stability rests, or None if a pair is certain to block."""
    found: dict[tuple[bool, int], Doubter] = {}

    def doubter(is_task: bool, index: int, partner: int) -> Doubter:
        if (is_task, index) not in found:
            side = instance.task_side if is_task else instance.contractor_side
            found[is_task, index] = Doubter(side.lists[index], index, is_task, partner)
        return found[is_task, index]

    for t, c, t_has, c_has, t_view, c_view in find_pairs(instance, partners):
        if Verdict.TIED in (t_view, c_view):
            continue
        if t_view is c_view is Verdict.BETTER:
            return None
        if t_view is Verdict.BETTER:
            doubter(False, c, c_has).suitors.append(t)
        elif c_view is Verdict.BETTER:
            doubter(True, t, t_has).suitors.append(c)
        else:
            task, contractor = doubter(True, t, t_has), doubter(False, c, c_has)
            task.remote.append(contractor)
            contractor.remote.append(task)
    return list(found.values())


def _clusters(everyone: list[Doubter]) -> Iterator[list[Doubter]]:
    """Those joined by remote pairs, each cluster breadth first. Clusters are independent."""
    seen: set[Doubter] = set()
    for first in sorted(everyone, key=lambda doubter: len(doubter.remote)):
        if first not in seen:
            seen.add(first)
            cluster = [first]
            for doubter in cluster:
                cluster += [other for other in doubter.remote if other not in seen]
                seen.update(doubter.remote)
            yield cluster


class _Sweep:
    """The probability that no pair in one cluster blocks, taken one remote pair at a time.

    A remote pair is safe if either of the two prefers its partner: P(A) + P(B) - P(A and B).
    So the whole is a signed sum of terms, in each of which every agent must prefer its partner
    to some set. A state packs those sets into one integer, and equal states merge. Without
    answers only a set's size matters; and an agent leaves the state after its last pair.
    """

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.weights, self.denominator = {0: 1}, 1
        self.fields: dict[Doubter, Field] = {}
        self.met: dict[Doubter, list[int]] = defaultdict(list)

    def chance(self, cluster: list[Doubter]) -> Fraction:
        tasks = [doubter for doubter in cluster if doubter.is_task]
        contractors = [doubter for doubter in cluster if not doubter.is_task]
        for one in max(tasks, contractors, key=len):
            for other in one.remote:
                self._guard(self._mark(one, other), self._mark(other, one))
                for doubter in (one, other):
                    if len(self.met[doubter]) == len(doubter.remote):
                        self._settle(doubter)
        return Fraction(self.weights.get(0, 0), self.denominator)

    def _mark(self, doubter: Doubter, rival: Doubter) -> int:
        """What a state gains when the agent must also prefer its partner to this rival."""
        by_name, rivals = bool(doubter.prefs.learnt), len(doubter.remote)
        if doubter not in self.fields:
            start = max((at + mask.bit_length() for at, mask in self.fields.values()), default=0)
            self.fields[doubter] = start, (1 << (rivals if by_name else rivals.bit_length())) - 1
        self.met[doubter].append(rival.index)
        return 1 << self.fields[doubter][0] + by_name * (len(self.met[doubter]) - 1)

    def _guard(self, one: int, other: int) -> None:
        self.meter.spend(3 * len(self.weights))
        weights: dict[int, int] = defaultdict(int)
        for state, weight in self.weights.items():
            weights[state + one] += weight
            weights[state + other] += weight
            weights[state + one + other] -= weight
        self.weights = weights

    def _settle(self, doubter: Doubter) -> None:
        (start, mask), met = self.fields.pop(doubter), self.met[doubter]
        chances = {}
        for bits in {state >> start & mask for state in self.weights}:
            self.meter.spend(100 * len(doubter.prefs.learnt.facts))
            rivals = [met[i] for i in members(bits)] if doubter.prefs.learnt else met[:bits]
            chances[bits] = doubter.content(order_budget(self.meter), rivals)
        scale = lcm(*(chance.denominator for chance in chances.values()))
        factors = {bits: int(chance * scale) for bits, chance in chances.items()}
        weights: dict[int, int] = defaultdict(int)
        for state, weight in self.weights.items():
            weights[state & ~(mask << start)] += weight * factors[state >> start & mask]
        self.weights, self.denominator = weights, self.denominator * scale


def order_budget(meter: Meter) -> int:
    """The budget for one count of orders. It rises with the meter's, whose steps are cheaper."""
    return max(ORDER_BUDGET, meter.budget // 20)


def stable_chance(
    instance: Instance, partners: Partners, budget: int = PROBABILITY_BUDGET
) -> Fraction:
    """``stability_probability`` for a matching by index."""
    if (everyone := doubters(instance, partners)) is None:
        return Fraction(0)
    meter = Meter(
        budget,
        f"The exact probability of being stable passed its budget of {budget:,} steps. Raise "
        "budget=, or use sms.estimate_stability(instance, matching, seed=0) for an estimate "
        "with its 95% interval.",
    )
    chances = (
        _Sweep(meter).chance(cluster) if cluster[1:] else cluster[0].content(order_budget(meter))
        for cluster in _clusters(everyone)
    )
    return prod(chances, start=Fraction(1))


def stability_probability(
    instance: Instance, matching: AnyMatching, *, budget: int = PROBABILITY_BUDGET
) -> Fraction:
    """The share of the completions under which no pair blocks. A tie never blocks.

    With no remote pair and no answers it is 0 if a pair is certain, and else the product over
    agents of 1 / (1 + its possible pairs), in time tasks × contractors. Remote pairs tie agents
    together and can take exponential time, so past ``budget`` steps it raises ``BudgetExceeded``;
    ``estimate_stability`` goes on from there.

    >>> import sms_teach as sms
    >>> stability_probability(sms.examples.figure_7(), {"t1": "c1", "t2": "c3", "t3": "c2"})
    Fraction(1, 3)
    """
    return stable_chance(instance, partners_of(instance, matching), check_count("budget", budget))
