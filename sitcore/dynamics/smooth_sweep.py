"""Stop days for many values of one Allee parameter, from a few of them.

A day is a smooth function of the parameter's logarithm, but for a kink where another group of
patches becomes the last to tip. So it is worked out at Chebyshev points, and read off the
polynomial through them if the last coefficients show that to be close enough. Otherwise it is read
off local cubics, and a value is worked out in each gap where those are in doubt, until none is.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress, stage
from .sweep import Sweep

_POINTS = chebyshev.chebpts2(8)
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_POINTS, len(_POINTS) - 1))
# In days. For the last two coefficients together, where the error at a kink is some three times
# that; and for a cubic's error, were there a kink in its gap.
_TOLERANCE, _LOCAL_TOLERANCE = 0.02, 0.05
_WORTHWHILE = 2 * len(_POINTS)

# Gives a row for each Allee value, with all of a Sweep's columns side by side.
_Rows = Callable[[Floats, Progress], Floats]


def smooth_sweep(
    exact: Callable[[Floats, Progress], Sweep], values: Floats, progress: Progress
) -> Sweep:
    """What `exact` would give for `values`, within 0.1 day."""

    def rows(some: Floats, report: Progress) -> Floats:
        return np.hstack(list(vars(exact(some, report)).values()))

    distinct, index = np.unique(values, return_inverse=True)
    parts = [rows(distinct[:1], stage(progress, 0, 0))] if distinct[0] == 0 else []
    if len(above := distinct[distinct > 0]) > _WORTHWHILE:
        parts.append(_from_a_few(rows, above, progress))
    elif len(above):
        parts.append(rows(above, progress))
    days, bound, below_one, confident, eliminates, stable = np.hsplit(np.vstack(parts)[index], 6)
    return Sweep(days, bound, below_one, confident, eliminates > 0, stable > 0)


def _from_a_few(rows: _Rows, values: Floats, progress: Progress) -> Floats:
    """For rising values above 0."""
    wanted = np.log(values)
    low, high = wanted[[0, -1]]
    at = np.interp(_POINTS, (-1, 1), (low, high))
    known = rows(np.exp(at), stage(progress, 0, 0.4))
    same, smooth = _kinds(known)
    coefficients = _TO_COEFFICIENTS @ known[:, smooth]
    if (same | smooth).all() and (np.abs(coefficients[-2:]).sum(axis=0) <= _TOLERANCE).all():
        found = np.tile(known[0], (len(values), 1))
        found[:, smooth] = chebyshev.chebval(
            np.interp(wanted, (low, high), (-1, 1)), coefficients
        ).T
        return found
    done = 0.4
    while more := _in_doubt(at, known, wanted):
        report, done = stage(progress, done, (1 + done) / 2), (1 + done) / 2
        order = np.argsort(at := np.append(at, wanted[more]))
        at, known = at[order], np.vstack([known, rows(values[more], report)])[order]
    return np.array([_read_off(at, known, place) for place in wanted])


def _kinds(known: Floats) -> tuple[Mask, Mask]:
    """The columns that never change, and those of changing days with no 0 and no "never"."""
    same = (known == known[0]).all(axis=0)
    return same, ~same & (np.isfinite(known) & (known > 0)).all(axis=0)


def _in_doubt(at: Floats, known: Floats, wanted: Floats) -> list[int]:
    """The wanted value nearest the middle of each gap that no cubic can be trusted over.

    A kink in a gap of width h, among gaps of up to H, puts a cubic off by at most about 2.4 h H²
    times the third divided difference of some four points in a row that span the gap.
    """
    gaps, errors = np.diff(at), np.zeros(len(at) - 1)
    for first in range(len(at) - 3):
        four, spanned = slice(first, first + 4), slice(first, first + 3)
        same, smooth = _kinds(known[four])
        apart = at[four, None] - at[four] + np.eye(4)
        third = np.abs((1 / apart.prod(axis=1)) @ known[four][:, smooth]).max(initial=0)
        error = 2.4 * gaps[spanned] * gaps[spanned].max() ** 2 * third
        errors[spanned] = np.maximum(errors[spanned], error if (same | smooth).all() else np.inf)
    found = []
    for gap in np.flatnonzero(errors > _LOCAL_TOLERANCE):
        from_middle = np.abs(wanted - at[gap : gap + 2].mean())
        if from_middle.min() < gaps[gap] / 2 - 1e-12:
            found.append(int(from_middle.argmin()))
    return found


def _read_off(at: Floats, known: Floats, place: float) -> Floats:
    """The known row at this place, or else the cubic through the four around it."""
    nearest = np.abs(at - place).argmin()
    found: Floats = known[nearest].copy()
    if abs(at[nearest] - place) > 1e-12:
        first = int(np.clip(at.searchsorted(place) - 2, 0, len(at) - 4))
        points, four = at[first : first + 4] - place, known[first : first + 4]
        smooth = _kinds(four)[1]
        found[smooth] = np.linalg.solve(np.vander(points), four[:, smooth])[-1]
    return found
