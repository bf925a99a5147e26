"""The one state that the editor, the stepper, the tree and the candidates all show."""

from functools import cached_property

from sms_teach.algorithms.search.events import Done, Forks
from sms_teach.algorithms.search.nodes import Leaf, Path
from sms_teach.algorithms.search.replay import Frame, replay
from sms_teach.algorithms.search.tree import Tree, search
from sms_teach.model.instance import Instance
from sms_teach.widgets.lab.history import History
from sms_teach.widgets.lab.optimum import BackgroundSolve

MOST_A_SIDE = 40
TREE_BUDGET = 400  # Nodes explored after each edit, and at each click on an unexplored branch.


class Run:
    """Where the reader is in the search of one instance. Nothing is computed until it is shown."""

    def __init__(self, instance: Instance, delay: bool) -> None:
        self.instance, self.delay = instance, delay
        self.step = 0
        self.playing = False
        self.chosen: tuple[int, ...] | None = None  # The candidate whose pairs are explained.
        self.optimum = BackgroundSolve(instance)

    @property
    def is_drawable(self) -> bool:
        return max(len(self.instance.tasks), len(self.instance.contractors)) <= MOST_A_SIDE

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
    def __init__(self, instance: Instance, delay: bool = False) -> None:
        self.history = History(instance)
        self._run = Run(instance, delay)

    @property
    def instance(self) -> Instance:
        return self.history.now.instance

    @property
    def run(self) -> Run:
        """The run of the current instance. An edit starts it again, unless it was finished."""
        old = self._run
        if old.instance is not self.instance:
            old.optimum.cancel()
            self._run = new = Run(self.instance, old.delay)
            if old.step and old.is_done and new.is_drawable:
                new.go(new.tree.best.path)
        return self._run
