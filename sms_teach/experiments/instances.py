"""Random instances that are harder than the thesis's."""

from itertools import pairwise
from math import isfinite
from numbers import Real
from statistics import NormalDist

from sms_teach.experiments.settings import check_share
from sms_teach.model.completions import seeded
from sms_teach.model.errors import InputError, check_count
from sms_teach.model.instance import Instance, Side
from sms_teach.model.names import MOST_NAMES
from sms_teach.model.preferences import Group, Preferences


def correlated_instance(
    n: int, unknown: int = 0, seed: int | None = None, *, agreement: float = 3
) -> Instance:
    """``n`` a side who largely agree; the first ``unknown`` contractors know nothing.

    Each score is ``agreement`` × a common value + the agent's own noise, both standard normal.

    >>> correlated_instance(30, unknown=15, seed=0)
    <Instance: 30 tasks, 30 contractors>
    """
    n = check_count("n", n, most=MOST_NAMES)
    unknown = check_count("unknown", unknown, least=0, most=n)
    if not (isinstance(agreement, Real) and isfinite(agreement) and agreement >= 0):
        raise InputError(f"agreement={agreement!r} is not allowed. Use a number, 0 or more.")
    rng, normal = seeded(seed), NormalDist()

    def draw() -> float:
        return normal.inv_cdf(rng.random() or 0.5)

    def side() -> list[Preferences]:
        common = [agreement * draw() for _ in range(n)]
        orders = (sorted(range(n), key=lambda name: common[name] + draw()) for _ in range(n))
        return [Preferences.of(order, n) for order in orders]

    return _named(side(), [Preferences.unknown(n)] * unknown + side()[unknown:])


def grouped_instance(n: int, seed: int | None = None, *, share: float = 0.5) -> Instance:
    """``n`` a side with uniform lists, each gap of which is ``~`` with probability ``share``.

    >>> grouped_instance(2, seed=0, share=1).to_text().splitlines()[1]
    't1: unknown'
    """
    n, share = check_count("n", n, most=MOST_NAMES), check_share("share", share)
    rng = seeded(seed)

    def grouped() -> Preferences:
        order = sorted(range(n), key=lambda _: rng.random())
        edges = [0, *(gap for gap in range(1, n) if rng.random() >= share), n]
        return Preferences.of(order, n, [Group(*ends) for ends in pairwise(edges)])

    return _named([grouped() for _ in range(n)], [grouped() for _ in range(n)])


def _named(tasks: list[Preferences], contractors: list[Preferences]) -> Instance:
    numbers = range(1, len(tasks) + 1)
    return Instance(
        Side("tasks", tuple(f"t{i}" for i in numbers), tuple(tasks)),
        Side("contractors", tuple(f"c{i}" for i in numbers), tuple(contractors)),
    )
