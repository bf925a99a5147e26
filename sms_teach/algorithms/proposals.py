"""The one proposal engine, and Gale-Shapley on it."""

from collections import deque
from collections.abc import Iterator

from sms_teach.algorithms.search.branch import Branch
from sms_teach.algorithms.search.events import Done, Event, Forks, GivesUp, Holds, Proposes, Rejects
from sms_teach.model.errors import InputError, check_choice
from sms_teach.model.instance import SIDES, Instance, SideName, check_instance, opposite
from sms_teach.model.matching import Matching, inverse, matching_of
from sms_teach.model.names import join_names
from sms_teach.model.preferences import NOBODY, Verdict


def propose(branch: Branch) -> Iterator[Event]:
    """Sakai's Algorithm 2: let free tasks propose until all is settled, or someone cannot answer.

    The last event is ``Done`` or ``Forks``. To go on from a fork, run ``propose`` on
    ``branch.supposing(fork, choice)``.
    """
    while branch.free:
        task = branch.next_task()
        contractor = branch.offer[task]

        if contractor == NOBODY:  # The task's move: go to its favourite.
            options = branch.favourites(task)
            if not options:
                branch.free.remove(task)
                yield GivesUp(task)
            elif len(options) == 1:
                branch.offer[task] = options[0]
                yield Proposes(task, options[0])
            else:
                verdict = branch.task_lists[task].compare(options[0], options[1])
                yield Forks("tasks", task, options, tied=verdict is Verdict.TIED)
                return

        else:  # The contractor's move: keep the better of the two.
            rival = branch.holder[contractor]
            verdict = branch.contractor_lists[contractor].compare(task, rival)
            if verdict is Verdict.BETTER:
                branch.hold(task, contractor)
                yield Holds(task, contractor, dropped=rival)
            elif verdict is Verdict.WORSE:
                branch.reject(task, contractor)
                yield Rejects(task, contractor, kept=rival)
            else:
                yield Forks("contractors", contractor, (rival, task), tied=verdict is Verdict.TIED)
                return

    yield Done(tuple(branch.offer))


def run(branch: Branch) -> Forks | Done:
    """Propose as far as possible, and return only the last event."""
    last = deque(propose(branch), maxlen=1)[0]
    assert isinstance(last, Forks | Done)
    return last


def gale_shapley(instance: Instance, proposing: SideName = "tasks") -> Matching:
    """The stable matching that is best for the proposing side (Gale and Shapley, 1962).

    It takes at most tasks × contractors proposals. Should someone have to choose across a ``~`` or
    an ``=``, an ``InputError`` says who.

    >>> import sms_teach as sms
    >>> gale_shapley(sms.examples.figure_1())
    Matching({'m1': 'w1', 'm2': 'w2', 'm3': 'w3'})
    """
    check_instance(instance)
    check_choice("proposing", proposing, SIDES)
    proposers, receivers = instance.side(proposing), instance.side(opposite(proposing))
    end = run(Branch(proposers.lists, receivers.lists))
    if isinstance(end, Forks):
        own, others = (proposers, receivers) if end.side == "tasks" else (receivers, proposers)
        options = join_names([others.names[option] for option in end.options])
        why = "they are tied (=)" if end.tied else "their order is unknown (~)"
        raise InputError(
            f"{own.names[end.agent]} must choose between {options}, but {why}. "
            "Use sms.search to follow every answer, or sms.solve for the best matching."
        )
    partners = end.partners if proposing == "tasks" else inverse(end.partners, len(receivers))
    return matching_of(instance, partners)
