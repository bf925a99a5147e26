"""The instances that the editor's menu offers."""

from functools import cache

from sms_teach import examples
from sms_teach.model.instance import Instance
from sms_teach.model.limits import larger_side

OWN = "own"
RANDOM_SIZES = {f"random {n}": (n, k) for n, k in [(3, 1), (5, 2), (8, 2), (12, 4), (30, 30)]}
NAMES = sorted(examples.__all__, key=lambda name: not name.startswith("figure"))


@cache
def example(name: str) -> Instance:
    """Each is read when first needed. One needs the survey reader, which is slow to load."""
    instance: Instance = getattr(examples, name)()
    return instance


def options(instance: Instance) -> tuple[dict[str, str], str]:
    """The menu's values with their texts, and the value that stands for this instance."""
    texts = {name: name.replace("_", " ").capitalize() for name in NAMES}
    texts |= {value: f"Random: {n} a side, {k} unknown" for value, (n, k) in RANDOM_SIZES.items()}
    shown = next((name for name in NAMES if example(name) == instance), OWN)
    return ({OWN: "Your own"} | texts if shown == OWN else texts), shown


def size_and_unknown(instance: Instance) -> tuple[int, int]:
    """How many a side, and how many contractors whose lists are not known."""
    return larger_side(instance), sum(not own.is_known for own in instance.contractor_side.lists)
