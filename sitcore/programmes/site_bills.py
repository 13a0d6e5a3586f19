"""What a programme costs in money, for each number of release sites."""

import time
from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..model import Model
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.threads import one_blas_thread
from ..plans.sites.answers import finder_for
from ..scenario.programme import ProgrammeSettings
from ..text import msg, quantities
from .chosen_batch import batches_for
from .dating import days_of_releases
from .results import SiteBill, SiteBills
from .schedule import schedule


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
            msg("To compare numbers of sites, give both the price and the cost of a visit.")
        )
    settings = settings.changed(use_own_rates=False)
    deadline, finder = time.monotonic() + seconds, finder_for(model, False)

    def option(count: int, variant: Model, proven: bool) -> SiteBill:
        found = schedule(batches_for(variant, settings), settings).programme
        bill = None if found.status == "infeasible" else found.bill
        return SiteBill(count, found.sites, found.batch_total, found.goal_days, bill, proven)

    unlimited = option(0, model, True)
    most, options = len(unlimited.sites), list[SiteBill]()
    if not most:
        return SiteBills([], None)
    unlimited = replace(unlimited, count=most)
    least_per_site = _fewest_releases(model, settings) * settings.cost_per_visit

    def price(choice: SiteBill) -> float:
        return choice.bill.total if choice.bill else np.inf

    for count in range(1, most):
        if count * least_per_site > min(map(price, [unlimited, *options])):
            break
        left = deadline - time.monotonic()
        if left < -seconds:
            unlimited = replace(unlimited, proven=False)
            break
        report = stage(progress, (count - 1) / most, count / most, quantities.sites(count))
        report(0, msg("starting"))
        plan = finder.best(count, left / min(most - count, 4), report)
        if plan.status == "infeasible":
            options.append(SiteBill(count, [], None, None, None, plan.proven))
        else:
            options.append(option(count, model.releasing_only_in(plan.sites), plan.proven))
    best = min([*options, unlimited], key=price)
    return SiteBills([*options, unlimited], best.count if best.bill else None)


def _fewest_releases(model: Model, settings: ProgrammeSettings) -> int:
    if settings.in_phases:
        return 1
    if model.target and model.timetable:
        return len(model.timetable.release_days())
    if model.target:
        return settings.rhythm.count_before(days_of_releases(model.target, settings))
    everywhere = model.replace(max_release=np.inf, forbidden=False, chosen=True)
    flood = batches_for(everywhere, settings)
    return (
        schedule(flood, settings.changed(multiple=1e6, capacity=None)).programme.release_count or 0
    )
