"""What a table of visits leaves unsaid: how long a trap was out, and the visits with no count."""

from dataclasses import replace

import numpy as np

from ...numerics.arrays import Mask
from ...scenario.limits import MAX_TABLE_CELLS, MAX_TABLE_ROWS
from ...scenario.records import Visits
from ...text import msg, plural, shown
from ...tracking.merging import end_to_end
from ...tracking.rounds import trap_numbers, usual_interval, waits
from ..grid import too_large
from ..tables.records import Records
from .dated import gaps_are_zeros

_WEEK = 7
# In usual intervals: a longer wait is a gap in the record, a date this near to a trap's visit is of
# the same round, and a stored trap that was visited this lately is still in use.
_GAP, _SAME_ROUND, _IN_USE = 1.5, 0.75, 4
_OF_EGGS = ("eggs", "hatched")


def with_days(records: Records, visits: Visits, stored: Visits | None) -> Visits:
    """With the days out filled in, where the table has none."""
    lacking, period = np.isnan(visits.days), records.options.period
    counted = np.any([~np.isnan(own) for own in visits.counts.values()], axis=0)
    if not (lacking & counted).any():
        return visits
    whole = end_to_end(visits, stored)
    usual, since = usual_interval(whole), waits(whole)[: len(visits)]
    stated = whole.days[~np.isnan(whole.days)]
    typical = float(np.median(stated)) if len(stated) else None
    # Traps that run for a day or two between their visits go on doing so.
    brief = typical if typical and (not usual or _GAP * typical < usual) else None
    if fixed := {"one-day": 1, "since-last": None}.get(period or "", brief):
        days = np.full(len(visits), float(fixed))
        said = plural(
            "where the days out are not given, each catch is taken as that of {count:g} day.",
            "where the days out are not given, each catch is taken as that of {count:g} days.",
            fixed,
        )
        records.note(said)
    else:
        late = (since > _GAP * (usual or _WEEK)) & (period != "since-last")
        days = np.where(np.isnan(since) | late, usual or _WEEK, since)
        said = msg(
            "where the days out are not given, they are taken as those since the trap's last "
            "visit, or else as {days}. Say so if the traps ran for one day only.",
            days=usual or _WEEK,
        )
        (records.note if period else records.warn)(said)
        if count := int((late & lacking & counted).sum()):
            said = plural(
                "{count:,} visit follows a gap, and is taken as the catch of {days} days. Say so "
                "if the trap was out all that time.",
                "{count:,} visits follow a gap, and are each taken as the catch of {days} days. "
                "Say so if the traps were out all that time.",
                count,
                days=usual or _WEEK,
            )
            records.warn(said)
    if stored and not period:
        stops = list(zip(trap_numbers(whole).tolist(), whole.date.tolist(), strict=True))
        kept = dict(zip(stops[len(visits) :], stored.days.tolist(), strict=True))
        days = np.array([kept.get(*pair) for pair in zip(stops, days.tolist(), strict=False)])
    return replace(visits, days=np.where(lacking, days, visits.days))


def _absent(visits: Visits, stored: Visits | None) -> Visits:
    """A visit with no count for each named trap and round that has no row."""
    whole = end_to_end(visits, stored)
    trap, day, usual = trap_numbers(whole), whole.date.astype(int), usual_interval(whole) or _WEEK
    rounds, reach = np.unique(day[: len(visits)]), _SAME_ROUND * usual
    order = np.lexsort((day, trap))
    groups = np.split(order, np.flatnonzero(np.diff(trap[order])) + 1)
    rows, days = [], []
    for own in groups if len(groups) * len(rounds) <= MAX_TABLE_CELLS else ():
        if not whole.trap[own[0]] or day[own[-1]] < rounds[0] - _IN_USE * usual:
            continue
        seen, last = np.r_[-np.inf, day[own], np.inf], -np.inf
        after = seen.searchsorted(rounds)
        for date in rounds[np.minimum(seen[after] - rounds, rounds - seen[after - 1]) >= reach]:
            if date - last >= reach:
                rows.append(own[0])
                days.append(last := date)
    none = np.full(len(rows), np.nan)
    counts = dict.fromkeys(visits.counts, none)
    like = whole.where(np.array(rows, int))
    return replace(like, date=np.array(days, int).astype("M8[D]"), days=none, counts=counts)


def with_gaps(records: Records, visits: Visits, unchecked: Mask, stored: Visits | None) -> Visits:
    """With zeros for the empty cells and the absent rows, if the user says that they are zeros.

    `unchecked` are the rows that say so themselves, as with NA. An empty cell of eggs beside a
    count of adults is never a zero, nor is one of adults in a trap that only has eggs.
    """
    whole = end_to_end(visits, _absent(visits, stored))
    known = end_to_end(whole, stored)
    trap, size = trap_numbers(known), len(whole)

    def has(kinds: list[str]) -> Mask:
        """Whether each row's trap ever has one of these counts."""
        counted = np.any([~np.isnan(known.count(kind)) for kind in kinds], axis=0)
        return np.isin(trap, trap[counted])[:size]

    adults = [kind for kind in visits.counts if kind not in _OF_EGGS]
    for_eggs = has(["eggs"]) & ~has(adults) if adults else np.ones(size, bool)
    fillable = ~np.r_[unchecked, np.zeros(size - len(visits), bool)]
    empty = {
        kind: np.isnan(own) & fillable & (for_eggs if kind == "eggs" else ~for_eggs)
        for kind, own in whole.counts.items()
        if kind != "hatched"
    }
    if not empty or not (gaps := np.any(list(empty.values()), axis=0)).any():
        return visits
    first = int(gaps.argmax())
    name = shown(whole.trap[first] or whole.places[first] or whole.patch[first])
    example = msg("{name} on {date}", name=name, date=whole.date[first].item())
    has_zeros = any((visits.counts[kind] == 0).any() for kind in empty)
    if not gaps_are_zeros(records, int(gaps.sum()), example, has_zeros):
        return visits
    if size > MAX_TABLE_ROWS:
        raise too_large(records.grid.name)
    filled = {kind: np.where(empty[kind], 0, whole.counts[kind]) for kind in empty}
    return replace(whole, counts={**whole.counts, **filled})
