"""What the traps showed over what the plan expected, and the forecast's band."""

import datetime
from typing import Any

import numpy as np

from sitcore.outlook.forecast import Band
from sitcore.programmes.results import Programme
from sitcore.text import msg
from sitcore.tracking.results import Series, Tracking
from sitcore.tracking.summary import SHARES

from ..theme import COLOURS, SERIES
from .base import Figure, end_labels, line, month_ticks, plotted

# The labels' least distance, as a share of the height. It serves the report's low plots too.
_APART = 0.1

_HOVER = {"yhoverformat": ",.3~r"}
_DASHED = {"color": COLOURS["ink"], "width": 1.5, "dash": "dash"}


def band_traces(days: list[Any], low: Any, high: Any, colour: str = SERIES[0]) -> list[Figure]:
    edge = {"mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    lower, upper = (line(0, "", days, _digits(ends)) | edge for ends in (low, high))
    return [lower, upper | {"fill": "tonexty", "fillcolor": f"{colour}26"}]


def _digits(values: Any) -> list[float]:
    return [float(f"{value:.3g}") for value in values]


def indicator_figure(name: str, series: Series | None) -> Figure | None:
    if not series:
        return None
    unit, dates = 100 if name in SHARES else 1, [date.isoformat() for date in series.dates]
    seen = [(date, one) for date, one in zip(dates, series.seen, strict=True) if one]
    value, low, high = (
        unit * np.array([getattr(one, end) for _, one in seen]) for end in ("value", "low", "high")
    )
    bars = {"array": _digits(high - value), "arrayminus": _digits(value - low), "width": 0}
    points = line(
        0, msg("Seen"), [date for date, _ in seen], _digits(value), mode="markers", **_HOVER
    )
    points["error_y"] = bars | {"thickness": 1, "color": f"{SERIES[0]}80"}
    lines, expected = [points], [None if one is None else unit * one for one in series.expected]
    if any(expected):
        lines.append(line(1, msg("Expected"), dates, expected, **_HOVER))
    top = max(1.3 * value.max(), *(1.1 * one for one in expected if one), 1e-3)
    y: dict[str, Any] = {"range": [0, top]}
    if name in SHARES:
        y = {"title": "%", "range": [max(min(value.min() - 10, -10), -100), 105], "zeroline": True}
    x = month_ticks(series.dates[0], (series.dates[-1] - series.dates[0]).days)
    chart = plotted(lines, x | {"showgrid": False}, y, hovermode="x unified")
    return end_labels(chart, lines, apart=_APART)


def forecast_figure(found: Tracking, programme: Programme) -> Figure | None:
    """With a new plan, its median lies over the band of the present one."""
    if not (found.band and (start := programme.start_date)):
        return None
    target, last = programme.target, found.band.days[-1]
    unit = 100 if target else 1

    def dates(days: Any) -> list[str]:
        return [(start + datetime.timedelta(day)).isoformat() for day in days]

    def median(index: int, name: str, band: Band) -> Figure:
        return line(index, name, dates(band.days), _digits(unit * np.array(band.median)), **_HOVER)

    def shaded(band: Band, colour: str) -> list[Figure]:
        return band_traces(
            dates(band.days), unit * np.array(band.low), unit * np.array(band.high), colour
        )

    lines, bands = [median(0, msg("Forecast"), found.band)], shaded(found.band, SERIES[0])
    if found.replan:
        lines.append(median(2, msg("New plan"), found.replan.band))
        bands += shaded(found.replan.band, SERIES[2])
    y: dict[str, Any] = {"title": msg("% of the untreated level"), "range": [0, 108]}
    if target:
        level = 100 * (1 - target["suppress"])
    else:
        level = -np.log(programme.confidence)
        span = [np.log10(level / 5), np.log10(3 * max(found.band.high) + 1)]
        y = {"title": msg("Wild insects left"), "type": "log", "range": span, "dtick": 1}
    goal = line(0, msg("Goal"), dates([0, last]), [level] * 2, hoverinfo="skip")
    lines.append(goal | {"line": _DASHED})
    today, dotted = found.on.isoformat(), {"color": COLOURS["muted"], "width": 1.2, "dash": "dot"}
    mark = {
        "type": "line",
        "x0": today,
        "x1": today,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "line": dotted,
    }
    x = month_ticks(start, last) | {"showgrid": False}
    chart = end_labels(
        plotted([*bands, *lines], x, y, shapes=[mark], hovermode="x unified"), lines, apart=_APART
    )
    said = {"text": msg("Last count"), "x": today, "yref": "paper", "y": 1, "yanchor": "bottom"}
    chart["layout"]["annotations"].append(said | {"showarrow": False})
    return chart
