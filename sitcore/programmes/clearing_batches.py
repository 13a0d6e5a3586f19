"""The smallest batch for elimination along a timetable, sized by simulation.

A batch that eliminates at the peak does so all year, but lean months let a far smaller one do. And
it may be too small, as no male is left after a dormant spell, and phases have a deadline.
"""

import math
from dataclasses import replace

import numpy as np

from ..dynamics.clearing import Clearing
from ..dynamics.suppression import FINE, ROUGH
from ..numerics.arrays import Floats
from ..plans.results import Obstacle
from ..plans.sizing import SPARE, with_helpers
from ..plans.target.solve import scaled_to_target
from ..scenario.programme import ProgrammeSettings
from ..text import joined, msg, quantities
from .batches import Batches

# The first multiples of the peak's batch to try, how finely to close in, and what to add. Runs of
# ten years are rough, so their answer gets some to spare.
_BY_A_DEADLINE = np.array([0.7, 0.9, 1, 1.05, 1.1, 1.2, 1.35, 1.5, 2, 3, 6, 20]), 0.009, 1.0
_IN_GOOD_TIME = np.r_[np.geomspace(0.1, 1, 12), 1.5, 3, 20], 0.02, SPARE
# The peak's batch holds for any start and any wait, so it is kept unless this share is saved.
_WORTH_A_PROOF = 0.1
# Males a day at one site for each wild insect anywhere.
_VAST = 1e4


def on_the_timetable(batches: Batches, settings: ProgrammeSettings) -> Batches:
    """`batches` are those of the peak season."""
    model = batches.cycle.model
    assert model.timetable
    if {obstacle.cause for obstacle in batches.obstacles} - {"caps", "interval"}:
        return batches
    year, deadline = model.timetable.year, settings.deadline if settings.in_phases else None
    found = _simulated(batches, Clearing(model, settings.sureness, deadline))
    if batches.least is None or deadline or (year and year.has_dormancy):
        return found
    worth = (1 - _WORTH_A_PROOF) * (model.price @ batches.least)
    return found if found.least is not None and model.price @ found.least < worth else batches


def _simulated(batches: Batches, clearing: Clearing) -> Batches:
    model, every = clearing.model, batches.cycle.every
    most = np.minimum(batches.cap, _VAST * every * clearing.start.sum())
    none, tolerance = np.zeros(model.size), FINE if clearing.deadline else ROUGH
    extremes = np.column_stack([none, most]) / every
    idle, flooded = clearing.worst(extremes, tolerance) <= clearing.allowed
    if idle:
        return replace(batches, least=none, exact=none, obstacles=[])
    if not flooded:
        found = batches.obstacles or [_too_slow(clearing, most / every)]
        return replace(batches, least=None, exact=None, obstacles=found)
    wild = model.life.males(clearing.start)[:, 0]
    shape = (wild + wild.mean()) * model.sterile_loss * (model.cap > 0)
    if batches.least is not None and batches.least.any():
        shape = batches.least / every
    first, resolution, spare = _BY_A_DEADLINE if clearing.deadline else _IN_GOOD_TIME
    exact = most
    for split in (shape, with_helpers(model, shape)):
        rates = scaled_to_target(clearing, split, batches.cap / every, first, resolution)
        if rates is not None:
            exact = np.minimum(spare * rates * every, batches.cap)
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
