"""The batch that the settings ask for: a multiple of the smallest, or the user's own numbers."""

import math

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..plans.results import Plan
from ..scenario.programme import ProgrammeSettings
from ..text import joined, msg, the_patches
from .batches import Batches, least_in_split, smallest_batches
from .clearing_batches import on_the_timetable
from .floquet import Cycle
from .results import Programme
from .rounding import rounded_down, rounded_up, rounded_within


def batches_for(
    model: Model,
    settings: ProgrammeSettings,
    progress: Progress = no_progress,
    daily: Plan | None = None,
) -> Batches:
    """The smallest batches. For round ones the caps are round too, unless that is too tight."""
    found = _smallest(model, settings, progress, daily)
    return on_the_timetable(found, settings) if model.timetable and not model.target else found


def _smallest(
    model: Model, settings: ProgrammeSettings, progress: Progress, daily: Plan | None
) -> Batches:
    cycle = Cycle(model, settings.rhythm)
    if settings.round_batches and (rounded_down(cycle.cap) < cycle.cap).any():
        tighter = Cycle(model, settings.rhythm, rounded_down(cycle.cap))
        if (found := smallest_batches(tighter, progress, daily)).least is not None:
            return found
        daily = found.daily
    return smallest_batches(cycle, progress, daily)


def chosen_batch(
    batches: Batches, settings: ProgrammeSettings
) -> tuple[float | None, Floats, list[str]]:
    """Its multiple, the batch, and notes on what held it back."""
    return (_multiplied if settings.rates_in_use is None else _own_batch)(batches, settings)


def supply(settings: ProgrammeSettings) -> int:
    """What the factory makes for one batch."""
    return math.floor((settings.capacity or 0) * settings.rhythm.every / 7 * (1 + 1e-14))


def _multiplied(
    batches: Batches, settings: ProgrammeSettings
) -> tuple[float | None, Floats, list[str]]:
    assert batches.least is not None
    least, model, notes = batches.least, batches.cycle.model, []
    multiple = settings.multiple or 1.0
    batch = batches.times(multiple)
    if settings.capacity is not None and least.any():
        made = supply(settings)
        if settings.multiple is None or batch.sum() > made:
            multiple = batches.multiple_within(made)
            batch = np.floor(batches.spread(multiple) * (1 + 1e-14))
            if batch.sum() < 0.99 * made - len(batch):
                notes.append(msg("The caps keep part of the factory's output from being used."))
            elif settings.multiple is not None and multiple >= 1:
                notes.append(
                    msg("The factory's output holds the safety factor down to {p:.3g}.", p=multiple)
                )
    if capped := model.named(multiple * least > batches.cap + 1):
        notes.append(msg("The batch is at its cap in {names}.", names=the_patches(capped)))
        if batch.sum() > np.minimum(multiple * least, batches.cap).sum() + len(least):
            notes[-1] = joined([notes[-1], msg("The excess goes to other sites.")])
    if settings.round_batches:
        batch = rounded_batch(batch, least * (multiple >= 1), batches.cap, settings)
    return multiple, batch, notes


def capped_multiple(model: Model, found: Programme) -> float | None:
    """The safety factor that is left where caps bind. Males sent elsewhere make up only in part."""
    if found.status != "optimal" or found.phases or not (found.multiple and found.least_batch):
        return None
    batch, least = model.release_vector(found.batch), model.release_vector(found.least_batch)
    cap = Cycle(model, found.rhythm).cap
    if not ((batch < 0.97 * found.multiple * least - 1) & (found.multiple * least > cap)).any():
        return None
    left = max(1 / (least_in_split(model, found, batch) or 1), 1)
    return left if left < 0.97 * found.multiple else None


def rounded_batch(batch: Floats, least: Floats, cap: Floats, settings: ProgrammeSettings) -> Floats:
    """Upwards, unless the factory cannot supply that."""
    above = rounded_up(batch, cap)
    if settings.capacity is None or above.sum() <= supply(settings):
        return above
    return rounded_within(batch, least, cap, supply(settings))


def _own_batch(batches: Batches, settings: ProgrammeSettings) -> tuple[None, Floats, list[str]]:
    """The user's own rates as they are, with a note on each limit that they pass."""
    model, every, notes = batches.cycle.model, batches.cycle.every, []
    batch = np.round(model.release_vector(settings.rates_in_use or {}) * every)
    if refused := model.named((batch > 0) & model.forbidden):
        notes.append(
            msg(
                "Your numbers for {names} are left out, as releases are forbidden there.",
                names=the_patches(refused),
            )
        )
        batch[model.forbidden] = 0
    if over := model.named(batch > np.ceil(model.max_release * every)):
        notes.append(msg("The releases exceed the cap in {names}.", names=the_patches(over)))
    if settings.sites and (used := np.count_nonzero(batch)) > settings.sites:
        notes.append(
            msg(
                "Your numbers use {used:,} sites, where your limit is {most:,}.",
                used=used,
                most=settings.sites,
            )
        )
    if settings.capacity is not None and batch.sum() * 7 / every > settings.capacity * (1 + 1e-12):
        notes.append(
            msg("That is more than the factory's {output:,.0f} a week.", output=settings.capacity)
        )
    return None, batch, notes
