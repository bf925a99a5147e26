"""One branch of the search, recorded event by event, for stepping through it."""

from dataclasses import dataclass

from sms_teach.algorithms.proposals import propose, run
from sms_teach.algorithms.search.branch import Branch
from sms_teach.algorithms.search.events import Done, Event, Forks
from sms_teach.algorithms.search.nodes import Path
from sms_teach.model.errors import InputError, check_count
from sms_teach.model.instance import Instance
from sms_teach.model.matching import Partners, inverse
from sms_teach.model.names import counted


@dataclass(frozen=True)
class Frame:
    """How things stand just after an event. The first frame has no event."""

    event: Event | None
    supposed: tuple[tuple[Forks, int], ...]  # Each fork so far, and the option taken at it.
    follows_fork: bool
    offer: tuple[int, ...]
    holder: tuple[int, ...]
    refused_by: tuple[int, ...]

    @property
    def path(self) -> Path:
        return tuple(choice for _, choice in self.supposed)

    @property
    def reached(self) -> set[Path]:
        """The forks and the leaf that this branch has come to so far."""
        path = self.path
        return {path[:depth] for depth in range(len(path) + isinstance(self.event, Forks | Done))}

    def is_rejected(self, task: int, contractor: int) -> bool:
        return bool(self.refused_by[task] >> contractor & 1)


def replay(instance: Instance, path: Path = (), delay: bool = False) -> list[Frame]:
    """The frames from start to end, taking the options in ``path`` and after that the first."""
    branch = Branch(instance, delay)
    supposed: tuple[tuple[Forks, int], ...] = ()
    frames: list[Frame] = []

    def record(event: Event | None) -> None:
        follows_fork = bool(frames) and isinstance(frames[-1].event, Forks)
        state = tuple(branch.offer), tuple(branch.holder), tuple(branch.refused_by)
        frames.append(Frame(event, supposed, follows_fork, *state))

    record(None)
    while True:
        for event in propose(branch):
            record(event)
        if not isinstance(event, Forks):
            return frames
        choice = path[len(supposed)] if len(supposed) < len(path) else 0
        supposed += ((event, choice),)
        branch = branch.supposing(event, choice)


def checked_replay(instance: Instance, path: object, delay: bool) -> list[Frame]:
    """``replay`` for a path that a user gave, which is refused if no branch goes that way."""
    if not isinstance(path, tuple | list):
        raise InputError(f"path={path!r:.60} is not a list of options, such as (1, 0).")
    taken: Path = ()
    frames = replay(instance, taken, delay)
    for depth, choice in enumerate(path):
        forks = frames[-1].supposed
        if depth == len(forks):
            raise InputError(
                f"The path has {counted(len(path), 'option')}, but its branch ends after "
                f"{counted(depth, 'fork')}."
            )
        most = len(forks[depth][0].options) - 1
        taken += (check_count(f"path[{depth}]", choice, least=0, most=most),)
        if choice:
            frames = replay(instance, taken, delay)
    return frames


def way_towards(instance: Instance, partners: Partners, delay: bool) -> tuple[Path, Partners]:
    """The branch in which everyone prefers their partner in this matching, and its own matching.

    If the given matching is weakly stable, no task is worse off in the branch's. So in the thesis's
    case, the way towards an optimum ends in an optimum.
    """
    wanted = {"tasks": partners, "contractors": inverse(partners, len(instance.contractors))}
    branch, path = Branch(instance, delay), []
    while isinstance(end := run(branch), Forks):
        partner = wanted[end.side][end.agent]
        path.append(end.options.index(partner) if partner in end.options else 0)
        branch = branch.supposing(end, path[-1])
    return tuple(path), end.partners
