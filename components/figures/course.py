"""A programme along its calendar: the wild population, the releases, and its replay."""

import datetime
from itertools import islice
from typing import Any

import numpy as np

from sitcore.dynamics.course import MOST_RELEASES
from sitcore.numerics.arrays import Floats
from sitcore.outlook.forecast import Band
from sitcore.programmes.results import Programme
from sitcore.programmes.time_course import TimeCourse
from sitcore.text import joined, msg, quantities

from ..theme import COLOURS, SERIES
from .base import Figure, end_labels, line, month_ticks, plotted
from .tracking import band_traces

_MOST_POINTS = 400
_MOST_BARS = 250
_MOST_FRAMES, _MOST_FRAME_VALUES = 160, 40_000
_RELEASES_SHOWN = 26
# The releases lie in a strip of this height under the population.
_STRIP, _STRIP_OF_PHASES = 0.09, 0.2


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


def _scale(course: TimeCourse) -> Floats:
    """The untreated level on each day, in per cent of its highest."""
    if course.untreated is None:
        return np.full(len(course.days), 100.0)
    return 100 * course.untreated / (course.untreated.max() or 1)


def _by_patch(course: TimeCourse) -> Floats:
    """What the chart plots: the per cent left, or on the way to elimination the insects."""
    return course.insects if course.stop is None else _scale(course) * course.left


def dated_chart(programme: Programme, course: TimeCourse) -> Figure:
    """All protected patches and the worst of them, with the goal, the end and the releases.

    With a season, the untreated year lies behind them.
    """
    calendar, counted = _Calendar(programme, course), course.stop is None
    shown = np.unique(np.linspace(0, len(course.days) - 1, _MOST_POINTS).astype(int))
    days = [calendar.at(day) for day in course.days[shown].tolist()]
    whole = course.total if counted else _scale(course) * course.left_in_all
    worst = np.nan_to_num(_by_patch(course)[course.protected]).max(axis=0)
    hover, lines, highest = {"yhoverformat": ",.3~r"}, list[Figure](), whole.max()
    if course.untreated_insects is not None:
        alone = course.untreated_insects if counted else _scale(course)
        behind = {"line": {"color": COLOURS["muted"], "width": 1}, "fill": "tozeroy"}
        untreated = line(0, msg("Untreated"), days, _digits(alone[shown]), **hover)
        lines, highest = [untreated | behind | {"fillcolor": "#55666f1a"}], alone.max()
    lines.append(line(0, msg("All patches"), days, _digits(whole[shown]), **hover))
    lines[-1]["line"]["width"] = 3
    if (np.abs(worst - whole) > 0.002 * whole.max()).any():
        lines.append(line(1, msg("Worst patch"), days, _digits(worst[shown]), **hover))
    goal = _goal(programme, course, calendar)
    lines.append(goal)

    title = msg("% of the untreated peak") if programme.season else msg("% of the untreated level")
    y: dict[str, Any] = {"title": title, "range": [0, 108]}
    if counted:
        span = [np.log10(course.level / course.protected.sum() / 3), np.log10(3 * highest + 1)]
        y = {"title": msg("Wild insects left"), "type": "log", "range": span, "dtick": 1}
    strip = _STRIP_OF_PHASES if programme.phases else _STRIP
    y["domain"] = [strip + 0.02, 1]
    marks, notes = _end(programme, course, calendar)
    chart = plotted(
        [*lines, *_releases(programme, calendar)],
        calendar.axis(calendar.last) | {"anchor": "y2"},
        y,
        yaxis2={"domain": [0, strip], "visible": False, "fixedrange": True},
        shapes=marks,
        hovermode="x unified",
    )
    label = {"text": msg("Releases"), "yref": "paper", "y": strip / 2, "yanchor": "middle"}
    if goal["x"][-1] != days[-1]:
        middle = len(goal["x"]) // 2
        above = {"x": goal["x"][middle], "y": goal["y"][middle], "yanchor": "bottom"}
        notes.append(above | {"text": lines.pop()["name"], "showarrow": False})
    chart = end_labels(chart, lines, [label | {"font": {"color": COLOURS["releaseEdge"]}}])
    chart["layout"]["annotations"] += notes
    return chart


def band_on_the_chart(band: Band, programme: Programme, course: TimeCourse) -> list[Figure]:
    """Traces to lay under the dated chart, if they are in its unit."""
    if bool(programme.target) == (course.stop is None):
        return []
    days, calendar = np.array(band.days), _Calendar(programme, course)
    scale = np.interp(days, course.days, _scale(course)) if programme.target else 1
    dates = list(map(calendar.at, band.days))
    return band_traces(dates, scale * np.array(band.low), scale * np.array(band.high))


def _goal(programme: Programme, course: TimeCourse, calendar: _Calendar) -> Figure:
    """Over a target's window, or else all along."""
    target, days = programme.target or {}, np.array([0, calendar.last])
    if "until" in target:
        days = np.linspace(target["by"], target["until"], 40)
    elif target and programme.season:
        days = course.days[course.days <= (course.stop or 0)][::3]
    allowed = (1 - target.get("suppress", 1)) * np.interp(days, course.days, _scale(course))
    level = np.full(len(days), course.level) if course.stop is None else allowed
    dates = list(map(calendar.at, days.tolist()))
    goal = line(0, msg("Goal"), dates, _digits(level), hoverinfo="skip")
    return goal | {"line": {"color": COLOURS["ink"], "width": 1.5, "dash": "dash"}}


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
    sent = list(islice(programme.releases(), MOST_RELEASES))
    days, width = [day for day, _ in sent], 0.6 * min(programme.rhythm.gaps)
    totals = [
        sum(batch.values()) if programme.phases else programme.batch_total for _, batch in sent
    ]
    if count > _MOST_BARS and not (programme.phases or programme.season):
        days, width, totals = [0], programme.rhythm.day(count - 1), totals[:1]
    elif count > _MOST_BARS:
        width = max(programme.rhythm.gaps)
    bars = {
        "type": "bar",
        "name": msg("Males a release"),
        "x": list(map(calendar.at, days)),
        "y": totals,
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
        "lines": frames(_by_patch(course)) if course.stop is None or programme.season else None,
        "phase": _phase_on(programme, days),
        "colour": SERIES[3],
    }


def _phase_on(programme: Programme, days: Floats) -> list[int] | None:
    """The index of the phase whose releases go on; −1 in a pause, and after the last."""
    if not programme.phases:
        return None
    firsts, lasts = np.array([(phase.days[0], phase.days[-1]) for phase in programme.phases]).T
    index = firsts.searchsorted(days, "right") - 1
    return list(np.where(days < lasts[index] + max(programme.rhythm.gaps), index, -1).tolist())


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
