"""Wild and sterile males over time, one named line a patch."""

from typing import Any

import numpy as np

from sitcore.programmes.results import Programme
from sitcore.programmes.time_course import TimeCourse
from sitcore.text import msg

from ..theme import COLOURS
from .base import Figure, line, plotted

MOST_PATCH_LINES = 12
RELEASES_SHOWN = 26
_MOST_POINTS = 200


def course_figures(programme: Programme, course: TimeCourse) -> dict[str, Figure | None]:
    """Of many patches, those that stay fullest are drawn."""
    fullest = np.argsort(
        -np.nan_to_num(course.wild[:, len(course.days) // 2], nan=-1), kind="stable"
    )
    drawn = sorted(fullest[:MOST_PATCH_LINES].tolist())
    ends_early = course.stop is not None
    return {
        "course-left": _left(programme, course) if ends_early else None,
        "course-wild": None if ends_early else _wild(programme, course, drawn),
        "course-sterile": _sterile(programme, course, drawn),
    }


def _lines(course: TimeCourse, drawn: list[int], days: Any, values: Any) -> list[Figure]:
    days = np.round(days, 2).tolist()
    return [
        line(
            index,
            course.ids[patch],
            days,
            [float(f"{v:.4g}") for v in values[patch].tolist()],
            yhoverformat=",.3~r",
            xhoverformat=".0f",
        )
        for index, patch in enumerate(drawn)
    ]


def _with_legend(traces: list[Figure], y: dict[str, Any], **layout: Any) -> Figure:
    legend = {"font": {"size": 11}, "tracegroupgap": 0, "itemwidth": 30}
    return plotted(
        traces, {"title": msg("Days from the first release")}, y, legend=legend, **layout
    )


def _on_day(day: float | None, label: str) -> dict[str, Any]:
    return {
        "type": "line",
        **{"x0": day, "x1": day, "yref": "paper", "y0": 0, "y1": 1},
        "line": {"color": COLOURS["muted"], "width": 1.2, "dash": "dot"},
        "label": {
            "text": label,
            **{"textposition": "end", "yanchor": "top", "xanchor": "right", "textangle": 0},
            "font": {"size": 11},
        },
    }


def _left(programme: Programme, course: TimeCourse) -> Figure:
    """Through the releases and the rebound. Every step is drawn, as a few would blur the ripple."""
    at_stop = np.nan_to_num(course.left[:, course.days.searchsorted(course.stop or 0)], nan=-1)
    fullest = np.argsort(-at_stop, kind="stable")
    drawn = sorted(fullest[course.protected[fullest]][:MOST_PATCH_LINES].tolist())
    traces = _lines(course, drawn, course.days, 100 * course.left)
    if target := programme.target:
        label = msg("Target")
        level, span = 100 * (1 - target["suppress"]), [target["by"], float(course.days[-1])]
        aim = line(0, label, span, [level, level], mode="lines+markers", yhoverformat=".3~r")
        aim["line"] = {"color": COLOURS["ink"], "width": 2, "dash": "dash"}
        traces.insert(0, aim | {"marker": {"size": [10, 0], "symbol": "diamond", "opacity": 1}})
    y = {"title": msg("% of the untreated level"), "range": [0, 112]}
    return _with_legend(traces, y, shapes=[_on_day(course.stop, msg("Releases end"))])


def _wild(programme: Programme, course: TimeCourse, drawn: list[int]) -> Figure:
    times_shown = np.unique(np.linspace(0, len(course.days) - 1, _MOST_POINTS).astype(int))
    days = course.days[times_shown]
    traces = _lines(course, drawn, days, course.wild[:, times_shown])
    if len(course.ids) > 1:
        total = np.nansum(course.wild[:, times_shown], axis=0).tolist()
        whole = line(
            0, msg("All patches"), days.tolist(), total, yhoverformat=",.3~r", xhoverformat=".0f"
        )
        traces.insert(0, whole | {"line": {"color": COLOURS["ink"], "width": 3}})
    y: dict[str, Any] = {"title": msg("Wild males")}
    if not programme.end_day:
        return _with_legend(traces, y | {"rangemode": "tozero"})
    end = _on_day(course.end, msg("End: day {day:,}", day=programme.end_day))
    span = [np.log10(course.level / len(course.ids) / 10), np.log10(3 * course.total.max())]
    return _with_legend(traces, y | {"type": "log", "range": span}, shapes=[end])


def _sterile(programme: Programme, course: TimeCourse, drawn: list[int]) -> Figure | None:
    """The first releases, by the end of which the saw-teeth repeat themselves."""
    if not programme.batch_total:
        return None
    early = course.days <= min(max(RELEASES_SHOWN * programme.every, 60), course.stop or np.inf)
    # Each day stands twice, just before and just after any release.
    both = np.stack([course.sterile[:, early], course.topped_up[:, early]], axis=2)
    wanted = np.stack([np.ones(early.sum(), bool), course.released[early]], axis=1)
    traces = _lines(
        course, drawn, np.repeat(course.days[early], wanted.sum(axis=1)), both[:, wanted]
    )
    return _with_legend(traces, {"title": msg("Sterile males"), "rangemode": "tozero"})
