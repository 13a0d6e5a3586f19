"""The optional `season` key: the room to breed in each month, and its course through the days."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray
from pydantic import PlainValidator

from ..declarations.parameter import BadValue, Parameter
from ..text import msg, quantities, shown

_Days = NDArray[np.floating[Any]]

MONTHS = 12
ROOM = Parameter("season", msg("Room to breed"), high=1)
# A month's value holds on this day of it.
_MIDDLE = 15
# A room so small is as good as none, and would make the equations too stiff to follow.
LEAST_ROOM = 1e-4

# Assumed shapes to start from, for the northern hemisphere.
SHAPES = {
    "temperate": (
        msg("A summer, and a dormant winter"),
        (0, 0, 0, 0.05, 0.2, 0.55, 0.9, 1, 0.8, 0.4, 0.1, 0),
    ),
    "mild": (
        msg("A summer, and a mild winter"),
        (0.1, 0.1, 0.15, 0.25, 0.45, 0.7, 0.95, 1, 0.9, 0.65, 0.35, 0.15),
    ),
    "wet": (
        msg("A wet season, and a dry one"),
        (0.15, 0.1, 0.15, 0.35, 0.7, 1, 1, 0.9, 0.75, 0.55, 0.35, 0.2),
    ),
}


def _season(value: Any) -> tuple[float, ...] | None:
    if value is None:
        return None
    if not isinstance(value, list | tuple):
        cause = msg(
            "season must list twelve numbers, January first, not {value}.", value=shown(value)
        )
        raise BadValue(cause)
    if len(value) != MONTHS:
        cause = msg(
            "The season needs twelve numbers, January first, and has {count:,}.", count=len(value)
        )
        raise BadValue(cause)
    rooms = tuple(
        ROOM.check(room, msg("The season's value for {month}", month=quantities.month_name(month)))
        for month, room in enumerate(value, 1)
    )
    if not any(rooms):
        raise BadValue(
            msg("The season is 0 in every month. Give 1 to the month with the most insects.")
        )
    return rooms


Season = Annotated[Any, PlainValidator(_season)]


def varies(season: Sequence[float] | None) -> bool:
    """Twelve 1s are the same as no season."""
    return season is not None and min(season) < 1


@dataclass(frozen=True)
class Year:
    """A season along the days, which count from the start of the date `origin`."""

    season: tuple[float, ...]
    origin: datetime.date

    @cached_property
    def _day_zero(self) -> np.datetime64:
        return np.datetime64(self.origin, "D")

    @property
    def has_dormancy(self) -> bool:
        return not all(self.season)

    def _months(self, first: float, last: float) -> tuple[_Days, _Days]:
        """The first day and the value of each month, from a year before to a year after."""
        ends = (self._day_zero + np.array([first - 400, last + 430]).astype(int)).astype("M8[M]")
        months = np.arange(ends[0], ends[1])
        rooms = np.array(self.season, float)[months.astype(int) % MONTHS]
        return (months.astype("M8[D]") - self._day_zero).astype(float), rooms

    def room(self, days: _Days) -> _Days:
        """c, which runs straight between the months that are not dormant."""
        firsts, rooms = self._months(days.min(), days.max())
        awake = rooms > 0
        return np.interp(days, firsts[awake] + _MIDDLE - 1, rooms[awake].clip(LEAST_ROOM))

    def dormant(self, days: _Days) -> NDArray[np.bool_]:
        firsts, rooms = self._months(days.min(initial=0), days.max(initial=0))
        return np.asarray(rooms[firsts.searchsorted(days, "right") - 1] == 0)

    def turns(self, last: float) -> _Days:
        """The days up to `last` on which c changes its slope, or dormancy begins or ends."""
        firsts, rooms = self._months(0, last)
        wakes_or_sleeps = firsts[1:][np.diff(rooms > 0)]
        days = np.union1d(firsts[rooms > 0] + _MIDDLE - 1, wakes_or_sleeps)
        return days[(days > 0) & (days < last)]
