"""The headline and the Plan tab."""

from typing import Any

from dash import html

from sitcore import wording
from sitcore.drawing import readings, strongest_links
from sitcore.errors import SolverError
from sitcore.model import Model
from sitcore.phrases import counted, listed
from sitcore.plan import Plan, Saving
from sitcore.planning import cheapest_plan
from sitcore.sites.answers import savings

from ..hosting.settings import settings
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, attributes, button, children, facts, grid, note, row, table

SAVINGS_UNASKED_UP_TO = 30

CAVEAT = (
    "A plan holds within the model, and is only as good as its parameters. The default birth rate, "
    "lifespans and competitiveness were measured; crowding, trap and movement rates are the "
    "paper's choices. Set your own before you spend money on it."
)


def headline() -> html.Div:
    text = html.Div(
        [html.H2("Loading…", id="plan-headline"), html.P(id="plan-detail")],
        **attributes(aria_live="polite"),
    )
    return html.Div(area("plan", text), className="headline")


def layout() -> list[Any]:
    return [
        html.Div(
            [html.Div(id="plan-facts"), grid("plan-grid", "The plan, patch by patch")],
            id="plan-body",
        ),
        row(
            button("Report", "report", primary=True, hint="One file to print or send"),
            button("Excel", "export", {"what": "plan", "as": "xlsx"}, icon="download"),
            button("CSV", "export", {"what": "plan", "as": "csv"}, icon="download"),
        ),
        area(
            "savings",
            html.Div(id="savings"),
            run="What do the forbidden patches cost?",
            auto_up_to=SAVINGS_UNASKED_UP_TO,
        ),
        note(CAVEAT),
    ]


def detail(model: Model, plan: Plan) -> str:
    if plan.status != "optimal":
        return " ".join([*(o.message for o in plan.obstacles), *wording.cautions(model)])
    exact = (
        f"At your prices it costs {plan.exact_cost:,.2f} a day before rounding up."
        if (model.price != 1).any()
        else f"It is {plan.exact_cost:,.2f} insects before rounding up."
    )
    cheapest = "The cheapest plan that guarantees elimination in the model."
    return " ".join([cheapest, exact, *wording.cautions(model)])


def plan_facts(model: Model, plan: Plan) -> list[str]:
    if plan.status != "optimal":
        return [obstacle.message for obstacle in plan.obstacles] or [wording.headline(plan) + "."]
    found = ["Kept up every day, these releases eliminate the wild population from any start."]
    if len(plan.limiting) == model.size:
        found.append("Each patch gets just enough, with none to spare.")
    else:
        found.append(
            f"The patches hardest to control, which limit the plan: {listed(plan.limiting)}."
        )
    if model.trapped.any():
        found.append(
            "Traps kill sterile insects too. With them it can take more a day, but for fewer "
            "days: Compare shows both."
        )
    return found


@task("plan", quick_up_to=100)
def solve(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    model = Model.of(scenario)
    plan = cheapest_plan(model, report)
    try:
        values = readings(model, plan)
    except SolverError:
        # They only colour the drawing, which then says that it has none. The plan stands.
        values = {}
    made = {"count": model.flow.nnz, "links": strongest_links(model)} if scenario.kernel else None
    return {
        "data": {"plan": plan, "readings": values, "kernel": made},
        "props": children(
            plan_headline=wording.headline(plan),
            plan_detail=detail(model, plan),
            plan_facts=facts(plan_facts(model, plan)),
        ),
    }


def savings_table(
    model: Model, sites: int | None, trap_rest: bool, seconds: float, report: Reporter
) -> Any:
    """What allowing each forbidden patch would save, or None if none is forbidden."""
    if not model.forbidden.any():
        return None
    priced = (model.price != 1).any()

    def cells(saving: Saving) -> list[str]:
        if saving.daily_total is None:
            return [saving.patch, "still out of reach", ""]
        saved = saving.saved if priced else saving.fewer_insects
        gain = "makes it possible" if saved is None else f"{max(saved, 0):,.0f}"
        return [
            saving.patch,
            f"{saving.daily_total:,}",
            gain + " (not proved)" * (not saving.proven),
        ]

    header = ["If releases were allowed in", "Insects a day", "Cost saved" if priced else "Saved"]
    return [
        html.H3(
            "What each refusal costs"
            + (f", with at most {counted(sites, 'site')}" if sites else "")
        ),
        table(header, map(cells, savings(model, sites, trap_rest, seconds, report))),
    ]


@task("savings", quick_up_to=30)
def what_refusals_cost(request: Request, report: Reporter) -> Answer:
    model = Model.of(request.scenario())
    return {
        "props": children(
            savings=savings_table(model, None, False, settings().search_seconds, report)
        )
    }
