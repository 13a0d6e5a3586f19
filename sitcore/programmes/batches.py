"""The smallest batches that meet the goal when released every few days."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from ..dynamics.clearing import Clearing
from ..dynamics.suppression import Runs
from ..errors import SolverError
from ..model import Model
from ..model.growth import peak_growth
from ..numerics.arrays import Floats, Indices
from ..numerics.progress import Progress, no_progress, stage
from ..plans.cheapest import cheapest_plan
from ..plans.results import Obstacle, Plan
from ..plans.sizing import with_helpers
from ..plans.target.solve import scaled_to_target
from ..scenario.programme import SETTINGS
from ..text import msg, quantities, the_patches
from .floquet import Cycle
from .results import Programme
from .simulated_batches import batch_for_target, simulated_batch, simulated_scale

MOST_MULTIPLE = SETTINGS["multiple"].high

_MOST_SCALE = 1e12
_MOST_RESHAPES = 4
_AROUND_ONE = np.geomspace(0.5, 16, 11)
# A new split of the batch is taken only if it saves this share of the cost.
_WORTHWHILE = 1e-3


@dataclass(frozen=True)
class Batches:
    """`least` is the smallest whole batch, or None with the `obstacles` that prevent one."""

    cycle: Cycle
    daily: Plan
    least: Floats | None
    exact: Floats | None
    obstacles: list[Obstacle]

    @property
    def cap(self) -> Floats:
        return self.cycle.cap

    def times(self, multiple: float) -> Floats:
        """A multiple of the smallest batch in whole insects: never less, so never unsafe."""
        return np.minimum(np.ceil(self.spread(multiple) * (1 - 1e-14)), self.cap)

    def spread(self, multiple: float) -> Floats:
        """That multiple, unrounded. What a cap turns away goes to the sites that best stand in."""
        assert self.least is not None
        wanted, cap = multiple * self.least, self.cap
        batch = np.minimum(wanted, cap)
        for site in np.flatnonzero(wanted > cap).tolist():
            others = self._stand_ins[site]
            room = cap[others] - batch[others]
            filled = np.minimum(room.cumsum(), wanted[site] - cap[site])
            batch[others] += np.diff(filled, prepend=0)
        return batch

    @cached_property
    def _stand_ins(self) -> dict[int, Indices]:
        """For each capped site, the sites whose insects go where its own do, best value first."""
        assert self.least is not None
        model, found = self.cycle.model, dict[int, Indices]()
        for site in np.flatnonzero((self.least > 0) & np.isfinite(self.cap)).tolist():
            covered = model.settle(1.0 * (np.arange(model.size) == site))
            value = model.settle(covered, transpose=True) / model.price
            found[site] = np.argsort(-value, kind="stable")[: np.count_nonzero(value)]
        return found

    def multiple_within(self, total: float) -> float:
        """The multiple that uses `total` insects, or else as many as the caps allow."""
        assert self.least is not None
        if total < self.least.sum():
            return float(total / self.least.sum())
        total = min(total, self.spread(MOST_MULTIPLE).sum())
        low, high = 1.0, MOST_MULTIPLE
        for _ in range(56):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.spread(middle).sum() < total else (low, middle)
        return high


def smallest_batches(
    cycle: Cycle, progress: Progress = no_progress, daily: Plan | None = None
) -> Batches:
    """The daily plan scaled up to the Floquet bound, or a cheaper split where one is found.

    Between releases the sterile insects ebb, most of all where they are released. The daily solver
    allows for that once the pressure on each patch is cut by the share of the effect that is lost.
    `daily` is the model's cheapest plan, if that is known.
    """
    model, every = cycle.model, cycle.every
    daily = daily or cheapest_plan(model, stage(progress, 0, 0.1))
    if daily.status == "infeasible":
        return Batches(cycle, daily, None, None, daily.obstacles)
    if daily.status == "no_release_needed":
        return Batches(cycle, daily, np.zeros(model.size), np.zeros(model.size), [])
    assert daily.exact_cost is not None

    if model.target and model.timetable:
        # That plan was made and checked in these very batches.
        exact = every * np.array(list(daily.exact_releases.values()))
        if (exact <= cycle.cap).all():
            return Batches(cycle, daily, np.minimum(np.ceil(exact), cycle.cap), exact, [])

    progress(0.1, msg("Sizing the batches"))
    shape = every * np.array(list(daily.exact_releases.values()))
    if not model.is_provable:
        exact = (batch_for_target if model.target else simulated_batch)(cycle, shape, progress)
        if exact is None:
            names = model.named(model.protected if model.target else ~model.left_out)
            return Batches(cycle, daily, None, None, [_too_rare(cycle, names)])
        return Batches(cycle, daily, np.minimum(np.ceil(exact), cycle.cap), exact, [])
    best = _scaled(cycle, shape)
    if best is None:
        shape = with_helpers(model, shape)
        best = _scaled(cycle, shape)
    if best is None:
        return Batches(cycle, daily, None, None, [_too_rare(cycle, _unbounded(cycle, shape))])

    latest: Floats | None = best
    for done in range(_MOST_RESHAPES):
        # Averaging over a period can only lower the bound, so no batch beats the daily cost.
        near_least = model.price @ best < (1 + _WORTHWHILE) * every * daily.exact_cost
        if latest is None or near_least or np.count_nonzero(model.cap) == 1:
            break
        progress(0.3 + 0.7 * done / _MOST_RESHAPES, msg("Looking for a cheaper split"))
        previous, latest = latest, _reshaped(cycle, latest)
        if latest is not None:
            if model.price @ latest < (1 - _WORTHWHILE) * (model.price @ best):
                best = latest
            if abs(model.price @ (latest - previous)) < _WORTHWHILE * (model.price @ best):
                break
    return Batches(cycle, daily, _rounded(cycle, best), best, [])


def least_in_split(model: Model, found: Programme, batch: Floats) -> float | None:
    """How many times this batch just meets the programme's goal, whatever the caps, if any does."""
    if not batch.any() or (model.arrivals.any() and not model.target):
        return None
    cycle = Cycle(model.replace(max_release=np.inf, chosen=True), found.rhythm)
    if (goal := Runs(model, found.rhythm) if model.target else None) or model.timetable:
        rates, runs = batch / found.every, goal or Clearing(model, found.confidence)
        least = scaled_to_target(runs, rates, cycle.cap, _AROUND_ONE, 2e-3 if goal else 0.02)
        return None if least is None else float(least.sum() / rates.sum())
    least = (_scaled if model.is_provable else simulated_scale)(cycle, batch)
    return None if least is None else float(least.sum() / batch.sum())


