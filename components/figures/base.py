"""The axes, lines and labels that all figures share."""

import datetime
import html
import math
from collections.abc import Sequence
from typing import Any

from sitcore.text import at, figure, joined, local, locale, quantities
from sitcore.text.catalogue import signs

from ..theme import COLOURS, FONT, SERIES

Figure = dict[str, Any]

# Of the plot's height, between two labels at the lines' ends.
_LABEL_GAP = 0.055

DASHES = ("solid", "dash", "dashdot")


def _text(name: str) -> str:
    """Plotly reads a subset of HTML in names."""
    name = local(name)
    return html.escape(name if len(name) <= 40 else name[:39] + "…", quote=False)


def times(multiple: float, spec: str = "g") -> str:
    return joined([figure(multiple, spec), "×"], "")


def hover_label(sentence: str) -> str:
    """A hover label, without the trace's name beside it."""
    return joined([sentence, "<extra></extra>"], "")


def plotted(traces: list[Any], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    def axis(own: dict[str, Any], letter: str) -> dict[str, Any]:
        title = {"text": own.get("title", ""), "standoff": 6, "font": {"size": 12}}
        base = {
            "ticklabelstandoff": 4,
            "gridcolor": COLOURS["grid"],
            "zeroline": False,
            "automargin": True,
        }
        # Plotly's own short forms, such as 10G and 5µ, are not how insects are counted.
        values = (value for trace in traces for value in trace.get(letter, ()))
        huge = any(isinstance(value, int | float) and value >= 1e12 for value in values)
        digits = {"separatethousands": True, "exponentformat": "power" if huge else "none"}
        if own.get("type") == "log":
            # Labels for 1, 2 and 5. Plotly's own choice may be all nine, which overlap.
            digits |= {"minorloglabels": "complete", "dtick": "D2"}
        return base | digits | own | {"title": title}

    # Plotly's own label, "(1,5, 200)", cannot be read with a decimal comma.
    pair = joined([at(x.get("title", ""), "%{x}"), at(y.get("title", ""), "%{y}")], "<br>")

    def labelled(trace: Figure) -> Figure:
        return {"hovertemplate": pair if trace.get("name") else hover_label(pair)} | trace

    return {
        "data": traces if "hovermode" in layout else list(map(labelled, traces)),
        "layout": {
            "xaxis": axis(x, "x"),
            "yaxis": axis(y, "y"),
            "font": {"family": FONT, "size": 12, "color": COLOURS["ink"]},
            "margin": {"l": 58, "r": 14, "t": 10, "b": 36},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
            "showlegend": True,
            "separators": signs(locale()).written(".,"),
            "hoverlabel": {"namelength": -1},
            **layout,
        },
    }


def line(index: int, name: str, x: Any, y: Any, dash: str | None = None, **more: Any) -> Figure:
    style = {
        "color": SERIES[index % len(SERIES)],
        "dash": dash or DASHES[index // len(SERIES) % 3],
    }
    mode = "lines" if len(x) > 1 else "markers"
    trace = {"type": "scatter", "mode": mode, "name": _text(name), "x": x, "y": y, "line": style}
    return trace | {"yhoverformat": ",.0f"} | more


def end_labels(
    chart: Figure, lines: list[Figure], more: Sequence[Figure] = (), apart: float = _LABEL_GAP
) -> Figure:
    """With these lines named where they end, in place of a legend. Its y axis needs a range."""
    axis = chart["layout"]["yaxis"]
    (low, high), placed, labels = axis["range"], -math.inf, list(more)

    def height(trace: Figure) -> float:
        last = next((value for value in reversed(trace["y"]) if value is not None), low)
        return math.log10(max(last, 1e-300)) if axis.get("type") == "log" else float(last)

    lines, gap = sorted(lines, key=height), apart * (high - low)
    for index, trace in enumerate(lines):
        highest = high - gap * (len(lines) - index - 0.5)
        placed = min(max(height(trace), placed + gap, low + gap / 2), highest)
        labels.append(
            {"text": trace["name"], "y": placed, "font": {"color": trace["line"]["color"]}}
        )
    beside = {"xref": "paper", "x": 1, "xanchor": "left", "xshift": 3, "showarrow": False}
    room = 14 + 6.6 * max(len(local(label["text"])) for label in labels)
    layout = chart["layout"] | {
        "showlegend": False,
        "annotations": [beside | one for one in labels],
    }
    return chart | {"layout": layout | {"margin": layout["margin"] | {"r": room, "t": 20}}}


def month_ticks(start: datetime.date, days: float) -> dict[str, Any]:
    """A date axis in the reader's language: Plotly itself names its months only in English."""
    first, months = 12 * start.year + start.month - 1, days / 30.44
    step = next((n for n in (1, 2, 3, 4, 6) if months <= 5 * n), 12 * math.ceil(months / 60))
    ticks = [
        datetime.date(month // 12, month % 12 + 1, 1)
        for month in range(first, first + math.ceil(months) + 1)
        if month % step == 0
    ]
    return {
        "type": "date",
        "tickvals": [tick.isoformat() for tick in ticks],
        "ticktext": [quantities.month(tick) for tick in ticks],
        "ticks": "outside",
        "tickangle": 0,
        "hoverformat": "%Y-%m-%d",
    }
