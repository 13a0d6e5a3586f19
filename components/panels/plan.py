"""The Plan tab: a programme's calendar chart, who releases how many, and the least daily plan."""

from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.plans.sites.answers import savings
from sitcore.text import msg

from ..settings import settings
from ..tasks.request import Request
from ..tasks.solved import kept
from ..tasks.task import Answer, Reporter, task
from ..widgets import area, button, children, fold, for_goal, for_job, grid, note, plot, row
from . import refusals

CAVEAT = msg(
    "A plan holds within the model, and is only as good as its values. Some of a preset's were "
    "measured and some assumed, and the starting population, trap and movement rates are examples. "
    "Set your own before you spend money on it."
)
STERILE_PER_WILD = msg(
    "Sterile per wild is the mean number of sterile males between two releases, once they have "
    "built up, for each wild male that was there before the first."
)
_WHAT_IS_COUNTED = msg(
    "Wild males are those that the model keeps in a patch with no releases. Where many fly out and "
    "are lost, they are fewer than the density times the area. Wild insects in the chart are of "
    "every sex and stage that the life cycle has."
)
PLOTS = {
    "course": (
        msg("The wild population, as the releases go on"),
        msg(
            "Any band allows for wrong values, and holds eight outcomes in ten. Select a patch to "
            "add its own line."
        ),
    ),
    "course-sterile": (
        msg("Sterile males in the first months"),
        msg("Each batch lifts them, and they ebb until the next."),
    ),
}


def layout() -> list[Any]:
    own = row(
        html.Span(msg("Click a number under Males a release to change it."), className="note"),
        button(
            msg("Start afresh"),
            "own-rates",
            "forget",
            hint=msg("Forget my numbers, and go back to the planned ones"),
        ),
        name="row with-own-rates",
    )
    body = [
        for_job(
            "programme",
            plot("course", *PLOTS["course"]),
            fold(msg("Month by month"), html.Div(id="months")),
            html.H3(msg("Who releases how many")),
            html.Div(id="tiny-sites", className="advice"),
            html.Div(id="refusals"),
            own,
        ),
        grid("plan-grid", msg("The releases, patch by patch")),
        for_job(
            "programme",
            for_goal("elimination", html.P(STERILE_PER_WILD, className="note of-the-ratio")),
            note(_WHAT_IS_COUNTED),
            html.Div(id="programme-facts"),
            fold(
                msg("Between releases"), plot("course-sterile", *PLOTS["course-sterile"], lazy=True)
            ),
        ),
    ]
    daily = fold(
        msg("The least daily plan"),
        for_job("programme", html.Div(id="daily-table")),
        html.Div(id="plan-facts"),
        area(
            what_refusals_cost,
            html.Div(id="savings"),
            run=msg("What do the forbidden patches cost?"),
            auto_up_to=refusals.UNASKED_UP_TO,
        ),
        for_job("programme", row(button(msg("Drop the field programme"), "leave-programme"))),
        id="daily-plan",
    )
    return [html.Div(body, id="plan-body"), daily, note(CAVEAT)]


@task("savings", at_once=30)
def what_refusals_cost(request: Request, report: Reporter) -> Answer:
    model = Model.of(request.scenario())
    found = savings(model, None, False, settings().search_seconds, report)
    return {
        "solved": kept(savings=found),
        "props": children(savings=refusals.savings_table(model, None, found)),
    }
