"""The narration of a run of proposals."""

from sms_teach.algorithms.search.events import Done, Forks, GivesUp, Holds, Proposes, Rejects
from sms_teach.algorithms.search.replay import Frame
from sms_teach.explain.naming import called, couple
from sms_teach.explain.pairs import pair_tally
from sms_teach.model.instance import Instance, opposite
from sms_teach.model.names import counted, join_names
from sms_teach.model.nouns import singular
from sms_teach.model.preferences import NOBODY


def narrate(instance: Instance, frame: Frame) -> str:
    """What has just happened."""
    if not frame.follows_fork:
        return _event(instance, frame)
    fork, choice = frame.supposed[-1]
    who = called(instance, fork.side, fork.agent)
    pick = called(instance, opposite(fork.side), fork.options[choice])
    lead = f"Let {who} choose {pick}." if fork.tied else f"Suppose {who} prefers {pick}."
    return f"{lead} Then {_event(instance, frame)}"


def _event(instance: Instance, frame: Frame) -> str:
    match frame.event:
        case Proposes(task, contractor):
            t, c = couple(instance, task, contractor)
            which = "the best that it has left" if frame.refused_by[task] else "its first choice"
            return f"{t} proposes to {c}, {which}."
        case Holds(task, contractor, dropped):
            t, c = couple(instance, task, contractor)
            if dropped == NOBODY:
                return f"{c} was free, so it holds {t} for now."
            return f"{c} takes {t} and lets go of {_rival(instance, frame, dropped)}."
        case Rejects(task, contractor, kept):
            t, c = couple(instance, kept, contractor)
            return f"{c} keeps {t} and rejects {_rival(instance, frame, task)}."
        case GivesUp(task):
            return f"{called(instance, 'tasks', task)} has nobody left to ask, and stays alone."
        case Forks() as fork:
            return _fork(instance, fork)
        case Done(partners):
            return f"No proposals are left. This matching has {pair_tally(instance, partners)}."
    return f"Everyone is free. Each {singular(instance.labels[0])} will propose down its list."


def _rival(instance: Instance, frame: Frame, loser: int) -> str:
    name = called(instance, "tasks", loser)
    return name if frame.follows_fork else f"{name}, whom it likes less"


def _fork(instance: Instance, fork: Forks) -> str:
    who = called(instance, fork.side, fork.agent)
    options = [called(instance, opposite(fork.side), option) for option in fork.options]
    doubt = "likes them equally" if fork.tied else "does not know which it prefers"
    if fork.side == "contractors":
        return f"{who} holds {options[0]}, and now {options[1]} asks. {who} {doubt}."
    return f"{who} could propose to {join_names(options, word='or')}, and {doubt}."


def suppositions(instance: Instance, frame: Frame, most: int = 3) -> str:
    """The latest choices that led to this frame, and what happens in it."""
    choices = []
    for fork, choice in frame.supposed[-most:]:
        names = [called(instance, opposite(fork.side), option) for option in fork.options]
        pick, who = names.pop(choice), called(instance, fork.side, fork.agent)
        how = f"picks {pick} over" if fork.tied else f"prefers {pick} to"
        choices.append(f"{who} {how} {join_names(names, most=3)}")
    earlier = len(frame.supposed) - most
    lead = f"After {counted(earlier, 'fork')}, suppose" if earlier > 0 else "Suppose"
    return f"{lead} {join_names(choices)}. " * bool(choices) + _event(instance, frame)


def question(instance: Instance, fork: Forks) -> str:
    """A fork as a short question, such as "c1: t2 or t1?"."""
    names = [instance.side(opposite(fork.side)).names[option] for option in fork.options]
    options = join_names(names, word="or") if len(names) < 4 else f"which of {len(names)}"
    return f"{instance.side(fork.side).names[fork.agent]}: {options}?"


def answer(instance: Instance, fork: Forks, choice: int, short: bool = False) -> str:
    """An option at a fork: a discovery where the order is unknown, a choice where it is tied."""
    name = instance.side(opposite(fork.side)).names[fork.options[choice]]
    return f"picks {name}" if fork.tied else name if short else f"prefers {name}"
