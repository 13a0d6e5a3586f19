"""Puts a programme together with the analyses around it."""

import time
from collections.abc import Collection
from dataclasses import replace
from typing import Literal

import numpy as np

from ..errors import InputError
from ..model import Model
from ..phrases import counted
from ..results import Progress, no_progress, stage
from ..sites.answers import Finder
from ..threads import one_blas_thread
from .batches import smallest_batches
from .ranges import sensitivity
from .results import Programme, SiteBill, SiteBills
from .schedule import goal_days, schedule
from .settings import ProgrammeSettings
from .settling import simulated_least_scale
from .trade_off import trade_off

Analysis = Literal["simulation", "trade_off", "sensitivity", "site_bills"]


@one_blas_thread()
def plan_programme(
    model: Model,
    settings: ProgrammeSettings,
    analyses: Collection[Analysis],
    seconds: float,
    progress: Progress = no_progress,
) -> Programme:
    """The programme for these settings. `seconds` limits each search for sites."""
    every, notes, everywhere = settings.interval, [], model
    if settings.sites:
        plan = Finder(model, False).best(settings.sites, seconds, stage(progress, 0, 0.1, "Sites"))
        if plan.status == "infeasible":
            reason = " ".join(obstacle.message for obstacle in plan.obstacles)
            blocked = Programme("infeasible", every, plan.releases, reason=reason)
            return replace(blocked, blocking=plan.blocking, obstacles=plan.obstacles)
        model = model.releasing_only_in(plan.sites)
        if not plan.proven:
            notes.append("The search for sites ran out of time, so better ones may exist.")

    batches = smallest_batches(model, every, stage(progress, 0.1, 0.25))
    progress(0.25, "Simulating the releases")
    found, batches = schedule(batches, settings)
    found = replace(found, notes=notes + found.notes)
    if batches.least is not None and batches.exact is not None and found.factor_over_daily:
        if "simulation" in analyses:
            progress(0.35, "Simulating smaller batches")
            factor = found.factor_over_daily
            scale = simulated_least_scale(batches.cycle, batches.exact, 0.2 / factor)
            found = replace(found, simulated_factor=scale * factor)
        if "trade_off" in analyses or settings.deadline:
            curve = trade_off(batches, settings.deadline, stage(progress, 0.45, 0.65))
            found = replace(found, trade_off=curve)
    if "sensitivity" in analyses:
        swings = sensitivity(model, settings.all_ranges(), every, stage(progress, 0.65, 1))
        found = replace(found, sensitivity=swings)
    if "site_bills" in analyses:
        found = replace(found, site_bills=site_bills(everywhere, settings, seconds, progress))
    return found


@one_blas_thread()
def site_bills(
    model: Model, settings: ProgrammeSettings, seconds: float, progress: Progress = no_progress
) -> SiteBills:
    """The cost in money on the best 1, 2, … sites, and on all that the unlimited plan uses.

    The list stops early once visits alone, over the shortest programme that any releases allow,
    would cost more than the cheapest so far.
    """
    if settings.price_per_million is None or settings.cost_per_visit is None:
        raise InputError(
            "To compare numbers of sites, give both the price and the cost of a visit."
        )
    deadline, finder = time.monotonic() + seconds, Finder(model, False)

    def option(count: int, variant: Model, proven: bool) -> SiteBill:
        found, _ = schedule(smallest_batches(variant, settings.interval), settings)
        sites = [name for name, insects in found.batch.items() if insects]
        return SiteBill(count, sites, found.batch_total, goal_days(found), found.bill, proven)

    unlimited = option(0, model, True)
    most, options = len(unlimited.sites), list[SiteBill]()
    if not most:
        return SiteBills([], None)
    unlimited = replace(unlimited, count=most)
    flood = smallest_batches(model.replace(max_release=np.inf, forbidden=False), settings.interval)
    shortest, _ = schedule(flood, ProgrammeSettings(every=settings.every, multiple=1e6))
    least_per_site = (shortest.release_count or 0) * settings.cost_per_visit

    def price(choice: SiteBill) -> float:
        return choice.bill.total if choice.bill else np.inf

    for count in range(1, most):
        if count * least_per_site > min(map(price, [unlimited, *options])):
            break
        left = deadline - time.monotonic()
        if left < -seconds:
            unlimited = replace(unlimited, proven=False)
            break
        report = stage(progress, (count - 1) / most, count / most, counted(count, "site"))
        report(0, "starting")
        plan = finder.best(count, left / min(most - count, 4), report)
        if plan.status == "infeasible":
            options.append(SiteBill(count, [], None, None, None, plan.proven))
        else:
            options.append(option(count, model.releasing_only_in(plan.sites), plan.proven))
    best = min([*options, unlimited], key=price)
    return SiteBills([*options, unlimited], best.count if best.bill else None)
