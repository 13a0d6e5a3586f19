"""The days on which a run must land: where a batch goes out, or the year takes a turn."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..numerics.arrays import Floats, Indices, Mask
from ..scenario.season import Year
from ..scenario.timetable import Timetable

NO_RELEASE = -1


@dataclass(frozen=True)
class Stops:
    """`days` rise from 0, and the last is infinite.

    On each, the batch of that `phase` goes out: `every` days' worth of its rates. With a year, the
    room to breed is then `room`, and changes by `slope` a day up to the next stop.
    """

    days: Floats
    phase: Indices
    every: float
    room: Floats | None = None
    slope: Floats | None = None
    awake: Mask | None = None

    @classmethod
    def of(cls, timetable: Timetable, last: float) -> Self:
        days = timetable.release_days(last)
        return cls.dated(days, timetable.phases(days), timetable.year, last, timetable.rhythm.every)

    @classmethod
    def idle(cls, year: Year | None, last: float) -> Self:
        return cls.dated(np.zeros(0), np.zeros(0, int), year, last)

    @classmethod
    def dated(
        cls, releases: Floats, phases: Indices, year: Year | None, last: float, every: float = 1
    ) -> Self:
        """For releases on any days from 0 on, each day once, in a run that ends by day `last`."""
        days = np.union1d(np.append(releases, 0), year.turns(last) if year else ())
        phase = np.full(len(days) + 1, NO_RELEASE)
        phase[days.searchsorted(releases)] = phases
        if not year:
            return cls(np.append(days, np.inf), phase, every)
        ends = np.append(days, max(last, days[-1] + 1e-6))
        room = year.room(ends)
        slope = np.diff(room) / np.diff(ends)
        return cls(np.append(days, np.inf), phase, every, room, slope, ~year.dormant(days))
