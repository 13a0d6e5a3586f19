"""Batches and their course as a Programme, under the patches' ids."""

import datetime
import math
from dataclasses import dataclass, replace

from ..model import Model
from ..numerics.arrays import Floats
from ..plans.stating import per_hectare, whole
from ..scenario.programme import ProgrammeSettings
from ..text import joined
from .batches import Batches
from .chosen_batch import rounded_batch
from .results import Programme
from .time_course import TimeCourse, time_course


@dataclass(frozen=True)
class Scheduled:
    """A programme, the batches that it is a multiple of, and its course once that is simulated."""

    programme: Programme
    batches: Batches
    course: TimeCourse | None = None


def without_releases(batches: Batches, settings: ProgrammeSettings) -> Programme:
    """The goal and the least that it needs. It is out of reach until releases are shown to work."""
    model, every, daily = batches.cycle.model, batches.cycle.every, batches.daily
    sure = settings.confidence or model.timetable
    found = Programme(
        "infeasible",
        every,
        dict.fromkeys(model.ids, 0),
        goal="target" if model.target else "confident" if sure else "stop",
        target=daily.target,
        reachable=daily.reachable,
        reachable_target=daily.reachable_target,
        confidence=settings.sureness,
        start_date=settings.first_day,
        own_rates=settings.rates_in_use is not None,
        left_out=model.named(model.left_out),
        weekdays=settings.release_days,
        capacity=settings.capacity,
        season=list(model.season) if model.season else None,
    )
    if model.target and (start := found.start_date):
        first, last = math.ceil(model.target.by), model.target.until
        found = replace(
            found,
            target_date=start + datetime.timedelta(first),
            until_date=None if last is None else start + datetime.timedelta(max(int(last), first)),
        )
    if batches.least is None or batches.exact is None:
        return found
    cost, daily_cost = float(model.price @ batches.exact), daily.exact_cost
    needed = batches.least
    if settings.round_batches:
        needed = rounded_batch(needed, needed, batches.cap, settings)
    return replace(
        found,
        least_batch=whole(model, batches.least),
        least_weekly=float(batches.least.sum()) * 7 / every,
        needed_weekly=float(needed.sum()) * 7 / every,
        factor_over_daily=cost / (every * daily_cost)
        if daily_cost and not model.timetable
        else None,
    )


def refused(found: Programme, batches: Batches) -> Scheduled:
    blocking = list(dict.fromkeys(name for o in batches.obstacles for name in o.patches))
    reason = joined(obstacle.message for obstacle in batches.obstacles)
    return Scheduled(
        replace(found, reason=reason, blocking=blocking, obstacles=batches.obstacles), batches
    )


def releasing(found: Programme, model: Model, batch: Floats) -> Programme:
    return replace(
        found,
        batch=whole(model, batch),
        batch_total=int(batch.sum()),
        batch_cost=float(model.price @ batch),
        weekly_total=int(batch.sum()) * 7 / found.every,
        **per_hectare(model, batch * 7 / found.every),
    )


def course_of(found: Programme, model: Model) -> TimeCourse | None:
    """The course that came with this programme, simulated from its batches."""
    if found.batch_total is None:
        return None
    ends_early = found.days if found.target else found.status == "infeasible" and found.end_day
    return time_course(found, model, ends_early or None)


def with_course(scheduled: Scheduled) -> Scheduled:
    """With the day from which a target holds, and the rebound. Comparisons need neither."""
    found, model = scheduled.programme, scheduled.batches.cycle.model
    if scheduled.course or not (course := course_of(found, model)):
        return scheduled
    if (target := model.target) and found.status != "infeasible":
        day = course.holds_from(1 - target.suppress, target.last if model.timetable else None)
        day = min(day, math.ceil(target.by)) if model.timetable else day
        date = found.start_date and found.start_date + datetime.timedelta(day)
        found = replace(found, holds_from=day, holds_from_date=date)
    return Scheduled(replace(found, rebound_days=course.rebound), scheduled.batches, course)
