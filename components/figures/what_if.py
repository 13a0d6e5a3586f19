"""Other multiples, and other values of the parameters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sitcore.programmes.results import Effort, FactoryReach, TradeOff
from sitcore.programmes.summary import GOAL_DAYS
from sitcore.text import at, figure, locale, msg
from sitcore.text.catalogue import signs

from ..theme import SERIES
from .base import Figure, hover_label, line, plotted, times


def trade_off_figure(curve: TradeOff, present: Effort | None) -> Figure:
    """A point carries its multiple, for a click to take up, only if the factory allows it."""
    most = curve.factory_multiple or np.inf
    hover = hover_label(
        msg(
            "{multiple}×: {days} days, {total} males",
            multiple="%{hovertext}",
            days="%{x:,.0f}",
            total="%{y:,.0f}",
        )
    )

    def trace(index: int, name: str, points: Sequence[Effort], **more: Any) -> Figure:
        days, totals = [p.days for p in points], [p.total for p in points]
        return line(
            index,
            name,
            days,
            totals,
            customdata=[p.multiple if p.multiple <= most else None for p in points],
            hovertext=[figure(p.multiple, ".3g") for p in points],
            hovertemplate=hover,
            **more,
        )

    # The smallest multiples take so long that they would squeeze the rest into a corner.
    longest = max(2 * curve.cheapest.days, present.days if present else 0)
    points = [p for p in curve.curve if p.days <= longest]
    every = trace(
        0,
        "",
        points,
        mode="lines+markers+text",
        showlegend=False,
        cliponaxis=False,
        marker={
            "size": 6,
            "symbol": ["circle" if p.multiple <= most else "circle-open" for p in points],
        },
        text=[times(p.multiple) if p.multiple in (1, 2, 5, 10, 30) else "" for p in points],
        textposition="top right",
    )
    marked = [
        (msg("Fewest males"), curve.cheapest, "star"),
        (
            msg("Meets the deadline"),
            curve.for_deadline != curve.cheapest and curve.for_deadline,
            "diamond",
        ),
        (msg("Your programme"), present, "square"),
    ]
    marks = [
        trace(
            index,
            at(name, times(point.multiple, ".3g")),
            [point],
            marker={"size": 12, "symbol": symbol, "color": SERIES[index]},
        )
        for index, (name, point, symbol) in enumerate(marked, start=1)
        if point
    ]
    y = {"title": msg("Males in all"), "type": "log"}
    return plotted(
        [every, *marks],
        {"title": GOAL_DAYS[curve.goal]},
        y,
        legend={"x": 1, "y": 1, "xanchor": "right"},
    )


def factory_figure(found: FactoryReach) -> Figure | None:
    if not (points := [point for point in found.curve if point.weekly]):
        return None
    hover = hover_label(msg("{share}%: {total} a week", share="%{x:.3~g}", total="%{y:,.0f}"))
    traces = [
        line(
            0,
            msg("Males needed"),
            [100 * point.share for point in points],
            [point.weekly for point in points],
            mode="lines+markers",
            customdata=[point.share for point in points],
            hovertemplate=hover,
        )
    ]
    if found.deepest and found.output:
        marker = {"size": 12, "symbol": "star", "color": SERIES[1]}
        own = ([100 * found.deepest], [found.output])
        traces.append(line(1, msg("Your factory"), *own, marker=marker, hovertemplate=hover))
    x = {
        "title": msg("Share removed in every protected patch"),
        "ticksuffix": signs(locale()).percent,
        "range": [0, 102],
    }
    y = {"title": msg("Males a week"), "type": "log"}
    return plotted(traces, x, y)
