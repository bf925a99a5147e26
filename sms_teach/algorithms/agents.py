"""Finding the one agent that a call is about."""

from sms_teach.model.errors import InputError
from sms_teach.model.instance import Instance, SideName, check_instance, opposite
from sms_teach.model.names import as_name


def find_agent(instance: Instance, agent: object, side: SideName) -> int:
    """The agent's index, or an error that says so if it is on the other side."""
    check_instance(instance)
    own, others, name = instance.side(side), instance.side(opposite(side)), as_name(agent)
    if name not in own.roster.index and name in others.roster.index:
        raise InputError(f'{name} is one of the {others.label}. Pass side="{opposite(side)}".')
    return own.roster.find(name)
