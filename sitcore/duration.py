"""How long releases must last: over Allee values and multiples, or for a plan of one's own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .dynamics.course import simulate
from .dynamics.equilibrium import treated_equilibrium, wild_equilibrium
from .dynamics.sweep import Sweep, sweep
from .errors import InputError
from .growth import growth_bound
from .model import Floats, Model
from .parameters import PARAMETERS, Parameter
from .phrases import listed, shown
from .plan import Status
from .planning import cheapest_plan
from .results import Progress, Result, no_progress
from .threads import one_blas_thread

MULTIPLE = Parameter(
    "multiple", "setting", "Multiple", "p", "", 2, 1e-6, 1e9, "How many times the plan is released."
)
PAPER_MULTIPLES = (2, 5, 10, 30)

_NOT_ELIMINATED = "These releases do not eliminate the population."
_COMES_BACK = (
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


@dataclass(frozen=True)
class DurationTable(Result):
    """Rows by Allee value and then by multiple of the daily rates in `base`."""

    status: Status
    base: dict[str, float]
    rows: list[DurationRow]
    keep_traps: bool
    notes: list[str] = field(default_factory=list)
    blocking: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Assessment(Result):
    """What given releases do. They can eliminate in simulation a little short of the guarantee."""

    daily_total: float
    cost: float
    growth_bound: float
    guaranteed: bool
    eliminates: bool
    duration: DurationRow
    untreated: dict[str, float]
    settles_at: dict[str, float]
    notes: list[str]


@dataclass(frozen=True)
class TimeCourse(Result):
    """Insects in each patch on each of `days`. Releases end on `stop_day`, if there is one."""

    days: Floats
    wild: dict[str, list[float]]
    sterile: dict[str, list[float]]
    stop_day: float | None
    below_one_day: float | None
    reason: str | None


@one_blas_thread()
def duration_table(
    model: Model,
    allee: Sequence[float] | None,
    multiples: Sequence[float],
    releases: Mapping[str, float] | None = None,
    keep_traps: bool = False,
    progress: Progress = no_progress,
) -> DurationTable:
    """Durations for multiples of `releases`, or else of the plan for Allee parameter 0."""
    multiples = MULTIPLE.check_all(multiples)
    if allee is None:
        settings, labels = model.allee[:, None], [_own_allee(model)]
    else:
        values = PARAMETERS["allee"].check_all(allee)
        settings, labels = np.tile(values, (model.size, 1)), list(values)

    status: Status = "optimal"
    if releases is None:
        plan = cheapest_plan(model.replace(allee=0))
        if plan.status == "infeasible":
            reason = "There is no plan for Allee parameter 0. " + " ".join(
                obstacle.message for obstacle in plan.obstacles
            )
            rows = [
                DurationRow(a, p, None, None, None, None, reason) for a in labels for p in multiples
            ]
            return DurationTable(
                plan.status, dict(plan.releases), rows, keep_traps, [], plan.blocking
            )
        status, releases = plan.status, plan.releases
        base = np.array(list(releases.values()), float)
    else:
        base = allowed_releases(model, releases)

    found = sweep(
        model, settings, np.outer(base, multiples), keep_traps=keep_traps, progress=progress
    )
    total = float(base.sum())
    rows = [
        duration_row(found, (i, j), label, multiple, multiple * total)
        for i, label in enumerate(labels)
        for j, multiple in enumerate(multiples)
    ]
    over = [p for p in sorted(multiples) if (p * base > model.cap).any()]
    notes = [f"At multiple {p:g}: {_over_cap(model, p * base)[0]}" for p in over[:1]]
    rates = {name: releases.get(name, 0) for name in model.ids}
    return DurationTable(status, rates, rows, keep_traps, notes)


def duration_row(
    found: Sweep, at: tuple[int, int], allee: float | None, multiple: float, daily: float
) -> DurationRow:
    """One entry of a sweep, whose releases came to `daily` insects a day."""
    days, bound, below_one = (
        float(values[at]) if math.isfinite(values[at]) else None
        for values in (found.exact, found.bound, found.below_one)
    )
    reason = None
    if not found.eliminates[at]:
        reason = _NOT_ELIMINATED
    elif days is None and not found.stable[at]:
        reason = _COMES_BACK
    elif days is None:
        reason = "The decline is too slow to follow to its end."
    total = None if days is None else days * daily
    return DurationRow(allee, multiple, days, bound, below_one, total, reason)


@one_blas_thread()
def assess(model: Model, releases: Mapping[str, float], keep_traps: bool = False) -> Assessment:
    """Whether these daily releases eliminate, and how soon or else how far they suppress."""
    rates = allowed_releases(model, releases)
    bound, total = growth_bound(model, rates), float(rates.sum())
    found = sweep(model, model.allee[:, None], rates[:, None], keep_traps=keep_traps)
    return Assessment(
        daily_total=total,
        cost=float(model.price @ rates),
        growth_bound=bound,
        guaranteed=bound < 0,
        eliminates=bool(found.eliminates[0, 0]),
        duration=duration_row(found, (0, 0), _own_allee(model), 1, total),
        untreated=model.by_id(wild_equilibrium(model)),
        settles_at=model.by_id(0 * rates if bound < 0 else treated_equilibrium(model, rates)),
        notes=_over_cap(model, rates),
    )


@one_blas_thread()
def time_course(
    model: Model,
    rates: Floats,
    *,
    keep_traps: bool = False,
    every: float | None = None,
    known: DurationRow | None = None,
) -> TimeCourse:
    """The populations until well after the releases stop. `known` saves finding the stop day."""
    if known is None:
        found = sweep(
            model,
            model.allee[:, None],
            rates[:, None],
            keep_traps=keep_traps,
            every=every,
            bounds=False,
        )
        known = duration_row(found, (0, 0), None, 1, 0)
    end = 1.25 * max(known.days or 0, known.days_below_one or 0) or 730
    stop = end if known.days is None else known.days
    days: Floats = np.linspace(0, stop, 240)
    if every and stop / every <= 400:
        # Just before and just after each release, so that the saw-teeth show.
        releases = np.arange(0, stop, every)
        days = np.concatenate([days, releases[1:] - 1e-6 * every, releases + 1e-6 * every])
    run = simulate(model, rates, wild_equilibrium(model), np.unique(days.clip(0, stop)), every)
    days, wild, sterile = run.days, run.wild, run.sterile
    if stop < end:
        after = model.replace(trapped=model.trapped & keep_traps)
        later = np.linspace(0, end - stop, 60)[1:]
        rest = simulate(after, 0 * rates, wild[:, -1], later, sterile=sterile[:, -1])
        days = np.concatenate([days, stop + later])
        wild, sterile = np.hstack([wild, rest.wild]), np.hstack([sterile, rest.sterile])
    return TimeCourse(
        days,
        model.by_id(wild),
        model.by_id(sterile),
        known.days,
        known.days_below_one,
        known.reason,
    )


def allowed_releases(model: Model, releases: Mapping[str, float]) -> Floats:
    """A user's releases as a vector, refused if any is in a forbidden patch."""
    rates = model.release_vector(releases)
    if barred := model.named((rates > 0) & model.forbidden):
        names = listed([shown(name) for name in barred])
        raise InputError(f"Releases are forbidden in {names}. Allow them there, or release 0.")
    return rates


def _over_cap(model: Model, rates: Floats) -> list[str]:
    over = model.named(rates > model.cap)
    return [f"The releases exceed the cap in {listed(over)}."] if over else []


def _own_allee(model: Model) -> float | None:
    return float(model.allee[0]) if (model.allee == model.allee[0]).all() else None
