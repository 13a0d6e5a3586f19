"""How much of the population is left on a target's day, and when a target is met."""

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.integrator import falls_below, interpolate
from ..scenario.rhythm import Rhythm
from .course import Course
from .equilibrium import wild_equilibrium

# Of the integrator: to steer a search, to size releases, and to check them.
ROUGH, FINE, EXACT = 1e-4, 2e-6, 1e-7
# A plan leaves this much less than it may, which is well above the error of its check.
_CLEARANCE = 5e-5
# Rows of a state × cases in one run.
_MOST_ENTRIES = 40_000
_MOST_DAYS = 36_500


class Runs:
    """Runs from the untreated equilibrium, under daily rates or their batches in a `rhythm`.

    Between batches the population may rise again, so it is then judged on the target's day and on
    the next release day as well.
    """

    def __init__(self, model: Model, rhythm: Rhythm | None = None) -> None:
        assert model.target
        self.model, self.target, self.rhythm = model, model.target, rhythm
        self.start = wild_equilibrium(model)[:, None]
        self.untreated = model.life.pests(self.start)[:, 0]
        # A patch that is empty anyway has nothing to lose.
        self.watched = model.protected & (self.untreated > 0)
        share = self.target.suppress
        self.allowed = 1 - share - _CLEARANCE * min(share, 1 - share)

    def course(self, rates: Floats, tolerance: float) -> Course:
        """One case for each column of `rates`."""
        model, wild = self.model, np.tile(self.start, rates.shape[1])
        return Course(
            model,
            np.broadcast_to(model.allee[:, None], rates.shape),
            rates,
            wild,
            self.floor,
            self.rhythm,
            tolerance=tolerance * min(1, 5 * self.target.suppress),
            # Batches keep the steps short anyway.
            crowded_days=0 if self.rhythm else self.target.by,
        )

    @property
    def floor(self) -> Floats:
        """Populations too small to matter to the target."""
        return 0.01 * self.allowed * self.start + 1e-12 * (self.start.max() or 1)

    def share_left(self, wild: Floats) -> Floats:
        """Of each patch's untreated pests, for each column of states."""
        return (
            self.model.life.pests(wild)
            / np.where(self.untreated > 0, self.untreated, np.inf)[:, None]
        )

    def left(self, rates: Floats, tolerance: float = FINE) -> Floats:
        """The share left on the day, in each patch and for each column of `rates`."""
        count = rates.shape[1]
        groups = np.array_split(rates, min(count, 1 + count * len(self.start) // _MOST_ENTRIES), 1)
        return np.hstack([self._left(group, tolerance) for group in groups])

    def worst(self, rates: Floats, tolerance: float = FINE) -> Floats:
        """The most that is left in any protected patch."""
        return self.left(rates, tolerance)[self.watched].max(axis=0, initial=0)

    def _left(self, rates: Floats, tolerance: float) -> Floats:
        course, by = self.course(rates, tolerance), self.target.by
        last = by
        if course.pulsed and self.rhythm:
            last = max(by, self.rhythm.day(self.rhythm.count_before(by)))
        found, cases = np.zeros(rates.shape), np.arange(rates.shape[1])
        ends = np.full(len(cases), by)
        while cases.size:
            course.step(ends)
            if not (due := course.time >= ends).any():
                continue
            now = self.share_left(course.wild[:, due])
            found[:, cases[due]] = np.maximum(found[:, cases[due]], now)
            going = course.time < last
            ends = np.where(due, last, ends)[going]
            if not going.all():
                course.keep(going)
                cases = cases[going]
        return found

    def path(self, rates: Floats, count: int, tolerance: float) -> Floats:
        """The wild state above γs under daily `rates`, after `count` even steps to the day."""
        course, by = self.course(rates[:, None], tolerance), self.target.by
        days, states, done = by * np.arange(1, count + 1) / count, [], 0
        while done < count:
            step = course.step(by)
            passed = count if course.time[0] >= by else int(days.searchsorted(course.time[0]))
            if passed > done:
                share = (days[done:passed] - step.start) / step.length
                states.append(interpolate(step.cubic(np.array([0]), len(step.after)), share))
                done = passed
        return np.maximum(np.hstack(states), 0)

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
