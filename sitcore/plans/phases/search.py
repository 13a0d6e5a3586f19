"""The cheapest rates for each site and phase that meet a goal, within the caps and an output.

An augmented Lagrangian, minimised by L-BFGS-B over the square roots of the rates. Each of its
values is one run and that run's adjoint. The problem is not convex, so nothing is proved.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from ...dynamics.adjoint import Adjoint
from ...dynamics.clearing import Clearing
from ...dynamics.course import Path
from ...dynamics.suppression import ROUGH, Runs
from ...numerics.arrays import Floats
from ...numerics.progress import Progress, no_progress
from ...text import msg

Goal = Runs | Clearing

_MOST_ROUNDS, _RUNS_A_ROUND = 14, 25
# A round that misses by less, and saves less than this share of the cost, is the last.
_MET, _SETTLED = 0.01, 0.002
# The square roots start at this length, so that the first trial step, of length 1, is modest.
_LENGTH = 100
_FINENESS = 3
# The penalty's weight, for a goal that answers in proportion to the releases; and the least at
# which giving up on elimination costs more than it saves.
_STIFFNESS, _LEAST_WEIGHT = 10, 0.4


@dataclass(frozen=True)
class Tried:
    """Rates by phase and patch, and by how much they miss: as a logarithm, or as a share."""

    rates: Floats
    cost: float
    miss: float


def cheaper_in_phases(
    goal: Goal, start: Floats, output: float | None = None, progress: Progress = no_progress
) -> list[Floats]:
    """Rates that all but meet the goal, the most promising first.

    `start` meets it, whatever the `output`: the most that all sites together may get a day.
    """
    problem = _Problem(goal, start, output)
    roots, found = problem.roots(start), list[Tried]()
    problem.price_from(roots)
    for done in range(_MOST_ROUNDS * (2 if problem.is_short else 1)):
        progress(1 - 0.8**done, msg("Looking for cheaper releases"))
        roots = minimize(
            problem.value,
            roots,
            jac=True,
            method="L-BFGS-B",
            bounds=problem.bounds,
            options={"maxfun": _RUNS_A_ROUND, "maxcor": 30, "maxls": 20, "ftol": 1e-6, "gtol": 0},
        ).x
        found.append(now := problem.adopt())
        roots = problem.revived()
        if done and now.miss < _MET and abs(now.cost / found[-2].cost - 1) < _SETTLED:
            break
        if done > 3 and now.miss > max(3 * _MET, 0.8 * found[-4].miss):
            # The output is too small, or the search is stuck on a cliff.
            break
    found.sort(key=lambda one: one.cost + 2 * problem.price_of_a_miss * max(one.miss, 0))
    return [one.rates for one in found]


class _Problem:
    """The constraints are the goal's logarithms, and then each phase's share of the output."""

    def __init__(self, goal: Goal, start: Floats, output: float | None) -> None:
        model, stops = goal.model, goal.stops
        assert stops
        self._goal, self._output, self._shape = goal, output, start.shape
        self._adjoint, self._sites = Adjoint(model, _FINENESS), np.flatnonzero(model.cap > 0)
        self._price = stops.every * np.outer(stops.releases_by_phase, model.price[self._sites])
        self._cost = float((self._price * start[:, self._sites]).sum())
        self._unit = self._cost / _LENGTH**2 / self._price
        most = np.sqrt(model.cap[self._sites] / self._unit).ravel()
        self.bounds = np.column_stack([-most, most])
        self.is_short = output is not None and start.sum(axis=1).max() > output
        self._measure = _of_target(goal) if isinstance(goal, Runs) else _of_clearing(goal)
        self._weight = 40 / goal.watched.sum() if isinstance(goal, Runs) else 2.0
        self._prices: list[Floats | float] = [0.0, 0.0]
        self._best: tuple[float, Floats, list[Floats], Floats] | None = None
        self._last_unrest = np.inf

    def roots(self, rates: Floats) -> Floats:
        return np.sqrt(rates[:, self._sites] / self._unit).ravel()

    def _rates(self, roots: Floats) -> Floats:
        rates = np.zeros(self._shape)
        rates[:, self._sites] = self._unit * roots.reshape(self._unit.shape) ** 2
        return rates

    def value(self, roots: Floats) -> tuple[float, Floats]:
        goal, rates = self._goal, self._rates(roots)
        path, logs, seeded = self._measure(rates)
        excess = [logs, rates.sum(axis=1) / (self._output or np.inf) - 1]
        weights = self._weights
        pull = [
            np.maximum(price + weight * over, 0)
            for price, weight, over in zip(self._prices, weights, excess, strict=True)
        ]
        value = float(roots @ roots) / _LENGTH**2
        value += sum((one**2).sum() / (2 * w) for one, w in zip(pull, weights, strict=True))
        slope = np.zeros(self._shape) + pull[1][:, None] / (self._output or np.inf)
        if pull[0].any():
            found = self._adjoint.gradient(path, goal.stops, *seeded(pull[0]))[:, :, 0]
            slope += np.nan_to_num(found).clip(-1e100, 1e100)
        # What one more insect is worth, less its price, as a share of that price.
        gain = -slope[:, self._sites].ravel() * self._unit.ravel() * _LENGTH**2 - 1
        if not self._best or value < self._best[0]:
            self._best = value, roots.copy(), excess, gain
        return value, -2 * roots * gain / _LENGTH**2

    def price_from(self, roots: Floats) -> None:
        """First prices, at which neither more nor less of these releases would pay."""
        path, logs, seeded = self._measure(rates := self._rates(roots))
        pull = 1.0 * (logs >= logs.max() - 0.02)
        slope = self._adjoint.gradient(path, self._goal.stops, *seeded(pull))[:, :, 0]
        elasticity = max(-float((slope * rates).sum()), 0.5)
        self._prices[0] = pull / elasticity
        if isinstance(self._goal, Clearing):
            self._weight = max(_STIFFNESS / elasticity**2, _LEAST_WEIGHT)

    @property
    def price_of_a_miss(self) -> float:
        return self._cost * max(sum(float(np.sum(price)) for price in self._prices), 1)

    @property
    def _weights(self) -> list[float]:
        return [self._weight, max(20 * self._weight, 40) / self._shape[0]]

    def adopt(self) -> Tried:
        """The round's best point, whose misses set the prices of the next round."""
        assert self._best
        _, roots, excess, _ = self._best
        # How far the goal is missed, or passed where it still has a price.
        unrest = max(
            float(np.abs(np.maximum(over, -price / weight)).max())
            for price, weight, over in zip(self._prices, self._weights, excess, strict=True)
        )
        self._prices = [
            np.maximum(price + weight * over, 0)
            for price, weight, over in zip(self._prices, self._weights, excess, strict=True)
        ]
        miss = float(max(over.max() for over in excess))
        if unrest > max(_MET, 0.5 * self._last_unrest):
            self._weight *= 2
        self._last_unrest = unrest
        return Tried(self._rates(roots), self._cost * float(roots @ roots) / _LENGTH**2, miss)

    def revived(self) -> Floats:
        """That point to go on from. A root of 0 has no slope, however much its site is worth."""
        assert self._best
        (_, roots, _, gain), self._best = self._best, None
        by_phase = np.abs(roots).reshape(self._unit.shape)
        least = np.broadcast_to(0.03 * by_phase.max(axis=1, keepdims=True), by_phase.shape).ravel()
        return np.minimum(np.maximum(np.abs(roots), least * (gain > 0.05)), self.bounds[:, 1])


