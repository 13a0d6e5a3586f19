"""Sizes batches by phase and patch: to just meet the goal, and then in whole numbers."""

from dataclasses import replace
from itertools import compress

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.suppression import EXACT, FINE, Runs
from ..errors import SolverError
from ..numerics.arrays import Floats, Mask
from ..plans.phases.search import Goal
from ..plans.sizing import least_scale
from ..scenario.programme import ProgrammeSettings
from ..text import msg
from .batches import Batches
from .chosen_batch import rounded_batch, supply

_AROUND_ONE = 1 + 1e-3 * np.array([-8, -4, -2, -1, 0, 1, 2, 3, 5, 8, 14, 30, 100, 300, 1000])
# A site's batch is a trace of the search under this share of its phase's largest, or of one male.
_TRACE, _TRACE_MALES = 0.005, 0.05
# The males at the busiest site of a guard, and how many lengths of it are tried.
_GUARDS, _GUARD_ENDS = np.array([0, 1, 4, 16, 64, 256, 1024]), 10


class Sizer:
    """Scales batches by phase and patch, within the caps and the factory's `supply` for one."""

    def __init__(self, goal: Goal, batches: Batches, settings: ProgrammeSettings) -> None:
        assert goal.stops
        self.goal, self._batches, self._settings = goal, batches, settings
        self._cap, self._every = batches.cap, batches.cycle.every
        self.supply = np.inf if settings.capacity is None else supply(settings)
        self.counts = goal.stops.releases_by_phase
        # By the last check, for a target.
        self.left: Floats = np.zeros(0)

    def until(self, day: float) -> "Sizer":
        """For elimination by an earlier day."""
        model = self.goal.model
        assert model.timetable
        model = model.replace(timetable=replace(model.timetable, stop=day))
        return Sizer(Clearing(model, self._settings.sureness, day), self._batches, self._settings)

    def cost(self, batches: Floats) -> float:
        return float(self.counts @ batches @ self.goal.model.price)

    def _times(self, batches: Floats, scale: float) -> Floats:
        """Never less at any site for a larger scale."""
        total = batches.sum(axis=1, keepdims=True) + 1e-200
        least = np.minimum(batches * np.minimum(min(scale, 1), self.supply / total), self._cap)
        more = np.minimum(batches * scale, self._cap) - least
        spare = np.maximum(self.supply - least.sum(axis=1, keepdims=True), 0)
        return least + more * np.minimum(spare / (more.sum(axis=1, keepdims=True) + 1e-200), 1)

    def least(self, batches: Floats, first: Floats = _AROUND_ONE) -> Floats | None:
        """The least scale that meets the goal. None unless one of the `first` does."""

        def meets(scales: Floats) -> Mask:
            if scales[0] > first[-1]:
                return np.zeros(len(scales), bool)
            tried = np.stack([self._times(batches, scale) for scale in scales.tolist()], axis=-1)
            return self.goal.worst(tried / self._every) <= self.goal.allowed

        scale = least_scale(meets, first, 2.5e-3)
        return None if scale is None else self._times(batches, scale)

    def cheapest(self, candidates: list[Floats]) -> Floats | None:
        """One that meets the goal at about its own size ends the search."""
        found = []
        for batches in candidates:
            trace = np.maximum(_TRACE * batches.max(axis=1, keepdims=True), _TRACE_MALES)
            for shape in (batches * (batches >= trace), batches):
                if (least := self.least(shape)) is not None:
                    found.append(least)
                    if self.cost(least) <= 1.015 * self.cost(batches):
                        return min(found, key=self.cost)
        return min(found, key=self.cost, default=None)

    def whole(self, batch: Floats) -> Floats:
        whole = np.ceil(batch - 1e-9).clip(0, self._cap) + 0.0
        whole = whole if whole.sum() <= self.supply else np.floor(batch)
        if not self._settings.round_batches:
            return whole
        return rounded_batch(whole, whole, self._cap, self._settings)

    def checked(self, least: Floats, multiple: float) -> Floats:
        """That multiple in whole or round numbers, which a tight run of their own has passed."""
        goal = self.goal
        for slack in (0, 1e-3, 1e-2, 0.1):
            sent = np.array([self.whole(b) for b in self._times(least, multiple * (1 + slack))])
            rates = sent[..., None] / self._every
            if isinstance(goal, Runs):
                self.left = goal.left(rates, EXACT)
                if (self.left[goal.watched] <= 1 - goal.target.suppress).all():
                    return sent
            elif goal.worst(rates, EXACT)[0] <= goal.level:
                return sent
        raise SolverError(msg("The phases missed their goal in the run that checks them."))

    def guarded(self, sent: Floats) -> Floats | None:
        """Batches that eliminate early, and then the few that keep it so until the deadline.

        With no Allee effect, the equations let a fraction of an insect breed back.
        """
        goal, early, split = self.goal, len(sent), self._batches.least
        if early == len(self.counts):
            return sent
        assert split is not None
        padded = np.pad(sent, ((0, len(self.counts) - early), (0, 0)))

        def with_guard(males: float, end: int) -> Floats:
            batch, found = np.minimum(males * split / split.max(), self._cap), padded.copy()
            later = np.maximum(found[early - 1 : end], self.whole(batch * (batch >= _TRACE_MALES)))
            found[early - 1 : end] = np.where(
                later.sum(axis=1, keepdims=True) <= self.supply, later, found[early - 1 : end]
            )
            return found

        def passes(options: list[Floats], tolerance: float = FINE) -> Mask:
            return goal.worst(np.stack(options, axis=-1) / self._every, tolerance) <= goal.allowed

        enough = _GUARDS[passes([with_guard(males, len(padded)) for males in _GUARDS.tolist()])]
        if not enough.size:
            return None
        ends = np.unique(np.linspace(early - 1, len(padded), _GUARD_ENDS).round().astype(int))
        options = [with_guard(enough[0], end) for end in ends.tolist()]
        return next(compress(options, passes(options, EXACT)), None)
