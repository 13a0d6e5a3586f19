"""The males needed against the first release's date, and a season beside its catches."""

from typing import Any

from sitcore.estimates.season import SeasonFit
from sitcore.programmes.results import Start, Starts
from sitcore.text import at, joined, msg, quantities

from ..theme import COLOURS
from .base import Figure, end_labels, hover_label, line, month_ticks, plotted

# Totals further apart than this are drawn on a logarithmic axis.
_WIDE = 6


def _told(one: Start) -> str:
    if one.total is not None:
        outcome = msg("{total} males in all", total=quantities.rounded(one.total))
        outcome = outcome if one.works else at(outcome, msg("past the factory or the deadline"))
    elif one.removed is not None:
        outcome = msg("{share} at most", share=quantities.share(one.removed))
    else:
        outcome = msg("out of reach")
    return hover_label(joined([quantities.date(one.date), outcome], "<br>"))


def starts_figure(found: Starts) -> Figure | None:
    """The starts that cannot meet the goal stand in a row of crosses, above the others."""
    if not found.options:
        return None
    sized = [one for one in found.options if one.total is not None]
    late = [one for one in found.options if one.total is None]
    totals = [one.total or 0 for one in sized]

    def points(some: list[Start], name: str, values: list[Any], **more: Any) -> Figure:
        dates = [one.date.isoformat() for one in some]
        return line(0, name, dates, values, hovertemplate=list(map(_told, some)), **more)

    marker = {"size": 10, "symbol": ["circle" if one.works else "circle-open" for one in sized]}
    adopt = [one.date.isoformat() if one.works else "" for one in sized]
    need = points(sized, msg("Males in all"), totals, customdata=adopt, marker=marker)
    cross = {"size": 10, "symbol": "x", "color": COLOURS["forbiddenEdge"]}
    beyond = points(late, msg("out of reach"), [0] * len(late), marker=cross, yaxis="y2")
    y: dict[str, Any] = {"title": msg("Males in all"), "domain": [0, 0.88 if late else 1]}
    wide = totals and max(totals) > _WIDE * min(totals) > 0
    y |= {"type": "log"} if wide else {"rangemode": "tozero"}
    first, last = found.options[0].date, found.options[-1].date
    shapes, notes = [], []
    if late:
        said = {"text": msg("out of reach"), "font": {"color": COLOURS["forbiddenEdge"]}}
        notes.append(said | {"xref": "paper", "x": 1, "xanchor": "right", "y": 0.86})
    if found.last:
        day, dotted = found.last.isoformat(), {"color": COLOURS["muted"], "dash": "dot", "width": 1}
        shapes.append({"type": "line", "x0": day, "x1": day, "y0": 0, "y1": 1, "line": dotted})
        side = "left" if found.last - first < last - found.last else "right"
        said = {"text": msg("Last start that works: {date}", date=found.last), "xanchor": side}
        notes.append(said | {"x": day, "y": 1, "yanchor": "bottom"})
    return plotted(
        # Even an empty row of crosses would paint its background over the highest points.
        [need | {"mode": "lines+markers"}, *([beyond | {"mode": "markers"}] if late else [])],
        month_ticks(first, (last - first).days) | {"showgrid": False},
        y,
        yaxis2={"domain": [0.9, 1], "visible": False, "fixedrange": True},
        shapes=[shape | {"yref": "paper"} for shape in shapes],
        annotations=[one | {"yref": "paper", "showarrow": False} for one in notes],
        showlegend=False,
        margin={"l": 58, "r": 14, "t": 24, "b": 36},
    )


def season_figure(fit: SeasonFit) -> Figure:
    months = [quantities.month_name(month, "abbreviated") for month in range(1, 13)]
    digits = {"yhoverformat": ",.3~r"}
    caught = line(1, msg("Caught"), months, fit.caught, mode="markers", **digits)
    caught |= {"marker": {"size": 9}, "cliponaxis": False}
    fitted = line(0, msg("Fitted"), months, fit.fitted, **digits)
    top = 1.08 * max(*fit.fitted, *filter(None, fit.caught))
    y = {"title": msg("Catch in one trap"), "range": [0, top]}
    chart = plotted([fitted, caught], {"showgrid": False}, y, hovermode="x unified")
    return end_labels(chart, [fitted, caught])
