"""What a factory can do: the deepest target for its output, and the output for each share."""

import math
from dataclasses import replace

import numpy as np

from ..dynamics.suppression import Runs
from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress, stage
from ..plans.stating import whole
from ..plans.target.deepest import aiming_at, deepest_split
from ..plans.target.reach import least_left, within_reach
from ..plans.target.solve import cheapest_found
from ..scenario.programme import ProgrammeSettings
from ..scenario.rhythm import Rhythm
from ..scenario.target import USUAL
from ..text import quantities
from .chosen_batch import supply
from .floquet import Cycle
from .results import Depth, FactoryReach
from .rounding import rounded_within
from .simulated_batches import batch_for_target

_SHARES = (0.2, 0.4, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99)


def deepest_batch(model: Model, settings: ProgrammeSettings, progress: Progress) -> Floats:
    """The factory's output in whole insects, split to leave least in the worst protected patch."""
    every = settings.rhythm.every
    rates = deepest_split(model, supply(settings) / every, progress)
    cap = Cycle(model, settings.rhythm).cap
    batch = np.minimum(np.floor(rates * every * (1 + 1e-12)), cap)
    return (
        rounded_within(batch, 0 * batch, cap, supply(settings)) if settings.round_batches else batch
    )


def factory_reach(
    model: Model, settings: ProgrammeSettings, progress: Progress = no_progress
) -> FactoryReach:
    """On the target's day, or after a year. A factory limits insects, so prices play no part."""
    model = model.replace(price=1, target=model.target or USUAL)
    runs, rhythm = Runs(model), settings.rhythm
    least = float(least_left(runs)[runs.watched].max(initial=0))
    curve = _curve(model, rhythm, within_reach(least) or 0, stage(progress, 0, 0.7))
    found = FactoryReach(runs.target.by, max(1 - least, 0), curve, settings.capacity)
    if settings.capacity is None:
        return found
    batch = deepest_batch(model, settings, stage(progress, 0.7, 1))
    left = float(Runs(model, rhythm).worst(batch[:, None] / rhythm.every)[0])
    offer = within_reach(max(left / 1.05, left - 0.009, least))
    return replace(found, deepest=max(1 - left, 0), offer=offer, batch=whole(model, batch))


def _curve(model: Model, rhythm: Rhythm, deepest: float, progress: Progress) -> list[Depth]:
    shares = sorted({min(share, deepest) for share in _SHARES} - {0})
    alone = 1 - Runs(model).worst(np.zeros((model.size, 1)))[0]
    curve, near, every = [], None, rhythm.every
    for done, share in enumerate(shares):
        if share <= alone + 1e-3:
            curve.append(Depth(share, 0))
            continue
        aimed = aiming_at(model, share)
        report = stage(
            progress, done / len(shares), (done + 1) / len(shares), quantities.percent(share)
        )
        near = cheapest_found(Runs(aimed), report, near).releases
        batch = batch_for_target(Cycle(aimed, rhythm), near * every, no_progress, 0.005)
        if batch is None:
            break
        curve.append(Depth(share, math.ceil(np.ceil(batch - 1e-3).sum() * 7 / every)))
    return curve
