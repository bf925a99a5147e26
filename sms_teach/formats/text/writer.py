"""Writing the text format."""

from collections.abc import Iterator, Sequence

from sms_teach.formats.text.lines import quote
from sms_teach.model.instance import Instance, Side
from sms_teach.model.preferences import Preferences

LONGEST_SPELT_REST = 4  # A longer closing ~ group of all the rest is written as "?".


def list_text(prefs: Preferences, names: Sequence[str], most: int | None = None) -> str:
    """One list and its answers. With ``most``, a longer list is cut short, for display."""
    shown, ending = len(prefs.order), []
    if shown < len(names):
        ending = ["nobody"]
    else:
        start, stop, tied = prefs.group_of(prefs.order[-1])
        if not tied and stop - start > (LONGEST_SPELT_REST if start else 1):
            shown, ending = start, ["?" if start else "unknown"]
    words = [text for text, _ in prefs.tokens(names)[: 2 * shown - 1]] if shown else []
    if most and shown > most:
        words[2 * most :] = ["..."]
    places = [" ".join(words)] if words else []
    answers = [f"{names[a]} < {names[b]}" for a, b in prefs.learnt.facts]
    return "; ".join([" < ".join(places + ending), *answers])


def side_rows(own: Side, others: Side, most: int | None = None) -> Iterator[tuple[str, str]]:
    """Each agent's name and list, as they are written."""
    names = [quote(name) for name in others.names]
    for name, prefs in zip(own.names, own.lists, strict=True):
        yield quote(name), list_text(prefs, names, most)


def to_text(instance: Instance) -> str:
    sides = instance.task_side, instance.contractor_side
    return "\n".join(
        f"[{quote(own.label)}]\n"
        + "".join(f"{name}: {text}\n" for name, text in side_rows(own, others))
        for own, others in (sides, sides[::-1])
    )
