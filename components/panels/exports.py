"""The Export menu's files, and the documents. Each is made from what the page has solved."""

import re

from sitcore.errors import InputError
from sitcore.formats import exports, programme_tables, tables
from sitcore.programmes.durations import DurationTable
from sitcore.scenario import Scenario
from sitcore.scenario.limits import MAX_PATCHES
from sitcore.text import joined, msg

from ..tasks.callbacks import TARGET_EFFORT
from ..tasks.request import Request
from ..tasks.solved import held_or
from ..tasks.task import Answer, Rank, Reporter, download, task
from . import duration
from .documents.handout import build_handout
from .documents.progress import build_progress
from .documents.report import build_report
from .programme import has_programme, planner

# With nothing to solve, any network is quick.
_ANY_SIZE = MAX_PATCHES * TARGET_EFFORT


def file_name(scenario: Scenario, what: str, suffix: str) -> str:
    stem = re.sub(r"[\W_]+", "-", scenario.name).strip("-")[:60] or "scenario"
    return f"{stem}-{what}.{suffix}"


def _plan_file(scenario: Scenario, suffix: str, request: Request, report: Reporter) -> bytes:
    plans = planner(request, scenario, report)
    found = plans.programme if has_programme(scenario) else None
    if (shown := found or plans.plan).status == "infeasible" and not (
        found and found.release_count
    ):
        raise InputError(joined([msg("There is no plan to export."), shown.obstacles[0].message]))
    return exports.plan_file(scenario, plans.plan, suffix, found)


def _tables(
    what: str, scenario: Scenario, request: Request, report: Reporter
) -> list[tables.Table]:
    if what == "links":
        return [exports.movement_table(scenario)]
    if what == "durations":
        found = held_or(
            request, "durations", DurationTable, lambda: duration.sweep(scenario, request, report)
        )
        return [exports.durations_table(found)]
    plans = planner(request, scenario, report)
    programme = plans.programme
    if what == "course":
        return [programme_tables.course_table(programme, plans.course)]
    if not programme.start_date:
        raise InputError(msg("Set the date of the first release, to get a calendar."))
    return [
        programme_tables.calendar_table(programme, programme.start_date),
        programme_tables.brief_table(programme),
        programme_tables.months_table(programme),
    ]


@task("export", at_once=300 * TARGET_EFFORT)
def export(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    what = request.choice("what", ("plan", "links", "durations", "calendar", "course")) or "plan"
    suffix = (
        request.choice("as", exports.PLAN_KINDS if what == "plan" else ("csv", "xlsx")) or "csv"
    )
    if what == "plan":
        content = _plan_file(scenario, suffix, request, report)
    else:
        content = tables.table_file(suffix, *_tables(what, scenario, request, report))
    return download(file_name(scenario, what, suffix), content)


@task("handout", at_once=_ANY_SIZE, rank=Rank.FIRST)
def handout(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    html = build_handout(scenario, request, report)
    return {"data": {"name": file_name(scenario, "handout", "html"), "html": html}}


@task("progress-report", at_once=_ANY_SIZE)
def progress_report(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    found = build_progress(scenario, request, report)
    return {"data": {"name": file_name(scenario, "progress", "html"), **found}}


@task("report")
def full_report(request: Request, report: Reporter) -> Answer:
    scenario = request.scenario()
    found = build_report(scenario, request, report)
    return {"data": {"name": file_name(scenario, "report", "html"), **found}}
