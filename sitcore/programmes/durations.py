"""How long releases must last, over Allee values and multiples."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from ..declarations.parameter import Parameter
from ..dynamics.smooth_sweep import smooth_sweep
from ..dynamics.suppression import Runs
from ..dynamics.sweep import Sweep, sweep
from ..errors import InputError
from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..numerics.threads import one_blas_thread
from ..plans.cheapest import cheapest_plan
from ..plans.results import Status
from ..result import Result
from ..scenario.parameters import PARAMETERS
from ..text import at, joined, listed, msg, shown, the_patches

MULTIPLE = Parameter(
    "multiple",
    msg("Multiple"),
    msg("How many times the plan is released."),
    symbol="p",
    default=2,
    low=1e-6,
    high=1e9,
)
PAPER_MULTIPLES = (2, 5, 10, 30)

TOO_SLOW = msg("The decline is too slow to follow to its end.")
_NOT_ELIMINATED = msg("These releases do not eliminate the population.")
_COMES_BACK = msg(
    "Releases can never stop: without an Allee effect to hold them back, even a few insects "
    "would breed back. Set an Allee parameter above 0 to get a stop day."
)


@dataclass(frozen=True)
class DurationRow(Result):
    """None stands for never, with a `reason`. `allee` is None where the patches' values differ."""

    allee: float | None
    multiple: float
    days: float | None
    days_bound: float | None
    days_below_one: float | None
    total_released: float | None
    reason: str | None
    days_confident: float | None = None


@dataclass(frozen=True)
class DurationTable(Result):
    """Rows by Allee value and then by multiple of the daily rates in `base`."""

    status: Status
    base: dict[str, float]
    rows: list[DurationRow]
    keep_traps: bool
    notes: list[str] = field(default_factory=list)
    blocking: list[str] = field(default_factory=list)
    confidence: float = 0.95
    # False where the paper's bound does not hold, and `days_bound` is None.
    has_bound: bool = True
    # With a target, a row's `days` are those until every protected patch has lost its share.
    target: dict[str, float] | None = None


@one_blas_thread()
def duration_table(
    model: Model,
    allee: Sequence[float] | None,
    multiples: Sequence[float],
    releases: Mapping[str, float] | None = None,
    keep_traps: bool = False,
    progress: Progress = no_progress,
    confidence: float = 0.95,
) -> DurationTable:
    """Durations for multiples of `releases`, or else of the plan: to eliminate, for Allee 0."""
    multiples = MULTIPLE.check_all(multiples)
    if allee is None:
        settings, labels = model.allee[:, None], [_own_allee(model)]
    else:
        values = PARAMETERS["allee"].check_all(allee)
        settings, labels = np.tile(values, (model.size, 1)), list(values)

    status: Status = "optimal"
    target = model.target.to_json() if model.target else None
    if releases is None:
        plan = cheapest_plan(model if model.target else model.replace(allee=0), progress)
        if plan.status == "infeasible":
            anyway = model.target or model.arrivals.any()
            none = "" if anyway else msg("There is no plan for Allee parameter 0.")
            reason = joined([none, *(o.message for o in plan.obstacles)])
            rows = [
                DurationRow(a, p, None, None, None, None, reason) for a in labels for p in multiples
            ]
            return DurationTable(
                plan.status,
                dict(plan.releases),
                rows,
                keep_traps,
                [],
                plan.blocking,
                confidence,
                target=target,
            )
        status, releases = plan.status, plan.releases
        base = np.array(list(releases.values()), float)
    else:
        base = allowed_releases(model, releases)

    tried, total = np.outer(base, multiples), float(base.sum())
    if model.target:
        rows = [
            _target_row(label, multiple, days, multiple * total)
            for label, setting in zip(labels, settings.T, strict=True)
            for multiple, days in zip(
                multiples, Runs(model.replace(allee=setting)).days_to_target(tried), strict=True
            )
        ]
    else:
        exact = partial(sweep, model, rates=tried, keep_traps=keep_traps, confidence=confidence)
        if allee is None:
            found = exact(settings, progress=progress)
        else:
            found = smooth_sweep(
                lambda some, report: exact(np.tile(some, (model.size, 1)), progress=report),
                settings[0],
                progress,
            )
        rows = [
            duration_row(found, (i, j), label, multiple, multiple * total)
            for i, label in enumerate(labels)
            for j, multiple in enumerate(multiples)
        ]
    over = [p for p in sorted(multiples) if (p * base > model.max_release).any()]
    notes = [at(msg("At {p:g} times the plan", p=p), *_over_cap(model, p * base)) for p in over[:1]]
    rates = {name: releases.get(name, 0) for name in model.ids}
    if not (model.life.bounded or target):
        notes.append(
            msg("The upper bound on the days has no meaning in this life cycle, and is left out.")
        )
    has_bound = model.life.bounded and not target
    return DurationTable(status, rates, rows, keep_traps, notes, [], confidence, has_bound, target)


def _target_row(allee: float | None, multiple: float, days: float, daily: float) -> DurationRow:
    if not math.isfinite(days):
        reason = msg("These releases never meet the target.")
        return DurationRow(allee, multiple, None, None, None, None, reason)
    return DurationRow(allee, multiple, float(days), None, None, float(days * daily), None)


def duration_row(
    found: Sweep, entry: tuple[int, int], allee: float | None, multiple: float, daily: float
) -> DurationRow:
    """One entry of a sweep, whose releases came to `daily` insects a day."""
    days, bound, below_one, confident = (
        day if (day := values.item(entry)) < math.inf else None
        for values in (found.exact, found.bound, found.below_one, found.confident)
    )
    reason = None
    if not found.eliminates[entry]:
        reason = _NOT_ELIMINATED
    elif days is None and not found.stable[entry]:
        reason = _COMES_BACK
    elif days is None:
        reason = TOO_SLOW
    total = None if days is None else days * daily
    return DurationRow(allee, multiple, days, bound, below_one, total, reason, confident)


def allowed_releases(model: Model, releases: Mapping[str, float]) -> Floats:
    """A user's releases as a vector, refused if any is in a forbidden patch."""
    rates = model.release_vector(releases)
    if barred := model.named((rates > 0) & model.forbidden):
        names = listed([shown(name) for name in barred])
        raise InputError(
            msg("Releases are forbidden in {names}. Allow them there, or release 0.", names=names)
        )
    return rates


def _over_cap(model: Model, rates: Floats) -> list[str]:
    over = model.named(rates > model.max_release)
    return [msg("The releases exceed the cap in {names}.", names=the_patches(over))] if over else []


def _own_allee(model: Model) -> float | None:
    return float(model.allee[0]) if (model.allee == model.allee[0]).all() else None
