"""The sheet for the growers' meeting, and its preview. The report opens with the same programme."""

from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.life_cycles import LIFE_CYCLES, other_than
from sitcore.model import Model
from sitcore.outlook.ahead import Outlook
from sitcore.outlook.forecast import POOR
from sitcore.outlook.summary import is_on_paper_only, outlook_facts
from sitcore.plans.other_life_cycle import RANGE
from sitcore.plans.summary import NO_SEASONS
from sitcore.programmes import summary
from sitcore.programmes.caveats import caveats, refusals
from sitcore.programmes.doubts import Doubts
from sitcore.programmes.results import Programme
from sitcore.scenario import Scenario
from sitcore.scenario.programme import LONGEST_CURRENCY, SETTINGS
from sitcore.text import joined, msg
from sitcore.tracking.results import Tracking
from sitcore.tracking.summary import grounds, headline, released

from ...tasks.request import Request
from ...tasks.solved import held
from ...tasks.task import Reporter
from ...widgets import button, control, dialog, facts, field, note, row
from ..calendar import calendar
from ..programme import OWNER, planner
from ..track.progress import tone
from ..verdict import stated
from .printing import as_page, image, stamp
from .sites import who_releases
from .values import key_values, season_in_words


def price_fields(*, brief: bool = False) -> list[html.Div]:
    return [
        field(OWNER, SETTINGS["price_per_million"], brief=brief),
        control(f"{OWNER}.currency", "text", msg("Currency"), longest=LONGEST_CURRENCY),
    ]


def dialog_layout() -> html.Dialog:
    """assets/js/documents/handout.js fills it."""
    tools = row(
        button(msg("Print"), "print-handout", primary=True),
        button(msg("Save as a file"), "save-handout", icon="download"),
        row(*price_fields(brief=True), name="row prices"),
        name="row handout-tools",
    )
    status = html.Div(id="handout-status", className="status", role="status")
    sheet = html.Div(id="handout-sheet", tabIndex=0)
    switch = html.Div(id="handout-switch", className="advice row", role="status")
    return dialog("handout-preview", msg("Handout"), switch, tools, status, sheet)


def build_handout(scenario: Scenario, request: Request, report: Reporter) -> str:
    plans = planner(request, scenario, report)
    found, model = plans.programme, plans.model
    if not found.release_count:
        cause = found.reason or msg("No release is needed.")
        raise InputError(joined([msg("There is no programme to hand out."), cause]))
    title = scenario.name or msg("Release programme")
    assumptions = [
        joined([_life_cycle(scenario), RANGE]),
        *key_values(scenario, model),
        season_in_words(model.season) if model.season else NO_SEASONS,
        joined([summary.standing(found), summary.saving(found), msg("Check it with traps.")]),
    ]
    body = [
        html.H1(title if len(title) < 120 else f"{title[:119]}…"),
        *opening(scenario, model, found, request),
        *who_releases(found, model),
        html.H2(msg("What this assumes")),
        html.Div(facts(assumptions), className="small"),
        note(stamp()),
    ]
    return as_page(title, body, "handout")


def _life_cycle(scenario: Scenario) -> str:
    own = LIFE_CYCLES[scenario.model].words
    return msg(
        "Crowding limits {these} (the life cycle “{life_cycle}”). If it limits {those} instead, "
        "the need can differ many times over.",
        life_cycle=own.label,
        these=own.crowded,
        those=other_than(scenario.model).words.crowded,
    )


def opening(scenario: Scenario, model: Model, found: Programme, request: Request) -> list[Any]:
    """The verdict and its cost, what it should be weighed against, and where and when."""
    costs = [html.P(fact, className="cost") for fact in summary.bill_facts(found)]
    doubts, ahead = held(request, "doubts", Doubts), held(request, "outlook", Outlook)
    chance, *gloomy = outlook_facts(ahead, found) if ahead else [""]
    warnings = [joined(gloomy)]
    traps: list[Any] = []
    on_paper = bool(ahead and is_on_paper_only(ahead, found))
    doubtful = on_paper or found.status == "infeasible"
    if tracked := held(request, "tracking", Tracking):
        told = {"date": tracked.on, "verdict": headline(tracked)}
        title = html.H2(msg("By the traps on {date}: {verdict}.", **told), className="answer-line")
        said = [html.P(grounds(tracked)), html.P(released(tracked))]
        box = html.Div([title, *said], className=f"verdict {tone(tracked)}")
        planned = msg("All males, dates and costs below are the plan's, whatever really went out.")
        traps, warnings, chance = [box, html.H2(msg("The plan on paper")), note(planned)], [], ""
        doubtful = (tracked.chance or 0) < POOR
    warnings += [caveat.text for caveat in caveats(scenario, model, found, doubts)]
    warnings += [refusals(found, doubts)] if doubts else []
    plan = stated(scenario, found, on_paper=on_paper and not tracked)
    where = html.Div([html.H2(msg("Where")), image("network", msg("The map, with the releases"))])
    return [
        *traps,
        html.Div(
            [*plan, chance and html.P(html.Strong(chance)), *costs],
            className="verdict doubtful" if doubtful else "verdict",
        ),
        html.H2(msg("Before you decide")),
        facts([*warnings, summary.rebound(found), *found.notes]),
        row(where, calendar(found), name="where-and-when"),
    ]
