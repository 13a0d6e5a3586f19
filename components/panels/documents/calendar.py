"""A programme's release days on paper, a row a month."""

import datetime
from itertools import groupby

from dash import html

from sitcore.programmes.results import Programme
from sitcore.text import figure, joined, msg, plural, quantities

from ...widgets import note, table

# Beside the map, and in all.
_MONTHS_IN_A_COLUMN, _MOST_YEARS = 31, 10
_MOST_DAYS_LISTED = 14


def calendar(found: Programme) -> html.Div:
    start, end, title = found.start_date, found.end_date, html.H2(msg("Calendar"))
    if not (start and end) or end.year - start.year > _MOST_YEARS or found.every < 1:
        return html.Div([title, note(msg("The releases are too many to list here."))])
    sent = [
        (start + datetime.timedelta(int(day + 1e-9)), sum(batch.values()))
        for day, batch in found.releases()
    ]
    rows = []
    for first, group in groupby(sent, lambda one: one[0].replace(day=1)):
        dates, males = zip(*group, strict=True)
        rows.append([quantities.month(first), _days([d.day for d in dates]), figure(sum(males))])
    size = _MONTHS_IN_A_COLUMN if len(rows) <= _MONTHS_IN_A_COLUMN else -(-len(rows) // 3)
    header = [msg("Month"), msg("Release days"), msg("Males")]
    tables = [table(header, rows[i : i + size], left=2) for i in range(0, len(rows), size)]
    ending = plural(
        "{count:,} release. It ends on {date}.",
        "{count:,} releases. It ends on {date}.",
        len(sent),
        date=end,
    )
    kind = "calendar" if len(tables) == 1 else "calendar long"
    return html.Div([title, html.Div(tables, className="abreast"), note(ending)], className=kind)


def _days(days: list[int]) -> str:
    if len(days) > _MOST_DAYS_LISTED and days[-1] - days[0] == len(days) - 1:
        return msg("{low} to {high}", low=days[0], high=days[-1])
    return joined(map(figure, days), ", ")
