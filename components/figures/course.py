"""A programme along its calendar: the wild population, the releases, and its replay."""

import datetime
from typing import Any

import numpy as np

from sitcore.numerics.arrays import Floats
from sitcore.programmes.results import Programme
from sitcore.programmes.time_course import TimeCourse
from sitcore.text import joined, msg, quantities

from ..theme import COLOURS, SERIES
from .base import Figure, end_labels, line, month_ticks, plotted

_MOST_POINTS = 400
_MOST_BARS = 250
_MOST_FRAMES, _MOST_FRAME_VALUES = 160, 40_000
_RELEASES_SHOWN = 26
# The releases lie in a strip of this height under the population.
_STRIP = 0.09


class _Calendar:
    """Days as dates, or as they are where a programme is too long to have any."""

    def __init__(self, programme: Programme, course: TimeCourse) -> None:
        self.start, self.last = programme.end_date and programme.start_date, course.days[-1]
        self.unit = 86_400_000 if self.start else 1

    def at(self, day: float) -> Any:
        if not self.start:
            return round(day, 2)
        midnight = datetime.datetime.combine(self.start, datetime.time())
        return (midnight + datetime.timedelta(day)).isoformat(timespec="minutes")

    def named(self, day: float) -> str:
        if not self.start:
            return msg("Day {day:,.0f}", day=day)
        return quantities.date(self.start + datetime.timedelta(round(day)))

    def axis(self, last: float) -> dict[str, Any]:
        span = {"range": [self.at(-0.01 * last), self.at(last)], "showgrid": False}
        if not self.start:
            return span | {"title": msg("Days from the first release")}
        return span | month_ticks(self.start, last)


def _digits(values: Floats) -> list[float]:
    return [float(f"{value:.3g}") for value in values.tolist()]


def _by_patch(course: TimeCourse) -> Floats:
    """What the chart plots: the per cent left, or on the way to elimination the insects."""
    return course.insects if course.stop is None else 100 * course.left


def dated_chart(programme: Programme, course: TimeCourse) -> Figure:
    """All protected patches and the worst of them, with the goal, the end and the releases."""
    calendar, counted = _Calendar(programme, course), course.stop is None
    shown = np.unique(np.linspace(0, len(course.days) - 1, _MOST_POINTS).astype(int))
    days = [calendar.at(day) for day in course.days[shown].tolist()]
    whole = course.total if counted else 100 * course.left_in_all
    worst = np.nan_to_num(_by_patch(course)[course.protected]).max(axis=0)
    hover = {"yhoverformat": ",.3~r"}
    lines = [line(0, msg("All patches"), days, _digits(whole[shown]), **hover)]
    lines[0]["line"]["width"] = 3
    if (np.abs(worst - whole) > 0.002 * whole.max()).any():
        lines.append(line(1, msg("Worst patch"), days, _digits(worst[shown]), **hover))
    level = _goal_level(programme, course)
    if level is not None:
        ends = [days[0], days[-1]]
        goal = line(0, msg("Goal"), ends, [level, level], hoverinfo="skip")
        lines.append(goal | {"line": {"color": COLOURS["ink"], "width": 1.5, "dash": "dash"}})

    y: dict[str, Any] = {"title": msg("% of the untreated level"), "range": [0, 108]}
    if counted:
        span = [np.log10(course.level / course.protected.sum() / 3), np.log10(3 * whole.max() + 1)]
        y = {"title": msg("Wild insects left"), "type": "log", "range": span, "dtick": 1}
    y["domain"] = [_STRIP + 0.02, 1]
    marks, notes = _end(programme, course, calendar)
    chart = plotted(
        [*lines, *_releases(programme, calendar)],
        calendar.axis(calendar.last) | {"anchor": "y2"},
        y,
        yaxis2={"domain": [0, _STRIP], "visible": False, "fixedrange": True},
        shapes=marks,
        hovermode="x unified",
    )
    strip = {"text": msg("Releases"), "yref": "paper", "y": _STRIP / 2, "yanchor": "middle"}
    chart = end_labels(chart, lines, [strip | {"font": {"color": COLOURS["releaseEdge"]}}])
    chart["layout"]["annotations"] += notes
    return chart


def _goal_level(programme: Programme, course: TimeCourse) -> float | None:
    if course.stop is None:
        return course.level
    return 100 * (1 - programme.target["suppress"]) if programme.target else 0


