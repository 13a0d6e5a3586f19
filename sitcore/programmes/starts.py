"""When to start: the males needed for each first release, with the goal's dates held fixed."""

import datetime
import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..dynamics.suppression import Runs
from ..dynamics.untreated import Untreated
from ..errors import InputError, SolverError
from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..plans.results import Plan
from ..plans.target.plan import target_plan
from ..plans.target.reach import blocked, least_left
from ..scenario.programme import ProgrammeSettings
from ..scenario.rhythm import next_of
from ..scenario.season import Year
from ..text import msg, quantities
from .chosen_batch import batches_for, supply
from .dating import dated
from .results import Start, Starts
from .schedule import schedule

_YEAR = 365
# About so many dates are planned in full, and so many are shown of those that come too late.
_PLANNED, _PLANNED_IN_PHASES, _TOO_LATE = 9, 4, 5


def best_start(
    model: Model,
    settings: ProgrammeSettings,
    progress: Progress = no_progress,
    not_before: datetime.date | None = None,
) -> Starts:
    """For the model with no timetable. A start is given as its days after the present one."""
    if not settings.first_day:
        raise InputError(msg("To compare starts, give the date of the first release."))
    scan = _Scan(model, settings, not_before)
    shifts, late, last = scan.for_a_target() if model.target else (scan.for_elimination(), [], None)
    options: dict[int, Start] = {}
    for done, shift in enumerate(shifts):
        progress(done / (len(shifts) + 2), quantities.date(scan.date(shift)))
        options[shift] = scan.planned(shift)
    working = [shift for shift, option in options.items() if option.works]
    failing = [shift for shift in options if shift > max(working, default=math.inf)]
    if working and failing and (model.target or scan.deadline):
        # The factory, or the deadline, ends the choice somewhere between two of those.
        low, high = max(working), min(failing)
        while between := [shift for shift in scan.possible if low + 3 < shift < high - 3]:
            middle = between[len(between) // 2]
            progress(len(shifts) / (len(shifts) + 2), quantities.date(scan.date(middle)))
            options[middle] = scan.planned(middle)
            low, high = (middle, high) if options[middle].works else (low, middle)
        last = low
    options |= {shift: scan.out_of_reach(shift) for shift in late}
    listed = [options[shift] for shift in sorted(options)]
    best = min((one for one in listed if one.works), key=lambda one: one.total or 0, default=None)
    has_last = last is not None and options[last].works
    return Starts(
        listed, best.date if best else None, options[last or 0].date if has_last else None
    )


class _Scan:
    def __init__(
        self, model: Model, settings: ProgrammeSettings, earliest: datetime.date | None
    ) -> None:
        assert settings.first_day
        self._model, self._first = model, settings.first_day
        self._settings = settings.changed(use_own_rates=False, sites=None)
        self._output = settings.capacity
        self._near: Floats | None = None
        self.deadline = None if model.target else settings.deadline
        self._count = _PLANNED_IN_PHASES if self._settings.in_phases else _PLANNED
        # With no date to meet, the year that is tried begins as soon as it may.
        self._soonest = max((earliest - self._first).days, 7 - _YEAR) if earliest else 0
        self.possible = [s for s in self._possible() if not earliest or self.date(s) >= earliest]

    def date(self, shift: int) -> datetime.date:
        return self._first + datetime.timedelta(shift)

    def _possible(self) -> Iterator[int]:
        """A year of the days on which a release can go out.

        For a target it is the year before, or the part of it since the insects last woke.
        """
        model, weekdays = self._model, self._settings.weekdays
        days = np.arange(_YEAR) + (-_YEAR // 2 if self.deadline else self._soonest)
        if model.target:
            days = np.arange(
                min(math.floor(model.target.by) - _YEAR, 0), math.floor(model.target.by)
            )
        if model.season:
            dormant = Year(model.season, self._first).dormant(1.0 * days)
            woke = days[dormant].max(initial=days[0] - 1) if model.target else days[0] - 1
            days = days[~dormant & ((days > woke) | (days >= 0) | (woke >= days[-1]))]
        for shift in days[days < (self.deadline or math.inf)].tolist():
            if not weekdays or next_of(weekdays, self.date(shift)) == self.date(shift):
                yield shift

    def _moved(self, shift: int) -> tuple[Model, ProgrammeSettings]:
        model, settings = self._model, self._settings.changed(start=self.date(shift).isoformat())
        if target := model.target:
            days = {"by": target.by - shift, "until": target.until and target.until - shift}
            model = model.replace(target=target.model_copy(update=days))
        elif self.deadline:
            settings = settings.changed(deadline=self.deadline - shift)
        return dated(model, settings), settings

    def _some(self, shifts: list[int], count: int) -> list[int]:
        """Evenly spread, with the present start if it is among them."""
        spread = np.linspace(0, len(shifts) - 1, min(count, len(shifts))).round().astype(int)
        return sorted({shifts[i] for i in spread} | ({0} & set(shifts)))

    def for_elimination(self) -> list[int]:
        """Twelve from all over the year, and the present one."""
        spread = {len(self.possible) * twelfth // 12 for twelfth in range(12)}
        return [shift for i, shift in enumerate(self.possible) if i in spread or shift == 0]

    def for_a_target(self) -> tuple[list[int], list[int], int | None]:
        """The starts to plan, some that come too late, and the last that any males can do."""
        if not (shifts := self.possible):
            return [], [], None
        earliest = self._moved(shifts[0])[0]
        assert earliest.target
        # The later starts then find their untreated cycle known.
        Untreated(earliest).at(np.array([earliest.target.last]))
        low, high = -1, len(shifts)
        while high - low > 1:
            runs = self._runs(shifts[middle := (low + high) // 2])
            low, high = (low, middle) if blocked(runs, least_left(runs)).any() else (middle, high)
        in_time, late = shifts[:high], shifts[high:]
        count = min(self._count, 2 + len(in_time) // (1 if self._settings.weekdays else 4))
        last = in_time[-1] if in_time else None
        return self._some(in_time, count), self._some(late, _TOO_LATE), last

    def _runs(self, shift: int) -> Runs:
        model, settings = self._moved(shift)
        return Runs(model, settings.rhythm)

    def out_of_reach(self, shift: int) -> Start:
        runs = self._runs(shift)
        left = float(least_left(runs)[runs.watched].max(initial=0))
        return Start(self.date(shift), None, removed=max(1 - left, 0))

    def planned(self, shift: int) -> Start:
        model, settings = self._moved(shift)
        with suppress(SolverError):
            daily = self._plan(model) if model.target else None
            batches = batches_for(model, settings, daily=daily)
            too_many = batches.least is not None and batches.least.sum() > supply(settings)
            if not settings.in_phases and (model.target or too_many):
                # What is needed, whatever a factory makes. Elimination goes at a factory's pace.
                settings = settings.changed(capacity=None)
            found = schedule(batches, settings).programme
            in_time = not self.deadline or (found.end_day or math.inf) <= math.ceil(
                settings.deadline
            )
            if found.status != "infeasible" and found.total_to_goal is not None:
                fits = self._output is None or (found.least_weekly or 0) <= self._output
                told = found.total_to_goal, found.weekly_total, found.end_date
                return Start(self.date(shift), *told, works=fits and in_time)
        return Start(self.date(shift), None)

    def _plan(self, model: Model) -> Plan:
        """It goes on from the split of the start before."""
        plan = target_plan(model, near=self._near)
        if plan.daily_total:
            self._near = model.release_vector(plan.exact_releases)
        return plan
