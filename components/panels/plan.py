"""The Plan tab: the programme patch by patch, what to take away, and its course over time."""

from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.text import msg

from ..settings import settings
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import area, button, children, export_button, for_goal, grid, note, plot, row
from . import refusals

CAVEAT = msg(
    "A plan holds within the model, and is only as good as its parameters. Some of a preset's "
    "values were measured and some assumed, and the starting population, trap and movement rates "
    "are the paper's choices. Set your own before you spend money on it."
)
STERILE_PER_WILD = msg(
    "Sterile per wild is the mean number of sterile males between two releases, once they have "
    "built up, for each wild male that was there before the first."
)
PLOTS = {
    "course-left": (
        msg("What is left in the protected patches"),
        msg("The population stays down only while releases go on, and then it comes back."),
    ),
    "course-wild": (
        msg("Wild males over time"),
        msg(
            "Once births have stopped, the line falls straight, as fast as adults die. Below 1, it "
            "is about the chance that any male is left."
        ),
    ),
    "course-sterile": (
        msg("Sterile males in the first months"),
        msg("Each batch lifts them, and they ebb until the next."),
    ),
}


def layout() -> list[Any]:
    return [
        row(
            button(
                msg("Handout"),
                "document",
                "handout",
                primary=True,
                hint=msg("One page for the growers' meeting"),
            ),
            export_button(msg("Calendar"), "calendar", "xlsx"),
            export_button(msg("Workbook"), "plan", "xlsx"),
            button(msg("Full report"), "document", "report", icon="download"),
        ),
        html.Div(
            [
                html.Div(id="programme-facts"),
                row(
                    html.Span(id="other-pointer"),
                    button(msg("See why"), "show-other"),
                    name="pointer links",
                ),
                row(
                    html.Span(
                        msg("Click a number under Males a release to change it."), className="note"
                    ),
                    button(
                        msg("Start afresh"),
                        "own-rates",
                        "forget",
                        hint=msg("Forget my numbers, and go back to a multiple"),
                    ),
                    name="row with-own-rates",
                ),
                grid("plan-grid", msg("The programme, patch by patch")),
                for_goal("elimination", html.P(STERILE_PER_WILD, className="note of-the-ratio")),
                html.Div(id="plan-facts"),
            ],
            id="plan-body",
        ),
        area(
            what_refusals_cost,
            html.Div(id="savings"),
            run=msg("What do the forbidden patches cost?"),
            auto_up_to=refusals.UNASKED_UP_TO,
        ),
        html.Div(
            [
                *(plot(name, *words, lazy=True) for name, words in PLOTS.items()),
                html.P(id="course-note", className="note"),
                row(
                    export_button(msg("Over time as Excel"), "course", "xlsx"),
                    export_button(msg("Over time as CSV"), "course", "csv"),
                ),
            ],
            id="course",
        ),
        note(CAVEAT),
    ]


@task("savings", at_once=30)
def what_refusals_cost(request: Request, report: Reporter) -> Answer:
    model, seconds = Model.of(request.scenario()), settings().search_seconds
    return {"props": children(savings=refusals.savings_table(model, None, False, seconds, report))}
