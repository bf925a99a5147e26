"""Which steps a set of slides shows, and what is said at each."""

from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from sms_teach.algorithms.search.events import Done, Forks
from sms_teach.algorithms.search.nodes import Path
from sms_teach.algorithms.search.objective import score_text
from sms_teach.algorithms.search.replay import Frame, checked_replay, replay
from sms_teach.algorithms.search.tree import Tree
from sms_teach.explain.naming import called
from sms_teach.explain.steps import narrate
from sms_teach.explain.trees import letter, tree_size
from sms_teach.model.instance import Instance, SideName


class Step(NamedTuple):
    frame: Frame
    words: str

    @property
    def is_landmark(self) -> bool:
        return self.frame.event is None or isinstance(self.frame.event, Forks | Done)


def one_branch(instance: Instance, path: object, delay: bool, proposing: SideName) -> list[Step]:
    """The run that takes the options in ``path``, and after them the first at each fork."""
    return [
        Step(frame, narrate(instance, frame))
        for frame in checked_replay(instance, path, delay, proposing)
    ]


def tour(tree: Tree, proposing: SideName) -> Iterator[Step]:
    """Every branch, depth first, going back to a fork between one and the next."""
    instance = tree.instance
    last: Path | None = None
    for leaf in tree.leaves:
        frames = replay(instance, leaf.path, tree.delay, proposing)
        if last is not None:
            pairs = zip(last, leaf.path, strict=False)
            shared = len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
            back = [frame for frame in frames if len(frame.path) == shared][-1]
            frames = [frame for frame in frames if len(frame.path) > shared]
            assert isinstance(back.event, Forks)
            who = called(instance, back.event.side, back.event.agent)
            yield Step(back, f"Go back to where {who} had to choose, and try another answer.")
        yield from (Step(frame, narrate(instance, frame)) for frame in frames)
        last = leaf.path
    if tree.forks:
        best = tree.best
        claim = "It is an optimum." if tree.optimal else "It is not proved to be an optimum."
        name = letter(best.number)
        score = score_text(best.score, tree.objective)
        words = f"{tree_size(tree)}. The best leaf is {name} ({score}). {claim}"
        yield Step(replay(instance, best.path, tree.delay, proposing)[-1], words)
