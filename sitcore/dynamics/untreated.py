"""The population that is left alone, without traps: an equilibrium, or a cycle through the year."""

import datetime
from dataclasses import replace

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..scenario.season import Year
from .course import Course, Path
from .equilibrium import wild_equilibrium
from .stops import Stops

# From the equilibrium at full room, which lies above the cycle, four years reach it.
_SETTLING_DAYS = 1461
_ROUGH, _FINE = 1e-3, 1e-6
# The last year before day 0 is followed closely, as earlier errors have faded by then.
_CLOSE_DAYS = 365


class Untreated:
    """From day 0 up to day `last`, in the year of the model's timetable if it has one."""

    def __init__(self, model: Model, last: float) -> None:
        self._rows = model.size * len(model.life.compartments)
        self._path: Path | None = None
        if not (year := model.timetable and model.timetable.year):
            self.start = wild_equilibrium(model)[:, None]
            return
        known = model.untreated_cycles
        for origin, path in known:
            if 0 <= (shift := (year.origin - origin).days) <= path.days[-1] - last:
                self._path = replace(path, days=path.days - shift)
        if not self._path:
            self._path = _cycle(model, year, last)
            known.append((year.origin, self._path))
        self.start = self.at(np.zeros(1))

    def at(self, days: Floats) -> Floats:
        """The wild state on each day, as a column."""
        if not self._path:
            return np.broadcast_to(self.start, (self._rows, len(days)))
        return self._path.at(days)[: self._rows]


def _cycle(model: Model, year: Year, last: float) -> Path:
    alone, state = model.replace(trapped=False), wild_equilibrium(model)[:, None]
    floor = 1e-6 * state + 1e-12 * (state.max() or 1)

    def run(wild: Floats, first: int, days: float, tolerance: float) -> Course:
        stops = Stops.idle(replace(year, origin=year.origin + datetime.timedelta(first)), days)
        none = np.zeros((model.size, 1))
        return Course(alone, model.allee[:, None], none, wild, floor, stops, None, tolerance, days)

    rough = _SETTLING_DAYS - _CLOSE_DAYS
    ((*_, state),) = run(state, -_SETTLING_DAYS, rough, _ROUGH).passing(np.array([rough], float))
    days = _CLOSE_DAYS + last
    path = run(state[: len(floor)], -_CLOSE_DAYS, days, _FINE).path(days)
    return replace(path, days=path.days - _CLOSE_DAYS)
