"""The paper's stop days, against the Allee parameter."""

from collections.abc import Sequence
from typing import Any

from sitcore.programmes.comparison import Compared
from sitcore.programmes.durations import DurationRow, DurationTable
from sitcore.text import joined, msg

from ..theme import COLOURS
from .base import DASHES, Figure, end_labels, line, plotted, times

_ALLEE_AXIS = msg("Allee parameter (insects)")
_KEY_LINE = {"color": COLOURS["muted"], "width": 1.2}
_MEASURES = {"days": msg("Days of releases"), "total_released": msg("Insects in all")}


def _over_allee(
    index: int, name: str, rows: Sequence[DurationRow], key: str, **more: Any
) -> Figure:
    values = [getattr(row, key) for row in rows]
    count = "%{y:,.0f}"
    hover = (
        msg("{count} insects in all", count=count)
        if key == "total_released"
        else msg("{count} days", count=count)
    )
    return line(index, name, [row.allee for row in rows], values, hovertemplate=hover, **more)


def _allee_axis() -> Figure:
    hover = msg("Allee parameter: {count} insects", count="%{x:,.4~r}")
    return {"title": _ALLEE_AXIS, "unifiedhovertitle": {"text": hover}}


def duration_figure(
    table: DurationTable, measure: str, *, bound: bool = False, below_one: bool = False
) -> Figure | None:
    """`days` or `total_released` against the Allee parameter, one line a multiple."""
    if all(row.days is None for row in table.rows):
        return None
    traces, extras = [], {"days_bound": (msg("Upper bound"), "dash")} if bound else {}
    if below_one:
        extras["days_below_one"] = (msg("Under one insect"), "dot")
    for index, multiple in enumerate(dict.fromkeys(row.multiple for row in table.rows)):
        rows, name = [row for row in table.rows if row.multiple == multiple], times(multiple)
        traces.append(_over_allee(index, name, rows, measure))
        for key, (label, dash) in extras.items():
            traces.append(
                _over_allee(
                    index, joined([label, name], ", "), rows, key, dash=dash, showlegend=False
                )
            )
            traces[-1]["line"]["width"] = 1.2
    values = [value for trace in traces for value in trace["y"] if value is not None]
    low, high = min(values) * (measure == "days"), max(values)
    pad = 0.06 * (high - low) or 1
    y = {"title": _MEASURES[measure], "range": [max(low - pad, 0), high + pad]}
    x = _allee_axis() | {"range": [0, table.rows[-1].allee]}
    chart = plotted(traces, x, y, hovermode="x unified")
    named = [trace for trace in traces if trace.get("showlegend", True) and any(trace["y"])]
    chart = end_labels(chart, named) if named else chart
    keys = [
        {
            "x": [None],
            "y": [None],
            "mode": "lines",
            "name": label,
            "line": _KEY_LINE | {"dash": dash},
        }
        for label, dash in extras.values()
    ]
    lines = [trace | {"showlegend": False} for trace in traces]
    return {"data": lines + keys, "layout": chart["layout"] | {"showlegend": bool(keys)}}


def target_figure(table: DurationTable) -> Figure | None:
    """The days until the target is met, against the multiple of the plan."""
    if not (rows := [row for row in table.rows if row.days]):
        return None
    multiples, days = [row.multiple for row in rows], [row.days for row in rows]
    x = {"title": msg("Times the least daily plan"), "type": "log", "ticksuffix": "×"}
    return plotted(
        [line(0, msg("Days"), multiples, days, mode="lines+markers", xhoverformat=".3~g")],
        x | {"tickvals": [1, 1.5, 2, 3, 5, 10, 30]},
        {"title": msg("Days to the target"), "rangemode": "tozero"},
        showlegend=False,
    )


def comparison_figure(
    names: Sequence[str], found: Sequence[Compared], measure: str
) -> Figure | None:
    traces = [
        _over_allee(index, name, one.curve, measure, dash=DASHES[index % 3])
        for index, (name, one) in enumerate(zip(names, found, strict=True))
        if any(row.days is not None for row in one.curve)
    ]
    x, y = _allee_axis(), {"title": _MEASURES[measure]}
    return plotted(traces, x, y, hovermode="x unified") if traces else None
