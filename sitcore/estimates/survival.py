"""The death rate of marked males, from the decline of their catches."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import exprel, xlogy

from ..numerics.arrays import Floats
from .study import Catches

# Over the days of a study, no slope that its catches can show is steeper than this.
_STEEPEST = 200


@dataclass(frozen=True)
class Decline:
    """The death rate with its standard error, and the catch that they give for each entry."""

    rate: float
    error: float
    fitted: Floats


def scatter(observed: NDArray[Any], fitted: NDArray[Any], freedom: int) -> float:
    """How many times a Poisson count's variance these have, by their deviance. Never under 1."""
    deviance = 2 * (xlogy(observed, observed / np.maximum(fitted, 1e-300)) - observed + fitted)
    return max(1.0, float(deviance.sum()) / freedom) if freedom > 0 else 1.0


def exposure(rate: Floats | float, day: Floats, span: Floats) -> Floats:
    """The sum of exp(−rate × t) over the `span` days t that end on `day`."""
    return np.asarray(
        np.exp(-rate * (day - span + 1)) * span * exprel(-rate * span) / exprel(-rate)
    )


def decline(catches: Catches) -> Decline | None:
    """The Poisson fit of marked = (the trap's own level) × its exposure.

    None if the catches fix no slope, as when all are on the first day.
    """
    trap, marked, span = catches.trap, catches.marked, catches.marked_span
    day = catches.day - (catches.day - span + 1).min()
    if not np.ptp(day):
        return None
    totals = np.bincount(trap, marked)

    def fitted(rate: float) -> Floats:
        left = exposure(rate, day, span)
        return left * (totals / np.bincount(trap, left))[trap]

    def middle(rate: float) -> Floats:
        """The mean day of each entry's catch: minus the slope of its exposure's logarithm."""
        step = 1e-4 / span.max()
        spread = np.log(
            exposure(rate - step, span - 1, span) / exposure(rate + step, span - 1, span)
        )
        return np.asarray(day - span + 1 + spread / (2 * step))

    def score(rate: float) -> float:
        return float(middle(rate) @ (fitted(rate) - marked))

    reach = max(np.abs(day).max(), 1)
    steepest, noise = _STEEPEST / reach, 1e-9 * marked.sum() * reach
    if not score(-steepest) > noise > -noise > score(steepest):
        return None
    rate = brentq(score, -steepest, steepest)
    expected = fitted(rate)
    mean_day = np.bincount(trap, expected * middle(rate)) / np.maximum(totals, 1)
    information = expected @ (middle(rate) - mean_day[trap]) ** 2

    # Traps differ by chance, and whole days by their weather. The wider of the two counts.
    _, which = np.unique(day, return_inverse=True)
    freedom = np.count_nonzero(totals[trap]) - np.count_nonzero(totals) - 1
    by_entry = scatter(marked, expected, int(freedom))
    by_day = scatter(np.bincount(which, marked), np.bincount(which, expected), int(which.max()) - 1)
    return Decline(rate, float(np.sqrt(max(by_entry, by_day) / information)), expected)
