"""The public functions. They check their arguments and hand a Model to the numerical modules."""

import datetime
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, get_args

from pydantic import ValidationError

from .errors import InputError
from .formats.files import load as load
from .formats.files import save as save
from .model import Model
from .numerics.progress import Progress, no_progress, stage, steady
from .plans.cheapest import plan_or_rest
from .plans.results import Plan
from .plans.results import SitePlan as SitePlan
from .plans.sites.answers import SITES, TIME_LIMIT, best_sites
from .programmes.durations import PAPER_MULTIPLES, DurationTable, allowed_releases, duration_table
from .programmes.planner import Analysis, Planner
from .programmes.results import Programme
from .scenario import Scenario
from .scenario.programme import SETTINGS, ProgrammeSettings
from .scenario.record import explain
from .text import msg, shown
from .tracking.dates import one_date, span
from .tracking.indicators import Span
from .tracking.results import Tracking
from .tracking.tracker import Tracker


def solve(
    scenario: Scenario,
    *,
    sites: int | None = None,
    trap_rest: bool = False,
    time_limit: float | None = None,
    progress: Progress = no_progress,
) -> Plan:
    """The cheapest daily releases that guarantee elimination, or that meet the scenario's target.

    With `sites`, releases go to at most that many patches, and the result is a SitePlan. With
    `trap_rest` as well, every other allowed patch is trapped. The search stops after `time_limit`
    seconds (120 by default) with the best set so far.

    Raises InputError for a bad argument, and SolverError if no answer passed its check.
    """
    seconds, progress = search_seconds(time_limit), steady(progress)
    if sites is None:
        if trap_rest:
            raise InputError(msg("Trapping the other patches needs a number of sites to choose."))
        return plan_or_rest(Model.of(scenario), progress)
    return best_sites(Model.of(scenario), int(SITES.check(sites)), trap_rest, seconds, progress)


def durations(
    scenario: Scenario,
    *,
    allee: Iterable[float] | None = None,
    multiples: Iterable[float] = PAPER_MULTIPLES,
    releases: Mapping[str, float] | None = None,
    keep_traps: bool = False,
    confidence: float | None = None,
    progress: Progress = no_progress,
) -> DurationTable:
    """How long each multiple of the daily releases must last, for each Allee parameter.

    The releases are the plan for Allee parameter 0, unless `releases` gives others. Every patch
    takes each `allee` value in turn, or keeps its own if there are none. Traps are lifted when the
    releases stop, unless `keep_traps`. `confidence` is the scenario's by default, or else 0.95.
    With a target, the releases are its plan, and the days are those until it is met.
    """
    sure = (scenario.programme or ProgrammeSettings()).sureness
    if confidence is not None:
        sure = SETTINGS["confidence"].check(confidence, "confidence")
    values = None if allee is None else list(allee)
    return duration_table(
        Model.of(scenario), values, list(multiples), releases, keep_traps, steady(progress), sure
    )


def programme(
    scenario: Scenario,
    *,
    every: float | None = None,
    weekdays: Sequence[str] | None = None,
    round_batches: bool | None = None,
    multiple: float | None = None,
    capacity: float | None = None,
    deadline: float | None = None,
    phase_days: float | None = None,
    price_per_million: float | None = None,
    cost_per_visit: float | None = None,
    sites: int | None = None,
    only: Sequence[str] | None = None,
    confidence: float | None = None,
    analyses: Iterable[Analysis] = (),
    time_limit: float | None = None,
    progress: Progress = no_progress,
) -> Programme:
    """Releases in batches, `every` so many days or on `weekdays` such as ["mon", "thu"].

    Settings left out are the scenario's own. `round_batches` gives each site a round number.
    `sites` uses the best so many patches, and `only` the patches with these ids. With a
    `confidence`, it runs until it is that sure that no wild insect is left. `analyses` adds any of
    "simulation", "trade_off", "sensitivity", "site_bills", "factory" and "starts" to the result.
    It follows the scenario's season. With `phase_days`, the batch may change every so many days.
    """
    given = {
        "every": every,
        "weekdays": weekdays,
        "round_batches": round_batches,
        "multiple": multiple,
        "capacity": capacity,
        "deadline": deadline,
        "phase_days": phase_days,
        "price_per_million": price_per_million,
        "cost_per_visit": cost_per_visit,
        "sites": sites,
        "confidence": confidence,
    }
    wanted = set(analyses)
    if unknown := wanted - set(get_args(Analysis)):
        about = {"name": shown(min(unknown)), "known": ", ".join(get_args(Analysis))}
        raise InputError(msg("Unknown analysis {name}: choose from {known}.", **about))
    return planner(scenario, given, only, time_limit, steady(progress)).with_analyses(wanted)


def track(
    scenario: Scenario,
    catches: str | os.PathLike[str] | None = None,
    *,
    releases: str | os.PathLike[str] | None = None,
    on: datetime.date | str | None = None,
    before: Span | tuple[str, str] | str | None = None,
    during: Span | tuple[str, str] | str | None = None,
    replan: bool = False,
    progress: Progress = no_progress,
) -> Tracking:
    """What the catches show, whether the programme is on track, and the forecast.

    The tables at the paths `catches` and `releases` take the place of the scenario's own. Rows
    after the date `on` are ignored. `before` is the baseline and `during` the days that are pooled,
    each as two dates or as "2030-03-01/2030-03-28".
    """
    # Imported here, since no other function needs the readers.
    from .importing.catches.records import with_tables

    on, before, during = one_date(on, "on"), span(before, "before"), span(during, "during")
    scenario = with_tables(scenario, catches, releases)
    progress = steady(progress)
    plans = planner(scenario, {}, progress=stage(progress, 0, 0.2))
    tracker = Tracker(plans.model, plans.settings, plans.programme, scenario.records, on, before)
    return tracker.tracking(during, stage(progress, 0.2, 1), replan=replan)


def planner(
    scenario: Scenario,
    given: Mapping[str, Any],
    only: Sequence[str] | None = None,
    time_limit: float | None = None,
    progress: Progress = no_progress,
) -> Planner:
    """For the scenario's own settings, with those in `given` that are not None laid over them."""
    given = {key: value for key, value in given.items() if value is not None}
    if only is not None or given.keys() & {"multiple", "sites"}:
        given["use_own_rates"] = False
    data = vars(scenario.programme or ProgrammeSettings())
    if given.keys() & {"every", "weekdays"}:
        data = data | {"every": None, "weekdays": None}
    data = data | given
    try:
        settings = ProgrammeSettings.model_validate(data)
    except ValidationError as error:
        raise explain(error, data, msg("Programme")) from None
    model = Model.of(scenario)
    if only is not None:
        allowed_releases(model, dict.fromkeys(only, 1))
        model = model.releasing_only_in(only)
    return Planner(model, settings, search_seconds(time_limit), progress, owners=scenario.owners)


def search_seconds(time_limit: float | None) -> float:
    """A checked time limit, or the default one."""
    if time_limit == math.inf:
        return TIME_LIMIT.high
    return TIME_LIMIT.check(TIME_LIMIT.default if time_limit is None else time_limit)