def _end(
    programme: Programme, course: TimeCourse, calendar: _Calendar
) -> tuple[list[Figure], list[Figure]]:
    """A line on the day when the programme ends, and a shade over any rebound after it."""
    if not programme.end_day:
        return [], []
    end, paper = (
        calendar.at(min(programme.end_day, calendar.last)),
        {"yref": "paper", "y0": 0, "y1": 1},
    )
    dotted = {"color": COLOURS["muted"], "width": 1.2, "dash": "dot"}
    marks = [{"type": "line", "x0": end, "x1": end, "line": dotted, **paper}]
    note = {"x": end, "yref": "paper", "y": 1, "yanchor": "bottom", "showarrow": False}
    said = msg("Ends: {date}", date=calendar.named(programme.end_day))
    along = programme.end_day / calendar.last
    side = "right" if along > 0.7 else "center" if along > 0.3 else "left"
    notes = [note | {"text": said, "xanchor": side}]
    if course.stop is not None:
        shade = {
            "fillcolor": COLOURS["grid"],
            "opacity": 0.5,
            "layer": "below",
            "line": {"width": 0},
        }
        marks.append(
            {"type": "rect", "x0": end, "x1": calendar.at(calendar.last), **paper, **shade}
        )
        in_the_shade = {"xanchor": "left", "yanchor": "top", "xshift": 4}
        notes.append(note | in_the_shade | {"text": msg("Rebound")})
    return marks, notes


def _releases(programme: Programme, calendar: _Calendar) -> list[Figure]:
    """A bar each, or one block if they are too many to tell apart."""
    if not (count := programme.release_count):
        return []
    days, width = [programme.rhythm.day(n) for n in range(min(count, _MOST_BARS))], 0.6
    width *= min(programme.rhythm.gaps)
    if count > _MOST_BARS:
        days, width = [0], programme.rhythm.day(count - 1)
    bars = {
        "type": "bar",
        "name": msg("Males a release"),
        "x": list(map(calendar.at, days)),
        "y": [programme.batch_total] * len(days),
        "width": width * calendar.unit,
        "offset": 0,
        "yaxis": "y2",
        "yhoverformat": ",.0f",
        "marker": {"color": COLOURS["releaseEdge"], "line": {"width": 0}},
    }
    return [bars]


def replay(programme: Programme, course: TimeCourse) -> dict[str, Any]:
    """Whole days, with each patch's per cent left for the map, and its line for the chart."""
    calendar, count = _Calendar(programme, course), _MOST_FRAME_VALUES // len(course.ids)
    last = np.ceil(calendar.last) if course.stop is None else np.floor(calendar.last)
    days = np.unique(np.round(np.linspace(0, last, min(count, _MOST_FRAMES))))
    if programme.end_day:
        days[np.abs(days - programme.end_day).argmin()] = programme.end_day

    def frames(values: Floats) -> dict[str, list[float]]:
        rows = zip(course.ids, values, strict=True)
        return {name: _digits(np.interp(days, course.days, row)) for name, row in rows}

    def title(day: float) -> str:
        ended = course.stop is not None and day > (programme.end_day or 0)
        return joined([calendar.named(day), msg("(after the end)") if ended else ""])

    return {
        "at": [calendar.at(day) for day in days.tolist()],
        "titles": [title(day) for day in days.tolist()],
        "left": frames(100 * course.left),
        "lines": frames(course.insects) if course.stop is None else None,
        "colour": SERIES[3],
    }


def sterile_chart(programme: Programme, course: TimeCourse) -> Figure | None:
    """The first releases, by the end of which the saw-teeth repeat themselves."""
    if not programme.batch_total:
        return None
    calendar = _Calendar(programme, course)
    last = min(max(_RELEASES_SHOWN * programme.every, 60), course.stop or calendar.last)
    early = course.days <= last
    # Each day stands twice, just before and just after any release.
    both = np.stack([course.sterile[:, early], course.topped_up[:, early]], axis=2).sum(axis=0)
    wanted = np.stack([np.ones(early.sum(), bool), course.released[early]], axis=1)
    days = np.repeat(course.days[early], wanted.sum(axis=1)).tolist()
    trace = line(0, msg("All patches"), list(map(calendar.at, days)), _digits(both[wanted]))
    y = {"title": msg("Sterile males"), "rangemode": "tozero"}
    return plotted([trace], calendar.axis(last), y, showlegend=False, hovermode="x unified")
