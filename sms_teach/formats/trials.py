"""Trying each mend before an error offers it."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from sms_teach.formats.log import Log
from sms_teach.formats.options import Offer, with_offer
from sms_teach.model.errors import InputError

Result = TypeVar("Result")
MOST_TRIALS = 60
MOST_BYTES = 12_000_000  # To be read in all the trials. Past that, a mend is offered untried.
DEEPEST = 2  # A mend that leads to no survey at all still counts if a further one gets on.


def with_tried_mends(
    read: Callable[[Mapping[str, Any], Log], Result],
    options: Mapping[str, Any],
    log: Log,
    size: int,
) -> Result:
    """``read(options, log)``. If that fails, its error offers only the mends that get further."""
    trials = min(MOST_TRIALS, MOST_BYTES // max(size, 1))

    def works(before: Mapping[str, Any], mend: Offer, depth: int) -> bool:
        nonlocal trials
        if (trials := trials - 1) < 0:
            return True
        after, trial = with_offer(before, mend), Log()
        try:
            read(after, trial)
        except InputError:
            if mend in trial.mends:
                return False
            if set(trial.dead_ends) - (set(log.dead_ends) if mend.side else set()):
                further = (
                    one for one in trial.mends if one.option != mend.option and one.value != "names"
                )
                return depth < DEEPEST and any(works(after, one, depth + 1) for one in further)
        return True

    try:
        return read(options, log)
    except InputError:
        useless = {mend for mend in dict.fromkeys(log.mends) if not works(options, mend, 1)}
        if not useless:
            raise
    log.forget()
    log.useless.update(useless)
    return read(options, log)
