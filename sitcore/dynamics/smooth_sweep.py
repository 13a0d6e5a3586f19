"""Stop days for many values of one Allee parameter, from a few of them.

A day is a smooth function of the parameter's logarithm. So it is worked out at Chebyshev points,
and read off the polynomial through them where the last coefficients show that to be close enough.
Elsewhere the range is halved, down to working out each value.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from ..numerics.arrays import Floats
from ..numerics.progress import Progress, stage
from .sweep import Sweep

_POINTS = chebyshev.chebpts2(8)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, len(_POINTS) - 1))
# In days, for the last two coefficients together. At a kink, the error is some three times that.
_TOLERANCE = 0.02
_WORTHWHILE = 2 * len(_POINTS)


def smooth_sweep(
    exact: Callable[[Floats, Progress], Sweep], values: Floats, progress: Progress
) -> Sweep:
    """What `exact` would give for `values`, within 0.1 day."""
    distinct, index = np.unique(values, return_inverse=True)
    parts = [exact(distinct[:1], stage(progress, 0, 0))] if distinct[0] == 0 else []
    parts += _pieces(exact, distinct[distinct > 0], progress)
    return Sweep(
        *(np.vstack(rows)[index] for rows in zip(*(vars(p).values() for p in parts), strict=True))
    )


def _pieces(
    exact: Callable[[Floats, Progress], Sweep], values: Floats, progress: Progress
) -> list[Sweep]:
    """For rising values above 0."""
    if len(values) <= _WORTHWHILE:
        return [exact(values, progress)] if len(values) else []
    low, high = np.log(values[[0, -1]])
    known = exact(np.exp(low + (high - low) * (_POINTS + 1) / 2), stage(progress, 0, 0.3))
    if found := _between(known, 2 * (np.log(values) - low) / (high - low) - 1):
        return [found]
    middle = int(values.searchsorted(np.exp((low + high) / 2)).clip(1, len(values) - 1))
    share = 0.3 + 0.7 * middle / len(values)
    return [
        *_pieces(exact, values[:middle], stage(progress, 0.3, share)),
        *_pieces(exact, values[middle:], stage(progress, share, 1)),
    ]


def _between(known: Sweep, places: Floats) -> Sweep | None:
    """None unless each column of days is smooth, or the same throughout."""
    basis, found = chebyshev.chebvander(places, len(_POINTS) - 1), []
    for rows in vars(known).values():
        values, varies = np.tile(rows[0], (len(places), 1)), (rows != rows[0]).any(axis=0)
        if varies.any():
            days = rows[:, varies]
            if rows.dtype == bool or not (np.isfinite(days) & (days > 0)).all():
                return None
            coefficients = _TO_COEFFICIENTS @ days
            if np.abs(coefficients[-2:]).sum(axis=0).max() > _TOLERANCE:
                return None
            values[:, varies] = basis @ coefficients
        found.append(values)
    return Sweep(*found)
