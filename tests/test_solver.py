"""``solve`` against exhaustive search."""

from fractions import Fraction

import pytest
from hypothesis import given

import sms_teach as sms
from tests.strategies import specs

every_objective = pytest.mark.parametrize("objective", ["strong", "super", "expected"])
every_among = pytest.mark.parametrize("among", ["weakly_stable", "all"])


def brute_cost(spec, matching, objective):
    if objective == "expected":
        return spec.expected(matching)
    return len(spec.blocking(matching, objective))


@every_objective
@every_among
@given(spec=specs(answers=True, worlds=24) | specs(worlds=48) | specs(thesis=True, worlds=48))
def test_the_optimum_is_that_of_brute_force_and_places_the_most(spec, objective, among):
    pool = spec.matchings if among == "all" else spec.weakly_stable
    least = min((brute_cost(spec, matching, objective), -len(matching)) for matching in pool)
    best = sms.solve(spec.instance, objective, among)
    assert dict(best.matching) in pool
    assert (brute_cost(spec, best.matching, objective), -len(best.matching)) == least
    assert best.optimal
    assert best.cost == best.lower_bound == least[0]
    assert (
        type(best.cost) is type(best.lower_bound) is (Fraction if objective == "expected" else int)
    )
