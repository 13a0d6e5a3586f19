"""The scenario's one programme, as every panel and document gets it."""

import datetime
from dataclasses import replace

from sitcore.declarations.parameter import Parameter
from sitcore.model import Model
from sitcore.plans.results import Plan
from sitcore.plans.sites.answers import TIME_LIMIT
from sitcore.programmes.dating import dated
from sitcore.programmes.planner import Known, Planner
from sitcore.programmes.results import Programme
from sitcore.scenario import Scenario
from sitcore.scenario.programme import STARTING, ProgrammeSettings
from sitcore.scenario.rhythm import next_of

from ..settings import settings
from ..tasks.request import Request
from ..tasks.solved import held
from ..tasks.task import Reporter

OWNER = "scenario.programme"


def paths(*keys: str) -> list[str]:
    """For a task's `sends`."""
    return [f"{OWNER}.{key}" for key in keys]


RHYTHM = paths("every", "weekdays", "start", "round_batches", "end")
BATCH = [
    *RHYTHM,
    *paths("multiple", "capacity", "sites", "confidence", "own_rates", "use_own_rates"),
    *paths("phase_days", "deadline", "revisions"),
]
PRICES = paths("price_per_million", "cost_per_visit", "currency")


def time_limit() -> Parameter:
    """The time limit of a search, as far as this server allows one."""
    most = settings().search_seconds
    return replace(TIME_LIMIT, default=min(60, most), high=most)


def has_programme(scenario: Scenario) -> bool:
    return bool(scenario.programme or scenario.target)


def start_is_assumed(scenario: Scenario) -> bool:
    return not (scenario.programme and scenario.programme.start)


def settings_of(scenario: Scenario) -> ProgrammeSettings:
    """On the page a programme runs to its confident day, and by default starts next Monday."""
    usual = {} if scenario.target else STARTING
    chosen = scenario.programme or ProgrammeSettings.model_validate(usual)
    if start_is_assumed(scenario) and not chosen.end:
        monday = next_of(["mon"], datetime.date.today() + datetime.timedelta(1))
        chosen = chosen.changed(start=monday.isoformat())
    return chosen.changed(confidence=chosen.sureness)


def model_on_its_days(scenario: Scenario) -> Model:
    """For the choice of sites: a target follows the programme's dates, where they matter."""
    model = Model.of(scenario)
    return dated(model, settings_of(scenario).changed(phase_days=None)) if model.target else model


def planner(request: Request, scenario: Scenario, report: Reporter) -> Planner:
    """It goes on from the plan and the programme that the page has."""
    plan, found = held(request, "plan", Plan), held(request, "programme", Programme)
    known = Known(
        plan if plan and tuple(plan.exact_releases) == scenario.ids else None,
        found if found and tuple(found.batch) == scenario.ids else None,
    )
    seconds = time_limit().default or 0
    model = Model.of(scenario)
    return Planner(model, settings_of(scenario), seconds, report, known, owners=scenario.owners)
