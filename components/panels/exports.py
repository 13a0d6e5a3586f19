"""The Export menu's files. Each is worked out afresh, so it never holds a stale result."""

import re

from sitcore.errors import InputError
from sitcore.formats import exports, programme_tables, tables
from sitcore.plans.cheapest import cheapest_plan
from sitcore.scenario import Scenario
from sitcore.text import joined, msg

from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, download, task
from . import duration
from .documents.handout import build_handout
from .documents.report import build_report
from .headline import UNASKED_UP_TO
from .programme import planner


def file_name(scenario: Scenario, what: str, suffix: str) -> str:
    stem = re.sub(r"[\W_]+", "-", scenario.name).strip("-")[:60] or "scenario"
    return f"{stem}-{what}.{suffix}"


def _plan_file(scenario: Scenario, suffix: str, with_programme: bool, report: Reporter) -> bytes:
    plans = planner(scenario, report)
    plan = cheapest_plan(plans.model, report)
    if plan.status == "infeasible":
        raise InputError(joined([msg("There is no plan to export."), plan.obstacles[0].message]))
    return exports.plan_file(scenario, plan, suffix, plans.programme if with_programme else None)


def _tables(
    what: str, scenario: Scenario, request: Request, report: Reporter
) -> list[tables.Table]:
    if what == "links":
        return [exports.movement_table(scenario)]
    if what == "durations":
        return [exports.durations_table(duration.sweep(scenario, request.part("duration"), report))]
    plans = planner(scenario, report)
    found = plans.programme
    if what == "course":
        return [programme_tables.course_table(found, plans.course)]
    if not found.start_date:
        raise InputError(msg("Set the date of the first release, to get a calendar."))
    return [
        programme_tables.calendar_table(found, found.start_date),
        programme_tables.brief_table(found),
    ]


def _wants_programme(scenario: Scenario, request: Request) -> bool:
    """On a very large network, only if the page is showing one."""
    return len(scenario.patches) <= UNASKED_UP_TO or request.flag("with_programme")


@task("export", at_once=30)
def export(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    what = request.choice("what", ("plan", "links", "durations", "calendar", "course")) or "plan"
    suffix = (
        request.choice("as", exports.PLAN_KINDS if what == "plan" else ("csv", "xlsx")) or "csv"
    )
    if what == "plan":
        content = _plan_file(scenario, suffix, _wants_programme(scenario, request), report)
    else:
        content = tables.table_file(suffix, *_tables(what, scenario, request, report))
    return download(file_name(scenario, what, suffix), content)


@task("handout", at_once=30)
def handout(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    return {
        "data": {"name": file_name(scenario, "handout", "html"), **build_handout(scenario, report)}
    }


@task("report")
def full_report(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    found = build_report(scenario, request, _wants_programme(scenario, request), report)
    return {"data": {"name": file_name(scenario, "report", "html"), **found}}
