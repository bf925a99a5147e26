"""Iterators that say what they are, where a generator would show its address."""

from collections.abc import Callable, Generator
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

Item = TypeVar("Item")
Arguments = ParamSpec("Arguments")
Lazy: TypeAlias = Generator[Item, None, None]


class _Described(Generator[Item, None, None]):
    def __init__(self, generator: Lazy[Item], items: str) -> None:
        self._generator, self._items = generator, items

    def __iter__(self) -> Lazy[Item]:
        return self._generator  # A loop then runs at the generator's own speed.

    def send(self, value: None) -> Item:
        return self._generator.send(value)

    def throw(self, *error: Any) -> Item:
        return self._generator.throw(*error)

    def __repr__(self) -> str:
        return f"<Iterator of {self._items}: loop over it, or put it in list(...)>"


def iterator_of(
    items: str,
) -> Callable[[Callable[Arguments, Lazy[Item]]], Callable[Arguments, Lazy[Item]]]:
    """Decorate a function that returns a generator of these ``items``."""

    def decorate(function: Callable[Arguments, Lazy[Item]]) -> Callable[Arguments, Lazy[Item]]:
        @wraps(function)
        def described(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Lazy[Item]:
            return _Described(function(*args, **kwargs), items)

        return described

    return decorate
