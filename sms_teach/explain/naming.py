"""What to call each agent in a sentence."""

from sms_teach.model.instance import SIDES, Instance, SideName
from sms_teach.model.nouns import singular


def called(instance: Instance, side: SideName, agent: int) -> str:
    """The agent's name, after its side's if the other side has the same name."""
    own = instance.side(side)
    name = own.names[agent]
    shared = all(name in instance.side(either).roster.index for either in SIDES)
    return f"{singular(own.label)} {name}" if shared else name


def couple(instance: Instance, task: int, contractor: int) -> tuple[str, str]:
    return called(instance, "tasks", task), called(instance, "contractors", contractor)
