"""What can happen in a run of proposals. Agents are indices; an event says nothing of looks.

An event's "task" is the proposer. When the contractors propose, the two words change places.
"""

from dataclasses import dataclass, field
from typing import TypeAlias

from sms_teach.model.instance import SideName
from sms_teach.model.preferences import Preferences


@dataclass(frozen=True, slots=True)
class Proposes:
    """A free task goes to the best contractor that has not rejected it."""

    task: int
    contractor: int


@dataclass(frozen=True, slots=True)
class Holds:
    """The contractor holds the proposer, and lets go of ``dropped``, which may be NOBODY."""

    task: int
    contractor: int
    dropped: int


@dataclass(frozen=True, slots=True)
class Rejects:
    """The contractor turns the proposer down, and stays with ``kept``, the worst that it holds."""

    task: int
    contractor: int
    kept: int


@dataclass(frozen=True, slots=True)
class GivesUp:
    """A free task has nobody left to propose to."""

    task: int


@dataclass(frozen=True, slots=True)
class Forks:
    """An agent must name its favourite among ``options``, and its list does not say.

    For a contractor the options are the task that it holds, then the newcomer. If it has several
    places, it names the one whom it ``drops``. At a tie the answer is a free choice; otherwise it
    is a supposition about the truth.
    """

    side: SideName
    agent: int
    options: tuple[int, ...]
    tied: bool
    drops: bool = field(default=False, repr=False)

    def answered(self, prefs: Preferences, choice: int) -> Preferences:
        """The agent's list once it has named option number ``choice``."""
        named, others = self.options[choice], self.options[:choice] + self.options[choice + 1 :]
        return prefs.supposing_last(named, others) if self.drops else prefs.supposing(named, others)


@dataclass(frozen=True, slots=True)
class Done:
    """No proposal is left. ``partners`` holds each task's contractor, whichever side proposed."""

    partners: tuple[int, ...]


Event: TypeAlias = Proposes | Holds | Rejects | GivesUp | Forks | Done
