"""A world is the scenario with five of its values multiplied by log-normal factors."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import ndtri

from ..numerics.arrays import Floats
from ..scenario.programme import UNSURE

DENSITY, FERTILITY, COMPETITIVENESS, LIFESPAN, MOVEMENT = range(len(UNSURE))
# A range that the user gives covers this many standard deviations on each side.
_SPAN = 2
_LEAST_SPREAD = 0.02


@dataclass(frozen=True)
class Normal:
    """Of the factors' logarithms. Worlds are rows. `root` is the covariance's Cholesky factor."""

    mean: Floats
    root: Floats

    @classmethod
    def before_any_catch(cls, ranges: Mapping[str, tuple[float, float]], offspring: float) -> Self:
        """The assumed spreads, or the user's own ranges. `offspring` is R."""
        mean, spread = np.zeros(len(UNSURE)), np.array([value.spread for value in UNSURE])
        for index, value in enumerate(UNSURE):
            if not (given := next((ranges[key] for key in value.keys if key in ranges), None)):
                continue
            ends = np.array(given, float)
            if index == FERTILITY and offspring > 1:
                ends = np.maximum(ends * offspring - 1, 0.05) / (offspring - 1)
            logs = np.log(ends) * (-1 if value.inverse else 1)
            mean[index], spread[index] = logs.mean(), np.ptp(logs) / (2 * _SPAN)
        return cls(mean, np.diag(np.maximum(spread, _LEAST_SPREAD)))

    def drawn(self, count: int, seed: int) -> Floats:
        """Evenly spread, and the same each time. `count` is a power of 2."""
        # This import takes a third of a second, which a plan need not wait for.
        from scipy.stats import qmc

        cube = qmc.Sobol(len(self.mean), seed=seed).random(count)
        return self.mean + ndtri(cube.clip(1e-3, 1 - 1e-3)) @ self.root.T

    def log_density(self, worlds: Floats) -> Floats:
        standard = np.linalg.solve(self.root, (worlds - self.mean).T)
        return -(standard**2).sum(axis=0) / 2 - np.log(self.root.diagonal()).sum()

    def shifted(self, index: int, by: float) -> "Normal":
        return Normal(self.mean + by * (np.arange(len(self.mean)) == index), self.root)


def normalised(log_weights: Floats) -> Floats:
    weights = np.exp(log_weights - log_weights.max())
    return weights / weights.sum()


def effective(weights: Floats) -> float:
    """How many worlds of equal weight these are worth."""
    return float(1 / (weights @ weights))


def quantiles(values: Floats, weights: Floats, shares: tuple[float, ...]) -> Floats:
    """Along the last axis, with the shares first in the result."""
    order = np.argsort(values, axis=-1, kind="stable")
    passed, ranked = weights[order].cumsum(axis=-1), np.take_along_axis(values, order, -1)
    at = [
        (passed < share).sum(axis=-1, keepdims=True).clip(max=len(weights) - 1) for share in shares
    ]
    return np.array([np.take_along_axis(ranked, index, -1)[..., 0] for index in at])
