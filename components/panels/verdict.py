"""A field programme's verdict, and what stands beside it. Its task fills the Plan tab too."""

from collections.abc import Iterable
from typing import Any

from dash import html

from sitcore.formats.programme_tables import phase_title
from sitcore.plans.readings import sterile_per_wild
from sitcore.programmes import summary
from sitcore.programmes.caveats import Caveat, caveats, refusals, tiny_sites
from sitcore.programmes.doubts import Doubts, doubts
from sitcore.programmes.results import Programme
from sitcore.programmes.verdict import verdict
from sitcore.scenario import Scenario
from sitcore.scenario.presets import whole_preset
from sitcore.text import joined, msg, quantities

from ..figures.course import dated_chart, replay, sterile_chart
from ..tasks.request import Request
from ..tasks.solved import kept
from ..tasks.task import Answer, Rank, Reporter, task
from ..widgets import area, attributes, button, children, facts, row
from . import offers, outlook
from .calendar import by_month
from .programme import BATCH, PRICES, planner, start_is_assumed

# Past this, sizing the batches takes long enough that the user should ask for it.
_UNASKED_UP_TO = 300
_SENDS = [*BATCH, "scenario.origins"]
# It comes late, and has a place of its own so that the others do not jump about.
_LATE = ("other",)


def layout() -> html.Div:
    return area(
        programme,
        html.Div(id="verdict"),
        run=msg("Work out the programme"),
        auto_up_to=_UNASKED_UP_TO,
    )


def beside() -> list[Any]:
    label = attributes(aria_label=msg("Before you decide"))
    return [
        *outlook.beside(),
        area(
            weigh,
            html.Ul(id="doubts", className="caveats", **label),
            run=msg("Try the other life cycle"),
            auto_up_to=_UNASKED_UP_TO // 2,
        ),
        html.Ul(id="caveats", className="caveats"),
    ]


def insect_named(scenario: Scenario) -> str:
    preset = whole_preset(scenario)
    return msg("Insect: {name}.", name=preset.name if preset else msg("not one of the presets"))


def stated(
    scenario: Scenario,
    found: Programme,
    *buttons: html.Button,
    cost: str = "",
    on_paper: bool = False,
) -> list[Any]:
    """On the page and in print alike. `on_paper` marks a yes whose chance is poor."""
    said, insect = verdict(found, start_is_assumed(scenario)), insect_named(scenario)
    figures = [html.Span([html.Strong(amount), " ", unit]) for amount, unit in said.figures]
    basis: list[Any] = [*([html.Strong(cost), " "] if cost else []), joined([said.margin, insect])]
    return [
        html.H2(
            joined([msg("On paper") if on_paper else "", said.answer], " · "),
            className="answer-line",
        ),
        html.P(figures, className="figures") if figures else None,
        html.P(said.orders, className="orders") if said.orders else None,
        html.P([said.grounds, *buttons], className="grounds"),
        html.P(basis, className="basis"),
    ]


def _cost(found: Programme) -> str:
    if not (found.bill and found.release_count):
        return ""
    return msg("It costs {total} in all.", total=quantities.money(found.bill.total, found.currency))


def _listed(some: Iterable[Caveat], found: Programme, weighed: Doubts) -> list[html.Li]:
    return [
        html.Li(
            [one.text, *offers.for_caveat(one, found, weighed)],
            className=None if one.warns else "neutral",
        )
        for one in some
    ]


@task("programme", sends=[*_SENDS, *PRICES], after=["plan"], at_once=30)
def programme(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    plans = planner(request, scenario, report)
    found, course, model = plans.programme, plans.course, plans.model
    data: dict[str, Any] = {
        "onMap": found.males_by_patch if found.phases else found.weekly_batch,
        "phaseTitles": [phase_title(phase) for phase in found.phases or ()],
    }
    if course:
        daily = model.release_vector(found.batch) / found.every
        data["ratio"] = model.by_id(sterile_per_wild(model, daily, course.wild[:, 0]))
        data |= {"chart": dated_chart(found, course), "replay": replay(found, course)}
    ways_on = list(offers.for_verdict(found, plans.settings))
    if found.batch_total and not (found.own_rates or plans.settings.round_batches):
        ways_on.append(offers.to_round())
    could_change = (
        scenario.season and found.target and not (found.own_rates or plans.settings.in_phases)
    )
    return {
        "solved": kept(programme=found),
        "data": data,
        "figures": {"course-sterile": course and sterile_chart(found, course)},
        "props": children(
            verdict=stated(scenario, found, *ways_on, cost=_cost(found)),
            caveats=_listed(caveats(scenario, model, found), found, Doubts()),
            programme_offers=list(offers.for_a_season(found, scenario)) if scenario.season else [],
            months=[by_month(found), row(offers.to_phases()) if could_change else None],
            programme_facts=facts(summary.programme_facts(found)),
            tiny_sites=None,
            refusals=None,
        ),
    }


@task("doubts", sends=[*_SENDS, *PRICES], after=["plan", "programme"], at_once=30, rank=Rank.LAST)
def weigh(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    plans = planner(request, scenario, report)
    found, answer = plans.programme, {}
    for weighed in doubts(scenario, plans.model, plans.settings, plans.plan, found, report):
        said = caveats(scenario, plans.model, found, weighed)
        answer = {
            "solved": kept(doubts=weighed),
            "props": children(
                doubts=_listed((one for one in said if one.topic in _LATE), found, weighed),
                caveats=_listed((one for one in said if one.topic not in _LATE), found, weighed),
                tiny_sites=_tiny(found, weighed),
                refusals=refusals(found, weighed),
            ),
        }
        report.show(answer)
    return answer


def _tiny(found: Programme, weighed: Doubts) -> html.Div | None:
    if not (tiny := weighed.tiny_sites):
        return None
    others = [name for name, count in found.batch.items() if count and name not in tiny]
    drop = button(msg("Drop them"), "keep-sites", others) if weighed.without_tiny_sites else None
    return row(html.Span(tiny_sites(found, weighed)), drop)
