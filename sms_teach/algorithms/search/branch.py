"""The state of one run of proposals: who holds whom, and what has been supposed so far."""

from bisect import insort

from sms_teach.algorithms.search.events import Forks
from sms_teach.model.instance import Instance, check_instance
from sms_teach.model.preferences import NOBODY, Verdict


class Branch:
    """All that ``propose`` must remember. What this branch supposes is added to its lists."""

    def __init__(self, instance: Instance, delay: bool = False) -> None:
        check_instance(instance)
        self.task_lists = task_lists = list(instance.task_side.lists)
        self.contractor_lists = contractor_lists = list(instance.contractor_side.lists)
        self.delay = delay
        self.free = list(range(len(task_lists)))  # Tasks that nobody holds, in order.
        self.offer = [NOBODY] * len(task_lists)  # Whom a task waits for, or is held by.
        self.holder = [NOBODY] * len(contractor_lists)
        self.refused_by = [0] * len(task_lists)  # Bit c is set once c has rejected the task.
        self._passed = [0] * len(task_lists)  # How much of its list a task has used up.

    def next_task(self) -> int:
        """The first free task. When forks are delayed, the first that can move without one."""
        if self.delay:
            return next(filter(self._can_move, self.free), self.free[0])
        return self.free[0]

    def favourites(self, task: int) -> tuple[int, ...]:
        """The contractors still open to a task, of which none is known to beat another."""
        prefs = self.task_lists[task]
        for position in range(self._passed[task], len(prefs.order)):
            self._passed[task], best = position, prefs.order[position]
            if self._is_open(task, best):
                if prefs.rank[best] not in prefs.groups:
                    return (best,)
                return prefs.learnt.firsts(c for c in prefs.peers(best) if self._is_open(task, c))
        return ()

    def hold(self, task: int, contractor: int) -> None:
        if (rival := self.holder[contractor]) != NOBODY:
            self.reject(rival, contractor)
            insort(self.free, rival)
        self.holder[contractor] = task
        self.free.remove(task)

    def reject(self, task: int, contractor: int) -> None:
        self.refused_by[task] |= 1 << contractor
        self.offer[task] = NOBODY

    def copy(self) -> "Branch":
        twin = Branch.__new__(Branch)
        for name, value in vars(self).items():
            setattr(twin, name, value.copy() if isinstance(value, list) else value)
        return twin

    def supposing(self, fork: Forks, choice: int) -> "Branch":
        """A copy in which the fork's agent prefers option number ``choice`` to the others."""
        twin = self.copy()
        lists = twin.task_lists if fork.side == "tasks" else twin.contractor_lists
        others = fork.options[:choice] + fork.options[choice + 1 :]
        lists[fork.agent] = lists[fork.agent].supposing(fork.options[choice], others)
        return twin

    def _is_open(self, task: int, contractor: int) -> bool:
        refused = self.refused_by[task] >> contractor & 1
        return not refused and self.contractor_lists[contractor].accepts(task)

    def _can_move(self, task: int) -> bool:
        if (contractor := self.offer[task]) == NOBODY:
            return len(self.favourites(task)) < 2
        verdict = self.contractor_lists[contractor].compare(task, self.holder[contractor])
        return verdict in (Verdict.BETTER, Verdict.WORSE)
