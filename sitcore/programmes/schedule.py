"""One programme: the batch that the settings ask for, how long it runs, and what it costs."""

import math
from dataclasses import replace

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.equilibrium import wild_equilibrium
from ..dynamics.sweep import sweep
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..scenario.limits import MAX_DAYS
from ..scenario.programme import ProgrammeSettings
from ..scenario.target import USUAL
from ..text import joined, msg
from .batches import Batches
from .chosen_batch import batches_for, chosen_batch
from .dating import days_of_releases
from .durations import TOO_SLOW, duration_row
from .factory import deepest_batch
from .floquet import Cycle
from .phased import phased, too_small
from .results import Programme
from .settling import settled_levels
from .shortfall import of_own_numbers, of_the_factory
from .stating import Scheduled, refused, releasing, without_releases
from .targeted import towards_target
from .time_course import time_course
from .totals import lasting


def schedule(
    batches: Batches, settings: ProgrammeSettings, progress: Progress = no_progress
) -> Scheduled:
    """The programme that the settings ask for.

    A factory limits insects and not money. So where prices differ, the split with the fewest
    insects is tried too, and taken if the factory's output goes further with it.
    """
    if settings.in_phases and batches.least is not None and batches.least.any():
        if in_phases := phased(batches, settings, progress):
            return in_phases
        if not batches.cycle.model.target:
            return too_small(batches, settings)
        steady = _schedule(batches, settings, progress)
        note = msg(
            "We found no phases that meet the target either, so this is one batch throughout."
        )
        return replace(steady, programme=replace(steady.programme, notes=[note]))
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


def with_stop_day(scheduled: Scheduled) -> Programme:
    """The programme with the paper's stop day, and the day when under one insect is left."""
    found, model = scheduled.programme, scheduled.batches.cycle.model
    if found.status == "infeasible" or model.timetable:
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
    model, found = batches.cycle.model, without_releases(batches, settings)
    if batches.least is None and not found.own_rates:
        return refused(found, batches)
    multiple, batch, notes = chosen_batch(batches, settings)
    found = replace(found, multiple=multiple, notes=notes)
    if model.target:
        stop = days_of_releases(model.target, settings)
        if multiple is not None and multiple < 1:
            # The output of a factory that is too small is split anew, to go as far as it can.
            batch = deepest_batch(model, settings, progress)
        found = towards_target(releasing(found, model, batch), batches)
        found = replace(lasting(found, stop, settings, model.price), days=stop)
        return Scheduled(replace(found, total_released=found.total_to_goal), batches)
    bound = batches.cycle.bound(batch) if model.is_provable and all(model.season or ()) else None
    if model.timetable and (bound or 0) >= 0:
        # The peak season gives no proof, but the year may still do it.
        bound = None
    found = replace(
        releasing(found, model, batch),
        status="optimal" if batch.any() else "no_release_needed",
        growth_bound=bound,
        guaranteed=(bound or 0) < 0 if multiple is None else multiple >= 1,
    )
    stop = settings.days_to_end or USUAL.by
    if not found.guaranteed and model.timetable:
        found = _through_the_year(found, batches, min(stop, MAX_DAYS))
    elif not found.guaranteed:
        found = _unguaranteed(found, batches, batch, settings.capacity or 0)
    if found.status == "infeasible":
        stop = min(stop, MAX_DAYS) if model.timetable else stop
        return Scheduled(lasting(found, stop, settings, model.price), batches)
    course = time_course(found, model, None)
    found = replace(found, days_confident=course.end)
    if found.goal != "confident":
        found = with_stop_day(Scheduled(found, batches))
        found = replace(found, goal="below_one" if found.days is None else "stop")
    if found.goal_days is None:
        return Scheduled(replace(found, reason=found.reason or TOO_SLOW), batches, course)
    return Scheduled(lasting(found, found.goal_days, settings, model.price), batches, course)


def _through_the_year(found: Programme, batches: Batches, stop: float) -> Programme:
    """What a batch that is no multiple of the smallest does, from its own start."""
    model = batches.cycle.model
    rates = model.release_vector(found.batch)[:, None] / found.every
    if Clearing(model, found.confidence).ends(rates)[0] < math.inf:
        return replace(found, guaranteed=True, growth_bound=None)
    course = time_course(found, model, stop)
    share = max(1 - float(np.interp(stop, course.days, course.left_in_all)), 0)
    found = replace(found, status="infeasible", suppression=share)
    outcome = msg(
        "By {date} they lower the wild population of the protected patches by {share:.1%}, and "
        "only while releases go on.",
        date=found.date_of(stop),
        share=min(share, 0.999),
    )
    if found.own_rates or batches.least is None:
        return of_own_numbers(
            found, batches, joined([msg("These numbers do not eliminate."), outcome]), []
        )
    too_few = msg("Its males do not eliminate.")
    return of_the_factory(found, found.capacity or 0, joined([too_few, outcome]))


def _unguaranteed(found: Programme, batches: Batches, batch: Floats, capacity: float) -> Programme:
    """What a batch below the guarantee does in simulation."""
    cycle, model = batches.cycle, batches.cycle.model
    levels = model.life.pests(settled_levels(cycle, batch[:, None])[:, 0])
    if found.own_rates and not levels.any():
        # Without a growth bound, a simulation is the check that every plan gets.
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
