"""The dialog "Where do I get these numbers?". reading/field-data.js shows its answers."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore.estimates.results import Estimates, stated
from sitcore.estimates.study import FIGURES, OF_THE_EGGS, OF_THE_TABLE, Catches
from sitcore.estimates.whole import estimates
from sitcore.importing.catches.recaptures import QUESTIONS, RELEASE_POINT, read_catches
from sitcore.importing.request import Account
from sitcore.importing.tables.kinds import RECAPTURES
from sitcore.text import msg

from ..figures.estimates import fit_figures
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import button, control, dialog, field, fold, note, plot, row
from .importer import CRS_HELP, CRS_LABEL, source
from .reading import options, reading

TITLE = msg("Where do I get these numbers?")
_OWNER = "ui.study"


def dialog_layout() -> html.Dialog:
    def fields(keys: tuple[str, ...]) -> list[html.Div]:
        return [field(_OWNER, FIGURES[key], brief=True) for key in keys]

    point = (field(_OWNER, p, brief=True, when=["ui.askReleasePoint"]) for p in RELEASE_POINT)
    return dialog(
        "field-data",
        TITLE,
        fold(msg("Your values now, and their sources"), html.Div(id="sources")),
        html.H3(msg("Lifespan, flight distance and wild density, from recaptures")),
        note(
            msg(
                "Release marked sterile males at one point, and empty traps around it each day. "
                "Give a table with one row for each trap and day: trap, distance or position, day "
                "or date, marked catch and wild catch."
            )
        ),
        row(
            button(msg("Choose a table…"), "choose-catches"),
            html.Span(id="catches-file", className="row"),
        ),
        row(*fields(OF_THE_TABLE), *point, name="row fields"),
        html.Div(id="catches-reading"),
        control(f"{_OWNER}.crs", "text", CRS_LABEL, help=CRS_HELP, when=["ui.askStudySystem"]),
        html.H3(msg("Competitiveness, from the hatch of eggs")),
        row(*fields(OF_THE_EGGS), name="row fields"),
        html.Div(id="field-data-status", className="status"),
        html.Div(id="estimates"),
        row(
            plot(
                "fit-days",
                msg("Marked catch by day"),
                msg("The points should follow the line, whose slope gives the lifespan."),
            ),
            plot(
                "fit-rings",
                msg("Marked catch by distance"),
                msg("It should fall to about 0 before the last ring."),
            ),
            name="fits",
        ),
        row(
            button(msg("Use the ticked values"), "accept-estimates", primary=True),
            button(msg("Cancel"), "close-dialog"),
            control(
                "ui.estimatedRanges",
                "flag",
                msg("Use their intervals as the ranges of the forecast"),
            ),
            name="row dialog-foot",
        ),
    )


def _catches(request: Request, account: Account) -> Catches | None:
    if not request.mapping("file"):
        return None
    given, answers = request.part("figures"), request.part("answers")
    east, north = map(given.optional, RELEASE_POINT)
    point = None if east is None or north is None else (east, north)
    crs, release = given.text("crs").strip() or None, answers.text("release") or None
    return read_catches(
        source(request.part("file")),
        point,
        replace(options(request, QUESTIONS), crs=crs, release=release),
        account,
        given.number(FIGURES["first_day"]),
    )


# Always a job, so that the cap on memory holds for whatever a file unpacks to.
@task("estimate", of_scenario=False)
def estimate(request: Request, report: Reporter) -> Answer:
    found, given, data = Estimates(), request.part("figures"), dict[str, Any]()
    figures = {key: value for key, p in FIGURES.items() if (value := given.optional(p)) is not None}
    with reading(data, RECAPTURES, QUESTIONS) as account:
        found = estimates(_catches(request, account), figures)
    data |= {
        "notes": found.notes,
        "estimates": [vars(one) | {"text": stated(one)} for one in found.estimates],
    }
    return {"data": data, "figures": fit_figures(found)}
