"""The stable matchings of a known instance, ordered by how the tasks like them."""

from itertools import combinations, islice
from operator import le

import networkx as nx

from sms_teach.algorithms.stable.enumeration import STEP_BUDGET, stable_partners
from sms_teach.model.errors import BudgetExceeded
from sms_teach.model.instance import Instance, Side
from sms_teach.model.limits import check_known, check_one_to_one
from sms_teach.model.matching import Partners
from sms_teach.model.preferences import NOBODY, Verdict

MATCHING_BUDGET = 300


def choice_numbers(side: Side, partners: Partners) -> tuple[int, ...]:
    """Which choice each agent of a side has: 1 for its favourite, and 0 if it is alone."""
    return tuple(
        0
        if has == NOBODY
        else 1 + sum(prefs.compare(c, has) is Verdict.BETTER for c in prefs.order if c != has)
        for prefs, has in zip(side.lists, partners, strict=True)
    )


def lattice(instance: Instance, budget: int = MATCHING_BUDGET) -> nx.DiGraph:
    """A node for each stable matching, by its partners, and an arrow to each one just below it.

    One matching is below another if no task prefers it. The same agents are alone in them all.
    """
    check_one_to_one(instance, "The lattice")
    check_known(instance, "The lattice", "sms.weakly_stable_matchings")
    steps = STEP_BUDGET * max(1, budget // MATCHING_BUDGET)
    found = list(islice(stable_partners(instance, steps), budget + 1))
    if len(found) > budget:
        raise BudgetExceeded(
            f"There are more stable matchings than the budget of {budget:,}. Raise budget=."
        )
    choices = {partners: choice_numbers(instance.task_side, partners) for partners in found}
    found.sort(key=choices.__getitem__)
    order = nx.DiGraph()
    order.add_nodes_from(found)
    order.add_edges_from(
        (upper, lower)
        for upper, lower in combinations(found, 2)
        if all(map(le, choices[upper], choices[lower]))
    )
    return nx.transitive_reduction(order)
