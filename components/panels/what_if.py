"""The What if tab: other multiples, other values of the parameters, and other scenarios."""

import datetime
from dataclasses import replace
from typing import Any

from dash import html

from sitcore.life_cycles import LIFE_CYCLES
from sitcore.plans.other_life_cycle import OtherPlan, other_facts, other_plan
from sitcore.programmes import summary
from sitcore.programmes.doubts import Doubts
from sitcore.programmes.results import TradeOff
from sitcore.programmes.trade_off import effort_of
from sitcore.scenario import Scenario
from sitcore.scenario.programme import SETTINGS
from sitcore.text import figure, joined, msg

from ..figures.what_if import factory_figure, trade_off_figure
from ..figures.year import starts_figure
from ..tasks.request import Request
from ..tasks.solved import held, kept
from ..tasks.task import Answer, Reporter, task
from ..widgets import (
    area,
    button,
    children,
    facts,
    field,
    fold,
    for_goal,
    for_job,
    note,
    plot,
    row,
    table,
)
from . import compare, outlook
from .offers import FIND_START, aim_at
from .programme import BATCH, OWNER, RHYTHM, paths, planner

_UNASKED_UP_TO = 100
_SOLVED = ("plan", "programme")

OTHER, FACTORY = msg("The other life cycle"), msg("What can my factory do?")
PLOTS = {
    "starts": (
        msg("Males against the first release's date"),
        msg("The goal's dates stay as they are. A hollow point is past your factory or deadline."),
    ),
    "trade-off": (
        msg("Duration against males"),
        msg("Further left is sooner, and lower is cheaper."),
    ),
    "factory-curve": (
        msg("Males against the share removed"),
        msg("The last few per cent cost the most."),
    ),
}


def _of_a_programme() -> list[Any]:
    title, reading = PLOTS["trade-off"]
    return [
        for_goal(
            "elimination",
            html.H2(msg("How hard to push")),
            row(
                field(OWNER, SETTINGS["deadline"], brief=True, placeholder=msg("none")),
                name="row fields",
            ),
            area(
                how_hard_to_push,
                html.Div(id="trade-off-facts"),
                plot("trade-off", title, joined([reading, msg("Click a point to use it.")])),
                auto_up_to=_UNASKED_UP_TO,
            ),
            area(
                smallest_batch,
                html.Div(id="smallest-batch"),
                run=msg("What do batches cost beside daily releases?"),
                auto_up_to=0,
            ),
        ),
        html.H2(FACTORY),
        area(
            factory,
            html.Div(id="factory-facts"),
            plot("factory-curve", *PLOTS["factory-curve"]),
            run=msg("Find the deepest target"),
            auto_up_to=_UNASKED_UP_TO,
        ),
    ]


def _when_to_start() -> html.Div:
    title, reading = PLOTS["starts"]
    found = area(
        when_to_start,
        html.Div(id="start-facts"),
        plot("starts", title, joined([reading, msg("Click a point to use it.")])),
        run=FIND_START,
        auto_up_to=_UNASKED_UP_TO // 4,
    )
    return html.Div(
        [html.H2(msg("When to start")), found], id="when-to-start", className="with-dates"
    )


def layout() -> list[Any]:
    return [
        note(msg("These are trials. Your plan changes only when you use one.")),
        for_job("programme", row(button(msg("Which sites are best?"), "show-tab", "sites"))),
        for_job("programme", _when_to_start()),
        html.H2(OTHER),
        area(other_life_cycle, html.Div(id="other-life-cycle"), auto_up_to=_UNASKED_UP_TO),
        for_job("programme", *_of_a_programme()),
        for_job("programme", outlook.ranges()),
        html.H2(msg("Compare scenarios")),
        *compare.layout(),
    ]


def _patch_by_patch(title: str, batch: dict[str, int] | None) -> html.Details | None:
    rows = [[name, figure(count, ",")] for name, count in (batch or {}).items() if count]
    return fold(title, table([msg("Patch"), msg("Males a release")], rows)) if rows else None


def _offers(curve: TradeOff) -> list[html.Button]:
    most = curve.factory_multiple
    multiples = dict.fromkeys(p.multiple for p in (curve.cheapest, curve.for_deadline) if p)
    return [
        button(msg("Use a safety factor of {p:.3g}", p=p), "use-multiple", p)
        for p in multiples
        if most is None or p <= most
    ]


def other_of(request: Request, scenario: Scenario, report: Reporter) -> OtherPlan:
    """The same that stands beside a programme's verdict, if the page has that."""
    doubts = held(request, "doubts", Doubts)
    if found := held(request, "other", OtherPlan) or (doubts and doubts.other):
        return found
    return other_plan(scenario, planner(request, scenario, report).plan, report)


@task("other-life-cycle", after=["plan", "doubts"], at_once=30)
def other_life_cycle(request: Request, report: Reporter) -> Answer:
    found = other_of(request, request.scenario(), report)
    offer = row(button(LIFE_CYCLES[found.model].words.choose, "life-cycle", found.model))
    return {
        "solved": kept(other=found),
        "props": children(other_life_cycle=[facts(other_facts(found)), offer]),
    }


@task("trade-off", sends=BATCH, after=_SOLVED, at_once=30)
def how_hard_to_push(request: Request, report: Reporter) -> Answer:
    plans = planner(request, request.scenario(), report)
    if (curve := plans.trade_off()) is None:
        nothing = note(msg("There is no programme to push."))
        return {"figures": {"trade-off": None}, "props": children(trade_off_facts=nothing)}
    said = facts(summary.trade_off_facts(curve))
    return {
        "solved": kept(trade_off=curve),
        "figures": {"trade-off": trade_off_figure(curve, effort_of(plans.programme))},
        "props": children(trade_off_facts=[said, row(*_offers(curve))]),
    }


@task("starts", sends=BATCH, after=_SOLVED)
def when_to_start(request: Request, report: Reporter) -> Answer:
    plans = planner(request, request.scenario(), report)
    today = datetime.date.today()
    # One that has begun is being looked back on.
    ahead = (plans.settings.first_day or today) >= today
    found, offer = plans.starts(today if ahead else None), None
    if ahead and found.best is None and (plans.model.target or plans.settings.deadline):
        offer = row(html.Span(msg("Days that have passed are not tried. A later goal may work.")))
    if found.best and found.best != plans.settings.first_day:
        label = msg("Start on {date}", date=found.best)
        offer = row(button(label, "start-on", found.best.isoformat(), primary=True))
    return {
        "figures": {"starts": starts_figure(found)},
        "props": children(start_facts=[facts(summary.start_facts(found)), offer]),
    }


@task("factory", sends=[*RHYTHM, *paths("sites", "capacity")], after=_SOLVED)
def factory(request: Request, report: Reporter) -> Answer:
    found = planner(request, request.scenario(), report).factory()
    content = [
        facts(summary.factory_facts(found)),
        row(aim_at(found.offer)) if found.offer else None,
        _patch_by_patch(msg("Its releases, patch by patch"), found.batch),
    ]
    return {
        "solved": kept(factory=found),
        "figures": {"factory-curve": factory_figure(found)},
        "props": children(factory_facts=content),
    }


@task("smallest-batch", sends=[*RHYTHM, *paths("sites")], after=_SOLVED)
def smallest_batch(request: Request, report: Reporter) -> Answer:
    plans = planner(request, request.scenario(), report)
    found = replace(plans.programme, simulated_factor=plans.simulated_factor())
    return {"props": children(smallest_batch=facts(summary.smallest_batch_facts(found)))}
