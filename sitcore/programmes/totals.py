"""A programme's releases, bill and dates, once it is known how long it runs."""

import datetime
import math
from dataclasses import replace

from ..numerics.arrays import Floats
from ..scenario.programme import ProgrammeSettings
from .results import Bill, Programme

# Dates are given for a thousand years at most.
MOST_DATED_DAYS = 365_000


def lasting(found: Programme, days: float, settings: ProgrammeSettings, price: Floats) -> Programme:
    count, last = 0, 0.0
    if found.phases or (found.season and found.batch_total):
        sent = [day for day, _ in found.releases(days)]
        count, last = len(sent), max(sent, default=0)
    elif found.batch_total:
        count = found.rhythm.count_before(days)
        last = found.rhythm.day(count - 1)
    found = replace(found, end_day=math.ceil(days), release_count=count)
    in_all = list(found.males_by_patch.values())
    priced = float(price @ [float(males) for males in in_all])
    bill = bill_for(settings, priced, sum(found.visits_by_patch.values()))
    found = replace(found, total_to_goal=sum(in_all), bill=bill)
    if not (start := found.start_date) or days > MOST_DATED_DAYS:
        return found
    return replace(
        found,
        last_release_date=found.date_of(last) if count else None,
        end_date=start + datetime.timedelta(math.ceil(days)),
    )


def bill_for(settings: ProgrammeSettings, priced_insects: float, visits: int) -> Bill | None:
    if settings.price_per_million is None and settings.cost_per_visit is None:
        return None
    insects = priced_insects / 1e6 * (settings.price_per_million or 0)
    travel = float(visits * (settings.cost_per_visit or 0))
    return Bill(insects, travel, insects + travel)
