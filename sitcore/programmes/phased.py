"""A programme whose batch changes from phase to phase: rounded, and checked as rounded."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.suppression import EXACT, Runs
from ..errors import SolverError
from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress, stage
from ..plans.phases.rolling import rolling_start
from ..plans.phases.search import Goal, cheaper_in_phases
from ..plans.results import Obstacle
from ..plans.sizing import least_scale, with_helpers
from ..plans.stating import whole
from ..plans.target.plan import removed
from ..scenario.programme import ProgrammeSettings
from ..text import msg
from .batches import Batches
from .chosen_batch import rounded_batch, supply
from .results import Phase
from .rounding import rounded_up
from .stating import Scheduled, course_of, releasing, with_rebound, without_releases
from .totals import lasting

_AROUND_ONE = 1 + 1e-3 * np.array([-8, -4, -2, -1, 0, 1, 2, 3, 5, 8, 14, 30, 100, 300, 1000])
# A site's batch is a trace of the search under this share of its phase's largest, or of one male.
_TRACE, _TRACE_MALES = 0.005, 0.05
_WIDE = np.array([0.85, 0.9, 0.94, 0.97, 0.985, 1, 1.015, 1.03, 1.1, 1.3, 2])
_MOST_CANDIDATES = 3


def phased(batches: Batches, settings: ProgrammeSettings, progress: Progress) -> Scheduled | None:
    """`batches` meet the goal with one batch throughout. None if the factory's output cannot."""
    assert batches.least is not None
    assert batches.cycle.model.timetable
    every, steady = batches.cycle.every, batches.cycle.model
    timetable = replace(batches.cycle.model.timetable, phase_days=settings.phase_days)
    model = steady.replace(timetable=timetable, max_release=batches.cap / every)
    goal = Runs(model) if model.target else Clearing(model, settings.sureness, settings.deadline)
    sizer = _Sizer(goal, batches, settings)
    least = sizer.cheapest(_candidates(sizer, batches, stage(progress, 0, 0.9)))
    if least is None:
        return None
    progress(0.9, msg("Simulating the releases"))
    multiple = settings.multiple or 1.0
    sent = sizer.checked(least, multiple)
    days, one_batch = timetable.release_days(), batches.times(multiple)
    if settings.round_batches:
        one_batch = rounded_up(one_batch, batches.cap)
    phase, largest = timetable.phases(days), sent.sum(axis=1).argmax()
    found = replace(
        releasing(without_releases(batches, settings), model, sent[largest]),
        status="optimal",
        guaranteed=True,
        multiple=multiple,
        least_batch=whole(model, np.ceil(least[largest])),
        least_weekly=float(np.ceil(least).sum(axis=1).max()) * 7 / every,
        phase_days=settings.phase_days,
        phases=[_phase(days[phase == i], whole(model, b), settings) for i, b in enumerate(sent)],
        steady_weekly=float(batches.least.sum()) * 7 / every,
        steady_total=len(days) * int(one_batch.sum()),
        notes=list(_held_back(sent, multiple * least, multiple)),
    )
    if isinstance(goal, Runs):
        left = sizer.left[:, 0]
        found = replace(
            lasting(found, timetable.stop, settings, model.price),
            days=timetable.stop,
            suppression=1 - float(left[goal.watched].max(initial=0)),
            **removed(goal, left),
        )
        return with_rebound(replace(found, total_released=found.total_to_goal), batches)
    sure = goal.sure_from(sent / every)
    last = max(day for day, _ in found.releases())
    found = lasting(replace(found, days_confident=sure), max(sure, last + 1), settings, model.price)
    return Scheduled(found, batches, course_of(found, steady))


