"""Which spellings are one name, and which are so alike that one may be a slip."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from sms_teach.model.names import fold

_TYPOGRAPHY = str.maketrans("‘’ʼ“”–—‐", "'''\"\"---")
LONGEST_COMPARED = 100


def key_of(name: str) -> str:
    """What two spellings of one name share. Case, width, spacing and curly quotes do not count."""
    return fold(name).translate(_TYPOGRAPHY)


def best_spelling(spellings: Iterable[str] | Mapping[str, int]) -> str:
    """The commonest spelling, and of equally common ones the most carefully typed.

    >>> best_spelling(["ash", "Ash", "ASH"])
    'Ash'
    """
    counts = Counter(spellings)
    return max(
        counts,
        key=lambda name: (
            counts[name],
            unicodedata.is_normalized("NFKC", name),
            not name.islower(),
            not name.isupper(),
        ),
    )


def natural_order(name: str) -> list[tuple[int, str]]:
    """A sorting key that puts "project 9" before "project 10"."""
    parts = re.split("([0-9]+)", fold(name))
    return [(len(part) if i % 2 else 0, part) for i, part in enumerate(parts)]


def _words(key: str) -> list[str]:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", key))
    words = re.findall(r"[^\W\d_]+|\d+|[+#]+", unicodedata.normalize("NFC", bare))
    return [word.lstrip("0") or "0" for word in words]


def _neighbours(key: str) -> Iterator[str]:
    """Forms that a name shares with its slips: its words sorted, and each letter left out.

    Numbers and short words are kept whole, as "Lab A" and "Lab B" are no slips of each other.
    """
    words = _words(key[:LONGEST_COMPARED]) if len(key) <= LONGEST_COMPARED else []
    if not words:
        return
    yield "".join(words)
    yield " ".join(sorted(words) if all(word.isalpha() for word in words) else words)
    for i, word in enumerate(words):
        if word.isalpha() and len(word) > 2 and not re.fullmatch("[ivx]+", word):
            before, after = "".join(words[:i]), "".join(words[i + 1 :])
            yield from (before + word[:at] + word[at + 1 :] + after for at in range(len(word)))


def _is_slip(a: str, b: str) -> bool:
    """Short names differ by a letter all the time, so for them only a swap counts."""
    first, second = "".join(_words(a)), "".join(_words(b))
    return max(len(first), len(second)) > 3 or sorted(first) == sorted(second)


def near_misses(doubtful: Iterable[str], everyone: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each doubtful key with each other key that lies one slip away.

    >>> list(near_misses(["becon", "lab 1"], ["beacon", "becon", "lab 1", "lab 2"]))
    [('becon', 'beacon')]
    """
    index = defaultdict(list)
    for key in doubtful:
        for form in set(_neighbours(key)):
            index[form].append(key)
    for other in everyone if index else ():
        alike = {key for form in _neighbours(other) for key in index.get(form, ())} - {other}
        yield from ((key, other) for key in sorted(alike) if _is_slip(key, other))