# From rates: their run, the logarithms that must not pass 0, and the adjoint's seeds for a sum.
_Measure = Callable[[Floats], tuple[Path, Floats, Callable[[Floats], tuple[Floats, Floats]]]]


def _of_target(runs: Runs) -> _Measure:
    def measure(rates: Floats) -> tuple[Path, Floats, Callable[[Floats], tuple[Floats, Floats]]]:
        path, left = runs.path(rates, ROUGH)
        left = left[runs.watched] + 1e-6 * runs.allowed

        def seeded(pull: Floats) -> tuple[Floats, Floats]:
            days = np.flatnonzero(pull.any(axis=0))
            weights = np.zeros((len(days), runs.model.size, 1))
            weights[:, runs.watched, 0] = (pull / left).T[days]
            return runs.days[days], runs.seeds(days, weights)

        return path, np.log(left / runs.allowed), seeded

    return measure


def _of_clearing(clearing: Clearing) -> _Measure:
    """The logarithm of N falls by ten or so in all, and is scaled to match a target's."""

    def measure(rates: Floats) -> tuple[Path, Floats, Callable[[Floats], tuple[Floats, Floats]]]:
        path, total = clearing.path(rates, ROUGH)
        total = total + 1e-3 * clearing.allowed

        def seeded(pull: Floats) -> tuple[Floats, Floats]:
            return clearing.days, (pull / total / 5 * clearing.model.life.counts)[None, :, None]

        return path, np.log(total / clearing.allowed) / 5, seeded

    return measure
