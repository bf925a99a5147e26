"""The instances that the editor's menu offers."""

from functools import cache

from sms_teach import examples
from sms_teach.examples.generate import random_instance
from sms_teach.model.instance import Instance
from sms_teach.model.limits import larger_side

OWN = "own"
RANDOM_SIZES = {f"random {n}": (n, k) for n, k in [(3, 1), (5, 2), (8, 2), (12, 4), (30, 30)]}


@cache
def _examples() -> dict[str, Instance]:
    names = sorted(examples.__all__, key=lambda name: not name.startswith("figure"))
    return {name: getattr(examples, name)() for name in names}


def options(instance: Instance) -> tuple[dict[str, str], str]:
    """The menu's values with their texts, and the value that stands for this instance."""
    texts = {name: name.replace("_", " ").capitalize() for name in _examples()}
    texts |= {value: f"Random: {n} a side, {k} unknown" for value, (n, k) in RANDOM_SIZES.items()}
    shown = next((name for name, example in _examples().items() if example == instance), OWN)
    return ({OWN: "Your own"} | texts if shown == OWN else texts), shown


def load(value: str) -> Instance:
    return random_instance(*RANDOM_SIZES[value]) if value in RANDOM_SIZES else _examples()[value]


def random_like(instance: Instance) -> Instance:
    """New lists, for as many a side and as many unknown contractors."""
    unknown = sum(not prefs.is_known for prefs in instance.contractor_side.lists)
    return random_instance(larger_side(instance), unknown)
