"""The least batches by phase and patch: where the search starts, and how far ahead it looks."""

import math

import numpy as np

from ..dynamics.clearing import Clearing
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, stage
from ..plans.phases.rolling import rolling_start
from ..plans.phases.search import cheaper_in_phases
from ..plans.sizing import with_helpers
from .batches import Batches
from .phase_sizer import Sizer

_WIDE = np.array([0.85, 0.9, 0.94, 0.97, 0.985, 1, 1.015, 1.03, 1.1, 1.3, 2])
_MOST_CANDIDATES = 3
# Each end that is tried is so many times later than the last, while that saves this share.
_LATER, _MOST_ENDS, _WORTH_THE_TIME = 1.15, 5, 0.015


def least_in_phases(
    whole: Sizer, batches: Batches, progress: Progress
) -> tuple[Sizer, Floats] | None:
    """With the sizer that they are for, which may end before that of the `whole` programme."""
    starts, every = _starts(whole, batches), batches.cycle.every
    sizers, best = _by_end(whole, starts[0] / every), None
    for index, sizer in enumerate(sizers):
        own = [start[: len(sizer.counts)] for start in starts]
        report = stage(progress, index / len(sizers), (index + 1) / len(sizers))
        least = sizer.cheapest([*_searched(sizer, own[0], every, report), *own])
        if least is None or whole.guarded(least) is None:
            continue
        if best and sizer.cost(least) > (1 - _WORTH_THE_TIME) * best[0].cost(best[1]):
            break
        best = sizer, least
    return best


def _output(sizer: Sizer, every: float) -> float | None:
    """A day. It leaves room for rounding up."""
    return None if sizer.supply == np.inf else 0.995 * sizer.supply / every


def _starts(sizer: Sizer, batches: Batches) -> list[Floats]:
    """The most promising first."""
    assert batches.least is not None
    goal, every, model = sizer.goal, batches.cycle.every, sizer.goal.model
    steady = np.tile(batches.least, (len(sizer.counts), 1))
    if not isinstance(goal, Clearing):
        return [steady]
    daily = model.release_vector(batches.daily.exact_releases)
    shape = with_helpers(model, daily if daily.any() else batches.least / every)
    rolling = every * rolling_start(goal, shape, _output(sizer, every))
    sized, fits = sizer.least(rolling, _WIDE), batches.least.sum() <= sizer.supply
    if sized is not None and not (fits and sizer.cost(steady) < sizer.cost(sized)):
        return [sized, steady]
    return [rolling] if not fits and rolling.any() else [steady]


def _by_end(whole: Sizer, start: Floats) -> list[Sizer]:
    """For ends from the day on which the `start` eliminates, up to the deadline.

    Long after that day, the insects are all gone or all back, so the search has no slope.
    """
    if not isinstance(goal := whole.goal, Clearing):
        return [whole]
    assert goal.model.timetable
    sure, length = goal.sure_from(start), goal.model.timetable.phase_days or 1
    days = {length * math.ceil(sure * _LATER**step / length) for step in range(_MOST_ENDS)}
    sooner = (whole.until(day) for day in sorted(days) if 0 < 1.1 * day < goal.days[-1])
    return [*sooner, whole]


def _searched(sizer: Sizer, start: Floats, every: float, progress: Progress) -> list[Floats]:
    first = start / every
    if not isinstance(sizer.goal, Clearing):
        # A site that starts at nothing stays there.
        first = np.minimum(first + 0.02 * first.mean(), sizer.goal.model.cap)
    found = cheaper_in_phases(sizer.goal, first, _output(sizer, every), progress)
    return [rates * every for rates in found[:_MOST_CANDIDATES]]
