"""What each control of the editor does. Actions name people, as a click can outlive an index."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sms_teach.formats.files import read_bytes
from sms_teach.formats.sources import File
from sms_teach.formats.text.reader import parse
from sms_teach.model.errors import InputError, InputNotice
from sms_teach.model.instance import Instance, SideName, opposite
from sms_teach.model.names import counted
from sms_teach.widgets.lab import list_changes, menu
from sms_teach.widgets.lab.history import Version
from sms_teach.widgets.lab.state import State


class Editing:
    def __init__(self, state: State, view: str = "chips") -> None:
        self.state, self.history = state, state.history
        self.view = view  # "chips", "text" or "folded".
        self.renaming: tuple[SideName, str, str] | None = None  # Side, name, and what is typed.
        self._notice = self.history.now, ""

    @property
    def notice(self) -> str:
        """What was assumed or dropped in making the current version."""
        version, text = self._notice
        return text if version is self.history.now else ""

    def change(self, instance: Instance, notice: str = "", typed: str | None = None) -> None:
        self.history.push(Version(instance, typed))
        self._notice, self.renaming = (self.history.now, notice), None

    def load(self, instance: Instance, notice: str = "", typed: str | None = None) -> None:
        """Change to a different problem, whose run begins at its start."""
        self.state.run.step = 0
        self.change(instance, notice, typed)

    def _index(self, side: SideName, name: str) -> int:
        return self.state.instance.side(side).roster.find(name)

    @contextmanager
    def _row(self, side: SideName, name: str) -> Iterator[list_changes.Row]:
        """Someone's list, to be changed in place. What comes of it is the next version."""
        instance, agent = self.state.instance, self._index(side, name)
        before = instance.side(side).lists[agent]
        yield (row := list_changes.Row.of(before))
        if row != list_changes.Row.of(before):
            after = row.preferences()
            lost = len(row.answers) - len(after.learnt.facts)
            notice = f"That replaces {counted(lost, 'answer')} from {name}. Undo goes back."
            self.change(instance.with_list(side, agent, after), notice if lost else "")

    def do_move(self, side: SideName, owner: str, name: str, steps: int) -> None:
        with self._row(side, owner) as row:
            row.move(self._index(opposite(side), name), steps)

    def do_sign(self, side: SideName, owner: str, gap: int, tie: bool = False) -> None:
        with self._row(side, owner) as row:
            if gap < len(row.signs):
                row.switch(gap, tie)

    def do_accept(self, side: SideName, owner: str, name: str) -> None:
        with self._row(side, owner) as row:
            row.toggle(self._index(opposite(side), name))

    def do_unknown(self, side: SideName, owner: str, unknown: bool) -> None:
        with self._row(side, owner) as row:
            row.signs = ["~" if unknown else "<"] * len(row.signs)

    def do_forget(self, side: SideName, owner: str, better: str, worse: str) -> None:
        with self._row(side, owner) as row:
            answer = self._index(opposite(side), better), self._index(opposite(side), worse)
            row.answers = [other for other in row.answers if other != answer]

    def do_add(self, side: SideName) -> None:
        self.change(list_changes.with_newcomer(self.state.instance, side))

    def do_remove(self, side: SideName, name: str) -> None:
        self.change(list_changes.without(self.state.instance, side, self._index(side, name)))

    def do_person(self, side: SideName, name: str) -> None:
        self.renaming = side, name, name

    def do_rename(self, side: SideName, name: str, typed: str) -> None:
        if self.renaming is None:  # Enter has renamed it, and now the field loses the focus.
            return
        self.renaming = side, name, typed
        if typed.strip() != name:
            agent = self._index(side, name)
            self.change(list_changes.renamed(self.state.instance, side, agent, typed.strip()))
        self.renaming = None

    def do_text(self, typed: str) -> None:
        if typed != self.history.now.text:
            try:
                self.change(parse(typed), typed=typed)
            except InputError as error:
                self.history.push(Version(self.state.instance, typed, str(error)))

    def do_apply(self) -> None:
        """Leaving the text for this button has applied it already."""

    def do_view(self, view: str) -> None:
        self.view, self.renaming = view, None

    def do_undo(self) -> None:
        self.history.undo()

    def do_redo(self) -> None:
        self.history.redo()

    def do_example(self, value: str) -> None:
        if value != menu.OWN:
            self.load(menu.load(value))

    def do_random(self) -> None:
        self.load(menu.random_like(self.state.instance))

    def do_open(self, file: File) -> None:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", InputNotice)
            instance = read_bytes(file.name, file.data)
        typed = None
        with suppress(InputError, UnicodeDecodeError):  # A text file keeps its comments.
            text = file.data.decode("utf-8-sig").replace("\r\n", "\n")
            typed = text if parse(text) == instance else None
        self.load(instance, "\n".join(str(warning.message) for warning in caught), typed)

    def do_save(self) -> File:
        return File("instance.txt", self.history.now.text.encode())
