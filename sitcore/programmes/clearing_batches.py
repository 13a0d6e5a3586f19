"""The smallest batch for elimination along a timetable, where the peak season's will not do.

A batch that eliminates at the peak does so all year, as less room only lowers the population. But
no male is left after a dormant spell, and phases have a deadline. Both are sized by simulation.
"""

import math
from dataclasses import replace

import numpy as np

from ..dynamics.clearing import Clearing
from ..numerics.arrays import Floats
from ..plans.results import Obstacle
from ..plans.sizing import with_helpers
from ..plans.target.solve import scaled_to_target
from ..scenario.programme import ProgrammeSettings
from ..text import joined, msg, quantities
from .batches import Batches

_SCALES = np.array([0.7, 0.9, 1, 1.05, 1.1, 1.2, 1.35, 1.5, 2, 3, 6, 20])
# Males a day at one site for each wild insect anywhere.
_VAST = 1e4


def on_the_timetable(batches: Batches, settings: ProgrammeSettings) -> Batches:
    model, every = batches.cycle.model, batches.cycle.every
    assert model.timetable
    year, deadline = model.timetable.year, settings.deadline if settings.in_phases else None
    holds = batches.least is not None and not (year and year.has_dormancy)
    causes = {obstacle.cause for obstacle in batches.obstacles}
    if (holds and not deadline) or causes - {"caps", "interval"}:
        return batches
    clearing = Clearing(model, settings.sureness, deadline)

    def works(batch: Floats) -> bool:
        return bool(clearing.worst(batch[:, None] / every)[0] <= clearing.allowed)

    none = np.zeros(model.size)
    if batches.least is not None and works(given := none if deadline else batches.least):
        return replace(batches, least=given, exact=given)
    most = np.minimum(batches.cap, _VAST * every * clearing.start.sum())
    if not works(most):
        found = batches.obstacles or [_too_slow(clearing, most / every)]
        return replace(batches, least=None, exact=None, obstacles=found)
    wild = model.life.males(clearing.start)[:, 0]
    shape = (wild + wild.mean()) * model.sterile_loss * (model.cap > 0)
    if batches.least is not None and batches.least.any():
        shape = batches.least / every
    exact = most
    for split in (shape, with_helpers(model, shape)):
        rates = scaled_to_target(clearing, split, batches.cap / every, _SCALES, 0.009)
        if rates is not None:
            exact = rates * every
            break
    least = np.minimum(np.ceil(exact), batches.cap)
    return replace(batches, least=least, exact=exact, obstacles=[])


def _too_slow(clearing: Clearing, most: Floats) -> Obstacle:
    model = clearing.model
    assert model.timetable
    if not clearing.deadline:
        message = msg(
            "No batch eliminates within ten years, as the population recovers after each dormant "
            "spell. Aim at a target in its place."
        )
        return Obstacle([], "time", message)
    endless = model.replace(timetable=replace(model.timetable, stop=math.inf))
    soonest = Clearing(endless, math.exp(-clearing.level)).ends(most[:, None])[0]
    late = msg(
        "No number of males finishes within {days}.", days=quantities.days(clearing.deadline)
    )
    if soonest == np.inf:
        return Obstacle([], "time", late)
    earliest = msg(
        "The earliest that any could is {days}.", days=quantities.days(math.ceil(soonest))
    )
    return Obstacle([], "time", joined([late, earliest]))
