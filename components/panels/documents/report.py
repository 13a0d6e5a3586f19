"""The full report: any programme, then the least daily plan, the trials and the durations."""

from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.model.cautions import cautions
from sitcore.plans.other_life_cycle import other_facts
from sitcore.plans.results import Plan, Saving
from sitcore.plans.sites.answers import savings
from sitcore.plans.summary import the_rest
from sitcore.programmes import summary
from sitcore.programmes.durations import DurationTable
from sitcore.programmes.planner import Planner
from sitcore.programmes.results import FactoryReach, Programme, TradeOff
from sitcore.programmes.trade_off import effort_of
from sitcore.scenario import Scenario
from sitcore.scenario.parameters import MARK_WORDS, PARAMETERS
from sitcore.text import at, figure, in_series, joined, msg

from ...figures.base import Figure
from ...figures.course import dated_chart, sterile_chart
from ...figures.what_if import factory_figure, trade_off_figure
from ...tasks.request import Request
from ...tasks.solved import held, held_or
from ...tasks.task import Reporter
from ...widgets import facts, note, table
from .. import duration, refusals, what_if
from ..headline import daily_headline, plan_facts
from ..help import CREDIT, assumptions
from ..plan import CAVEAT, PLOTS
from ..programme import has_programme, planner
from .handout import opening
from .printing import as_page, image, stamp
from .sites import who_releases
from .values import all_values, value_text

_CAPTIONS = PLOTS | duration.PLOTS | what_if.PLOTS | {"course": (PLOTS["course"][0], "")}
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


def build_report(scenario: Scenario, request: Request, report: Reporter) -> dict[str, Any]:
    """Its HTML, with the figures that its images are drawn from."""
    plans, model, plots = planner(request, scenario, report), Model.of(scenario), _Plots()
    plan, title = plans.plan, scenario.name or msg("Release programme")
    found = plans.programme if has_programme(scenario) else None
    found = found if found and (found.release_count or plan.status == "optimal") else None
    body: list[Any] = [html.H1(title), note(joined([stamp(), scenario.description]))]
    if found:
        body += opening(scenario, plans.model, found, request)
        body += [facts([summary.totals(found), summary.saving(found), summary.standing(found)])]
        body += who_releases(found, plans.model)
    else:
        obstacles = [obstacle.message for obstacle in plan.obstacles]
        body += [
            html.Div(html.H2(daily_headline(plan), className="answer-line"), className="verdict"),
            facts([*obstacles, the_rest(plan), *cautions(scenario, model)]),
            image("network", msg("The network")),
        ]
    if found and (course := plans.course):
        charts = {
            "course": dated_chart(found, course),
            "course-sterile": sterile_chart(found, course),
        }
        body += [html.H2(msg("Over time")), *plots(charts)]
    body += [
        html.H2(msg("The least daily plan")),
        html.P(daily_headline(plan)) if found else None,
        facts(plan_facts(model, plan)),
        _plan_table(scenario, model, plan),
    ]
    if model.size <= refusals.UNASKED_UP_TO:
        saved = held_or(
            request, "savings", list[Saving], lambda: savings(model, None, False, 0, report)
        )
        body.append(refusals.savings_table(model, None, saved))
    body += [
        html.H2(what_if.OTHER),
        facts(other_facts(what_if.other_of(request, scenario, report))),
    ]
    if found and model.size <= _TRIALS_UP_TO:
        body += _trials(plans, found, request, plots)
    if plan.status == "optimal":
        durations = held_or(
            request, "durations", DurationTable, lambda: duration.sweep(scenario, request, report)
        )
        body += [
            html.H2(msg("Duration")),
            None if model.target else note(duration.TWO_ENDS),
            facts(durations.notes),
            *plots(duration.figures(durations, request.part("duration"))),
        ]
    body += [html.H2(msg("Parameters")), *all_values(scenario)]
    body += [
        html.H2(msg("Assumptions")),
        facts([CAVEAT, *assumptions(scenario.model)]),
        note(CREDIT),
    ]
    return {"html": as_page(title, body, "report"), "figures": plots.figures}


def _trials(plans: Planner, found: Programme, request: Request, plots: _Plots) -> list[Any]:
    body = [html.H2(msg("What if")), note(msg("These are trials, and no part of the plan."))]
    if curve := held(request, "trade_off", TradeOff) or plans.trade_off():
        body.append(facts([*summary.trade_off_facts(curve), *summary.smallest_batch_facts(found)]))
        body += plots({"trade-off": trade_off_figure(curve, effort_of(found))})
    if found.target or found.shortfall:
        reach = held_or(request, "factory", FactoryReach, plans.factory)
        body += [html.H3(what_if.FACTORY), facts(summary.factory_facts(reach))]
        body += plots({"factory-curve": factory_figure(reach)})
    return body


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
