"""People's names: which are valid, and finding the one that was meant."""

import difflib
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from numbers import Integral
from typing import Any

from sms_teach.model.errors import InputError

MOST_NAMES = 2_000
LONGEST_NAME = 300
MOST_SUGGESTIONS = 50  # A near-miss search reads every name, so a wholly wrong file gets only some.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def as_name(value: object) -> str:
    """A valid name from text or a whole number."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return str(value)
    if not isinstance(value, str):
        raise InputError(f"{value!r:.60} is not a name. Use text or a whole number.")
    if not value.strip():
        raise InputError("A name is empty. Give everyone a name.")
    if len(value) > LONGEST_NAME:
        raise InputError(f"The name {value[:30]!r}... passes the limit of {LONGEST_NAME} letters.")
    if _UNPRINTABLE.search(value):
        raise InputError(f"The name {value!r} holds a line break or control character. Remove it.")
    return str(value)


def fold(name: str) -> str:
    """What is left of a name once letter case, character width and spacing are ignored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def join_names(names: Sequence[str], most: int = 6, word: str = "and") -> str:
    """Names as they are listed in a sentence.

    >>> join_names(["a", "b", "c"]), join_names(["a", "b", "c", "d"], most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    shown = list(names)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun.

    >>> counted(1, "pair"), counted(1200, "leaf", "leaves")
    ('1 pair', '1,200 leaves')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class Roster:
    """The names of one side, for turning a name into its index."""

    def __init__(self, label: str, names: Sequence[str]) -> None:
        self.label = label
        self.names = tuple(names)
        self.index = {name: i for i, name in enumerate(self.names)}
        self._suggestions: dict[str, str | None] = {}

    def __repr__(self) -> str:
        return f"<Roster of {self.label}: {join_names(self.names)}>"

    @cached_property
    def _folded(self) -> dict[str, list[int]]:
        folded: dict[str, list[int]] = {}
        for i, name in enumerate(self.names):
            folded.setdefault(fold(name), []).append(i)
        return folded

    @cached_property
    def _numbered(self) -> dict[int, int]:
        return {int(n): i for n, i in self.index.items() if re.fullmatch("0|-?[1-9][0-9]*", n)}

    def plain(self, names: list[Any]) -> list[int] | None:
        """The indices, quickly, if these are all exact names or all whole numbers."""
        with suppress(KeyError, TypeError):
            return list(map(self.index.__getitem__, names))
        # True and 1.0 would find the key 1, but are not names.
        kinds = set(map(type, names))
        if bool not in kinds and all(issubclass(kind, Integral) for kind in kinds):
            with suppress(KeyError):
                return list(map(self._numbered.__getitem__, names))
        return None

    def find(self, name: object) -> int:
        """The index of exactly this name, or an error that suggests a near miss."""
        text = as_name(name)
        if text not in self.index:
            raise InputError(self.complaint(text))
        return self.index[text]

    def guess(self, name: str) -> int | None:
        """The index of this name, or of the only one that differs just in case or spacing."""
        if name in self.index:
            return self.index[name]
        alike = self._folded.get(fold(name), [])
        return alike[0] if len(alike) == 1 else None

    def suggest(self, name: str) -> str | None:
        """The name that a misspelt one most likely means, if one stands out."""
        if name not in self._suggestions and len(self._suggestions) < MOST_SUGGESTIONS:
            key = fold(name)[:LONGEST_NAME]
            close = difflib.get_close_matches(key, self._folded, n=1, cutoff=0.6)
            self._suggestions[name] = self.names[self._folded[close[0]][0]] if close else None
        return self._suggestions.get(name)

    def complaint(self, name: str) -> str:
        """The sentence for a name that is not on this side."""
        near = self.suggest(name)
        mend = f"Did you mean {near}?" if near else f"They are {join_names(self.names)}."
        return f"{name[:LONGEST_NAME]} is not one of the {self.label}. {mend}"
