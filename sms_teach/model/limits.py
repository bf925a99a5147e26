"""How many agents a side each part of the package takes."""

from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance, check_instance

MOST_A_SIDE = {
    "A drawing": 100,
    "The Lab": 40,
    "A slide": 20,
    "A drawing of completions": 12,
    "Pairing": 12,
    "Lying": 10,
    "QuestionGame": 10,
    "A problem sheet": 8,
    "Experiment": 50,
    "The question experiment": 40,
}


def larger_side(instance: Instance) -> int:
    return max(len(instance.tasks), len(instance.contractors))


def fits(instance: Instance, part: str) -> bool:
    return larger_side(instance) <= MOST_A_SIDE[part]


def check_fits(instance: Instance, part: str, instead: str = "") -> None:
    """Refuse an instance that is too large for this part, and say what to use ``instead``."""
    check_instance(instance)
    if not fits(instance, part):
        limit = f"{part} takes up to {MOST_A_SIDE[part]} a side"
        raise InputError(f"{limit}, and this has {larger_side(instance):,}. {instead}".strip())
