"""Batches that a field team can count out, such as 2,400 or 10,500."""

import numpy as np

from ..numerics.arrays import Floats

_LEAST_STEP = 10


def _steps(batch: Floats) -> Floats:
    """Of two digits, or two and a half where a whole step would add over 5%."""
    power = 10.0 ** np.floor(np.log10(batch.clip(1, 1e300)))
    return np.maximum(power / np.where(batch < 2.5 * power, 20, 10), _LEAST_STEP)


def rounded_down(batch: Floats) -> Floats:
    steps = _steps(batch)
    return np.floor(batch / steps) * steps


def rounded_up(batch: Floats, cap: Floats) -> Floats:
    steps = _steps(batch)
    return np.minimum(np.ceil(batch / steps) * steps, cap)


def rounded_within(batch: Floats, least: Floats, cap: Floats, total: float) -> Floats:
    """As round as `batch` can be without passing `total`, or falling under `least` at any site."""
    for steps in (_steps(batch), np.maximum(_steps(batch) / 5, 1)):
        found = np.maximum(np.floor(batch / steps), np.ceil(least / steps)) * steps
        found = np.minimum(found, cap)
        if found.sum() > total:
            continue
        # What is left goes to the sites that rounding has cut most.
        for site in np.argsort((found - batch) / steps, kind="stable"):
            room = min(total - found.sum(), cap[site] - found[site])
            if found[site] < batch[site] and steps[site] <= room:
                found[site] += steps[site]
        return found
    return batch
