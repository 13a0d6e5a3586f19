"""The population that is left alone, without traps: an equilibrium, or a cycle through the year."""

import datetime
import math
from dataclasses import replace
from functools import cached_property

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
# A cycle that is asked for a day past its end is followed for at least so many more.
_FURTHER = 90


class Untreated:
    """From day 0 on, in the year of the model's timetable if it has one."""

    def __init__(self, model: Model) -> None:
        year = model.timetable and model.timetable.year
        self._cycle = _Cycle(model, year) if year else None
        self.start = (
            self._cycle.at(np.zeros(1)) if self._cycle else wild_equilibrium(model)[:, None]
        )

    def at(self, days: Floats) -> Floats:
        """The wild state on each day, as a column."""
        if self._cycle:
            return self._cycle.at(days)
        return np.broadcast_to(self.start, (len(self.start), len(days)))


class _Cycle:
    """Followed only as far as it is asked for, in whole days. The model keeps what is known."""

    def __init__(self, model: Model, year: Year) -> None:
        self._model, self._year = model, year
        self._rows = model.size * len(model.life.compartments)
        known = [
            replace(path, days=path.days - shift)
            for origin, path in model.untreated_cycles.items()
            if 0 <= (shift := (year.origin - origin).days) <= path.days[-1]
        ]
        self._path: Path = max(known, key=lambda path: path.days[-1]) if known else self._settled()
        model.untreated_cycles[year.origin] = self._path

    def _settled(self) -> Path:
        state = self._full
        for first, end, tolerance in _SETTLING:
            state = self._run(state, first, end - first, tolerance).cubics[1, :, -1:]
        return self._run(state, 0, 1, _FINE)

    @cached_property
    def _full(self) -> Floats:
        return wild_equilibrium(self._model)[:, None]

    def at(self, days: Floats) -> Floats:
        path, end = self._path, int(self._path.days[-1])
        if (beyond := math.ceil(days.max(initial=0)) - end) > 0:
            more = self._run(path.cubics[1, :, -1:], end, max(beyond, _FURTHER), _FINE)
            self._path = self._model.untreated_cycles[self._year.origin] = Path(
                np.append(path.days, end + more.days[1:]),
                np.concatenate([path.cubics, more.cubics], axis=2),
            )
        return self._path.at(days)[: self._rows]

    def _run(self, wild: Floats, first: int, days: int, tolerance: float) -> Path:
        model, year = self._model.replace(trapped=False), self._year
        full, none = self._full, np.zeros((model.size, 1))
        floor = 1e-6 * full + 1e-12 * (full.max() or 1)
        stops = Stops.idle(replace(year, origin=year.origin + datetime.timedelta(first)), days)
        allee, start = model.allee[:, None], wild[: self._rows]
        return Course(model, allee, none, start, floor, stops, None, tolerance, days).path(days)
