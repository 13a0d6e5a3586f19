"""The counts and releases that a programme keeps. assets/js/track/counts.js brings this to life."""

import datetime
import json
from dataclasses import replace
from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.formats import count_sheets
from sitcore.formats.tables import Table, table_file
from sitcore.importing.catches.dated import RELEASED, RELEASES, VISITS
from sitcore.importing.catches.patches import Answers
from sitcore.importing.catches.releases import read_releases
from sitcore.importing.catches.visits import KINDS, QUESTIONS, read_visits
from sitcore.importing.request import OF_ANY_TABLE
from sitcore.programmes.results import Programme
from sitcore.scenario.limits import MAX_PATCHES
from sitcore.scenario.records import CONTROL, COUNTS, FieldRecords, Made, Visits
from sitcore.text import at, figure, joined, msg, quantities
from sitcore.tracking.made import to_confirm
from sitcore.tracking.merging import lone_dates, merged_releases, merged_visits

from ...tasks.request import Request
from ...tasks.solved import held
from ...tasks.task import Answer, Reporter, download, task
from ...widgets import as_attribute, attributes, button, dialog, menu, note, row
from ..importer import source
from ..reading import options, reading

_TABLES = ("catches", "releases")
_FILES = {"xlsx": "Excel", "csv": "CSV"}
_ROWS_SHOWN = 5
_PERIODS = {
    "one-day": msg("One day's catch"),
    "since-last": msg("All since the trap's last visit, however long ago"),
}


def layout() -> html.Div:
    def kept(table: str, what: str, see: str) -> html.Div:
        files = [
            button(
                msg("{what} as {kind}", what=what, kind=name),
                "download-records",
                {"table": table, "as": kind},
            )
            for kind, name in _FILES.items()
        ]
        return html.Div([button(see, "stored-rows", table), *files], id=f"stored-{table}")

    stored = menu(
        msg("Stored"),
        kept("catches", msg("Counts"), msg("See or remove counts…")),
        kept("releases", msg("Releases made"), msg("See or remove releases made…")),
    )
    return html.Div(
        [
            html.P(id="counts-summary"),
            row(
                button(msg("Add counts…"), "add-counts", "catches", primary=True),
                button(msg("Releases made…"), "add-counts", "releases"),
                stored,
            ),
        ],
        id="stored-counts",
    )


def dialog_layout() -> html.Dialog:
    ways = {"typed": msg("Type"), "pasted": msg("Paste"), "file": msg("Open a file…")}
    blank = [
        button(msg("{what} as {kind}", what=msg("Blank sheet"), kind=name), "blank-sheet", kind)
        for kind, name in _FILES.items()
    ]
    pasted = html.Textarea(
        id="counts-pasted",
        rows=7,
        placeholder=msg("Copy a table from a spreadsheet, with its headings, and paste it here."),
        **attributes(aria_label=msg("Pasted table")),
    )
    of_catches = msg(
        "Write 0 for an empty trap, and leave out what was not counted. The patch “control” is "
        "untreated land."
    )
    of_releases = msg(
        "Correct the planned numbers, and write 0 for a release that was missed. One that is left "
        "out before the last date counts as missed too. Without a patch, the males are split as "
        "planned."
    )
    return dialog(
        "counts",
        msg("Add counts"),
        row(
            html.Div(
                [button(name, "counts-from", way) for way, name in ways.items()],
                id="counts-ways",
                className="row",
            ),
            row(*blank, name="row links"),
            name="row spread",
        ),
        html.Div(note(of_catches), className="of-catches"),
        html.Div(note(of_releases), className="of-releases"),
        html.Div(id="counts-typed"),
        pasted,
        html.Div(id="counts-file", className="row"),
        html.Div(id="counts-reading", className="reading"),
        html.Div(id="counts-preview"),
        html.Div(id="counts-start"),
        row(
            button(msg("Add"), "keep-counts", primary=True),
            button(msg("Cancel"), "close-dialog"),
            html.Span(id="counts-tally", role="status"),
            html.Div(id="counts-status", className="status"),
            name="row dialog-foot",
        ),
    )


def stored_layout() -> html.Dialog:
    """assets/js/track/rows.js fills it."""
    labels = as_attribute({table: _labels(table) for table in _TABLES})
    return dialog(
        "stored",
        msg("Counts"),
        note(
            msg("To correct a number, add its row again. Remove a row whose date or name is wrong.")
        ),
        html.Div(id="stored-rows", **attributes(data_labels=labels)),
        html.Div(id="stored-removed", role="status", className="row dialog-foot"),
    )


def _labels(table: str) -> dict[str, str]:
    return (RELEASES if table == "releases" else VISITS).labels


