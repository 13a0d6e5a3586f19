"""The top bar: new, open, save, share, export and learn."""

from dash import dcc, html

from sitcore import sharing
from sitcore.drawing import missing_positions
from sitcore.examples import NAMES, example
from sitcore.files import loads
from sitcore.limits import MAX_PATCHES
from sitcore.parameters import PARAMETERS, Parameter
from sitcore.scenario import Scenario

from ..jobs.request import Request, within_limits
from ..jobs.task import Answer, Reporter, task
from ..lessons import lessons
from ..widgets import attributes, button, control, dialog, field, note, row
from . import exports  # noqa: F401  (registers the Export menu's tasks)

_SHAPES = {"chain": "Chain", "ring": "Ring", "star": "Star", "grid": "Grid"}


def _count(key: str, label: str, default: int) -> Parameter:
    return Parameter(key, "setting", label, "", "", default, 1, MAX_PATCHES, "", whole=True)


def _menu(title: str, *items: object) -> html.Details:
    return html.Details([html.Summary(title), row(*items, name="menu-items")], className="menu")


def layout() -> html.Header:
    opener = dcc.Upload(
        html.Button("Open", type="button", title="A scenario, or tables, GeoJSON and matrices"),
        id="open-file",
        multiple=True,
    )
    return html.Header(
        [
            html.H1("SIT Planner"),
            control(
                "scenario.name",
                "text",
                "Scenario name",
                placeholder="Name this scenario",
                quiet=True,
            ),
            html.Nav(
                [
                    button("Undo", "undo", icon="undo", label_hidden=True, hint="Undo (Ctrl+Z)"),
                    button("Redo", "redo", icon="redo", label_hidden=True, hint="Redo (Ctrl+Y)"),
                    _menu(
                        "New",
                        button("Empty canvas", "new"),
                        button("From a template…", "open-dialog", "template"),
                        button("Import tables, GeoJSON or a matrix…", "open-dialog", "import"),
                        button("Earlier work in this browser…", "recent"),
                    ),
                    _menu("Examples", *(button(example(n).name, "example", n) for n in NAMES)),
                    opener,
                    button("Save", "save", hint="Save the scenario as a file (Ctrl+S)"),
                    button("Share", "share", hint="Make a link that holds this scenario"),
                    _menu(
                        "Export",
                        button("Report, to print or send", "report"),
                        button("Plan as Excel", "export", {"what": "plan", "as": "xlsx"}),
                        button("Plan as CSV", "export", {"what": "plan", "as": "csv"}),
                        button("Plan as GeoJSON", "export", {"what": "plan", "as": "geojson"}),
                        button("Links as CSV", "export", {"what": "links", "as": "csv"}),
                        button("Durations as Excel", "export", {"what": "durations", "as": "xlsx"}),
                        button("Durations as CSV", "export", {"what": "durations", "as": "csv"}),
                        button("Network as an image", "save-network"),
                    ),
                    _menu(
                        "Learn",
                        *(
                            button(lesson["title"], "lesson", i)
                            for i, lesson in enumerate(lessons())
                        ),
                        button("Help: the model and the keys", "open-dialog", "help"),
                    ),
                ],
                **attributes(aria_label="Scenario"),
            ),
        ]
    )


def dialogs() -> list[html.Dialog]:
    owner = "ui.template"
    return [
        dialog(
            "template",
            "Start from a template",
            control(f"{owner}.shape", "choice", "Shape", choices=_SHAPES),
            field(owner, _count("count", "Patches", 6), unless=[f"{owner}.shape", "grid"]),
            field(owner, _count("rows", "Rows", 3), when=[f"{owner}.shape", "grid"]),
            field(owner, _count("columns", "Columns", 4), when=[f"{owner}.shape", "grid"]),
            field(owner, PARAMETERS["rate"], default=0.02),
            row(button("Create", "create-template", primary=True)),
        ),
        dialog("recent", "Earlier work in this browser", html.Div(id="recent-list")),
        dialog(
            "share",
            "Share this scenario",
            html.Textarea(
                id="share-link", readOnly="readOnly", rows=4, **attributes(aria_label="Link")
            ),
            note(
                "The link holds the whole scenario, apart from a map image; no server keeps it. "
                "It opens for anyone who can reach this address."
            ),
            html.P(
                "This copy runs on your own computer, so the link opens only for someone who runs "
                "SIT Planner too. For anyone else, send the report.",
                id="share-local",
            ),
            row(button("Copy the link", "copy-link", primary=True)),
        ),
    ]


def opened(scenario: Scenario) -> dict[str, object]:
    """A scenario as the editor takes it."""
    return {"scenario": within_limits(scenario).to_json(), "placed": missing_positions(scenario)}


@task("open")
def open_file(request: Request, report: Reporter) -> Answer:
    return {"data": opened(loads(request.content(), request.text("name")))}


@task("open-link")
def open_link(request: Request, report: Reporter) -> Answer:
    return {"data": opened(sharing.unpack(request.text("fragment")))}


@task("share", quick_up_to=MAX_PATCHES)
def share(request: Request, report: Reporter) -> Answer:
    return {"data": sharing.pack(request.scenario())}
