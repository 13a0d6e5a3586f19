"""The days on which a run must land: where a batch goes out, or the year takes a turn."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..numerics.arrays import Floats, Indices, Mask
from ..scenario.season import Year
from ..scenario.timetable import Timetable

NO_RELEASE = -1


@dataclass(frozen=True)
class Stops:
    """`days` rise from 0, and the last is infinite.

    On each, the batch of that `phase` goes out: `every` days' worth of its rates. With a season,
    `year` has a row for each: the room to breed, its change a day up to the next stop, and 1 if
    the insects are awake or else 0.
    """

    days: Floats
    phase: Indices
    every: float
    year: Floats | None = None

    @classmethod
    def of(cls, timetable: Timetable, last: float) -> Self:
        days = timetable.release_days(last)
        return cls.dated(days, timetable.phases(days), timetable.year, last, timetable.rhythm.every)

    @classmethod
    def idle(cls, year: Year | None, last: float) -> Self:
        return cls.dated(np.zeros(0), np.zeros(0, int), year, last)

    @classmethod
    def side_by_side(cls, years: Sequence[Year], last: float) -> "Stops":
        """With no releases, and a season for each case. All have the same dormant months."""
        each = [cls.idle(year, last) for year in years]
        return replace(each[0], year=np.stack([np.asarray(one.year) for one in each], axis=2))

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
        return cls(
            np.append(days, np.inf),
            phase,
            every,
            np.column_stack([room[:-1], slope, ~year.dormant(days)]),
        )

    @property
    def releases_by_phase(self) -> Indices:
        return np.bincount(self.phase[self.phase != NO_RELEASE])

    def since(self, day: float) -> "Stops":
        """From one of the `days` on, which becomes day 0."""
        first = int(self.days.searchsorted(day))
        year = None if self.year is None else self.year[first:]
        return Stops(self.days[first:] - day, self.phase[first:], self.every, year)

    def year_at(self, days: Floats) -> tuple[Floats | None, Mask]:
        """The room to breed from these days on, and whether the insects are awake."""
        if self.year is None:
            return None, np.ones(len(days), bool)
        at = self.days.searchsorted(days, "right") - 1
        room, slope, awake = self.year[at].T
        return room + slope * (days - self.days[at]), awake > 0
