"""The smallest batch where no growth bound holds, found by simulating the pulses."""

import numpy as np

from ..dynamics.equilibrium import left_under, wild_equilibrium
from ..dynamics.suppression import Runs
from ..errors import SolverError
from ..numerics.arrays import Floats, Mask, all_zero
from ..numerics.progress import Progress
from ..plans.feasibility import has_an_optimum
from ..plans.optimise.single import optimise
from ..plans.sizing import SPARE, capped, least_scale, with_helpers
from ..plans.target.solve import scaled_to_target
from ..text import msg
from .floquet import Cycle
from .settling import settled_levels

_TOO_FEW = 0.985
_STEP = 0.005
_AROUND_THE_GUESS = (1 + _STEP) ** np.arange(-5, 6)
_FOR_THE_EBB = np.array([0.9, 0.98, 1, 1.015, 1.03, 1.05, 1.08, 1.12, 1.2, 1.4, 2, 4])


def batch_for_target(
    cycle: Cycle, shape: Floats, progress: Progress, resolution: float = 1e-3
) -> Floats | None:
    """The least in this split that meets the model's target, if any does."""
    runs, every = Runs(cycle.model, cycle.rhythm), cycle.every
    progress(0.4, msg("Simulating the releases"))
    for split in (shape, with_helpers(cycle.model, shape)):
        rates = scaled_to_target(runs, split / every, cycle.cap / every, _FOR_THE_EBB, resolution)
        if rates is not None:
            return np.minimum(rates * every, cycle.cap)
    return None


def simulated_batch(cycle: Cycle, shape: Floats, progress: Progress) -> Floats | None:
    """The least that eliminates in this split or a cheaper one, with some to spare, if any does."""
    model, cap = cycle.model, cycle.cap
    guess = _guess(cycle, shape)
    if guess is None:
        guess = _guess(cycle, shape := with_helpers(model, shape))
    if guess is None:
        return None
    other = _reshaped(cycle, np.minimum(guess * shape, cap))
    if other is not None and (scale := _guess(cycle, other)):
        shape, guess = min(
            (shape, guess), (other, scale), key=lambda c: model.price @ np.minimum(c[1] * c[0], cap)
        )
    progress(0.4, msg("Simulating the releases"))

    def clears(scales: Floats) -> Mask:
        return all_zero(settled_levels(cycle, capped(guess * shape, scales, cap)))

    # A run very near the threshold takes thousands of days, so a good guess is only bracketed.
    if clears(np.array([_TOO_FEW, SPARE])).tolist() == [False, True]:
        return np.minimum(SPARE * guess * shape, cap)
    least = least_scale(clears, _AROUND_THE_GUESS, 1.01 * _STEP)
    return None if least is None else np.minimum(SPARE * least * guess * shape, cap)


def simulated_scale(cycle: Cycle, shape: Floats) -> Floats | None:
    """About the least that eliminates in just this split, with some to spare, if any does."""
    guess = _guess(cycle, shape)
    return None if guess is None else np.minimum(SPARE * guess * shape, cycle.cap)


def _steady(cycle: Cycle, batch: Floats, wild: Floats) -> Floats:
    """The constant z that spoils as many matings as these batches, once half of `wild` are gone."""
    ebbing = 1 / (cycle.mates(batch, 64) + wild / 2 + 1e-100)
    mean = cycle.over_period(np.asarray(np.trapezoid(ebbing, dx=1 / 64, axis=1)))
    return np.maximum(1 / mean - wild / 2, 0)


def _guess(cycle: Cycle, shape: Floats) -> float | None:
    """The scale at which that constant z eliminates. It is a guide for the simulation."""
    model = cycle.model
    wild = model.life.males(wild_equilibrium(model))

    def clears(scales: Floats) -> Mask:
        z = np.array([_steady(cycle, batch, wild) for batch in capped(shape, scales, cycle.cap).T])
        sterile = np.maximum(z - model.allee, 0).T / model.competitiveness
        return all_zero(left_under(model, sterile))

    return least_scale(clears, resolution=0.002)


def _reshaped(cycle: Cycle, batch: Floats) -> Floats | None:
    """The convex problem's split, with the pressure on each patch cut by what the ebb loses."""
    model = cycle.model
    mean = model.rivals(model.settle(batch / cycle.every))
    steady = _steady(cycle, batch, model.life.males(wild_equilibrium(model)))
    potency = np.divide(steady, mean, where=mean > 0, out=np.ones(model.size)).clip(1e-9, 1)
    weakened = model.replace(potency=potency)
    if np.ptp(potency) < 0.01 or np.count_nonzero(model.cap) == 1 or not has_an_optimum(weakened):
        return None
    try:
        releases = optimise(weakened).releases
    except SolverError:
        return None
    return cycle.every * np.where(releases > 1e-5 * releases.max(), releases, 0)
