"""What the traps show, the verdict with its forecast, and a new plan."""

import datetime
from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.outlook.forecast import POOR
from sitcore.programmes.results import Programme
from sitcore.scenario.programme import ProgrammeSettings
from sitcore.text import joined, msg
from sitcore.tracking import summary
from sitcore.tracking.indicators import Span
from sitcore.tracking.results import Seen, Tracking
from sitcore.tracking.tracker import Tracker, first_release

from ...figures.tracking import forecast_figure, indicator_figure
from ...tasks.request import Request
from ...tasks.solved import kept
from ...tasks.task import Answer, Reporter, task
from ...widgets import area, button, children, control, facts, fold, note, plot, row
from ..programme import BATCH, PRICES, paths, planner

_OWNER = "view.track"
# A new plan of more than so many times the old one may be beyond any factory.
_MANY_TIMES = 3
_SENDS = [*BATCH, _OWNER, "records"]
_SOLVED = ("plan", "programme")
_UNASKED_UP_TO = 450

FORECAST = (
    msg("The forecast"),
    msg("The line is the best guess. Eight times in ten, the truth lies within the band."),
)
_READING = msg(
    "Points are the traps, with their 95% intervals. The line is what the plan expected."
)


def _dates() -> html.Details:
    def span(key: str, first: str, last: str) -> html.Div:
        fields = (
            control(f"{_OWNER}.{key}_{end}", "date", label)
            for end, label in (("from", first), ("to", last))
        )
        return row(*fields, name="row fields")

    return fold(
        msg("Other dates"),
        note(msg("If empty: the last four weeks, against all before the first release.")),
        span("during", msg("Count from"), msg("Count until")),
        span("before", msg("Baseline from"), msg("Baseline until")),
        row(control(f"{_OWNER}.on", "date", msg("Ignore the counts after")), name="row fields"),
    )


def layout() -> html.Div:
    weekly = (
        plot(f"seen-{name}", title, _READING, lazy=True)
        for name, title in summary.INDICATORS.items()
    )
    forecast = area(
        on_track,
        html.Div(id="track-verdict"),
        run=msg("Are we on track?"),
        auto_up_to=_UNASKED_UP_TO,
    )
    new_plan = area(replan, html.Div(id="new-plan"), run=msg("Replan from today"), auto_up_to=0)
    return html.Div(
        [
            html.H2(msg("What the traps show")),
            area(what_they_show, html.Div(id="indicators")),
            forecast,
            new_plan,
            plot("forecast", *FORECAST),
            html.Div(id="track-facts"),
            row(button(msg("Progress report"), "progress-report", icon="download")),
            html.H2(msg("Week by week")),
            *weekly,
            _dates(),
        ],
        id="track-results",
    )


def _date(view: Request, key: str) -> datetime.date | None:
    try:
        return datetime.date.fromisoformat(view.text(key)) if view.text(key) else None
    except ValueError:
        raise InputError(msg("Give a year from 1900 to 2999.")) from None


def _span(view: Request, key: str) -> Span | None:
    first, last = _date(view, f"{key}_from"), _date(view, f"{key}_to")
    if first and last and last < first:
        raise InputError(
            msg("Under Other dates, {last} comes before {first}.", first=first, last=last)
        )
    return (first, last) if first and last else None


def _tracker(request: Request, report: Reporter) -> tuple[Tracker, Programme, Span | None]:
    scenario, view = request.scenario(), request.part("track")
    first_release(scenario.programme or ProgrammeSettings())
    plans, dates = planner(request, scenario, report), (_date(view, "on"), _span(view, "before"))
    tracker = Tracker(plans.model, plans.settings, plans.programme, request.records(), *dates)
    return tracker, plans.programme, _span(view, "during")


def cards(seen: Seen, *, lacking: bool = True) -> list[Any]:
    """With `lacking`, also the indicators that cannot be had, and what to collect for them."""
    each = [
        html.Div(
            [
                html.Span(one.title),
                html.Strong(one.value),
                html.Small(one.interval),
                html.Small(one.note),
            ]
        )
        for one in summary.indicators(seen)
        if lacking or one.interval
    ]
    return [row(*each, name="indicators"), note(summary.pooled_over(seen))]


def tone(found: Tracking) -> str:
    """The class of its box. A patch that lags keeps it from being green."""
    return "too_early" if found.verdict == "on_track" and found.lagging else found.verdict


def verdict(found: Tracking) -> html.Div:
    parts = [
        html.H2(summary.headline(found), className="answer-line"),
        html.P(summary.grounds(found)),
    ]
    return html.Div(parts, className=f"verdict {tone(found)}")


def what_moved(found: Tracking) -> list[Any]:
    moved = [
        html.H3(msg("What the catches say of your values")),
        facts(map(summary.moved, found.moved)),
    ]
    return [*(moved if found.moved else []), note(joined(summary.small_print(found)))]


@task("seen", sends=_SENDS, after=_SOLVED)
def what_they_show(request: Request, report: Reporter) -> Answer:
    tracker, programme, during = _tracker(request, report)
    answer = {"props": children(indicators=cards(tracker.seen(during)))}
    report.show(answer)
    series = tracker.series() if programme.release_count else {}
    figures = {
        f"seen-{name}": indicator_figure(name, series.get(name)) for name in summary.INDICATORS
    }
    return answer | {"figures": figures}


@task("track", sends=[*_SENDS, *paths("ranges")], after=[*_SOLVED, "seen"])
def on_track(request: Request, report: Reporter) -> Answer:
    tracker, programme, during = _tracker(request, report)
    found = tracker.tracking(during, report)
    return {
        "solved": kept(tracking=found),
        "data": {
            "headline": summary.headline(found),
            "tone": tone(found),
            "against": (found.chance or 0) < POOR,
            "chart": forecast_figure(found, programme),
        },
        "props": children(track_verdict=verdict(found), track_facts=what_moved(found)),
    }


@task("replan", sends=[*_SENDS, *PRICES, *paths("ranges")], after=[*_SOLVED, "track"])
def replan(request: Request, report: Reporter) -> Answer:
    tracker, programme, during = _tracker(request, report)
    looks_back = request.part("track").text("on")
    today = None if looks_back else datetime.date.today()
    found = tracker.tracking(during, report, replan=True, today=today)
    content: list[Any] = [
        html.H3(msg("A new plan, as a trial")),
        facts(summary.replan_facts(found.replan, found)),
    ]
    if new := found.replan:
        batch = {name: count for name, count in new.batch.items() if count}
        revision = {"date": new.date.isoformat(), "batch": batch}
        vast = programme.capacity is None and new.weekly_total > _MANY_TIMES * new.weekly_before
        ways = [button(msg("Adopt the new plan"), "adopt-revision", revision, primary=not vast)]
        if vast:
            doubt = msg("Can your factory make so many? Give its output, and replan within it.")
            content.append(html.P(doubt, className="caution"))
            field = "scenario.programme.capacity"
            ways.insert(0, button(msg("Give yours"), "go-to-field", field, primary=True))
        content.append(row(*ways))
    return {
        "solved": kept(replanned=found),
        "data": {"chart": forecast_figure(found, programme)},
        "props": children(new_plan=content),
    }
