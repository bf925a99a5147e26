"""Putting questions, one after another, to agents who answer by a hidden truth."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from sms_teach.algorithms.questions.advisor import Advisor
from sms_teach.algorithms.questions.ranking import Ask
from sms_teach.model.instance import Instance
from sms_teach.model.preferences import Verdict

Policy: TypeAlias = Callable[[Advisor], Ask | None]  # The next question, or None to stop.


class Turn(NamedTuple):
    """A question, its answer (the better name first), and how things stand afterwards."""

    ask: Ask
    answer: tuple[int, int]
    worth: Fraction  # The question's value, before its answer was heard.
    advisor: Advisor


def put(advisor: Advisor, ask: Ask, truth: Instance) -> Turn:
    """Ask about two names whose order is unknown. ``truth`` is a completion."""
    (side, agent), (a, b) = ask
    if truth.side(side).lists[agent].compare(a, b) is Verdict.WORSE:
        a, b = b, a
    prefs = advisor.instance.side(side).lists[agent].supposing(a, [b])
    after = advisor.after(advisor.instance.with_list(side, agent, prefs))
    return Turn(ask, (a, b), advisor.value(*ask), after)


def interview(advisor: Advisor, truth: Instance, policy: Policy) -> Iterator[Turn]:
    """The policy's questions, until it stops or some matching is sure to be stable."""
    while advisor.expected and (ask := policy(advisor)):
        yield (turn := put(advisor, ask, truth))
        advisor = turn.advisor
