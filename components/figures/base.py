"""The axes, lines and labels that all figures share."""

import html
from typing import Any

from sitcore.text import at, figure, joined, language, local
from sitcore.text.catalogue import signs

from ..theme import COLOURS, FONT, SERIES

Figure = dict[str, Any]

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
            digits["minorloglabels"] = "complete"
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
            "separators": signs(language()).written(".,"),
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
