"""The scenario's one programme, as every panel and document gets it."""

from dataclasses import replace

from sitcore import api
from sitcore.plans.sites.answers import TIME_LIMIT
from sitcore.programmes.planner import Planner
from sitcore.scenario import Scenario
from sitcore.scenario.parameter import Parameter
from sitcore.scenario.programme import ProgrammeSettings

from ..settings import settings
from ..tasks.task import Reporter

OWNER = "scenario.programme"


def paths(*keys: str) -> list[str]:
    """For a task's `sends`."""
    return [f"{OWNER}.{key}" for key in keys]


BATCH = paths(
    "every",
    "multiple",
    "capacity",
    "sites",
    "confidence",
    "own_rates",
    "use_own_rates",
    "start",
    "end",
)
PRICES = paths("price_per_million", "cost_per_visit")


def time_limit() -> Parameter:
    """The time limit of a search, as far as this server allows one."""
    most = settings().search_seconds
    return replace(TIME_LIMIT, default=min(60, most), high=most)


def settings_of(scenario: Scenario) -> ProgrammeSettings:
    """On the page, a programme always runs to its confident day."""
    chosen = scenario.programme or ProgrammeSettings()
    return chosen.changed(confidence=chosen.sureness)


def planner(scenario: Scenario, report: Reporter) -> Planner:
    given = {"confidence": settings_of(scenario).confidence}
    return api.planner(scenario, given, None, time_limit().default, report)
