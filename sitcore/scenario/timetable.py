"""The days on which a programme's batches go out, and the year that they fall in."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .rhythm import Rhythm
from .season import Year


@dataclass(frozen=True)
class Timetable:
    """Releases follow the `rhythm` until the day `stop`, and pause in the `year`'s dormant months.

    With `phase_days`, the batch may change every so many days.
    """

    rhythm: Rhythm
    year: Year | None = None
    stop: float = math.inf
    phase_days: float | None = None

    def release_days(self, before: float = math.inf) -> NDArray[np.floating[Any]]:
        rhythm = self.rhythm
        count = rhythm.count_before(min(before, self.stop))
        periods, within = np.divmod(np.arange(count), len(rhythm.gaps))
        days = periods * rhythm.period + np.array(rhythm.offsets)[within]
        return days[~self.year.dormant(days)] if self.year else days

    def phases(self, days: NDArray[np.floating[Any]]) -> NDArray[np.intp]:
        """The phase of each of the release days. A phase with no release gets no number."""
        return np.unique((days + 1e-9) // (self.phase_days or math.inf), return_inverse=True)[1]