def _extent(found: Visits | Made) -> str:
    """What a reader can check against their own table: its dates and its totals."""
    first, last = found.date.min().item(), found.date.max().item()
    span = msg("From {first} to {last}", first=first, last=last)
    sums = (
        {RELEASED: found.males}
        if isinstance(found, Made)
        else {COUNTS[kind]: own for kind, own in found.counts.items()}
    )
    totals = [at(name, figure(own[own == own].sum())) for name, own in sums.items()]
    return joined([span if first < last else quantities.date(first), *totals], " · ")


def _first_rows(found: Visits | Made, table: str) -> dict[str, Any]:
    some = found.where(found.date.argsort(kind="stable")[:_ROWS_SHOWN])
    columns = some.to_json() | {"date": [quantities.date(day) for day in some.date.tolist()]}
    columns.pop("place", None)
    header = [_labels(table)[key] for key in columns]
    return {"header": header, "rows": list(zip(*columns.values(), strict=True))}


# Always a job, so that the cap on memory holds for whatever a file unpacks to.
@task("counts", sends=["records"])
def preview(request: Request, report: Reporter) -> Answer:
    """`merged` is the stored table with the file's rows in it, as the text of its JSON."""
    table, scenario = request.choice("table", _TABLES) or "catches", request.scenario()
    ids, start = scenario.ids, scenario.programme.first_day if scenario.programme else None
    stored, file = request.records() or FieldRecords(), source(request.part("file"))
    places = {name: request.part("places").text(name) for name in request.mapping("places")}
    answers = Answers(places, request.part("answers").choice("count", KINDS))
    of_traps, data = table == "catches", dict[str, Any]()
    questions = QUESTIONS if of_traps else ("dates", *OF_ANY_TABLE)
    report(0.1, msg("Reading the files"))
    with reading(data, VISITS if of_traps else RELEASES, questions) as account:
        weeks = request.part("answers").text("weeks")
        given = replace(options(request, questions), weeks=weeks, start=start), account, answers
        found: Visits | Made
        merged: Visits | Made
        if of_traps:
            data["topics"]["period"]["choices"] = _PERIODS
            found = read_visits(file, ids, *given, stored.catches)
            merged, added = merged_visits(stored.catches, found)
            timed = {"days", "start_date"} & {one.key for one in account.columns["catches"]}
            data["offered"] = ["period"] * (not timed) + ["gaps"] * bool(account.warnings)
            if CONTROL not in merged.patch:
                account.note(msg("No trap is in untreated land yet. A few there tell much more."))
        else:
            found = read_releases(file, ids, *given)
            merged, added = merged_releases(stored.releases, found)
        if doubt := lone_dates(merged, found):
            account.warn(doubt)
        data |= {
            "merged": json.dumps(merged.to_json(), separators=(",", ":")),
            "tally": added.said(),
            "extent": _extent(found),
            "sample": _first_rows(found, table),
            "first": merged.date.min().item(),
        }
    return {"data": data}


def _file(request: Request, table: Table) -> Answer:
    kind = request.choice("as", _FILES) or "xlsx"
    return download(request.text("name") or f"counts.{kind}", table_file(kind, table))


@task("blank-counts", sends=["records"], at_once=MAX_PATCHES)
def blank(request: Request, report: Reporter) -> Answer:
    """The next round to fill in: as a file, or without `as` for the dialog's grid."""
    table = request.choice("table", _TABLES) or "catches"
    scenario, stored = request.scenario(), request.records() or FieldRecords()
    if table == "catches":
        sheet = count_sheets.blank_visits(scenario, stored.catches)
    else:
        planned = held(request, "programme", Programme)
        due = to_confirm(planned, stored, datetime.date.today()) if planned else [(None, None)]
        rows = [[date and date.isoformat(), "", males] for date, males in due]
        sheet = Table(msg("Releases"), ["date", "patch", "males"], rows)
    if request.text("as"):
        return _file(request, sheet)
    keys = [*sheet.header[:4], *COUNTS] if table == "catches" else sheet.header
    labels = {key: _labels(table)[key] for key in keys}
    return {"data": {"labels": labels, "header": sheet.header, "rows": sheet.rows}}


@task("stored-counts", sends=["records"], of_scenario=False)
def export(request: Request, report: Reporter) -> Answer:
    table, stored = request.choice("table", _TABLES), request.records() or FieldRecords()
    if table == "releases" and stored.releases:
        return _file(request, count_sheets.releases_table(stored.releases))
    if table == "catches" and stored.catches:
        return _file(request, count_sheets.visits_table(stored.catches))
    raise InputError(msg("There are no catches yet."))
