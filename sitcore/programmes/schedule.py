"""One programme: the batch that the settings ask for, how long it runs, and what it costs."""

import datetime
import math
from dataclasses import dataclass, replace

import numpy as np

from ..dynamics.equilibrium import wild_equilibrium
from ..dynamics.sweep import sweep
from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..plans.stating import per_hectare, whole
from ..scenario.programme import ProgrammeSettings
from ..scenario.target import USUAL
from ..text import joined, msg
from .batches import Batches
from .chosen_batch import batches_for, chosen_batch
from .durations import TOO_SLOW, duration_row
from .factory import deepest_batch
from .floquet import Cycle
from .results import Programme
from .settling import settled_levels
from .shortfall import of_own_numbers, of_the_factory
from .targeted import days_of_releases, towards_target
from .time_course import TimeCourse, time_course
from .totals import lasting


@dataclass(frozen=True)
class Scheduled:
    """A programme, the batches that it is a multiple of, and its course if it releases any."""

    programme: Programme
    batches: Batches
    course: TimeCourse | None = None


def schedule(
    batches: Batches, settings: ProgrammeSettings, progress: Progress = no_progress
) -> Scheduled:
    """The programme that the settings ask for.

    A factory limits insects and not money. So where prices differ, the split with the fewest
    insects is tried too, and taken if the factory's output goes further with it.
    """
    model, first = batches.cycle.model, _schedule(batches, settings, progress)
    found = first.programme
    wants_more = settings.multiple is None or (found.multiple or 0) < settings.multiple
    limited = settings.capacity is not None and wants_more and not found.own_rates
    if not limited or np.ptp(model.price) == 0 or found.blocking or model.target:
        return first
    fewest = batches_for(model.replace(price=1), settings)
    second = _schedule(
        replace(fewest, cycle=Cycle(model, settings.rhythm, fewest.cap), daily=batches.daily),
        settings,
    )
    other = second.programme

    def rank(programme: Programme) -> tuple[float, float]:
        days = programme.goal_days
        return (math.inf if days is None else days), programme.shortfall or 0

    if other.blocking or rank(other) >= rank(found):
        return first
    note = msg(
        "To make the most of the factory, this uses the fewest insects, whatever their prices."
    )
    return replace(second, programme=replace(other, notes=[*other.notes, note]))


def course_of(found: Programme, model: Model) -> TimeCourse | None:
    """The course that came with this programme, simulated from its batch."""
    if found.batch_total is None:
        return None
    ends_early = found.days if found.target else found.status == "infeasible" and found.end_day
    batch = model.release_vector(found.batch)
    return time_course(model, batch, found.rhythm, found.confidence, ends_early or None)


def with_stop_day(scheduled: Scheduled) -> Programme:
    """The programme with the paper's stop day, and the day when under one insect is left."""
    found, model = scheduled.programme, scheduled.batches.cycle.model
    if found.status == "infeasible":
        return found
    rates = model.release_vector(found.batch)[:, None] / found.every
    days = sweep(model, model.allee[:, None], rates, rhythm=found.rhythm, bounds=False)
    row = duration_row(days, (0, 0), None, 1, 0)
    count = None if row.days is None else found.rhythm.count_before(row.days)
    return replace(
        found,
        days=row.days,
        days_below_one=row.days_below_one,
        total_released=None if count is None else count * (found.batch_total or 0),
        reason=found.reason or row.reason,
    )


