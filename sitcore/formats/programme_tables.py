"""A programme as tables: in brief, patch by patch, release by release, and over time."""

import datetime
import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from ..errors import InputError
from ..programmes import summary
from ..programmes.results import Phase, Programme
from ..programmes.time_course import TimeCourse
from ..programmes.totals import MOST_DATED_DAYS
from ..programmes.verdict import verdict
from ..text import joined, listed, msg
from .tables import Table

MOST_ROWS = 250_000
_MOST_NAMES = 12


def brief_table(programme: Programme) -> Table:
    """The totals and the end, with the sentences that state them."""
    phased = bool(programme.phases)
    figures = {
        msg("Males in the largest release")
        if phased
        else msg("Males a release"): programme.batch_total,
        msg("Days between releases"): None if programme.weekdays else programme.every,
        msg("Males a week at most") if phased else msg("Males a week"): programme.weekly_total,
        msg("Males a hectare and week"): None
        if phased
        else _whole(programme.mean_per_hectare_week),
        msg("Releases"): programme.release_count,
        msg("Males in all"): programme.total_to_goal,
        msg("First release"): programme.first_release_date,
        msg("End date"): programme.end_date,
        msg("Days until the end"): programme.end_day,
        msg("The target holds from"): programme.holds_from_date,
    }
    rows: list[list[Any]] = [
        [label, value] for label, value in figures.items() if value is not None
    ]
    opening = verdict(programme)
    said = filter(None, [opening.answer, opening.orders, opening.grounds, opening.margin])
    rows += [[], *([sentence] for sentence in (*said, *summary.programme_facts(programme)))]
    return Table(msg("Programme"), [msg("The programme in brief"), ""], rows)


def sites_table(programme: Programme) -> Table:
    """Who releases how many."""
    in_all, shares = programme.males_by_patch, programme.cost_by_area or {}
    counts: list[tuple[str, Mapping[str, Any], int | None]] = [
        (phase_title(phase), phase.batch, phase.batch_total) for phase in programme.phases or ()
    ] or [
        (msg("Males a release"), programme.batch, programme.batch_total),
        (
            msg("Males a hectare and week"),
            {name: round(rate) for name, rate in (programme.per_hectare_week or {}).items()},
            _whole(programme.mean_per_hectare_week),
        ),
    ]
    counts.append(
        (msg("Males in all"), in_all if programme.release_count else {}, programme.total_to_goal)
    )
    used = set(programme.sites)
    rows: list[list[Any]] = [
        [name, *(by_patch.get(name) for _, by_patch, _ in counts)]
        for name in programme.batch
        if name in used or shares.get(name)
    ]
    rows.append([msg("Total"), *(total for *_, total in counts)])
    header = [msg("Patch"), *(title for title, *_ in counts)]
    columns = {
        msg("Cost of its releases"): programme.cost_by_patch,
        msg("Its share by area"): programme.cost_by_area,
    }
    for title, costs in columns.items():
        if costs and programme.bill:
            header.append(joined([title, programme.currency or ""], ", "))
            for row in rows[:-1]:
                row.append(costs[row[0]])
            rows[-1].append(round(programme.bill.total, 2))
    return Table(msg("Who releases"), header, rows)


def owners_table(programme: Programme, refusing: Collection[str]) -> Table:
    """Each grower's patches, and their cost in both ways of sharing the bill."""
    rows: list[list[Any]] = []
    for owner, cost in (programme.cost_by_owner or {}).items():
        # Refusers come first, so that a long list keeps them.
        names = sorted(cost.patches, key=lambda name: name not in refusing)
        patches = listed([marked(name, refusing) for name in names], _MOST_NAMES)
        rows.append([owner or msg("Not given"), patches, cost.releases, cost.by_area])
    total = round(programme.bill.total, 2) if programme.bill else None
    rows.append([msg("Total"), None, total, total])
    costs = [msg("Cost of its releases"), msg("Its share by area")]
    header = [msg("Grower"), msg("Patches")]
    header += [joined([title, programme.currency or ""], ", ") for title in costs]
    width = len(header) - (programme.cost_by_area is None)
    return Table(msg("Cost by grower"), header[:width], [row[:width] for row in rows])


