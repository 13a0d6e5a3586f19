"""Elimination along a timetable: the wild insects left on a deadline, and the day of the last."""

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.integrator import falls_below
from ..scenario.limits import MAX_DAYS
from .course import Course, Path, confident_total, count_floor
from .stops import Stops
from .suppression import FINE
from .untreated import Untreated

# With no deadline, a batch counts as one that works if it ends within ten years.
_IN_GOOD_TIME = 3653
# A run never ends once a year leaves this share of the insects of the year before.
_YEAR, _SETTLED = 365.25, 0.98
# A plan leaves this share less than it may, which is well above the error of its check.
_CLEARANCE = 2e-3
# However little is left, it may breed back by a deadline. So a fine run follows it this far down.
_DEEPER = 1e-100


class Clearing:
    """Runs from the untreated population, until it is sure enough that no wild insect is left."""

    def __init__(self, model: Model, confidence: float, deadline: float | None = None) -> None:
        assert model.timetable
        self.model, self.deadline, self.level = model, deadline, confident_total(confidence)
        self.allowed = self.level * (1 - _CLEARANCE)
        self.days = np.array([deadline or MAX_DAYS], float)
        self.stops = Stops.of(model.timetable, self.days[-1])
        self.start = Untreated(model).start

    def course(self, rates: Floats, tolerance: float) -> Course:
        """One case for each column of `rates`."""
        return self.resumed(0, np.tile(self.start, rates.shape[-1]), None, rates, tolerance)

    def resumed(
        self, day: float, wild: Floats, sterile: Floats | None, rates: Floats, tolerance: float
    ) -> Course:
        """From the states on one of the stops' days, just before any release. That is its day 0."""
        allee = np.broadcast_to(self.model.allee[:, None], rates.shape[-2:])
        floor, stops = self.level * count_floor(len(wild)), self.stops.since(day)
        floor *= _DEEPER if self.deadline and tolerance <= FINE else 1
        return Course(self.model, allee, rates, wild.copy(), floor, stops, sterile, tolerance)

    def total(self, states: Floats) -> Floats:
        """N, for each column."""
        return self.model.life.counts @ states[: len(self.start)]

    def worst(self, rates: Floats, tolerance: float = FINE) -> Floats:
        """N on the deadline. With none, it is 0 where the releases end in good time."""
        if not self.deadline:
            return np.where(self.ends(rates, tolerance, _IN_GOOD_TIME) < np.inf, 0, np.inf)
        found = np.empty(rates.shape[-1])
        for _, cases, states in self.course(rates, tolerance).passing(self.days):
            found[cases] = self.total(states)
        return found

    def path(self, rates: Floats, tolerance: float) -> tuple[Path, Floats]:
        """One run, and its N on the deadline."""
        path = self.course(rates[..., None], tolerance).path(self.days[-1])
        return path, self.total(path.at(self.days))

    def ends(self, rates: Floats, tolerance: float = FINE, last: float = np.inf) -> Floats:
        """The first time at which it is sure enough, or infinity if that is after day `last`."""
        course, last = self.course(rates, tolerance), min(last, self.days[-1])
        days, cases = np.full(rates.shape[-1], np.inf), np.arange(rates.shape[-1])
        if self.total(self.start)[0] < self.level:
            return np.zeros(len(days))
        looks, before = np.full(len(days), _YEAR), np.full(len(days), np.inf)
        while cases.size:
            step = course.step(np.minimum(looks, last))
            total, due = self.total(course.wild), course.time >= looks
            if (gone := total < self.level).any():
                cubic = self.model.life.counts @ step.cubic(gone.nonzero()[0], len(self.start))
                share = falls_below(cubic, self.level)
                days[cases[gone]] = step.start[gone] + share * step.length[gone]
            settled = due & (total > _SETTLED * before)
            looks, before = looks + _YEAR * due, np.where(due, total, before)
            if not (going := ~(gone | settled) & (course.time < last)).all():
                course.keep(going)
                cases, looks, before = cases[going], looks[going], before[going]
        return days

    def sure_from(self, rates: Floats) -> float:
        """The first whole day from which it stays sure enough, for rates that meet the deadline."""
        path, last = self.path(rates, FINE)[0], self.days[-1]
        days = np.arange(last)
        over = [self.total(path.at(some)) > self.level for some in np.array_split(days, 20)]
        return float(min(days[np.concatenate(over)].max(initial=-1) + 1, last))
