"""The season's row in the settings, and its dialog. assets/js/season brings both to life."""

from typing import Any

from dash import html

from sitcore.estimates.season import fitted_season
from sitcore.importing.catches.dated import MONTHLY
from sitcore.importing.catches.months import QUESTIONS, read_months
from sitcore.scenario.season import SHAPES
from sitcore.text import msg

from ..figures.year import season_figure
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import attributes, button, dialog, note, plot, row
from .importer import source
from .reading import options, reading


def layout() -> html.Div:
    return row(
        html.Span(msg("The same all year"), className="without-season"),
        html.Span(id="season-picture", className="with-season"),
        button(msg("Season…"), "season"),
        name="row season-row",
    )


def dialog_layout() -> html.Dialog:
    shapes = [button(name, "season-shape", shape) for name, shape in SHAPES.values()]
    return dialog(
        "season",
        msg("The season"),
        note(
            msg(
                "How much room is there to breed in each month? 100% is the wild density that you "
                "give. In a dormant month nothing is born or dies, and no release goes out."
            )
        ),
        row(*shapes, button(msg("The same all year"), "season-shape")),
        html.Div(id="season-bars", role="group", **attributes(aria_label=msg("Room to breed"))),
        row(
            note(msg("Drag the bars to match your place. The shapes are assumed, for the north.")),
            button(msg("Shift by six months, for the south"), "season-hemisphere"),
            name="row spread of-shapes",
        ),
        row(
            button(msg("Open my untreated catches…"), "season-catches"),
            html.Span(id="season-file", className="row"),
        ),
        html.Div(id="season-status", className="status"),
        html.Div(id="season-notes"),
        plot(
            "season-fit",
            msg("The fit, beside your catches"),
            msg(
                "The line is the population that the fitted season gives. It lags behind the bars."
            ),
        ),
        html.Div(id="season-reading", className="reading"),
        html.Div(id="season-fault"),
        row(
            button(msg("Use this season"), "use-season", primary=True),
            button(msg("Cancel"), "close-dialog"),
            name="row dialog-foot",
        ),
    )


# Always a job, so that the cap on memory holds for whatever a file unpacks to.
@task("season-fit")
def fit(request: Request, report: Reporter) -> Answer:
    data: dict[str, Any] = {}
    scenario, figure = request.scenario(), None
    with reading(data, MONTHLY, QUESTIONS) as account:
        months = read_months(source(request.part("file")), options(request, QUESTIONS), account)
        report(0.3, msg("Fitting the season"))
        found = fitted_season(months.caught, scenario, of_males=months.of_males, a_day=months.a_day)
        data |= {"season": found.season, "headline": found.headline, "notes": found.notes}
        figure = season_figure(found)
    return {"data": data, "figures": {"season-fit": figure}}