def marked(name: str, refusing: Collection[str]) -> str:
    return msg("{name} (no consent)", name=name) if name in refusing else name


def phase_title(phase: Phase) -> str:
    if phase.date:
        return msg("A release, from {date}", date=phase.date)
    return msg("A release, from day {day:,g}", day=phase.days[0])


def fits_a_calendar(programme: Programme) -> bool:
    rows = sum(programme.visits_by_patch.values())
    return 0 < rows <= MOST_ROWS and (programme.end_day or 0) <= MOST_DATED_DAYS


def calendar_table(programme: Programme, start: datetime.date) -> Table:
    """One row for each release in each patch, up to the programme's goal."""
    if not programme.release_count:
        reason = programme.reason if programme.batch_total != 0 else msg("No release is needed.")
        raise InputError(joined([msg("There is no calendar."), reason or ""]))
    if not fits_a_calendar(programme):
        raise InputError(
            msg(
                "The calendar would pass {most:,} rows or a thousand years. Release less often, "
                "in fewer patches, or with a higher safety factor.",
                most=MOST_ROWS,
            )
        )
    rows: list[list[Any]] = [
        [start + datetime.timedelta(math.floor(day + 1e-9)), name, count]
        for day, batch in programme.releases()
        for name, count in batch.items()
        if count
    ]
    header = [msg("date"), msg("patch"), msg("insects")]
    if programme.goal in ("confident", "target"):
        header.append(msg("note"))
        for row in rows:
            row.append(None)
        rows[-1][-1] = joined([msg("This is the last release."), summary.ending(programme)])
    return Table(msg("Calendar"), header, rows)


def months_table(programme: Programme) -> Table:
    rows = [[days[0], days[-1], len(days), males] for days, males in programme.by_month()]
    header = [msg("First release"), msg("Last release"), msg("Releases"), msg("Males")]
    return Table(msg("Month by month"), header, rows)


def course_table(programme: Programme, course: TimeCourse | None) -> Table:
    """Each patch on each release day, and at the end. Of too many rows, some days are left out."""
    if course is None:
        raise InputError(joined([msg("There is no course over time."), programme.reason or ""]))
    shown = (
        np.flatnonzero(course.released) if course.released.any() else np.arange(len(course.days))
    )
    if course.stop is not None:
        shown = np.union1d(shown, np.flatnonzero(course.days >= course.stop))
    shown = shown[:: math.ceil((len(shown) + 1) * len(course.ids) / MOST_ROWS)]
    rows = []
    for index in np.union1d(shown, [len(course.days) - 1]).tolist():
        day, date = float(course.days[index]), None
        if programme.start_date and day < MOST_DATED_DAYS:
            whole_days = math.ceil(day) if day == course.end else math.floor(day + 1e-9)
            date = programme.start_date + datetime.timedelta(whole_days)
        columns = (course.wild, course.sterile, course.topped_up, course.left)
        for name, wild, before, after, left in zip(
            course.ids, *(c[:, index].tolist() for c in columns), strict=True
        ):
            figures = (wild, before, after, before / wild if wild > 0 else math.nan)
            removed = [_four_digits(1 - left)] * bool(programme.target)
            rows.append([round(day, 2), date, name, *map(_four_digits, figures), *removed])
    header = [
        "day",
        "date",
        "patch",
        "wild_males",
        "sterile_before_release",
        "sterile_after_release",
    ]
    header += [
        "sterile_before_release_per_wild_that_day",
        *["share_removed"] * bool(programme.target),
    ]
    return Table(msg("Over time"), header, rows)


def _whole(value: float | None) -> int | None:
    return None if value is None else round(value)


def _four_digits(value: float) -> float | None:
    return float(f"{value:.4g}") if math.isfinite(value) else None