def _scaled(cycle: Cycle, shape: Floats) -> Floats | None:
    """The least multiple of `shape`, cut off at the caps, that meets the margin."""
    cap, target = cycle.cap, -cycle.model.margin
    known: dict[float, float] = {}

    def excess(log_scale: float) -> float:
        if log_scale not in known:
            batch = np.minimum(np.exp(log_scale) * shape, cap)
            known[log_scale] = cycle.bound(batch, against=target) - target
        return known[log_scale]

    low, high, stride = 0.0, 0.0, 0.05
    while excess(high) > 0:
        if high > np.log(_MOST_SCALE) or (np.exp(high) * shape >= cap)[shape > 0].all():
            return None
        low, high, stride = high, high + stride, 3 * stride
    while excess(low) <= 0 and stride < 10:
        low, high, stride = low - stride, low, 3 * stride
    if excess(low) > 0:
        brentq(excess, low, high, xtol=1e-7)
    least = min(log_scale for log_scale, value in known.items() if value <= 0)
    return np.minimum(np.exp(least) * shape, cap)


def _reshaped(cycle: Cycle, batch: Floats) -> Floats | None:
    model, z = cycle.model, cycle.mates(batch, 256)
    growth, mean = (cycle.over_period(v.mean(axis=1)) for v in (peak_growth(model, z), z))
    # The share of the mean z that, held steady, would give the mean growth.
    peak = model.life.peak
    potency = peak.sigma_for(growth) ** 2 / np.maximum(peak.kappa * mean, 1e-300)
    potency = np.where((growth > peak.at(peak.flat)) & (mean > 0), potency, 1)
    try:
        plan = cheapest_plan(model.replace(potency=potency.clip(1e-9, 1)))
    except SolverError:
        return None
    if plan.status != "optimal":
        return None
    return _scaled(cycle, cycle.every * np.array(list(plan.exact_releases.values())))


def _rounded(cycle: Cycle, exact: Floats) -> Floats:
    for slack in (0, 1e-6, 1e-4, 1e-2):
        batch = np.minimum(np.ceil(exact * (1 + slack)), cycle.cap)
        if cycle.bound(batch, against=-cycle.model.margin) <= -cycle.model.margin:
            return batch
    raise SolverError(msg("The batches failed their check against the periodic growth bound."))


def _unbounded(cycle: Cycle, shape: Floats) -> list[str]:
    model = cycle.model
    bounds = cycle.part_bounds(np.minimum(_MOST_SCALE * shape, cycle.cap))
    failing = np.flatnonzero(bounds >= min(-model.margin, bounds.max()))
    return model.named(np.sort(np.concatenate([model.parts[i] for i in failing])))


def _too_rare(cycle: Cycle, names: list[str]) -> Obstacle:
    model = cycle.model
    about = {"every": quantities.every(max(cycle.rhythm.gaps)), "names": the_patches(names)}
    if model.target:
        message = msg(
            "With a release {every}, no batch that the caps allow meets the target in "
            "{names}. Release more often, or lower the target.",
            **about,
        )
    elif np.isfinite(model.cap[model.cap > 0]).any():
        message = msg(
            "With a release {every}, no batch within the caps guarantees elimination "
            "in {names}. Release more often, or raise a cap.",
            **about,
        )
    else:
        message = msg(
            "With a release {every}, no batch guarantees elimination in {names}. "
            "Release more often.",
            **about,
        )
    return Obstacle(names, "interval", message)
