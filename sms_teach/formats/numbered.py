"""Lists of numbers with groups in brackets, as PrefLib and algmatch write them."""

import re

from sms_teach.model.errors import InputError

NUMBER = "[0-9]{1,9}"


def numbered_lines(text: str) -> list[tuple[int, str]]:
    """Each line that is not blank, with its number."""
    lines = enumerate(map(str.strip, re.split("\r\n|\r|\n", text)), start=1)
    return [(number, line) for number, line in lines if line]


def read_numbers(text: str, brackets: str) -> tuple[list[str], list[tuple[int, int]]]:
    """The numbers of a list, and where each bracketed group of two or more starts and stops.

    >>> read_numbers("1,{4, 3},2", "{}")
    (['1', '4', '3', '2'], [(1, 3)])
    """
    opening, closing = map(re.escape, brackets)
    if stray := re.search(rf"[^0-9\s,{opening}{closing}]", text):
        raise InputError(f"A list holds numbers and {brackets} only, not {stray[0]!r}.")
    order: list[str] = []
    groups = []
    for i, part in enumerate(re.split(f"{opening}([^{opening}{closing}]*){closing}", text)):
        if brackets[0] in part or brackets[1] in part:
            raise InputError("The brackets do not pair up, or are nested.")
        start = len(order)
        order += part.replace(",", " ").split()
        if i % 2 and len(order) - start > 1:
            groups.append((start, len(order)))
    return order, groups
