"""One search by HiGHS: for the next few goals, with the earlier ones held at their best."""

from contextlib import suppress
from math import ceil, inf, isfinite

import numpy as np
from scipy import sparse

from sms_teach.algorithms.solver.deadline import Stopped
from sms_teach.algorithms.solver.highs import Program
from sms_teach.algorithms.solver.incumbent import ROUNDING
from sms_teach.algorithms.solver.integer_model import OPTIONS
from sms_teach.algorithms.solver.places.best import Best, stable_near
from sms_teach.algorithms.solver.places.model import Model
from sms_teach.algorithms.solver.places.options import Options
from sms_teach.algorithms.solver.preference_arrays import Floats

MOST_CELLS = 150_000
HEAVIEST = 20_000  # A heavier weight would let HiGHS's tolerances hide a lighter goal.
NO_PROBING = 1 << 15  # Probing takes longer here than the whole search.
SLACK = 1e-6


class _Enough(Exception):
    """A matching has met the bound, so the rest of the search can find nothing."""


class Stage:
    """The goals from the first unproved one to ``stop``, weighed so that an earlier one wins."""

    def __init__(self, best: Best) -> None:
        self.best, self.start = best, best.proved
        goals, scale = best.goals[self.start :], len(best.instance.tasks) + 1
        self._is_whole = goals[0].name != "expected"
        count = 1
        while (
            self._is_whole
            and count < len(goals)
            and goals[count].price
            and scale**count <= HEAVIEST
        ):
            count += 1
        self.stop, self._weights = self.start + count, [scale**i for i in range(count)][::-1]
        self._bound = -inf

    @property
    def value(self) -> float:
        values = self.best.values[self.start :]
        return float(sum(w * value for w, value in zip(self._weights, values, strict=False)))

    @property
    def is_proved(self) -> bool:
        return self.value - self._bound < (1 - 100 * ROUNDING if self._is_whole else ROUNDING)

    def relax(self, options: Options) -> None:
        """Solve the relaxation for a bound, and search the few cells that it uses."""
        model, costs, program = self._program(options, presolve="off")
        values, _ = program.solve()
        self._at_least(float(costs @ values))
        shares = model.shares(values)
        if not self.is_proved:
            self.best.offer(stable_near(self.best.instance, shares))
        if not self.is_proved:
            used = [{c for c, share in own.items() if share > SLACK} for own in shares]
            self.search(options.around(self.best.partners, dict(enumerate(used))), is_all=False)

    def search(self, options: Options, is_all: bool = True) -> None:
        """Search these options. Only if they are all that there are does that prove anything."""
        gap = 0.99 if self._is_whole else ROUNDING / 10
        tuning = OPTIONS | {"presolve_rule_off": NO_PROBING, "mip_abs_gap": gap}
        model, _, program = self._program(options, **tuning)

        def found(values: Floats) -> None:
            self.best.offer(model.partners(values))
            if self.is_proved:
                raise _Enough

        with suppress(_Enough):
            bounded = self._at_least if is_all else lambda bound: None
            start = model.values_of(self.best.partners)
            program.solve_whole(found, bounded, model.rows.whole, start)

    def _program(self, options: Options, **settings: object) -> tuple[Model, Floats, Program]:
        best = self.best
        if options.count > MOST_CELLS:
            raise Stopped
        objective = next((goal.name for goal in best.goals[: self.stop] if not goal.price), None)
        model = Model(best.instance, options, best.stable, objective)
        each = [model.costs(goal) for goal in best.goals[: self.stop]]
        costs: Floats = np.array(self._weights) @ np.array(each[self.start :])
        program = model.rows.program(best.deadline, costs, **settings)
        for held, value in zip(each[: self.start], best.values, strict=False):
            program.add_rows(sparse.csr_array(held[None]), -inf, float(value) + SLACK)
        return model, costs, program

    def _at_least(self, bound: float) -> None:
        if isfinite(bound) and bound > self._bound:
            self._bound = bound
            if not self.start:
                whole = ceil(bound - 100 * ROUNDING) // self._weights[0]
                self.best.bound = max(whole if self._is_whole else bound - ROUNDING, 0)
        goal, value = self.best.goals[self.start], self.best.values[self.start]
        self.best.deadline.status = f"{goal.name}: best {float(value):g}"
