"""Adds a new table to the stored one, so that no row is doubled and none is lost."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..scenario.limits import MAX_TABLE_ROWS
from ..scenario.records import COUNTS, Made, Visits
from ..text import joined, listed, msg, plural, quantities, shown

_FEWEST_DATES, _LONE_DAYS = 4, 60


@dataclass(frozen=True)
class Added:
    """Of the new table's rows. `doubtful` ones are new, but could be corrections."""

    new: int
    replaced: int
    unchanged: int
    doubtful: int = 0

    def said(self) -> str:
        counts = {key: getattr(self, key) for key in ("new", "replaced", "unchanged")}
        tally = msg(
            "New rows: {new:,}. Replacing stored ones: {replaced:,}. Unchanged: {unchanged:,}.",
            **counts,
        )
        doubt = plural(
            "{count:,} row names no trap, on a date and patch that had more rows already. It is "
            "taken as another trap. To correct a count, give all of that day's rows.",
            "{count:,} rows name no trap, on a date and patch that had more rows already. They are "
            "taken as other traps. To correct a count, give all of that day's rows.",
            self.doubtful,
        )
        return joined([tally, doubt if self.doubtful else ""])


def lone_dates(merged: Visits | Made, new: Visits | Made) -> str:
    """A warning of the new dates that lie far from all others, as one with a wrong year does."""
    dates = np.unique(merged.date)
    gaps = np.r_[np.inf, np.diff(dates).astype(float), np.inf]
    if len(dates) < _FEWEST_DATES:
        return ""
    lone = np.minimum(gaps[:-1], gaps[1:]) > max(_LONE_DAYS, 4 * np.median(gaps[1:-1]))
    names = listed([quantities.date(day) for day in np.intersect1d(dates[lone], new.date).tolist()])
    return names and msg("Check {dates}: no other date is near.", dates=names)


def end_to_end(first: Visits, second: Visits | None) -> Visits:
    if not second:
        return first
    date, patch, trap, days, place = (
        np.concatenate([getattr(first, key), getattr(second, key)])
        for key in ("date", "patch", "trap", "days", "places")
    )
    kinds = [kind for kind in COUNTS if kind in first.counts or kind in second.counts]
    counts = {kind: np.r_[first.count(kind), second.count(kind)] for kind in kinds}
    return Visits(date, patch, trap, days, counts, place)


def merged_visits(stored: Visits | None, new: Visits) -> tuple[Visits, Added]:
    """A row of the same date, patch and trap corrects the stored one, in the counts that it has.

    Rows without a trap's name pair off first with those that are alike.
    """
    if not stored:
        return new.where(np.argsort(new.date, kind="stable")), Added(len(new), 0, 0)
    whole = end_to_end(stored, new)
    table = np.column_stack([whole.days, *whole.counts.values()])
    given = np.nan_to_num(np.column_stack([whole.counts[kind] for kind in new.counts]), nan=-1)
    places = whole.places.tolist()
    groups: dict[tuple[int, str, str], list[int]] = defaultdict(list)
    keys = (column.tolist() for column in (whole.date.astype(int), whole.patch, whole.trap))
    for row, key in enumerate(zip(*keys, strict=True)):
        groups[key].append(row)
    pairs, doubtful, size = [], 0, len(stored)
    for rows in (rows for rows in groups.values() if rows[0] < size <= rows[-1]):
        old = [row for row in rows if row < size]
        for place in dict.fromkeys(places[row] for row in rows if row >= size):
            fresh = [row for row in rows if row >= size and places[row] == place]
            # Two places of one patch may each have a trap 1.
            same = [row for row in old if places[row] == place]
            same = same or [row for row in old if not (place and places[row])]
            found = _paired(same, fresh, given)
            doubtful += (len(fresh) - len(found)) * (len(fresh) < len(same))
            pairs += found
            taken = {row for row, _ in found}
            old = [row for row in old if row not in taken]
    kept, laid = np.array(pairs, int).reshape(-1, 2).T
    before = table[kept]
    table[kept] = np.where(np.isnan(table[laid]), before, table[laid])
    changed = int(((table[kept] != before) & ~np.isnan(table[kept])).any(axis=1).sum())
    counts = dict(zip(whole.counts, table.T[1:], strict=True))
    stay = np.delete(np.arange(len(whole)), laid)
    merged = replace(whole, days=table[:, 0], counts=counts)
    merged = merged.where(stay[np.argsort(whole.date[stay], kind="stable")])
    _check(merged)
    return merged, Added(len(new) - len(pairs), changed, len(pairs) - changed, doubtful)


def _paired(old: list[int], fresh: list[int], given: np.ndarray) -> list[tuple[int, int]]:
    if len(old) == len(fresh) == 1:
        return [(old[0], fresh[0])]
    alike: dict[bytes, list[int]] = defaultdict(list)
    for row in old:
        alike[given[row].tobytes()].append(row)
    pairs = [(own.pop(), row) for row in fresh if (own := alike[given[row].tobytes()])]
    if len(fresh) < len(old):
        return pairs
    taken = {row for pair in pairs for row in pair}
    rest = ([row for row in rows if row not in taken] for rows in (old, fresh))
    return pairs + list(zip(*rest, strict=False))


def _check(merged: Visits) -> None:
    _check_size(len(merged))
    for row in np.flatnonzero(merged.count("hatched") > merged.count("eggs"))[:1]:
        raise InputError(
            msg(
                "With the stored counts, {name} on {date} would have more eggs hatched than laid. "
                "Give both numbers.",
                name=shown(merged.trap[row] or merged.patch[row]),
                date=merged.date[row].item(),
            )
        )


def _check_size(count: int) -> None:
    if count > MAX_TABLE_ROWS:
        about = {"count": count, "most": MAX_TABLE_ROWS}
        raise InputError(
            msg("With those stored, there would be {count:,} rows. The limit is {most:,}.", **about)
        )


def merged_releases(stored: Made | None, new: Made) -> tuple[Made, Added]:
    """A date and patch has one row. A day's total and its releases by patch replace each other."""
    old, fresh = _totals(stored), _totals(new)
    forms = {(date, bool(patch)) for date, patch in fresh}
    others = {key for key in old.keys() - fresh.keys() if (key[0], not key[1]) in forms}
    kept = {key: males for key, males in old.items() if key not in others} | fresh
    _check_size(len(kept))
    unchanged = sum(old.get(key) == males for key, males in fresh.items())
    recast = {date for date, _ in others}
    added = sum(key not in old and key[0] not in recast for key in fresh)
    keys = sorted(kept, key=lambda key: key[0])
    made = Made(
        np.array([date for date, _ in keys], "M8[D]"),
        np.array([patch for _, patch in keys], object),
        np.array([kept[key] for key in keys], float),
    )
    return made, Added(added, len(fresh) - added - unchanged, unchanged)


def _totals(made: Made | None) -> dict[tuple[str, str], int]:
    totals: Counter[tuple[str, str]] = Counter()
    if made:
        for date, patch, males in zip(made.date.astype(str), made.patch, made.males, strict=True):
            totals[str(date), patch] += round(males)
    return dict(totals)
