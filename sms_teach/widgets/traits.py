"""Traits that are written like properties, so that a widget's state has one home.

Reading such a trait asks the widget. Setting ``name`` calls the widget's ``_set_name``, which may
change other traits too: a new ``instance`` starts again at ``step`` 0. Observers hear of each
change only when the whole state is consistent again.
"""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, TypeVar

import traitlets

from sms_teach.model.instance import Instance

Value = TypeVar("Value")
_waiting: ContextVar[list["HasState"] | None] = ContextVar("waiting to announce", default=None)


class trait(traitlets.TraitType[Value, Any]):
    """Decorates a method that gives the value."""

    def __init__(self, read: Callable[[Any], Value]) -> None:
        super().__init__(help=read.__doc__)
        self._read = read

    def get(self, obj: Any, cls: type | None = None) -> Value:
        return self._read(obj)

    def set(self, obj: Any, value: Any) -> None:
        write = getattr(obj, f"_set_{self.name}", None)
        if write is None:
            raise traitlets.TraitError(f"{type(obj).__name__}.{self.name} can only be read.")
        if value is not self._read(obj):
            write(self._validate(obj, value))
            obj.after_setting()
            obj.announce(self.name)


class HasState(traitlets.HasTraits):
    """Tells the observers of each ``trait`` about its changes, in the order of definition."""

    def remember(self) -> None:
        """Take the present state as the one that observers know."""
        members = (item for cls in type(self).__mro__ for item in vars(cls).items())
        self._told = {name: getattr(self, name) for name, one in members if isinstance(one, trait)}

    def announce(self, first: str | None = None) -> None:
        """Tell of every change. ``first`` is the trait that has just been set, if any.

        A linked widget tells of its own further changes only after this one has finished.
        Otherwise its reset of ``step``, say, would come back through a link and undo ours.
        """
        waiting = _waiting.get()
        if waiting is not None:
            waiting.append(self)
            self._tell(first)
            return
        token = _waiting.set(waiting := [self])
        try:
            self._tell(first)
            for widget in waiting:
                for name in widget._told:
                    widget._tell(name)
        finally:
            _waiting.reset(token)

    def _tell(self, name: str | None) -> None:
        if name is None:
            return
        old, new = self._told[name], getattr(self, name)
        # Equal instances can be written in different orders, and an editor shows that order.
        if old is not new and (isinstance(new, Instance) or old != new):
            self._told[name] = new
            self.notify_change(
                traitlets.Bunch(name=name, old=old, new=new, owner=self, type="change")
            )
