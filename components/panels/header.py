"""The top bar: new, open, save, export, learn and language."""

import json

from dash import dcc, html

from sitcore.declarations.parameter import Parameter
from sitcore.examples import NAMES, TITLES
from sitcore.formats import autosave, sharing
from sitcore.formats.drawing import missing_positions
from sitcore.formats.files import loads
from sitcore.scenario import Scenario
from sitcore.scenario.limits import MAX_PATCHES
from sitcore.scenario.parameters import PARAMETERS
from sitcore.text import language, languages, msg
from sitcore.text.catalogue import own_name

from ..forms import USUAL_RATE
from ..lessons import lessons
from ..tasks.request import Request, within_limits
from ..tasks.task import Answer, Reporter, task
from ..widgets import attributes, button, control, dialog, field, for_job, menu, row

_SHAPES = {"chain": msg("Chain"), "ring": msg("Ring"), "star": msg("Star"), "grid": msg("Grid")}


# What each holds, its kinds of file, and whether it needs a field programme.
_EXPORTS = {
    "plan": (msg("The releases"), ("xlsx", "csv", "geojson", "kml", "gpx"), False),
    "calendar": (msg("Calendar"), ("xlsx", "csv"), True),
    "course": (msg("Over time"), ("xlsx", "csv"), True),
    "durations": (msg("Durations"), ("xlsx", "csv"), False),
    "links": (msg("Links"), ("csv",), False),
}
_KINDS = {"xlsx": "Excel", "csv": "CSV", "geojson": "GeoJSON", "kml": "KML", "gpx": "GPX"}


def _count(key: str, label: str, default: int) -> Parameter:
    return Parameter(key, label, default=default, low=1, high=MAX_PATCHES, whole=True)


def _languages() -> html.Details:
    """Each under its own name, so that a reader who is lost in another can find it."""
    items = [
        html.Span(button(own_name(name), "language", name), lang=name.replace("_", "-"))
        for name in languages()
    ]
    return menu(own_name(language()), *items, className="icon icon-language", title=msg("Language"))


def _new() -> html.Details:
    return menu(
        msg("New"),
        button(msg("Empty canvas"), "new"),
        button(msg("From a template…"), "open-dialog", "template"),
        button(msg("From a spreadsheet or a map layer…"), "open-dialog", "import"),
        button(msg("One continuous area…"), "continuous"),
        button(msg("Earlier work in this browser…"), "recent"),
        html.P(msg("Examples"), className="menu-heading"),
        *(button(TITLES[name], "example", name) for name in NAMES),
    )


def _files(what: str) -> html.Div:
    title, kinds, of_a_programme = _EXPORTS[what]
    buttons = [
        html.Button(
            _KINDS[kind],
            type="button",
            **attributes(
                data_action="export",
                data_value=json.dumps({"what": what, "as": kind}),
                aria_label=msg("{what} as {kind}", what=title, kind=_KINDS[kind]),
            ),
        )
        for kind in kinds
    ]
    line = row(html.Span(title), *buttons, name="menu-files")
    return for_job("programme", line) if of_a_programme else line


def _export() -> html.Details:
    return menu(
        msg("Export"),
        button(msg("Share a link or a QR code…"), "share"),
        button(msg("Handout…"), "handout"),
        button(msg("Report, in full"), "report"),
        button(msg("Network as an image"), "save-network"),
        *map(_files, _EXPORTS),
    )


def layout() -> html.Header:
    opener = dcc.Upload(
        html.Button(
            msg("Open"), type="button", title=msg("A scenario, or tables, map layers and matrices")
        ),
        id="open-file",
        multiple=True,
    )
    return html.Header(
        [
            html.H1("SIT Planner"),
            control(
                "scenario.name",
                "text",
                msg("Scenario name"),
                placeholder=msg("Name this scenario"),
                quiet=True,
            ),
            html.Nav(
                [
                    button(
                        msg("Undo"),
                        "undo",
                        icon="undo",
                        label_hidden=True,
                        hint=msg("Undo (Ctrl+Z)"),
                    ),
                    button(
                        msg("Redo"),
                        "redo",
                        icon="redo",
                        label_hidden=True,
                        hint=msg("Redo (Ctrl+Y)"),
                    ),
                    _new(),
                    opener,
                    button(msg("Save"), "save", hint=msg("Save the scenario as a file (Ctrl+S)")),
                    _export(),
                    menu(
                        msg("Learn"),
                        *(
                            button(lesson["title"], "lesson", i)
                            for i, lesson in enumerate(lessons())
                        ),
                        button(msg("Help: the model and the keys"), "open-dialog", "help"),
                    ),
                    _languages(),
                ],
                **attributes(aria_label=msg("Scenario")),
            ),
        ]
    )


def dialogs() -> list[html.Dialog]:
    owner = "ui.template"
    return [
        dialog(
            "template",
            msg("Start from a template"),
            control(f"{owner}.shape", "choice", msg("Shape"), choices=_SHAPES),
            field(owner, _count("count", msg("Patches"), 6), unless=[f"{owner}.shape", "grid"]),
            field(owner, _count("rows", msg("Rows"), 3), when=[f"{owner}.shape", "grid"]),
            field(owner, _count("columns", msg("Columns"), 4), when=[f"{owner}.shape", "grid"]),
            field(owner, PARAMETERS["rate"], default=USUAL_RATE),
            row(button(msg("Create"), "create-template", primary=True)),
        ),
        dialog("recent", msg("Earlier work in this browser"), html.Div(id="recent-list")),
    ]


def opened(scenario: Scenario) -> dict[str, object]:
    """A scenario as the editor takes it."""
    return {"scenario": within_limits(scenario).to_json(), "placed": missing_positions(scenario)}


@task("open", at_once=MAX_PATCHES, of_scenario=False)
def open_file(request: Request, report: Reporter) -> Answer:
    return {"data": opened(loads(request.content(), request.text("name")))}


@task("open-link", at_once=MAX_PATCHES, of_scenario=False)
def open_link(request: Request, report: Reporter) -> Answer:
    return {"data": opened(sharing.unpack(request.text("fragment")))}


@task("restore", at_once=MAX_PATCHES, of_scenario=False)
def restore(request: Request, report: Reporter) -> Answer:
    """Work that an earlier release kept in the browser, in the present format."""
    return {"data": autosave.restored(request.mapping("record"))}
