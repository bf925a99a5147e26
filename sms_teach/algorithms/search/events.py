"""What can happen in a run of proposals. Agents are indices; an event says nothing of looks."""

from dataclasses import dataclass
from typing import TypeAlias

from sms_teach.model.instance import SideName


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
    """The contractor turns the proposer down, and stays with ``kept``."""

    task: int
    contractor: int
    kept: int


@dataclass(frozen=True, slots=True)
class GivesUp:
    """A task has nobody left to propose to, and stays unmatched."""

    task: int


@dataclass(frozen=True, slots=True)
class Forks:
    """An agent must name its favourite among ``options``, and its list does not say.

    For a contractor the options are the task that it holds, then the newcomer. At a tie the
    answer is a free choice; otherwise it is a supposition about the truth.
    """

    side: SideName
    agent: int
    options: tuple[int, ...]
    tied: bool


@dataclass(frozen=True, slots=True)
class Done:
    """No task has a proposal left to make."""

    partners: tuple[int, ...]


Event: TypeAlias = Proposes | Holds | Rejects | GivesUp | Forks | Done
