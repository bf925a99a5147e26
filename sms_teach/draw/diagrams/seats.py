"""Beside a contractor: a dot for each place, filled once it is taken, and its supervisor."""

from collections.abc import Sequence

from sms_teach.draw.canvas.fonts import shortened, text_width
from sms_teach.draw.canvas.scene import Box, Shape, Text
from sms_teach.draw.canvas.theme import SMALL, Stroke
from sms_teach.model.instance import Side

MOST_DOTS = 5  # More places are written as a count, such as 3/12.
DOT, PITCH, GAP, SUPERVISOR_NAME = 11, 15, 6, 90


class Seats:
    """The column to the right of the contractors. With one place each, it has no ``width``."""

    def __init__(self, side: Side) -> None:
        self.side = side
        self._own = max(map(_width, side.capacities)) + GAP if side.has_places else 0
        names = [boss.name for boss in side.supervisors]
        self._short = (
            dict(zip(names, shortened(names, SUPERVISOR_NAME, SMALL), strict=True)) if names else {}
        )
        tags = (self._tag(c, boss.capacity) for c, boss in enumerate(side.supervisor_of) if boss)
        self.width = self._own + max((text_width(tag, SMALL) + 2 * GAP for tag in tags), default=0)

    def _tag(self, contractor: int, count: int) -> str:
        boss = self.side.supervisor_of[contractor]
        return f"{self._short[boss.name]} {count}/{boss.capacity}" if boss else ""

    def shapes(self, contractor: int, owner: Box, taken: Sequence[int]) -> list[Shape]:
        """``taken`` says how many tasks each contractor holds."""
        x, y, places = owner.x + owner.width / 2 + GAP, owner.y, self.side.capacities[contractor]
        shapes: list[Shape] = []
        if self._own and 0 < places <= MOST_DOTS:
            for seat in range(places):
                fill = "blue" if seat < taken[contractor] else "paper"
                at = x + seat * PITCH + DOT / 2
                shapes.append(
                    Box((), DOT, DOT, at, y, fill=fill, edge=Stroke("blue", 1.6), radius=DOT / 2)
                )
        elif self._own:
            shapes.append(Text(x, y, _count(taken[contractor], places), SMALL, "soft", "start"))
        if boss := self.side.supervisor_of[contractor]:
            tag = self._tag(contractor, sum(taken[project] for project in boss.projects))
            shapes.append(Text(x + self._own, y, tag, SMALL, "soft", "start"))
        return shapes


def _count(taken: int, places: int) -> str:
    return f"{taken}/{places}" if places else "closed"


def _width(places: int) -> float:
    return places * PITCH if 0 < places <= MOST_DOTS else text_width(_count(places, places), SMALL)
