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

_FINE = 1e-6
# From the equilibrium at full room, which lies above the cycle, four years reach it. Only the last
# is followed closely, as earlier errors fade. Each part is two days and a tolerance.
_SETTLING = ((-1461, -365, 1e-3), (-365, 0, 10 * _FINE))


class Untreated:
    """From day 0 up to day `last`, in the year of the model's timetable if it has one."""

    def __init__(self, model: Model, last: float) -> None:
        self._rows = model.size * len(model.life.compartments)
        self._path: Path | None = None
        if not (year := model.timetable and model.timetable.year):
            self.start = wild_equilibrium(model)[:, None]
            return
        self._path = _known_or_found(model, year, last)
        self.start = self.at(np.zeros(1))

    def at(self, days: Floats) -> Floats:
        """The wild state on each day, as a column."""
        if not self._path:
            return np.broadcast_to(self.start, (self._rows, len(days)))
        return self._path.at(days)[: self._rows]


def _known_or_found(model: Model, year: Year, last: float) -> Path:
    known, begun = model.untreated_cycles, None
    for origin, path in known:
        if 0 <= (shift := (year.origin - origin).days) <= path.days[-1]:
            begun = replace(path, days=path.days - shift)
            if begun.days[-1] >= last:
                return begun
    alone, full = model.replace(trapped=False), wild_equilibrium(model)[:, None]
    floor, none = 1e-6 * full + 1e-12 * (full.max() or 1), np.zeros((model.size, 1))

    def run(wild: Floats, first: int, days: float, tolerance: float) -> Path:
        stops = Stops.idle(replace(year, origin=year.origin + datetime.timedelta(first)), days)
        allee, start = model.allee[:, None], wild[: len(full)]
        return Course(alone, allee, none, start, floor, stops, None, tolerance, days).path(days)

    state = begun.at(np.zeros(1)) if begun else full
    for first, end, tolerance in () if begun else _SETTLING:
        state = run(state, first, end - first, tolerance).cubics[1, :, -1:]
    known.append((year.origin, found := run(state, 0, last, _FINE)))
    return found
