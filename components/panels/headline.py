"""The one answer that is always in view: the least daily plan, or else a programme's verdict."""

from collections.abc import Iterator
from typing import Any

from dash import html

from sitcore.errors import SolverError
from sitcore.formats.drawing import strongest_links
from sitcore.model import Model
from sitcore.model.cautions import cautions
from sitcore.plans import summary
from sitcore.plans.cheapest import plan_or_rest
from sitcore.plans.readings import untreated_males
from sitcore.plans.results import Plan
from sitcore.plans.target.widening import rings_to_reach
from sitcore.scenario import Scenario
from sitcore.text import msg, plural, quantities, the_patches

from ..settings import settings
from ..tasks.request import Request
from ..tasks.solved import kept
from ..tasks.task import Answer, Rank, Reporter, task
from ..widgets import area, attributes, button, children, facts, for_job
from . import verdict
from .offers import for_refusal, widen


def layout() -> html.Div:
    daily = area(solve, html.H2(msg("Loading…"), id="daily-headline"), html.P(id="daily-standing"))
    detail = [
        for_job("paper", html.P(id="obstacles")),
        html.Div(id="offers", className="row"),
        html.Div(id="programme-offers", className="row"),
        for_job("paper", html.P(id="slips", className="caution")),
        for_job("programme", *verdict.beside()),
    ]
    step = button(
        msg("Plan a field programme"),
        "start-programme",
        primary=True,
        hint=msg("Weekly releases, with dates, costs and a handout"),
    )
    handout = button(
        msg("Handout"), "handout", primary=True, hint=msg("To print for the growers' meeting")
    )
    return html.Div(
        [
            html.Div([daily, verdict.layout()], id="plan-headline"),
            html.Div([for_job("paper", step), for_job("programme", handout)], id="next-step"),
            html.Div(detail, id="plan-detail"),
        ],
        className="headline",
        **attributes(aria_live="polite"),
    )


def daily_headline(plan: Plan) -> str:
    if plan.status != "optimal":
        return summary.headline(plan)
    return plural(
        "Release {count:,} sterile male a day, in {patches}",
        "Release {count:,} sterile males a day, in {patches}",
        plan.daily_total or 0,
        patches=quantities.patches(sum(map(bool, plan.releases.values()))),
    )


def _standing(plan: Plan) -> str:
    if plan.status != "optimal":
        return ""
    if plan.lower_bound is None:
        return msg("It eliminates in the model, checked by simulation.")
    return msg("The cheapest plan that is proved to eliminate, in the model.")


def plan_facts(model: Model, plan: Plan) -> list[str]:
    if plan.status != "optimal":
        return []
    least = summary.standing(plan) or (
        msg(
            "The least daily plan is the cheapest that guarantees elimination in the model. At "
            "your prices it costs {cost:,.2f} a day before rounding up.",
            cost=plan.exact_cost,
        )
        if (model.price != 1).any()
        else msg(
            "The least daily plan is the cheapest that guarantees elimination in the model: "
            "{cost:,.2f} a day before rounding up.",
            cost=plan.exact_cost,
        )
    )
    limits = (
        msg("No patch is much harder to control than the others.")
        if len(plan.limiting) == (model.protected.sum() if model.target else model.size)
        else msg(
            "The plan is set by what is hardest to control: {names}.",
            names=the_patches(plan.limiting),
        )
    )
    traps = (
        msg("The What if tab can compare your traps with none.")
        if model.target or not model.life.bounded
        else msg(
            "Traps kill sterile insects too. With them it can take more a day, but for fewer days: "
            "What if compares both."
        )
    )
    peak = summary.AT_THE_PEAK if model.season else ""
    return [peak, least, limits, traps if model.trapped.any() else ""]


def _wild(model: Model) -> Any:
    try:
        return untreated_males(model)
    except SolverError:
        # It only colours the drawing, which then says that it has no values. The plan stands.
        return None


def _offers(scenario: Scenario, plan: Plan) -> Iterator[Any]:
    """The ways on from a refusal, each in one click."""
    if plan.rest:
        yield html.Span(summary.the_rest(plan))
        yield button(msg("Plan for the rest"), "leave-out", plan.rest.without, primary=True)
    if rings := rings_to_reach(scenario, plan, settings().max_patches):
        yield widen(rings, primary=True)
    yield from for_refusal(plan)


@task("plan", at_once=100, rank=Rank.FIRST)
def solve(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    model = Model.of(scenario)
    plan, wild = plan_or_rest(model, report), _wild(model)
    readings = {"worth": plan.worth} | ({} if wild is None else {"wild": model.by_id(wild)})
    by_distance = scenario.kernel or scenario.flight_distance
    # Cells show by their sides where insects cross.
    drawn = strongest_links(model) if by_distance and not scenario.cell_size else []
    made = {"count": model.flow.nnz, "links": drawn} if by_distance else None
    return {
        "solved": kept(plan=plan),
        "data": {
            "headline": daily_headline(plan),
            "standing": summary.AT_THE_PEAK if model.season else _standing(plan),
            "readings": readings,
            "kernel": made,
            "exposed": model.named(model.outside_rate > 0),
            "leftOut": model.named(model.left_out),
        },
        "props": children(
            obstacles=[html.Span(obstacle.message) for obstacle in plan.obstacles],
            offers=[] if scenario.season and scenario.target else list(_offers(scenario, plan)),
            slips=[html.Span(text) for text in cautions(scenario, model)],
            plan_facts=facts(plan_facts(model, plan)),
        ),
    }
