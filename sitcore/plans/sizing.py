"""Sizing releases by the equations themselves, where no growth bound can."""

from collections.abc import Callable

import numpy as np

from ..dynamics.equilibrium import left_under
from ..model import Model
from ..numerics.arrays import Floats, Mask, all_zero

# A plan is this many times the least that eliminates, as the decline at the very least is endless.
SPARE = 1.02

_NEAR_ONE = np.array([0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 1.003, 1.02, 1.05, 1.1, 1.3, 2, 4])
_FURTHER = np.geomspace(1.1, 1e12, 24)
_TRIALS = 15


def least_scale(
    clears: Callable[[Floats], Mask], first: Floats = _NEAR_ONE, resolution: float = 3e-4
) -> float | None:
    """The least scale that `clears`, which tests many at once. None if not even a vast one does."""
    low, high, scales = 0.0, np.inf, first
    while True:
        failed = scales[~clears(scales)]
        low = failed.max(initial=low)
        high = scales[scales > low].min(initial=high)
        if high <= (1 + resolution) * low or high < 1e-9:
            return float(high)
        if low > 1e9 and high == np.inf:
            return None
        if high == np.inf or not low:
            scales = low * _FURTHER if low else high / _FURTHER
        else:
            count = min(int(np.log(high / low) / np.log1p(resolution)), _TRIALS)
            scales = np.geomspace(low, high, max(count, 1) + 2)[1:-1]


def capped(shape: Floats, scales: Floats, cap: Floats) -> Floats:
    """One column for each scale of `shape`, cut off at the caps."""
    return np.minimum(shape[..., None] * scales, cap[:, None])


def eliminates(model: Model, releases: Floats) -> Mask:
    """For each column of daily releases, whether it leaves no equilibrium but 0."""
    return all_zero(left_under(model, model.settle(releases)))


def with_helpers(model: Model, shape: Floats) -> Floats:
    """For where a plan's own sites reach their caps too soon: with a little at every other site."""
    return shape + 0.01 * shape.mean() * (model.cap > 0)


def sized(model: Model, shape: Floats) -> tuple[Floats, float] | None:
    """Daily releases in this split, with some to spare, and the least scale that eliminates."""
    for split in (shape, with_helpers(model, shape)):

        def clears(scales: Floats, split: Floats = split) -> Mask:
            return eliminates(model, capped(split, scales, model.cap))

        if scale := least_scale(clears):
            return np.minimum(SPARE * scale * split, model.cap), scale
    return None
