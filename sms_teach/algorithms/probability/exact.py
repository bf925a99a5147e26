"""The exact probability that a matching turns out to be stable."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm, prod
from typing import TypeAlias

from sms_teach.model.budget import Budget
from sms_teach.model.errors import check_count
from sms_teach.model.extensions import ORDER_BUDGET
from sms_teach.model.instance import Instance
from sms_teach.model.matching import AnyMatching, Partners, partners_of
from sms_teach.model.numbers import showable_fraction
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
class UnsureAgent:
    """An agent that may come to prefer someone else to its partner."""

    prefs: Preferences
    index: int
    is_task: bool
    partner: int
    wanted_by: list[int] = field(default_factory=list)  # Those known to want it: possible pairs.
    remote: list["UnsureAgent"] = field(default_factory=list)  # Those who may: remote pairs.

    def loyal(self, budget: int, others: Sequence[int] = ()) -> Fraction:
        """The probability that it prefers its partner to all in ``wanted_by`` and ``others``."""
        return chance_first(self.prefs, self.partner, [*self.wanted_by, *others], budget)


Field: TypeAlias = tuple[int, int]  # Where an agent's bits start in a state, and their mask.


def agents_in_doubt(instance: Instance, partners: Partners) -> list[UnsureAgent] | None:
    """Everyone on whose unknown order stability rests, or None if a pair is certain to block."""
    found: dict[tuple[bool, int], UnsureAgent] = {}

    def unsure(is_task: bool, index: int, partner: int) -> UnsureAgent:
        if (is_task, index) not in found:
            side = instance.task_side if is_task else instance.contractor_side
            found[is_task, index] = UnsureAgent(side.lists[index], index, is_task, partner)
        return found[is_task, index]

    for pair in find_pairs(instance, partners):
        t, c, t_has, c_has, t_view, c_view = pair
        if not pair.can_block:
            continue
        if pair.kind == "certain":
            return None
        if t_view is Verdict.BETTER:
            unsure(False, c, c_has).wanted_by.append(t)
        elif c_view is Verdict.BETTER:
            unsure(True, t, t_has).wanted_by.append(c)
        else:
            task, contractor = unsure(True, t, t_has), unsure(False, c, c_has)
            task.remote.append(contractor)
            contractor.remote.append(task)
    return list(found.values())


def _clusters(everyone: list[UnsureAgent]) -> Iterator[list[UnsureAgent]]:
    """Those joined by remote pairs, each cluster breadth first. Clusters are independent."""
    seen: set[UnsureAgent] = set()
    for first in sorted(everyone, key=lambda agent: len(agent.remote)):
        if first not in seen:
            seen.add(first)
            cluster = [first]
            for agent in cluster:
                cluster += [other for other in agent.remote if other not in seen]
                seen.update(agent.remote)
            yield cluster


class _Sweep:
    """The probability that no pair in one cluster blocks, taken one remote pair at a time.

    Let A be "the task prefers its partner" and B "the contractor prefers its partner". A remote
    pair does not block with probability P(A) + P(B) - P(A and B). Multiplying this out over all
    the pairs gives a sum of terms with signs. In each term, every agent must prefer its partner to
    some set of rivals, and the agents are independent, so their probabilities multiply.

    A *state* is one int that holds each agent's set in a field of bits, and ``weights`` says how
    often each state occurs in the sum. Without learnt answers only the size of a set matters, so
    many terms share a state. After an agent's last pair, its probability goes into the weights
    and its field is cleared.
    """

    def __init__(self, work: Budget) -> None:
        self.work = work
        self.weights, self.denominator = {0: 1}, 1
        self.fields: dict[UnsureAgent, Field] = {}
        self.met: dict[UnsureAgent, list[int]] = defaultdict(list)

    def chance(self, cluster: list[UnsureAgent]) -> Fraction:
        tasks = [agent for agent in cluster if agent.is_task]
        contractors = [agent for agent in cluster if not agent.is_task]
        for one in max(tasks, contractors, key=len):
            for other in one.remote:
                self._add_pair(self._mark(one, other), self._mark(other, one))
                for agent in (one, other):
                    if len(self.met[agent]) == len(agent.remote):
                        self._settle(agent)
        return Fraction(self.weights.get(0, 0), self.denominator)

    def _mark(self, agent: UnsureAgent, rival: UnsureAgent) -> int:
        """What a state gains when the agent must also prefer its partner to this rival."""
        by_name, rivals = bool(agent.prefs.learnt), len(agent.remote)
        if agent not in self.fields:
            start = max((at + mask.bit_length() for at, mask in self.fields.values()), default=0)
            self.fields[agent] = start, (1 << (rivals if by_name else rivals.bit_length())) - 1
        self.met[agent].append(rival.index)
        bit = len(self.met[agent]) - 1 if by_name else 0  # The rival's own bit, or else count up.
        return 1 << self.fields[agent][0] + bit

    def _add_pair(self, one: int, other: int) -> None:
        self.work.spend(3 * len(self.weights))
        weights: dict[int, int] = defaultdict(int)
        for state, weight in self.weights.items():
            weights[state + one] += weight
            weights[state + other] += weight
            weights[state + one + other] -= weight
        self.weights = weights

    def _settle(self, agent: UnsureAgent) -> None:
        """Multiply the agent's probability into the weights, and clear its field."""
        (start, mask), met = self.fields.pop(agent), self.met[agent]
        chances = {}
        for bits in {state >> start & mask for state in self.weights}:
            self.work.spend(100 * len(agent.prefs.learnt.facts))
            rivals = [met[i] for i in members(bits)] if agent.prefs.learnt else met[:bits]
            chances[bits] = agent.loyal(order_budget(self.work), rivals)
        scale = lcm(*(chance.denominator for chance in chances.values()))
        factors = {bits: int(chance * scale) for bits, chance in chances.items()}
        weights: dict[int, int] = defaultdict(int)
        for state, weight in self.weights.items():
            weights[state & ~(mask << start)] += weight * factors[state >> start & mask]
        self.weights, self.denominator = weights, self.denominator * scale


def order_budget(work: Budget) -> int:
    """The budget for one count of orders. It rises with the whole work's budget."""
    return max(ORDER_BUDGET, int(work.limit) // 20)


def stable_chance(
    instance: Instance, partners: Partners, budget: int = PROBABILITY_BUDGET
) -> Fraction:
    """``stability_probability`` for a matching by index."""
    if (everyone := agents_in_doubt(instance, partners)) is None:
        return Fraction(0)
    work = Budget(
        budget,
        f"The exact probability of being stable passed its budget of {budget:,} steps. Raise "
        "budget=, or use sms.estimate_stability(instance, matching, seed=0) for an estimate "
        "with its 95% interval.",
    )
    chances = (
        _Sweep(work).chance(cluster) if cluster[1:] else cluster[0].loyal(order_budget(work))
        for cluster in _clusters(everyone)
    )
    return showable_fraction(prod(chances, start=Fraction(1)))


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
