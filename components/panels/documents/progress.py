"""The progress report: one page for a funder or the growers."""

from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.programmes.verdict import verdict
from sitcore.scenario import Scenario
from sitcore.text import joined, msg, quantities
from sitcore.tracking import summary
from sitcore.tracking.results import Tracking

from ...figures.tracking import forecast_figure, indicator_figure
from ...tasks.request import Request
from ...tasks.solved import held
from ...tasks.task import Reporter
from ...widgets import facts, note
from ..programme import planner
from ..track import progress
from ..verdict import insect_named
from .printing import as_page, image, stamp


def build_progress(scenario: Scenario, request: Request, report: Reporter) -> dict[str, Any]:
    """Its HTML, with the figures that its images are drawn from."""
    found = held(request, "replanned", Tracking) or held(request, "tracking", Tracking)
    if not found:
        raise InputError(msg("The report needs the verdict of the Track tab. Wait for that first."))
    plans = planner(request, scenario, report)
    programme, hectares = plans.programme, float(plans.model.area[plans.model.protected].sum())
    title, target = scenario.name or msg("Release programme"), programme.target
    aim = msg("The goal is elimination.")
    if target:
        told = {"share": quantities.percent(target["suppress"]), "date": programme.target_date}
        aim = msg("The goal is {share} fewer wild insects by {date}.", **told)
        if last := programme.until_date:
            aim = msg(
                "The goal is {share} fewer wild insects from {date} to {last}.", last=last, **told
            )
    land = msg("It protects {area:,g} hectares.", area=round(hectares, 1)) if hectares > 0 else ""
    said = verdict(programme)
    amounts = joined([joined(figure) for figure in said.figures], ", ")
    if amounts and programme.revised_from:
        amounts = msg("With that rise: {figures}.", figures=amounts)
    elif amounts:
        amounts = msg("As planned: {figures}.", figures=amounts)
    setting = [aim, said.orders, amounts, land, insect_named(scenario)]
    shown = next((name for name in ("suppression", "catch") if name in found.series), None)
    charts = {
        summary.INDICATORS[shown or "catch"]: indicator_figure(
            shown or "", found.series.get(shown or "")
        ),
        progress.FORECAST[0]: forecast_figure(found, programme),
    }
    drawn = [(heading, chart) for heading, chart in charts.items() if chart]
    body: list[Any] = [
        html.H1(title if len(title) < 120 else f"{title[:119]}…"),
        html.P(joined([msg("Progress on {date}.", date=found.on), *setting])),
        progress.verdict(found),
        html.H2(msg("What the traps show so far")),
        *progress.cards(found.seen, lacking=False),
        *(
            html.Figure([html.H3(heading), image(str(n), heading)])
            for n, (heading, _) in enumerate(drawn)
        ),
        note(progress.FORECAST[1]) if found.band else None,
    ]
    if found.replan:
        body += [
            html.H3(msg("A new plan, not yet adopted")),
            facts(summary.replan_facts(found.replan, found)),
        ]
    body += [*progress.what_moved(found), note(stamp())]
    figures = {
        str(n): chart | {"layout": chart["layout"] | {"height": 215}}
        for n, (_, chart) in enumerate(drawn)
    }
    return {"html": as_page(title, body, "handout progress"), "figures": figures}
