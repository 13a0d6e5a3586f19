"""The full report: the programme, then the least daily plan, the paper's plots and the trials."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.plans.cheapest import plan_or_rest
from sitcore.plans.other_life_cycle import other_facts, other_plan
from sitcore.plans.results import Plan
from sitcore.plans.summary import the_rest
from sitcore.programmes import summary
from sitcore.programmes.planner import Planner
from sitcore.programmes.trade_off import effort_of
from sitcore.scenario import Scenario
from sitcore.scenario.parameters import MARK_WORDS, PARAMETERS
from sitcore.text import at, figure, in_series, joined, msg

from ...figures.base import Figure
from ...figures.course import course_figures
from ...figures.what_if import factory_figure, tornado_figure, trade_off_figure
from ...tasks.request import Request
from ...tasks.task import Reporter
from ...widgets import facts, note, table
from .. import duration, refusals, what_if
from ..headline import least_plan, plan_facts, warnings
from ..help import CREDIT, assumptions
from ..plan import CAVEAT, PLOTS
from ..programme import planner
from .handout import opening
from .printing import as_page, image, stamp
from .values import all_values, value_text

_CAPTIONS = PLOTS | duration.PLOTS | what_if.PLOTS
_TRIALS_UP_TO = 100


class _Plots:
    """Collects the figures that the page must draw."""

    def __init__(self) -> None:
        self.figures: dict[str, Figure] = {}

    def __call__(self, found: dict[str, Figure | None]) -> list[html.Figure]:
        drawn = {name: one for name, one in found.items() if one}
        self.figures |= drawn
        return [
            html.Figure(
                [html.H3(title), image(name, title), html.Figcaption(reading, className="note")]
            )
            for name in drawn
            for title, reading in (_CAPTIONS[name],)
        ]


def build_report(
    scenario: Scenario, request: Request, with_programme: bool, report: Reporter
) -> dict[str, Any]:
    """Its HTML, with the figures and the results that its images are drawn from."""
    plans, model, plots = planner(scenario, report), Model.of(scenario), _Plots()
    plan, title = plan_or_rest(model, report), scenario.name or msg("Release programme")
    found = plans.programme if with_programme and plan.status == "optimal" else None
    body: list[Any] = [html.H1(title), note(joined([stamp(), scenario.description]))]
    if found:
        body += opening(found, plans.model)
    else:
        obstacles = [obstacle.message for obstacle in plan.obstacles]
        body += [
            html.P(least_plan(plan), className="headline"),
            facts([*obstacles, the_rest(plan)]),
            image("network", msg("The network")),
        ]
    body.append(facts(warnings(scenario, model)))
    if found and plans.course:
        body += [html.H2(msg("Over time")), *plots(course_figures(found, plans.course))]
    body += [
        html.H2(least_plan(plan)),
        facts(plan_facts(model, plan)),
        _plan_table(scenario, model, plan),
    ]
    if model.size <= refusals.UNASKED_UP_TO:
        body.append(refusals.savings_table(model, None, False, 0, report))
    body += [html.H2(what_if.OTHER), facts(other_facts(other_plan(scenario, plan, report)))]
    if found and model.size <= _TRIALS_UP_TO:
        body += _trials(plans, plots)
    if plan.status == "optimal":
        view = request.part("duration")
        durations = duration.sweep(scenario, view, report)
        body += [
            html.H2(msg("Duration") if model.target else msg("The paper's stop day")),
            None if model.target else note(duration.TWO_ENDS),
            facts(durations.notes),
            *plots(duration.figures(durations, view)),
        ]
    body += [html.H2(msg("Parameters")), *all_values(scenario)]
    body += [
        html.H2(msg("Assumptions")),
        facts([CAVEAT, *assumptions(scenario.model)]),
        note(CREDIT),
    ]
    return {
        "html": as_page(title, body, "report"),
        "figures": plots.figures,
        "plan": plan,
        "programme": found,
    }


def _trials(plans: Planner, plots: _Plots) -> list[Any]:
    found = replace(plans.programme, simulated_factor=plans.simulated_factor())
    body = [html.H2(msg("What if")), note(msg("These are trials, and no part of the programme."))]
    if curve := plans.trade_off():
        body.append(facts([*summary.trade_off_facts(curve), *summary.smallest_batch_facts(found)]))
        body += plots({"trade-off": trade_off_figure(curve, effort_of(found))})
    if found.target or found.shortfall:
        reach = plans.factory()
        body += [html.H3(what_if.FACTORY), facts(summary.factory_facts(reach))]
        body += plots({"factory-curve": factory_figure(reach)})
    swings = plans.sensitivity()
    ranges = [
        at(s.label, msg("{low:g} to {high:g}", low=s.low, high=s.high)) for s in swings.swings
    ]
    return [
        *body,
        *plots({"tornado": tornado_figure(swings)}),
        note(msg("The ranges, as factors: {ranges}.", ranges=in_series(ranges))),
        *what_if.cautious(swings),
    ]


def _plan_table(scenario: Scenario, model: Model, plan: Plan) -> html.Table:
    rows = []
    for index, patch in enumerate(scenario.patches):
        marks = [word for mark, word in MARK_WORDS.items() if getattr(model, mark)[index]]
        marks += [msg("not chosen")] * bool(not (model.chosen[index] or model.forbidden[index]))
        marks += [msg("left out")] * bool(model.left_out[index])
        marks += [msg("buffer")] * (patch.id in (plan.reached_in_buffer or ()))
        blocks = msg("out of reach") if plan.target else msg("blocks elimination")
        marks += [blocks] * (patch.id in plan.blocking)
        own = [
            at(PARAMETERS[key].label, value_text(value, PARAMETERS[key]))
            for key, value in patch.given().items()
            if key in PARAMETERS
        ]
        release = "" if plan.status == "infeasible" else figure(plan.releases[patch.id], ",")
        rows.append([patch.id, joined(marks, ", "), in_series(own), release])
    own_values = msg("Its own values") if any(row[2] for row in rows) else ""
    return table([msg("Patch"), msg("Marks"), own_values, msg("Males a day")], rows, left=3)
