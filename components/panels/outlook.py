"""The chance and the range that stand beside a verdict, and the ranges that they come from."""

import math
from typing import Any

from dash import html

from sitcore.outlook import summary
from sitcore.outlook.ahead import outlook
from sitcore.outlook.forecast import LIKELY
from sitcore.scenario.parameters import PARAMETERS
from sitcore.scenario.programme import FACTOR, RANGE_LABELS, UNSURE, Unsure
from sitcore.text import joined, msg

from ..figures.course import band_on_the_chart
from ..tasks.request import Request
from ..tasks.solved import kept
from ..tasks.task import Answer, Rank, Reporter, task
from ..widgets import area, attributes, button, children, control, fold, note
from .programme import BATCH, OWNER, paths, planner

_UNASKED_UP_TO = 150


def beside() -> list[Any]:
    """assets/js/track/tab.js fills the second, once there are catches."""
    found = area(
        range_ahead,
        html.Ul(id="outlook", className="caveats"),
        run=msg("How sure is it?"),
        auto_up_to=_UNASKED_UP_TO,
    )
    return [found, html.Ul(id="tracked", className="caveats")]


def _range(value: Unsure, key: str) -> html.Div:
    name, times = RANGE_LABELS[key], float(f"{math.exp(2 * value.spread):.2g}")
    labels = msg("{name}, low factor", name=name), msg("{name}, high factor", name=name)
    low, high = (
        control(
            f"{OWNER}.ranges.{key}",
            "number",
            label,
            end=end,
            pair=(float(f"{1 / times:.2g}"), times),
            low=(FACTOR.low, 1)[end],
            high=(1, FACTOR.high)[end],
            quiet=True,
        )
        for end, label in enumerate(labels)
    )
    only = PARAMETERS[key].only_in if key in PARAMETERS else None
    parts = [html.Span(name), low, html.Span(msg("to")), high]
    return html.Div(parts, className="range", **attributes(data_only_in=only))


def ranges() -> html.Div:
    how = msg(
        "Each range is a pair of factors on your value, between which it lies 19 times in 20."
    )
    rows = [_range(value, key) for value in UNSURE for key in value.keys]
    title = html.H2(msg("What if our values are wrong?"))
    return html.Div(
        [title, note(summary.BASIS), fold(msg("Your own ranges"), note(how), *rows)], id="ranges"
    )


@task("outlook", sends=[*BATCH, *paths("ranges")], after=["plan", "programme"], rank=Rank.LAST)
def range_ahead(request: Request, report: Reporter) -> Answer:
    plans = planner(request, request.scenario(), report)
    programme, course = plans.programme, plans.course
    found = outlook(plans.model, plans.settings, programme)
    chance, gloomy, measure = summary.outlook_facts(found, programme)
    poor = summary.is_on_paper_only(found, programme)
    lines = [
        html.Li(
            [chance, button(msg("Ranges"), "show-ranges")],
            className="neutral" if found.chance >= LIKELY else "unlikely" * poor,
        ),
        html.Li(joined([gloomy, measure]), className="neutral"),
    ]
    return {
        "solved": kept(outlook=found),
        "data": {"band": course and band_on_the_chart(found.band, programme, course)},
        "props": children(outlook=lines),
    }
