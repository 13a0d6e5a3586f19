"""The My plan tab: release rates of the user's own."""

from typing import Any

from dash import html

from sitcore import wording
from sitcore.duration import Assessment, assess
from sitcore.model import Model

from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, button, children, facts, field, grid, note, row
from .over_time import ALLEE, USUAL_ALLEE, with_allee

_OWNER = "view.mine"


def layout() -> list[Any]:
    return [
        note("Click a cell under My rate, and type the insects to release there each day."),
        area("own", html.H3(id="own-verdict"), html.Div(id="own-facts"), sends=[_OWNER, "own"]),
        grid("own-grid", "My release rates"),
        row(
            button("Copy the cheapest plan", "own-from-plan", 1),
            button("Twice that", "own-from-plan", 2),
            button("Clear", "own-from-plan", 0),
            field(_OWNER, ALLEE, placeholder=f"your own, or {USUAL_ALLEE}", brief=True),
            name="row fields",
        ),
    ]


def _verdict(found: Assessment) -> str:
    total = f"{found.daily_total:,.0f} a day"
    if found.guaranteed:
        return f"{total} guarantees elimination"
    if found.eliminates:
        return f"{total} eliminates in simulation, but with no guarantee"
    return f"{total} does not eliminate"


@task("own", quick_up_to=30)
def judge(request: Request, report: Reporter) -> Answer:
    model, view, rates = Model.of(request.scenario()), request.part("mine"), request.mapping("own")
    assumed, allee = with_allee(model, view)
    # An assumed Allee effect may time a plan, but must never be what makes it pass.
    found = assess(model if view.optional(ALLEE) is None else assumed, rates)
    if found.eliminates:
        timed = (
            found.duration if found.duration.days is not None else assess(assumed, rates).duration
        )
        sentences = [
            timed.reason
            or f"With {allee}, releases may stop after {wording.days(timed.days)}: "
            f"{wording.insects(timed.total_released or 0)} insects in all.",
            f"Under one wild insect is left after {wording.days(timed.days_below_one)}.",
        ]
    else:
        sentences = [
            f"The wild population settles at {sum(found.settles_at.values()):,.0f}, against "
            f"{sum(found.untreated.values()):,.0f} untreated. The table gives each patch's level."
        ]
    return {
        "data": found,
        "props": children(own_verdict=_verdict(found), own_facts=facts(sentences + found.notes)),
    }
