"""The verdict on a report, by the liar's true list."""

from collections.abc import Sequence

from sms_teach.algorithms.lies.paying import Liar
from sms_teach.model.names import join_names
from sms_teach.model.preferences import NOBODY


def partners_text(liar: Liar, partners: Sequence[int]) -> str:
    return join_names(["nobody" if p == NOBODY else liar.names[p] for p in partners], word="or")


def verdict(liar: Liar, honest: Sequence[int], won: Sequence[int]) -> tuple[str, bool]:
    """A sentence, and whether the lie pays. Both lists of partners are truly best first."""
    before, after = partners_text(liar, honest), partners_text(liar, won)
    change = f"{liar.name} gets {after} instead of {before}"
    if liar.place(won[-1]) < liar.place(honest[0]):
        return f"The lie pays: {change}, and by the true list that is better.", True
    if liar.place(won[0]) > liar.place(honest[-1]):
        return f"The lie hurts: {change}, and by the true list that is worse.", False
    if won == honest:
        return f"The lie gains nothing: {liar.name} still gets {after}.", False
    return f"The lie is not sure to pay: {change}, depending on which best leaf is taken.", False
