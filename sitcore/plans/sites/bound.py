"""A lower bound on the cost of every set of k sites, which adds up what far-apart patches need.

A cut says that Σⱼ yⱼ/aloneⱼ ≥ 1, where yⱼ is spent at site j. It still holds with each term cut off
at 1. Add up the cuts with any weights λ ≥ 0, and every plan on k sites costs at least

    Σλ − the sum of the k largest of: the most, over y, of Σ λ min(y/aloneⱼ, 1) − y
"""

from collections.abc import Iterator

import numpy as np

from ...numerics.arrays import Floats

_MOST_CUTS = 450
_MOST_STEPS, _MOST_WORK = 400, 4e7


def summed_bounds(alone: Floats, most: int) -> Iterator[float]:
    """Bounds for ever better weights. `alone` has one row a cut, and one column a site.

    Each step multiplies a weight by how far the best sites are from meeting its cut just once.
    """
    weight = alone.min(axis=1)
    useful = np.flatnonzero((weight > 0) & np.isfinite(weight))
    if not useful.size:
        return
    useful = useful[np.unique(np.linspace(0, len(useful) - 1, _MOST_CUTS).astype(int))]
    # The most is at a y that just meets some cut, so each site's are kept in that order.
    weight, order = weight[useful], np.argsort(alone[useful].T, axis=1)
    spend = np.take_along_axis(alone[useful].T, order, axis=1).clip(max=1e200)
    drift = np.zeros(len(weight))
    for pace in np.geomspace(0.5, 0.005, int(np.clip(_MOST_WORK / spend.size, 60, _MOST_STEPS))):
        ordered = weight[order]
        partly = (ordered / spend)[:, ::-1].cumsum(axis=1)[:, ::-1]
        gains = ordered.cumsum(axis=1) - ordered + spend * (partly - 1)
        at, gain = gains.argmax(axis=1), gains.max(axis=1)
        sites = np.argsort(-gain)[:most]
        sites = sites[gain[sites] > 0]
        # The factor covers rounding in the sums.
        yield float(weight.sum() * (1 - 1e-9) - gain[sites].sum())
        shares = np.minimum(spend[sites, at[sites], None] / spend[sites], 1)
        met = np.bincount(order[sites].ravel(), shares.ravel(), len(weight))
        drift = 0.7 * drift + 0.3 * (1 - met).clip(-2)
        weight = weight * np.exp(pace * drift)