def too_small(batches: Batches, settings: ProgrammeSettings) -> Scheduled:
    """The answer where no programme in phases eliminates in time within the factory's output."""
    found = without_releases(batches, settings)
    message = msg(
        "With {output:,.0f} a week, we found no programme in phases that ends by the deadline. "
        "Allow more time, or more males: {need:,} a week would do.",
        output=settings.capacity,
        need=math.ceil(found.least_weekly or 0),
    )
    short = (found.least_weekly or 0) - settings.capacity
    obstacles = [Obstacle([], "factory", message)]
    return Scheduled(replace(found, reason=message, shortfall=short, obstacles=obstacles), batches)


def _phase(days: Floats, batch: dict[str, int], settings: ProgrammeSettings) -> Phase:
    start = settings.first_day
    date = start and start + datetime.timedelta(math.floor(days[0] + 1e-9))
    return Phase(date, days.tolist(), batch, sum(batch.values()))


def _held_back(sent: Floats, wanted: Floats, multiple: float) -> Iterator[str]:
    if multiple > 1 and (sent.sum(axis=1) < 0.97 * wanted.sum(axis=1) - sent.shape[1]).any():
        yield msg("In some phases, the caps or the factory's output hold the safety factor down.")


def _candidates(sizer: "_Sizer", batches: Batches, progress: Progress) -> list[Floats]:
    """Batches by phase and patch: the search's best, and then those that it started from."""
    assert batches.least is not None
    goal, every, model = sizer.goal, batches.cycle.every, sizer.goal.model
    # It leaves room for rounding up.
    output = None if sizer.supply == np.inf else 0.995 * sizer.supply / every
    starts = [np.tile(batches.least, (len(sizer.counts), 1))]
    if isinstance(goal, Clearing):
        daily = model.release_vector(batches.daily.exact_releases)
        shape = with_helpers(model, daily if daily.any() else batches.least / every)
        rolling = every * rolling_start(goal, shape, output)
        sized, fits = sizer.least(rolling, _WIDE), batches.least.sum() <= sizer.supply
        if sized is not None and not (fits and sizer.cost(starts[0]) < sizer.cost(sized)):
            starts = [sized, *starts]
        elif not fits and rolling.any():
            starts = [rolling]
    first = starts[0] / every
    if isinstance(goal, Runs):
        # A site that starts at nothing stays there.
        first = np.minimum(first + 0.02 * first.mean(), model.cap)
    found = cheaper_in_phases(goal, first, output, progress)
    return [*(rates * every for rates in found[:_MOST_CANDIDATES]), *starts]


class _Sizer:
    """Scales batches by phase and patch, within the caps and the factory's `supply` for one."""

    def __init__(self, goal: Goal, batches: Batches, settings: ProgrammeSettings) -> None:
        assert goal.stops
        self.goal, self._settings = goal, settings
        self._cap, self._every = batches.cap, batches.cycle.every
        self.supply = np.inf if settings.capacity is None else supply(settings)
        self.counts = goal.stops.releases_by_phase
        # By the last check, for a target.
        self.left: Floats = np.zeros(0)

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

    def _whole(self, batch: Floats) -> Floats:
        whole = np.minimum(np.ceil(batch - 1e-9), self._cap)
        whole = whole if whole.sum() <= self.supply else np.floor(batch)
        if not self._settings.round_batches:
            return whole
        return rounded_batch(whole, whole, self._cap, self._settings)

    def checked(self, least: Floats, multiple: float) -> Floats:
        """That multiple in whole or round numbers, which a tight run of their own has passed."""
        goal = self.goal
        for slack in (0, 1e-3, 1e-2, 0.1):
            sent = np.array([self._whole(b) for b in self._times(least, multiple * (1 + slack))])
            rates = sent[..., None] / self._every
            if isinstance(goal, Runs):
                self.left = goal.left(rates, EXACT)
                if (self.left[goal.watched] <= 1 - goal.target.suppress).all():
                    return sent
            elif goal.worst(rates, EXACT)[0] <= goal.level:
                return sent
        raise SolverError(msg("The phases missed their goal in the run that checks them."))
