"""How much of the population is left on a target's days, and when a target is met."""

import math
from functools import cached_property

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats, Indices
from ..numerics.integrator import falls_below
from ..scenario.rhythm import Rhythm
from ..scenario.timetable import Timetable
from .course import Course, Path, is_a_ripple
from .stops import Stops
from .untreated import Untreated

# Of the integrator: to steer a search, to size releases, and to check them.
ROUGH, FINE, EXACT = 1e-4, 2e-6, 1e-7
# A plan leaves this much less than it may, which is well above the error of its check.
_CLEARANCE = 5e-5
# Rows of a state × cases in one run.
_MOST_ENTRIES = 40_000
_MOST_DAYS = 36_500


class Runs:
    """Runs from the untreated population, under daily rates or their batches.

    Those follow the model's timetable, or else the `rhythm`. Between batches the population may
    rise again, so a target with no window is judged on its day and on the next release day as well.
    """

    def __init__(self, model: Model, rhythm: Rhythm | None = None) -> None:
        assert model.target
        self.model, self.target, timetable = model, model.target, model.timetable
        if not timetable and rhythm and not is_a_ripple(model, rhythm):
            timetable = Timetable(rhythm)
        by, until = self.target.by, self.target.until
        later: Floats = np.zeros(0)
        if timetable and until is not None:
            later = np.arange(math.ceil(by), math.floor(until) + 1.0)
        elif timetable:
            later = np.array([max(by, timetable.rhythm.day(timetable.rhythm.count_before(by)))])
        self.days = np.union1d([by], later)
        self.stops = Stops.of(timetable, self.days[-1]) if timetable else None
        self._when = self.stops or rhythm
        untreated = Untreated(model)
        self.start = untreated.start
        # One column for each of the days.
        self.untreated = model.life.pests(untreated.at(self.days))
        # A patch that is empty anyway has nothing to lose.
        self.watched = model.protected & (self.untreated[:, 0] > 0)
        share = self.target.suppress
        self.allowed = 1 - share - _CLEARANCE * min(share, 1 - share)

    def course(self, rates: Floats, tolerance: float, standing: Floats | float = 0) -> Course:
        """One case for each column of `rates`."""
        model, wild = self.model, np.tile(self.start, rates.shape[-1])
        return Course(
            model,
            np.broadcast_to(model.allee[:, None], rates.shape[-2:]),
            rates,
            wild,
            self._floor,
            self._when,
            tolerance=tolerance * min(1, 5 * self.target.suppress),
            # Batches keep the steps short anyway.
            crowded_days=0 if self._when else self.target.by,
            standing=standing,
        )

    @cached_property
    def _floor(self) -> Floats:
        """Populations too small to matter to the target."""
        return 0.01 * self.allowed * self.start + 1e-12 * (self.start.max() or 1)

    @cached_property
    def _per_pest(self) -> Floats:
        return 1 / np.where(self.untreated > 0, self.untreated, np.inf)

    def share_left(self, states: Floats, days: Indices | slice = slice(1)) -> Floats:
        """Of each patch's untreated pests, for each column of states, on these of the `days`."""
        return self.model.life.pests(states[: len(self.start)]) * self._per_pest[:, days]

    def left(self, rates: Floats, tolerance: float = FINE, standing: Floats | float = 0) -> Floats:
        """The most that is left on any of the days, in each patch and for each case."""
        count = rates.shape[-1]
        groups = np.array_split(rates, min(count, 1 + count * len(self.start) // _MOST_ENTRIES), -1)
        found = []
        for group in groups:
            most = np.zeros(group.shape[:-3:-1])
            for days, cases, states in self.course(group, tolerance, standing).passing(self.days):
                np.maximum.at(most, cases, self.share_left(states, days).T)
            found.append(most.T)
        return np.hstack(found)

    def worst(self, rates: Floats, tolerance: float = FINE) -> Floats:
        """The most that is left in any protected patch."""
        return self.left(rates, tolerance)[self.watched].max(axis=0, initial=0)

    def path(self, rates: Floats, tolerance: float) -> tuple[Path, Floats]:
        """One run, and the share that it leaves in each patch on each of the days."""
        path = self.course(rates[..., None], tolerance).path(self.days[-1])
        return path, self.share_left(path.at(self.days), slice(None))

    def seeds(self, days: Indices, weights: Floats) -> Floats:
        """For the adjoint of weighted sums of the shares left on some of the `days`.

        `weights` are by day, patch and sum.
        """
        rows = len(self.start)
        seeds = np.zeros((len(days), rows, weights.shape[2]))
        pests = self.model.life.pests(np.arange(rows, dtype=float)).astype(int)
        seeds[:, pests] = weights * self._per_pest.T[days, :, None]
        return seeds

    def days_to_target(self, rates: Floats) -> Floats:
        """For each column of daily `rates`; infinite where the population settles above it."""
        course, level = self.course(rates, FINE / 4), 1 - self.target.suppress
        days, cases = np.full(rates.shape[1], np.inf), np.arange(rates.shape[1])
        if not self.watched.any():
            return np.zeros(len(days))
        while cases.size:
            step = course.step(_MOST_DAYS)
            met = self.share_left(course.wild)[self.watched].max(axis=0) <= level
            for case in np.flatnonzero(met):
                cubic = step.cubic(np.array([case]), len(self.start))
                shares = np.stack([self.share_left(part)[self.watched, 0] for part in cubic])
                share = falls_below(shares[:, shares[0] > level], level).max(initial=0)
                days[cases[case]] = step.start[case] + share * step.length[case]
            if not (going := ~met & (course.time < _MOST_DAYS)).all():
                course.keep(going)
                cases = cases[going]
        return days
