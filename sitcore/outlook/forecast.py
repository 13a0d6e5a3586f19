"""From weighted worlds to a chance, a range and a band."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ..numerics.arrays import Floats
from ..result import Result
from .runs import Outcomes, WorldRuns
from .worlds import quantiles

LIKELY, UNLIKELY = 0.8, 0.2
# Under this chance, a yes is shown as one on paper only. The least that works has about a half.
POOR = 0.4
_SHARES = (0.1, 0.5, 0.9)
# What no world holds, such as weather and uneven land, spreads the share left by this logarithm.
# It builds up over the first days.
NOISE, _NOISE_DAYS = 0.2, 90
_POINTS = ndtri((np.arange(7) + 0.5) / 7)
# Constant values may stop holding, as they did in the one real programme that we could test. The
# chance of that grows with the square of the years ahead, up to a limit. Both are assumed. Any
# share of the fall may then be lost.
_DRIFT_IN_A_YEAR, _MOST_DRIFT = 0.4, 0.35
_LOST = (np.arange(8) + 0.5) / 8


@dataclass(frozen=True)
class Range(Result):
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Band(Result):
    """The 80% range and the median on each of the `days`.

    They are shares left of the protected land's pests or, on the way to elimination, insects.
    """

    days: list[float]
    low: list[float]
    median: list[float]
    high: list[float]


@dataclass(frozen=True)
class Forecast:
    """Weighted worlds. With a day `since`, the further ahead of it, the less they are trusted."""

    runs: WorldRuns
    outcomes: Outcomes
    weights: Floats
    since: float | None = None
    noise: float = NOISE

    def drift(self, day: float) -> float:
        ahead = 0 if self.since is None else max(day - self.since, 0) / 365
        return min(_DRIFT_IN_A_YEAR * ahead**2, _MOST_DRIFT)

    def _spread(self, values: Floats, day: float, full: float = 1) -> tuple[Floats, Floats]:
        """Each world's value as several, with their weights."""
        drift, noise = self.drift(day), self.noise * min(day / _NOISE_DAYS, 1)
        lost = values + np.maximum(full - values, 0) * _LOST[:, None]
        shares = np.repeat(
            [(1 - drift) / len(_POINTS), drift / len(_LOST)], [len(_POINTS), len(_LOST)]
        )
        return np.vstack([values * np.exp(noise * _POINTS)[:, None], lost]).ravel(), np.outer(
            shares, self.weights
        ).ravel()

    @property
    def chance(self) -> float:
        """That every protected patch meets the target, or that no wild insect is left."""
        last, target = self.runs.window[-1], self.runs.target
        if not target:
            return (1 - self.drift(last)) * float(self.weights @ np.exp(-self.outcomes.insects[-1]))
        left, weights = self._spread(self.outcomes.worst_patch, last)
        return min(float(weights @ (left <= 1 - target.suppress)), 1.0)

    @property
    def likely_target(self) -> float | None:
        """The deepest target that is likely, in steps of 5%. None under 10%, or with no target."""
        spread = self._spread(self.outcomes.worst_patch, self.runs.window[-1])
        share = math.floor(20 * (1 - float(quantiles(*spread, (LIKELY,))[0]))) / 20
        return share if self.runs.target and share >= 0.1 else None

    def removed(self, least_left: float = 0) -> Range:
        """Of the protected land as a whole, on the goal's worst day."""
        spread = self._spread(self.outcomes.left_at_worst, self.runs.window[-1])
        high, value, low = (1 - quantiles(*spread, _SHARES).clip(least_left, 1)).tolist()
        return Range(value, low, high)

    def band(self) -> Band:
        days, counted = self.runs.chart.tolist(), not self.runs.target
        values = self.outcomes.insects[:-1] if counted else self.outcomes.left
        full = float(self.weights @ values[0]) if counted else 1
        found = np.array(
            [
                quantiles(*self._spread(row, day, full), _SHARES)
                for row, day in zip(values, days, strict=True)
            ]
        )
        return Band(days, *(found if counted else found.clip(max=1)).T.tolist())
