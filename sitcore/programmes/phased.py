"""A programme whose batch changes from phase to phase: rounded, and checked as rounded."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.suppression import Runs
from ..errors import SolverError
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, stage
from ..plans.results import Obstacle
from ..plans.stating import whole
from ..plans.target.plan import removed
from ..scenario.programme import ProgrammeSettings
from ..text import msg
from .batches import Batches
from .phase_search import least_in_phases
from .phase_sizer import Sizer
from .results import Phase
from .rounding import rounded_up
from .stating import Scheduled, releasing, without_releases
from .totals import lasting


def phased(batches: Batches, settings: ProgrammeSettings, progress: Progress) -> Scheduled | None:
    """`batches` meet the goal with one batch throughout. None if the factory's output cannot."""
    assert batches.least is not None
    assert batches.cycle.model.timetable
    every, steady = batches.cycle.every, batches.cycle.model
    timetable = replace(batches.cycle.model.timetable, phase_days=settings.phase_days)
    model = steady.replace(timetable=timetable, max_release=batches.cap / every)
    goal = Runs(model) if model.target else Clearing(model, settings.sureness, settings.deadline)
    in_all = Sizer(goal, batches, settings)
    if not (cheapest := least_in_phases(in_all, batches, stage(progress, 0, 0.9))):
        return None
    progress(0.9, msg("Simulating the releases"))
    (sizer, least), multiple = cheapest, settings.multiple or 1.0
    needed = sizer.checked(least, multiple)
    if (sent := in_all.guarded(needed)) is None:
        raise SolverError(msg("The phases missed their goal in the run that checks them."))
    days, one_batch = timetable.release_days(), batches.times(multiple)
    if settings.round_batches:
        one_batch = rounded_up(one_batch, batches.cap)
    phase, largest = timetable.phases(days), needed.sum(axis=1).argmax()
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
        notes=list(_held_back(needed, multiple * least, multiple)),
    )
    if isinstance(goal, Runs):
        left = sizer.left[:, 0]
        found = replace(
            lasting(found, timetable.stop, settings, model.price),
            days=timetable.stop,
            suppression=1 - float(left[goal.watched].max(initial=0)),
            **removed(goal, left),
        )
        return Scheduled(replace(found, total_released=found.total_to_goal), batches)
    sure = goal.sure_from(sent / every)
    last = max(day for day, _ in found.releases())
    steady_end = Clearing(steady, settings.sureness).ends(one_batch[:, None] / every)[0]
    steady_total = int((days < steady_end).sum() * one_batch.sum())
    end = max(sure, last + 1)
    phases = [one for one in found.phases or () if one.days[0] < end]
    found = replace(found, days_confident=sure, steady_total=steady_total, phases=phases)
    found = lasting(found, end, settings, model.price)
    return Scheduled(found, batches)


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
