"""How hard to push: duration against insects in all, over the multiple of the smallest batch."""

import datetime
import math

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.sweep import sweep
from ..numerics.arrays import Floats, three_digits_below
from ..numerics.progress import Progress, no_progress, stage
from ..scenario.limits import MAX_DAYS
from ..scenario.programme import ProgrammeSettings
from .batches import Batches
from .results import Effort, Goal, Programme, TradeOff
from .rounding import rounded_up
from .totals import MOST_DATED_DAYS

# Dense where the cheapest point lies, sparse where the curve is flat.
_CURVE = np.r_[
    1, 1.02, np.arange(104, 126, 3) / 100, 1.3, 1.4, 1.5, 1.7, 2, 2.5, 3, 4, 5, 7, 10, 20, 30
]
# The last stands for any multiple at all: births are then nil from the first hours.
_BEYOND = np.array([100, 1e3, 1e4, 1e6])
_DEADLINE_TRIALS = 24


def trade_off(
    batches: Batches, settings: ProgrammeSettings, progress: Progress = no_progress
) -> TradeOff | None:
    """The curve, its cheapest point, and the cheapest multiple that meets the deadline."""
    model, every, deadline = batches.cycle.model, batches.cycle.every, settings.deadline
    rhythm = batches.cycle.rhythm
    goal: Goal = "confident"

    def sent(multiple: float) -> Floats:
        batch = batches.times(multiple)
        return rounded_up(batch, batches.cap) if settings.round_batches else batch

    def efforts(multiples: Floats, report: Progress) -> list[Effort]:
        nonlocal goal
        rates = np.column_stack([sent(p) for p in multiples]) / every
        if model.timetable:
            ends = Clearing(model, settings.sureness).ends(rates).tolist()
            sent_by = [len(model.timetable.release_days(min(day, MAX_DAYS))) for day in ends]
            in_all = sent_by * np.round(every * rates.sum(axis=0))
            return list(map(Effort, multiples.tolist(), ends, in_all.tolist()))
        found = sweep(
            model,
            model.allee[:, None],
            rates,
            rhythm=rhythm,
            bounds=False,
            confidence=settings.confidence,
            stops=not settings.confidence,
            progress=report,
        )
        if settings.confidence:
            days = found.confident[0]
            counts = [rhythm.count_before(day) if day < np.inf else day for day in days]
            totals = counts * np.round(every * rates.sum(axis=0))
        else:
            goal = "stop" if found.stable.all() else "below_one"
            days = (found.exact if goal == "stop" else found.below_one)[0]
            totals = days * rates.sum(axis=0)
        return list(map(Effort, multiples.tolist(), days.tolist(), totals.tolist()))

    factory = (
        None
        if settings.capacity is None
        else batches.multiple_within(settings.capacity * every / 7)
    )
    # A factory that is too small for any multiple rules none out, so that the curve says what to
    # aim at.
    allowed = three_digits_below(factory) if factory is not None and factory >= 1 else math.inf
    multiples = np.r_[_CURVE, _BEYOND, min(allowed, _BEYOND[-1])].clip(
        max=batches.multiple_within(np.inf)
    )
    points = efforts(np.unique(multiples), stage(progress, 0, 0.6))
    if model.timetable:
        points = [point for point in points if point.days < np.inf]
    if not (points and points[0].multiple <= min(allowed, _CURVE[-1])):
        return None
    if not all(0 < point.days < np.inf for point in points):
        return None
    curve = [point for point in points if point.multiple <= _CURVE[-1]]
    cheapest = min((p for p in curve if p.multiple <= allowed), key=lambda point: point.total)
    earliest, for_deadline, output = points[-1].days, None, None
    if deadline is not None and deadline >= earliest:
        first = next(i for i, point in enumerate(points) if point.days <= deadline)
        least, low = points[first], points[max(first - 1, 0)].multiple
        # Multiples are kept to three digits, so that the one shown is the one checked.
        while cheapest.days > deadline and (trials := _between(low, least.multiple)).size:
            tried = efforts(trials, stage(progress, 0.6, 1))
            least = next((p for p in tried if p.days <= deadline), least)
            low = max((p for p in trials if p < least.multiple), default=low)
        in_time = [p for p in (least, *points) if p.days <= deadline and p.multiple <= allowed]
        for_deadline = min(in_time, key=lambda point: point.total, default=None)
        if factory is not None and (factory < 1 or not for_deadline):
            for_deadline, output = None, float(sent(least.multiple).sum()) * 7 / every
    start, date = settings.first_day, None
    if start and earliest < MOST_DATED_DAYS:
        date = start + datetime.timedelta(math.ceil(earliest))
    return TradeOff(goal, curve, cheapest, earliest, deadline, for_deadline, date, factory, output)


def effort_of(programme: Programme) -> Effort | None:
    """Its point beside the curve, if it is a multiple that ends."""
    if programme.multiple and programme.end_day and programme.total_to_goal:
        return Effort(programme.multiple, programme.end_day, programme.total_to_goal)
    return None


def _between(low: float, high: float) -> Floats:
    trials = np.unique([float(f"{p:.3g}") for p in np.geomspace(low, high, _DEADLINE_TRIALS)])
    return trials[(trials > low) & (trials < high)]