def _schedule(
    batches: Batches, settings: ProgrammeSettings, progress: Progress = no_progress
) -> Scheduled:
    cycle, own = batches.cycle, settings.rates_in_use
    model, every = cycle.model, cycle.every
    found = Programme(
        "infeasible",
        every,
        dict.fromkeys(model.ids, 0),
        goal="target" if model.target else "confident" if settings.confidence else "stop",
        target=batches.daily.target,
        reachable=batches.daily.reachable,
        confidence=settings.sureness,
        start_date=settings.first_day,
        own_rates=own is not None,
        left_out=model.named(model.left_out),
        weekdays=settings.release_days,
        capacity=settings.capacity,
    )
    if batches.least is not None and batches.exact is not None:
        cost, daily_cost = float(model.price @ batches.exact), batches.daily.exact_cost
        factor = cost / (every * daily_cost) if daily_cost else None
        found = replace(
            found,
            least_batch=whole(model, batches.least),
            least_weekly=float(batches.least.sum()) * 7 / every,
            factor_over_daily=factor,
        )
    elif own is None:
        blocking = list(dict.fromkeys(name for o in batches.obstacles for name in o.patches))
        reason = joined(obstacle.message for obstacle in batches.obstacles)
        return Scheduled(
            replace(found, reason=reason, blocking=blocking, obstacles=batches.obstacles), batches
        )

    multiple, batch, notes = chosen_batch(batches, settings)
    found = replace(found, multiple=multiple, notes=notes)
    if model.target:
        stop = days_of_releases(model.target, settings)
        if multiple is not None and multiple < 1:
            # The output of a factory that is too small is split anew, to go as far as it can.
            batch = deepest_batch(model, settings, progress)
        found = towards_target(_releasing(found, model, batch), batches)
        found = replace(lasting(found, stop, settings), days=stop)
        found = replace(found, total_released=found.total_to_goal)
        return _with_rebound(found, batches, batch, stop)
    bound = cycle.bound(batch) if model.is_provable else None
    found = replace(
        _releasing(found, model, batch),
        status="optimal" if batch.any() else "no_release_needed",
        growth_bound=bound,
        guaranteed=(bound or 0) < 0 if multiple is None else multiple >= 1,
    )
    if not found.guaranteed:
        found = _unguaranteed(found, batches, batch, settings.capacity or 0)
    if found.status == "infeasible":
        stop = settings.days_to_end or USUAL.by
        return _with_rebound(lasting(found, stop, settings), batches, batch, stop)
    course = time_course(model, batch, cycle.rhythm, found.confidence, None)
    found = replace(found, days_confident=course.end)
    if not settings.confidence:
        found = with_stop_day(Scheduled(found, batches))
        found = replace(found, goal="below_one" if found.days is None else "stop")
    if found.goal_days is None:
        return Scheduled(replace(found, reason=found.reason or TOO_SLOW), batches, course)
    return Scheduled(lasting(found, found.goal_days, settings), batches, course)


def _releasing(found: Programme, model: Model, batch: Floats) -> Programme:
    return replace(
        found,
        batch=whole(model, batch),
        batch_total=int(batch.sum()),
        batch_cost=float(model.price @ batch),
        weekly_total=int(batch.sum()) * 7 / found.every,
        **per_hectare(model, batch * 7 / found.every),
    )


def _with_rebound(found: Programme, batches: Batches, batch: Floats, stop: float) -> Scheduled:
    """For releases that end with wild insects left."""
    course = time_course(batches.cycle.model, batch, found.rhythm, found.confidence, stop)
    if found.target and found.status != "infeasible":
        day = course.holds_from(1 - found.target["suppress"])
        date = found.start_date and found.start_date + datetime.timedelta(day)
        found = replace(found, holds_from=day, holds_from_date=date)
    return Scheduled(replace(found, rebound_days=course.rebound), batches, course)


def _unguaranteed(found: Programme, batches: Batches, batch: Floats, capacity: float) -> Programme:
    """What a batch below the guarantee does in simulation."""
    cycle, model = batches.cycle, batches.cycle.model
    levels = model.life.pests(settled_levels(cycle, batch[:, None])[:, 0])
    if found.own_rates and not levels.any():
        # With stages a simulation is the check that every plan gets.
        return replace(found, guaranteed=not model.life.bounded)
    untreated = model.protected @ model.life.pests(wild_equilibrium(model))
    suppression = float(max(1 - model.protected @ levels / untreated, 0)) if untreated else 1.0
    share = min(suppression, 0.999)
    left = {
        name: level for name, level in model.by_id(levels).items() if name not in found.left_out
    }
    found = replace(found, status="infeasible", suppression=suppression, settles_at=left)
    if found.own_rates or batches.least is None:
        message = msg(
            "In time these numbers lower the wild population of the protected patches by "
            "{share:.1%}, and only while releases go on.",
            share=share,
        )
        return of_own_numbers(found, batches, message, [])
    outcome = (
        msg(
            "In time its whole output lowers the wild population of the protected patches by "
            "{share:.1%}, and only while releases go on.",
            share=share,
        )
        if levels.any()
        else msg("In simulation its whole output still eliminates, but that is not guaranteed.")
    )
    return of_the_factory(found, capacity, outcome)
