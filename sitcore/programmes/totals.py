"""A programme's releases, bill and dates, once it is known how long it runs."""

import datetime
import math
from dataclasses import replace

from ..scenario.programme import ProgrammeSettings
from .results import Bill, Programme

# Dates are given for a thousand years at most.
MOST_DATED_DAYS = 365_000


def lasting(found: Programme, days: float, settings: ProgrammeSettings) -> Programme:
    total, sites = found.batch_total or 0, sum(map(bool, found.batch.values()))
    count = found.rhythm.count_before(days) if total else 0
    found = replace(
        found,
        end_day=math.ceil(days),
        release_count=count,
        total_to_goal=count * total,
        bill=_bill(settings, count * (found.batch_cost or 0), count * sites),
    )
    if not (start := found.start_date) or days > MOST_DATED_DAYS:
        return found
    last = start + datetime.timedelta(found.release_day(count - 1)) if count else None
    return replace(
        found, last_release_date=last, end_date=start + datetime.timedelta(math.ceil(days))
    )


def _bill(settings: ProgrammeSettings, priced_insects: float, visits: int) -> Bill | None:
    if settings.price_per_million is None and settings.cost_per_visit is None:
        return None
    insects = priced_insects / 1e6 * (settings.price_per_million or 0)
    travel = float(visits * (settings.cost_per_visit or 0))
    return Bill(insects, travel, insects + travel)
