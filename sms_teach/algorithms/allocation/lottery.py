"""The seeded order of a class. It rests on the names alone, and never on the order of the rows."""

import random
from collections.abc import Sequence
from dataclasses import replace
from hashlib import sha256

from sms_teach.algorithms.proposals import gale_shapley
from sms_teach.model.completions import random_order, with_ties_unknown
from sms_teach.model.instance import Instance
from sms_teach.model.matching import Matching
from sms_teach.model.preferences import Preferences
from sms_teach.model.reordering import each_list, settled, with_lists


def ticket(seed: int, name: str) -> bytes:
    """A person's ticket; the lowest comes first. Anyone can check it, with any SHA-256 tool."""
    return sha256(f"{seed}:{name}".encode()).digest()


def drawn_order(names: Sequence[str], seed: int) -> list[int]:
    """The indices of the names, in the order of their tickets."""
    return sorted(range(len(names)), key=lambda index: ticket(seed, names[index]))


def lottery(drawn: Instance, seed: int) -> Matching:
    """The lottery's matching, for an instance whose sides are in their drawn order."""
    tasks = with_ties_unknown(drawn).task_side

    def own_order(task: int, prefs: Preferences) -> Preferences:
        if not prefs.groups:
            return prefs
        # Not from the ticket itself, or a task's luck in the two draws would be related.
        rng = random.Random(int.from_bytes(ticket(seed, f"list:{tasks.names[task]}")))
        return Preferences.of(random_order(prefs, rng), len(prefs.rank))

    side = drawn.contractor_side
    contractors = replace(side, lists=each_list(side, settled))
    return gale_shapley(Instance(with_lists(tasks, own_order), contractors))
