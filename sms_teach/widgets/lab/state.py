"""The one state that the editor, the stepper, the tree and the candidates all show."""

from functools import cached_property

from sms_teach.algorithms.search.events import Done, Forks
from sms_teach.algorithms.search.nodes import Leaf, Path
from sms_teach.algorithms.search.objective import usual_objective
from sms_teach.algorithms.search.replay import Frame, replay
from sms_teach.algorithms.search.tree import Tree, search
from sms_teach.model.instance import Instance, SideName, seen_by
from sms_teach.model.limits import fits
from sms_teach.widgets.lab.history import History
from sms_teach.widgets.lab.optimum import BackgroundSolve

TREE_BUDGET = 400  # Nodes explored after each edit, and at each click on an unexplored branch.


class Run:
    """Where the reader is in the search of one instance. Nothing is computed until it is shown.

    ``instance`` has the proposing side first, and ``given`` is as the reader wrote it.
    """

    def __init__(self, given: Instance, delay: bool, proposing: SideName) -> None:
        self.given, self.delay, self.proposing = given, delay, proposing
        self.instance = instance = seen_by(given, proposing)
        self.step = 0
        self.playing = False
        self.chosen: tuple[int, ...] | None = None  # The candidate whose pairs are explained.
        self.optimum = BackgroundSolve(instance, usual_objective(instance))

    @property
    def is_drawable(self) -> bool:
        return fits(self.instance, "The Lab")

    @cached_property
    def tree(self) -> Tree:
        return search(self.instance, delay=self.delay, budget=TREE_BUDGET)

    @cached_property
    def frames(self) -> list[Frame]:
        """The branch that Next follows, from its start to its end."""
        return replay(self.instance, (), self.delay)

    @property
    def frame(self) -> Frame:
        return self.frames[self.step]

    @property
    def is_done(self) -> bool:
        return isinstance(self.frame.event, Done)

    def seek(self, step: int) -> None:
        self.step = min(max(step, 0), len(self.frames) - 1)
        self.playing = False
        if isinstance(event := self.frame.event, Done):
            self.chosen = event.partners

    def follow(self, path: Path) -> None:
        """Let Next take these options."""
        if self.frames[-1].path[: len(path)] != path:
            self.frames = replay(self.instance, path, self.delay)

    def go(self, path: Path) -> None:
        """Move to the fork or the leaf that these options lead to."""
        self.follow(path)
        nodes = [at for at, f in enumerate(self.frames) if isinstance(f.event, Forks | Done)]
        self.seek(nodes[len(path)])

    def leaf_of(self, partners: tuple[int, ...]) -> Leaf | None:
        return next((leaf for leaf in self.tree.leaves if leaf.partners == partners), None)


class State:
    def __init__(self, instance: Instance, delay: bool, proposing: SideName) -> None:
        self.history = History(instance)
        self._run = Run(instance, delay, proposing)

    def restart(self, delay: bool, proposing: SideName) -> None:
        """Begin the run again, if it is to go in another way."""
        old = self.run
        if (delay, proposing) != (old.delay, old.proposing):
            self._run = Run(self.instance, delay, proposing)
            old.optimum.cancel()

    @property
    def instance(self) -> Instance:
        return self.history.now.instance

    @property
    def run(self) -> Run:
        """The run of the current instance. An edit starts it again, unless it was finished."""
        old = self._run
        if old.given is not self.instance:
            old.optimum.cancel()
            self._run = new = Run(self.instance, old.delay, old.proposing)
            if old.step and old.is_done and new.is_drawable:
                new.go(new.tree.best.path)
        return self._run
