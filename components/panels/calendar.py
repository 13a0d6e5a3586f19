"""A programme's release days, a row a month."""

from dash import html

from sitcore.programmes.results import Programme
from sitcore.text import figure, joined, msg, plural, quantities

from ..widgets import note, table

# Beside the map, and in all.
_MONTHS_IN_A_COLUMN, _MOST_YEARS = 31, 10
_MOST_DAYS_LISTED = 14


def _header() -> list[str]:
    return [msg("Month"), msg("Release days"), msg("Males")]


def _rows(found: Programme) -> list[list[str]]:
    """Empty if they are too many."""
    start, end = found.start_date, found.end_date
    if not (start and end) or end.year - start.year > _MOST_YEARS or found.every < 1:
        return []
    return [
        [quantities.month(dates[0].replace(day=1)), _days([d.day for d in dates]), figure(males)]
        for dates, males in found.by_month()
    ]


def by_month(found: Programme) -> html.Table | None:
    """For the page."""
    return table(_header(), rows, left=2) if (rows := _rows(found)) else None


def calendar(found: Programme) -> html.Div:
    title = html.H2(msg("Calendar"))
    if not (rows := _rows(found)):
        return html.Div([title, note(msg("The releases are too many to list here."))])
    size = _MONTHS_IN_A_COLUMN if len(rows) <= _MONTHS_IN_A_COLUMN else -(-len(rows) // 3)
    tables = [table(_header(), rows[i : i + size], left=2) for i in range(0, len(rows), size)]
    ending = plural(
        "{count:,} release. It ends on {date}.",
        "{count:,} releases. It ends on {date}.",
        found.release_count or 0,
        date=found.end_date,
    )
    kind = "calendar" if len(tables) == 1 else "calendar long"
    return html.Div([title, html.Div(tables, className="abreast"), note(ending)], className=kind)


def _days(days: list[int]) -> str:
    if len(days) > _MOST_DAYS_LISTED and days[-1] - days[0] == len(days) - 1:
        return msg("{low} to {high}", low=days[0], high=days[-1])
    return joined(map(figure, days), ", ")
