"""The What if tab: other multiples, other values of the parameters, and other scenarios."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.plans.cheapest import cheapest_plan
from sitcore.plans.other_life_cycle import other_facts, other_plan
from sitcore.programmes import summary
from sitcore.programmes.results import Sensitivity, TradeOff
from sitcore.scenario.parameters import PARAMETERS
from sitcore.scenario.programme import DEFAULT_RANGES, FACTOR, RANGE_LABELS, SETTINGS
from sitcore.text import figure, joined, msg

from ..figures.what_if import factory_figure, tornado_figure, trade_off_figure
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import (
    area,
    button,
    children,
    control,
    facts,
    field,
    fold,
    for_goal,
    note,
    plot,
    row,
    table,
)
from . import compare
from .headline import aim_at
from .programme import BATCH, OWNER, paths, planner

_UNASKED_UP_TO = 100

OTHER, FACTORY = msg("The other life cycle"), msg("What can my factory do?")
PLOTS = {
    "trade-off": (
        msg("Duration against males"),
        msg("Further left is sooner, and lower is cheaper."),
    ),
    "factory-curve": (
        msg("Males against the share removed"),
        msg("The last few per cent cost the most."),
    ),
    "tornado": (
        msg("What moves the least daily plan"),
        msg("Each bar moves one parameter to an end of its range. Measure the longest first."),
    ),
}


def _range(key: str) -> html.Div:
    name = RANGE_LABELS[key]
    labels = msg("{name}, low factor", name=name), msg("{name}, high factor", name=name)
    low, high = (
        control(
            f"{OWNER}.ranges.{key}",
            "number",
            label,
            end=end,
            pair=DEFAULT_RANGES[key],
            low=(FACTOR.low, 1)[end],
            high=(1, FACTOR.high)[end],
            quiet=True,
        )
        for end, label in enumerate(labels)
    )
    only = PARAMETERS[key].only_in if key in PARAMETERS else None
    return row(html.Span(name), low, html.Span(msg("to")), high, name=f"range only-{only or 'any'}")


def layout() -> list[Any]:
    title, reading = PLOTS["trade-off"]
    return [
        note(msg("These are trials. The programme changes only when you use one.")),
        html.H2(OTHER),
        area(other_life_cycle, html.Div(id="other-life-cycle"), auto_up_to=_UNASKED_UP_TO),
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
                plot(
                    "trade-off", title, joined([reading, msg("Click a point to use its multiple.")])
                ),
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
        html.H2(msg("What if our values are wrong?")),
        fold(msg("Ranges, as factors on your values"), *map(_range, DEFAULT_RANGES)),
        area(
            uncertain,
            plot("tornado", *PLOTS["tornado"]),
            html.Div(id="sensitivity-facts"),
            auto_up_to=_UNASKED_UP_TO,
        ),
        html.H2(msg("Compare scenarios")),
        *compare.layout(),
    ]


def _patch_by_patch(title: str, batch: dict[str, int] | None) -> html.Details | None:
    rows = [[name, figure(count, ",")] for name, count in (batch or {}).items() if count]
    return fold(title, table([msg("Patch"), msg("Males a release")], rows)) if rows else None


def cautious(found: Sensitivity) -> list[Any]:
    batch = _patch_by_patch(msg("The cautious batch, patch by patch"), found.cautious_batch)
    return [facts(summary.cautious_facts(found)), batch]


def _offers(curve: TradeOff) -> list[html.Button]:
    most = curve.factory_multiple
    multiples = dict.fromkeys(p.multiple for p in (curve.cheapest, curve.for_deadline) if p)
    return [
        button(msg("Use {p:.3g}×", p=p), "use-multiple", p)
        for p in multiples
        if most is None or p <= most
    ]


@task("other-life-cycle", at_once=30)
def other_life_cycle(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    found = other_plan(scenario, cheapest_plan(Model.of(scenario)), report)
    label = (
        msg("Use sexes and stages")
        if found.model == "stages"
        else msg("Use the paper's life cycle")
    )
    offer = row(button(label, "life-cycle", found.model))
    return {"props": children(other_life_cycle=[facts(other_facts(found)), offer])}


@task("trade-off", sends=[*BATCH, *paths("deadline")], at_once=10)
def how_hard_to_push(request: Request, report: Reporter) -> Answer:
    plans = planner(request.scenario(), report)
    if (curve := plans.trade_off()) is None:
        nothing = note(msg("There is no programme to push."))
        return {"figures": {"trade-off": None}, "props": children(trade_off_facts=nothing)}
    said = facts(summary.trade_off_facts(curve))
    return {
        "figures": {"trade-off": trade_off_figure(curve, plans.effort(curve))},
        "props": children(trade_off_facts=[said, row(*_offers(curve))]),
    }


@task("factory", sends=paths("every", "sites", "capacity"))
def factory(request: Request, report: Reporter) -> Answer:
    found = planner(request.scenario(), report).factory()
    content = [
        facts(summary.factory_facts(found)),
        row(aim_at(found.offer)) if found.offer else None,
        _patch_by_patch(msg("Its releases, patch by patch"), found.batch),
    ]
    return {
        "figures": {"factory-curve": factory_figure(found)},
        "props": children(factory_facts=content),
    }


@task("sensitivity", sends=paths("every", "sites", "ranges"), at_once=10)
def uncertain(request: Request, report: Reporter) -> Answer:
    found = planner(request.scenario(), report).sensitivity()
    return {
        "figures": {"tornado": tornado_figure(found)},
        "props": children(sensitivity_facts=cautious(found)),
    }


@task("smallest-batch", sends=paths("every", "sites"))
def smallest_batch(request: Request, report: Reporter) -> Answer:
    plans = planner(request.scenario(), report)
    found = replace(plans.programme, simulated_factor=plans.simulated_factor())
    return {"props": children(smallest_batch=facts(summary.smallest_batch_facts(found)))}
