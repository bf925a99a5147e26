"""Why a task did not get a contractor: the answer to an appeal."""

from collections.abc import Sequence

from sms_teach.algorithms.allocation.rules import rule_name
from sms_teach.explain.naming import called, couple
from sms_teach.explain.results import Outcome
from sms_teach.model.choices import UNRANKED, choice_of, ordinal, ranked_part
from sms_teach.model.instance import Instance
from sms_teach.model.names import counted, join_names
from sms_teach.model.preferences import Preferences, Verdict


def choice_text(prefs: Preferences, name: int) -> str:
    exact = choice_of(prefs, name).exact
    return f"{ordinal(exact)} choice" if exact else UNRANKED


def appeal(outcome: Outcome, task: int, contractor: int) -> str:
    """Who was full, how it ranked the task, and what decided if its list did not."""
    instance, seating = outcome.instance, outcome.seating
    side, (who, whom) = instance.contractor_side, couple(instance, task, contractor)
    prefs, boss, places = (
        side.lists[contractor],
        side.supervisor_of[contractor],
        side.capacities[contractor],
    )
    if not prefs.accepts(task):
        return f"{whom} does not accept {who}."
    if not places:
        return f"{whom} is closed."
    if boss and not boss.capacity:
        return f"{whom}'s supervisor {boss.name} takes nobody."
    if decided := outcome.decided(task, contractor):
        return decided
    if not seating.rivals(task, contractor):
        return f"{whom} has a free place, and would take {who}."
    owner, held = "It", seating.held[contractor]
    full = f"{whom} is full, with {counted(places, 'place')}."
    if boss and not seating.is_full(contractor):
        owner, held = boss.name, seating.supervised[boss.name]
        limit = counted(boss.capacity, "place")
        full = f"{whom} has room, but its supervisor {owner} is full, with {limit}."
    if fixed := [called(instance, "tasks", one) for one in held if outcome.is_fixed(one)]:
        full += f" Fixed in advance: {join_names(fixed)}."
    rivals = prefs.worst_group([one for one in held if not outcome.is_fixed(one)])
    return f"{full} {_contest(outcome, owner, prefs, task, rivals)}" if rivals else full


def _contest(
    outcome: Outcome, owner: str, prefs: Preferences, task: int, rivals: Sequence[int]
) -> str:
    instance, verdict = outcome.instance, prefs.compare_to_worst(task, rivals)
    who = called(instance, "tasks", task)
    rivals = [rival for rival in rivals if prefs.compare(task, rival) is verdict]
    names = join_names([called(instance, "tasks", rival) for rival in rivals], 4)
    if verdict is Verdict.BETTER:
        return f"{owner} prefers {who} to {names}."
    if verdict is Verdict.WORSE:
        own, last = choice_of(prefs, task), choice_of(prefs, rivals[0])
        ranked = f"ranked {who} {own}" if own.exact else f"put {who} further down"
        ranked = ranked if task in ranked_part(prefs) else f"did not rank {who}"
        return f"{owner} {ranked}, and everyone who got a place is {last} or higher on that list."
    view = f"{owner} gave no order between {who} and {names}."
    if verdict is Verdict.TIED:
        view = f"{owner} likes {who} just as much as {names}."
    elif prefs.is_wholly_unknown:
        view = f"{owner} gave no ranking."
    return f"{view} {_tie_break(outcome, task, rivals)}".rstrip()


def _tie_break(outcome: Outcome, task: int, rivals: Sequence[int]) -> str:
    """What decided between tasks whom the list does not tell apart."""
    if (origin := outcome.origin) is None:
        return ""
    instance, who = outcome.instance, called(outcome.instance, "tasks", task)
    if origin.rule == "lottery" and not outcome.turns:
        return f"The lottery decided, with seed {origin.seed}."
    if origin.rule == "lottery":
        own, last = outcome.turns[task], max(rivals, key=outcome.turns.__getitem__)
        if own < outcome.turns[last]:  # Then the task never asked: its own draw put another first.
            return f"The lottery, with seed {origin.seed}, put another choice first for {who}."
        return (
            f"The lottery decided, with seed {origin.seed}: {who} drew number {own}, and the last "
            f"to get a place was {called(instance, 'tasks', last)}, with {outcome.turns[last]}."
        )
    changes = origin.changes
    if changes.near is None and not changes.forbidden:
        for twin in (rival for rival in rivals if _are_alike(instance, task, rival)):
            twins = f"{who} and {called(instance, 'tasks', twin)}"
            return f"Nothing tells {twins} apart, so the seed {origin.seed} decided."
    return f"{rule_name(origin.rule).capitalize()} decided, for the class as a whole."


def _are_alike(instance: Instance, one: int, other: int) -> bool:
    """Whether the two tasks could change places in any matching, and nothing else would change."""
    lists, theirs = instance.task_side.lists, instance.contractor_side.lists
    return lists[one] == lists[other] and all(
        theirs[c].rank[one] == theirs[c].rank[other] and not theirs[c].learnt
        for c in lists[one].order
    )


def plain_reason(who: str, whom: str, rival: str, view: Verdict | None) -> str:
    """Why ``who`` lacks ``whom``, which has one place, and sees them so beside its partner."""
    return {
        None: f"{whom} does not accept {who}.",
        Verdict.WORSE: f"{whom} is known to prefer {rival}.",
        Verdict.TIED: f"{whom} likes {rival} just as much.",
        Verdict.UNKNOWN: f"It is not known whether {whom} prefers {rival} or {who}.",
        Verdict.BETTER: f"{whom} prefers {who} to {rival or 'having nobody'}.",
    }[view]
