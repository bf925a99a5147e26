"""Every version that the editor has held, for undo and redo."""

from dataclasses import dataclass

from sms_teach.model.instance import Instance


@dataclass(frozen=True, eq=False)
class Version:
    """The last good instance, and what was typed, which may have a problem."""

    instance: Instance
    typed: str | None = None
    problem: str = ""

    @property
    def text(self) -> str:
        return self.instance.to_text() if self.typed is None else self.typed


class History:
    def __init__(self, instance: Instance) -> None:
        self.now = Version(instance)
        self.past: list[Version] = []
        self.future: list[Version] = []

    def push(self, version: Version) -> None:
        self.past.append(self.now)
        self.now, self.future = version, []

    def undo(self) -> None:
        if self.past:
            self.future.append(self.now)
            self.now = self.past.pop()

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self.now = self.future.pop()
