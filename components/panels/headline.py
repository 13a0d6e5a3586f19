"""The two answers that are always in view: the programme, and the least daily plan beside it.

Their tasks also fill the Plan tab, and give the canvas its figures.
"""

from collections.abc import Iterator
from typing import Any

from dash import html

from sitcore.errors import SolverError
from sitcore.formats.drawing import strongest_links
from sitcore.model import Model
from sitcore.model.cautions import cautions, on_example_population
from sitcore.plans import summary as of_plan
from sitcore.plans.cheapest import plan_or_rest
from sitcore.plans.other_life_cycle import pointer
from sitcore.plans.readings import sterile_per_wild, untreated_males
from sitcore.plans.results import Plan
from sitcore.programmes import summary
from sitcore.scenario import Scenario
from sitcore.scenario.target import USUAL
from sitcore.text import listed, msg, plural, quantities, the_patches

from ..figures.course import MOST_PATCH_LINES, course_figures
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import area, attributes, button, children, facts
from .programme import BATCH, PRICES, planner

# Past this, sizing the batches takes long enough that the user should ask for it.
UNASKED_UP_TO = 300


def layout() -> html.Div:
    least = area(solve, html.P(msg("Loading…"), id="least-plan"))
    chosen = area(
        programme,
        html.H2(id="programme-headline"),
        html.P(id="programme-end"),
        run=msg("Work out the programme"),
        auto_up_to=UNASKED_UP_TO,
    )
    both = html.Div([least, chosen], id="plan-headline")
    return html.Div(
        [both, html.P(id="plan-detail")], className="headline", **attributes(aria_live="polite")
    )


def least_plan(plan: Plan) -> str:
    if plan.status != "optimal":
        return of_plan.headline(plan)
    return plural(
        "Least daily plan: {count:,} sterile male a day, in {patches}",
        "Least daily plan: {count:,} sterile males a day, in {patches}",
        plan.daily_total or 0,
        patches=quantities.patches(sum(map(bool, plan.releases.values()))),
    )


def warnings(scenario: Scenario, model: Model) -> list[str]:
    """What a reader should know before trusting any figure."""
    found = cautions(scenario, model)
    if len(examples := on_example_population(scenario)) == model.size:
        found.append(msg("The wild population is still an example value."))
    elif examples:
        found.append(
            msg(
                "The wild population is still an example value in {names}.",
                names=the_patches(examples, 3),
            )
        )
    return found


def plan_facts(model: Model, plan: Plan) -> list[str]:
    if plan.status != "optimal":
        return []
    least = of_plan.standing(plan) or (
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
            "The patches hardest to control, which limit the plan: {names}.",
            names=listed(plan.limiting),
        )
    )
    traps = (
        msg("The What if tab can compare your traps with none.")
        if model.life.key == "stages" or model.target
        else msg(
            "Traps kill sterile insects too. With them it can take more a day, but for fewer days: "
            "What if compares both."
        )
    )
    return [least, limits, traps if model.trapped.any() else ""]


def _wild(model: Model) -> Any:
    try:
        return untreated_males(model)
    except SolverError:
        # It only colours the drawing, which then says that it has no values. The plan stands.
        return None


def aim_at(share: float) -> html.Button:
    label = msg("Aim to remove {share}", share=quantities.percent(share))
    return button(label, "aim", share, primary=True)


def _offers(plan: Plan) -> Iterator[Any]:
    """The ways on from a refusal, each in one click."""
    if plan.rest:
        yield html.Span(of_plan.the_rest(plan))
        yield button(msg("Plan for the rest"), "leave-out", plan.rest.without, primary=True)
    if plan.reachable_target:
        yield aim_at(plan.reachable_target)
    if of_plan.can_be_buffer(plan):
        label = plural(
            "Make that patch buffer", "Make those {count:,} patches buffer", len(plan.blocking)
        )
        yield button(label, "leave-out", plan.blocking, primary=True)
    if not plan.target and {"outside", "fertility"} & {o.cause for o in plan.obstacles}:
        yield aim_at(USUAL.suppress)


@task("plan", at_once=100, first=True)
def solve(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    model = Model.of(scenario)
    plan, wild = plan_or_rest(model, report), _wild(model)
    readings = {"worth": plan.worth} | ({} if wild is None else {"wild": model.by_id(wild)})
    by_distance = scenario.kernel or scenario.flight_distance
    # Cells show by their sides where insects cross.
    drawn = strongest_links(model) if by_distance and not scenario.cell_size else []
    made = {"count": model.flow.nnz, "links": drawn} if by_distance else None
    detail = [*(html.Span(obstacle.message) for obstacle in plan.obstacles), *_offers(plan)]
    detail += [html.Span(text, className="caution") for text in warnings(scenario, model)]
    return {
        "data": {
            "plan": plan,
            "readings": readings,
            "kernel": made,
            "exposed": model.named(model.outside_rate > 0),
            "leftOut": model.named(model.left_out),
        },
        "props": children(
            least_plan=least_plan(plan),
            plan_detail=detail,
            plan_facts=facts(plan_facts(model, plan)),
            other_pointer=pointer(model) if plan.status == "optimal" else None,
        ),
    }


@task("programme", sends=[*BATCH, *PRICES], at_once=30)
def programme(request: Request, report: Reporter) -> Answer:
    plans = planner(request.scenario(), report)
    found, course, model = plans.programme, plans.course, plans.model
    ratio, figures = {}, dict.fromkeys(("course-left", "course-wild", "course-sterile"))
    if course:
        daily = model.release_vector(found.batch) / found.every
        ratio = model.by_id(sterile_per_wild(model, daily, course.wild[:, 0]))
        figures = course_figures(found, course)
    few = msg(
        "Each plot shows the {count} patches that stay fullest. The table has them all.",
        count=MOST_PATCH_LINES,
    )
    return {
        "data": {"programme": found, "ratio": ratio},
        "figures": figures,
        "props": children(
            programme_headline=summary.programme_headline(found),
            programme_end=summary.ending(found),
            programme_facts=facts(summary.programme_facts(found)),
            course_note=few if model.size > MOST_PATCH_LINES else None,
        ),
    }
