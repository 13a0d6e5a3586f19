"""Tables for a programme's team: the next round to fill in, and what is stored. Both read back."""

import datetime
from typing import Any

import numpy as np

from ..scenario import Scenario
from ..scenario.records import CONTROL, COUNTS, Made, Visits
from ..text import msg
from ..tracking.rounds import usual_interval
from .tables import WRITTEN, Table

_WEEK = 7
_CONTROL_TRAPS = 4
# A trap that was visited within so many usual intervals of the last date is still in use.
_IN_USE = 3
_CATCHES, _RELEASES = msg("Catches"), msg("Releases")


def blank_visits(scenario: Scenario, stored: Visits | None) -> Table:
    """The traps in use. At first, one in each protected patch and some in untreated land."""
    if stored:
        wait = usual_interval(stored) or _WEEK
        late = stored.where(stored.date > stored.date.max() - _IN_USE * wait)
        date, kinds = (stored.date.max() + wait).item(), list(stored.counts)
        days = float(np.median(late.days))
        keys = list(
            zip(np.where(late.places == "", late.patch, late.places), late.trap, strict=True)
        )
        # Traps without names have as many rows as at their place's last visit.
        last = dict(sorted(zip(keys, late.date.tolist(), strict=True)))
        traps = [key for key, day in zip(keys, late.date.tolist(), strict=True) if last[key] == day]
    else:
        start, days = scenario.programme and scenario.programme.first_day, _WEEK
        date = start and start + datetime.timedelta(_WEEK)
        kinds = [kind for kind in COUNTS if kind != "males"]
        values = zip(scenario.ids, scenario.local_values(), strict=True)
        protected = [name for name, own in values if own.get("protected", True)]
        traps = [(name, f"T{number}") for number, name in enumerate(protected, 1)]
        traps += [(CONTROL, f"C{number + 1}") for number in range(_CONTROL_TRAPS)]
    rest = [_plain(days), *[None] * len(kinds)]
    rows = [[date and date.isoformat(), patch, trap, *rest] for patch, trap in traps]
    return Table(_CATCHES, ["date", "patch", "trap", "days", *kinds], rows)


def visits_table(visits: Visits) -> Table:
    columns = visits.to_json() | {"place": visits.places.tolist()}
    keys = ["date", "patch", "trap", "days", *visits.counts]
    rows = list(zip(*(columns[key] for key in (*keys, "place")), strict=True))
    return Table(_CATCHES, [*keys, WRITTEN], rows)


def releases_table(made: Made) -> Table:
    columns = made.to_json()
    return Table(_RELEASES, list(columns), list(zip(*columns.values(), strict=True)))


def _plain(number: float) -> Any:
    return int(number) if number % 1 == 0 else number
