"""Stop days for any mix of Allee values and release rates."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ..model import Model
from ..model.growth import growth_bound
from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress, no_progress
from ..scenario.rhythm import Rhythm
from ..text import msg
from .basin import Basin
from .course import confident_total
from .equilibrium import left_under, maximal_equilibrium
from .stopping import StopDays, stop_days

# Patches × cases in one run: enough to hide NumPy's overhead, few enough to stay in the cache.
_ENTRIES_AT_ONCE = 16_000


@dataclass(frozen=True)
class Sweep(StopDays):
    """Each array has one row an Allee setting, and one column a release vector."""

    eliminates: Mask
    stable: Mask


def sweep(
    model: Model,
    allee: Floats,
    rates: Floats,
    *,
    keep_traps: bool = False,
    rhythm: Rhythm | None = None,
    bounds: bool = True,
    confidence: float | None = None,
    stops: bool = True,
    progress: Progress = no_progress,
) -> Sweep:
    """Every pairing of a column of `allee` with a column of `rates`.

    Periodic releases (a `rhythm`) must be known to eliminate. Constant ones are tested. Without
    `bounds`, the paper's bound is not waited for, and may be left infinite; it always is where it
    does not hold. Without `stops`, so is
    the stop day, and without a `confidence` the confident day.
    """
    shape = (allee.shape[1], rates.shape[1])
    progress(0, msg("Finding the wild equilibrium"))
    start = maximal_equilibrium(model, allee, traps=False)
    left = np.zeros(shape) if rhythm else _left_over(model, allee, rates, start)
    days, stable = np.full((4, *shape), np.inf), np.zeros(shape, bool)
    patterns, pattern_of = np.unique(allee > 0, axis=1, return_inverse=True)
    totals, done = np.array([[1], [confident_total(confidence) if confidence else 0]]), 0
    for pattern in range(patterns.shape[1]):
        settings = np.flatnonzero(pattern_of.ravel() == pattern)
        basin = Basin.of(model, allee[:, settings], keep_traps) if stops else None
        stable[settings] = basin is not None
        # A remnant of under one insect is never eliminated, yet has a day when it gets there.
        for wanted, tests in (
            (left == 0, basin),
            ((left > 0) & (left < 0.999 * totals.max()), None),
        ):
            # By release vector first: such cases take like steps, so none waits long for another.
            column, local = np.nonzero(wanted[settings].T)
            runs = -(-len(column) * len(start) // _ENTRIES_AT_ONCE)
            for run in np.array_split(np.arange(len(column)), runs) if runs else ():
                row = settings[local[run]]
                tick = partial(progress, done / left.size, msg("Simulating the releases"))
                found = stop_days(
                    model,
                    allee[:, row],
                    rates[:, column[run]],
                    start[:, row],
                    tests and tests.take(local[run]),
                    rhythm,
                    bounds and model.life.bounded,
                    totals * (left[row, column[run]] < 0.999 * totals),
                    tick,
                )
                days[:, row, column[run]] = tuple(vars(found).values())
                done += len(run)
    days[:, ~start.any(axis=0)] = 0
    days[2:][model.life.counts @ start < totals] = 0
    if not model.life.bounded:
        days[1] = np.inf
    return Sweep(days[0], days[1], days[2], days[3], left == 0, stable)


def _left_over(model: Model, allee: Floats, rates: Floats, start: Floats) -> Floats:
    """The wild insects that each pairing leaves in the end."""
    left = np.zeros((allee.shape[1], rates.shape[1]))
    weakest = model.replace(allee=allee.min(axis=1))

    def surely_clears(releases: Floats) -> bool:
        if model.life.bounded and not model.arrivals.any():
            return growth_bound(weakest, releases) < 0
        return not left_under(weakest, model.settle(releases)[:, None]).any()

    if surely_clears(rates.min(axis=1)):
        return left
    for column, releases in enumerate(rates.T):
        if not surely_clears(releases):
            sterile = model.competitiveness * model.settle(releases)[:, None]
            left[:, column] = model.life.counts @ maximal_equilibrium(
                model, allee, sterile, traps=True
            )
    return left * (start.max(axis=0) > 0)[:, None]
