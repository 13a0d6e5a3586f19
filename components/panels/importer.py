"""The import dialog. assets/js/importer.js shows each preview."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.importing.catches.records import dated_role
from sitcore.importing.landscape import describe, read_landscape
from sitcore.importing.request import (
    CHOICES,
    FIELD_VALUES,
    OF_LANDSCAPES,
    ROLES,
    TOPICS,
    Account,
    Options,
    Part,
    Question,
    Role,
    Source,
)
from sitcore.importing.starting import as_new_scenario, is_parcels
from sitcore.importing.tables.kinds import LINKS, PATCHES
from sitcore.importing.tables.sources import likely_role
from sitcore.scenario.origins import GUESSES
from sitcore.scenario.parameters import PARAMETERS, in_scope
from sitcore.text import msg

from ..forms import SURROUNDINGS, kernel_fields
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import button, control, dialog, field, fold, guess_button, note, row
from .header import opened

_OWNER = "ui.importing"
_LINK_RATE = replace(
    PARAMETERS["rate"], key="link_rate", label=msg("Rate for links without one"), symbol=""
)
CRS_LABEL = msg("Coordinate system")
CRS_HELP = msg("Such as EPSG:2975 or UTM 40S. It puts x and y on the map.")
_ONLY_OF = {"direction": "matrix", "values": "matrix", "link_values": "links", "pairs": "links"}
_TYPED = ("flight_distance", "density", "area")
_AROUND = msg(
    "What lies between and around these patches? Where the insect lives there too, it keeps "
    "coming back, and only suppression is within reach."
)
_LAND = {key or "unknown": words for key, words in SURROUNDINGS.items()}
_MOST_FILES = 100
_MOST_SIDE_FILES = 12


def _value(key: str) -> html.Div:
    guess = guess_button(f"{_OWNER}.{key}") if key in GUESSES else None
    return html.Div([field(_OWNER, FIELD_VALUES[key]), guess])


def dialog_layout() -> html.Dialog:
    def answering(shown: str) -> list[html.Div]:
        """The fields that answer a question. They come to the top once it is asked."""

        def by(flag: str) -> dict[str, Any]:
            return {shown: [f"ui.asking.{flag}"]}

        return [
            control(f"{_OWNER}.crs", "text", CRS_LABEL, help=CRS_HELP, **by("askSystem")),
            field(_OWNER, _LINK_RATE, **by("askRate")),
        ]

    kernel = (
        field(f"{_OWNER}.kernel", p, brief=True, when=["ui.asking.askKernel"])
        for p in in_scope("kernel")
    )
    main = [
        note(
            msg(
                "A table or a map layer of patches is enough: names, positions or outlines, "
                "hectares and consent. It may be CSV, Excel, OpenDocument, KML, GPX, GeoJSON, "
                "GeoPackage or a shapefile with its side files. A table of links or a movement "
                "matrix may come with it. Nothing is replaced until you press Import."
            )
        ),
        html.Div(id="import-files"),
        html.Div(id="import-status", className="status"),
        html.Div(id="import-questions"),
        row(*answering("when"), *kernel, name="import-values import-asked"),
        html.Div(id="import-warnings"),
        html.Div(id="import-insect"),
        row(*map(_value, _TYPED), name="import-values"),
        html.Div(id="import-preview"),
    ]
    side = [
        fold(
            msg("Other ways to read the files"), html.Div(id="import-options"), *answering("unless")
        ),
        fold(msg("Links without a flight distance"), *kernel_fields(f"{_OWNER}.kernel")),
        html.Div(id="import-columns"),
    ]
    return dialog(
        "import",
        msg("Import a landscape"),
        row(
            html.Div(main, id="import-main", tabIndex=0),
            html.Div(side, id="import-side"),
            name="import-panes",
        ),
        row(
            button(msg("Import"), "apply-import", primary=True),
            button(msg("Cancel"), "close-dialog"),
            button(msg("Add files…"), "add-import-files"),
            control("ui.keepSpecies", "flag", msg("Keep my species parameters")),
            name="row dialog-foot",
        ),
    )


def _part(given: Request) -> Part:
    columns = given.part("columns")
    assigned = {name: columns.text(name) for name in given.mapping("columns")}
    return Part(given.text("sheet") or None, assigned)


def source(file: Request) -> Source:
    own = _part(file)
    beside = {
        PurePath(side.text("name")).suffix.lower(): side.content()
        for side in file.parts("beside", _MOST_SIDE_FILES)
    }
    parts = {role: _part(file.part("parts").part(role)) for role in ROLES[1:]}
    return Source(file.text("name"), file.content(), own.sheet, own.columns, beside, parts)


def topics(options: Iterable[str]) -> dict[str, dict[str, Any]]:
    """For the lists that answer questions, asked or not."""
    return {option: {"label": TOPICS[option], "choices": CHOICES[option]} for option in options}


# Always a job, so that the cap on memory holds for whatever a file unpacks to.
@task("import", of_scenario=False)
def preview(request: Request, report: Reporter) -> Answer:
    account, roles = Account(), []
    sources: dict[Role, Source] = {}
    if len(sent := request.parts("files", _MOST_FILES)) > len(ROLES):
        raise InputError(
            msg("An import takes patches, links and a matrix. Remove the other files.")
        )
    files = [(source(file), file.choice("role", ROLES)) for file in sent]
    alone = request.flag("mayBeCounts") and len(files) == 1 and not files[0][1]
    if alone and (dated := dated_role(files[0][0])):
        return {"data": {"dated": dated}}
    stated = {role for _, role in files}
    for file, chosen in files:
        role = next((r for r in ROLES if r == chosen), None) or likely_role(file)
        if not chosen and (role in sources or role in stated):
            role = next(r for r in ROLES if r not in sources and r not in stated)
        roles.append(role)
        sources[role] = file
    given = request.part("options")
    answers: dict[str, Any] = {
        option: given.choice(option, choices) for option, choices in CHOICES.items()
    }
    answers |= {key: given.optional(FIELD_VALUES[key]) for key in _TYPED}
    around, guessed = given.choice("surroundings", _LAND), given.part("guessed")
    options = Options(
        **answers,
        surroundings=float(around) if around in SURROUNDINGS else None,
        guessed=tuple(key for key in GUESSES if guessed.optional(PARAMETERS[key]) == answers[key]),
        agreeing=tuple(filter(given.part("agreeing").flag, given.mapping("agreeing"))),
        crs=given.text("crs").strip() or None,
        link_rate=given.optional(_LINK_RATE),
        kernel=given.mapping("kernel"),
        species=given.mapping("species"),
    )
    data: dict[str, Any] = {
        "roles": roles,
        "keys": {"patches": PATCHES.labels, "links": LINKS.labels},
    }
    try:
        if len(sources) != len(files) or not files:
            raise InputError(msg("Give each file a different role: patches, links or matrix."))
        report(0.1, msg("Reading the files"))
        scenario = read_landscape({r: sources[r] for r in ROLES if r in sources}, options, account)
        scenario = as_new_scenario(scenario, account)
        data |= {"opened": opened(scenario), "summary": describe(scenario, account)}
        data["oneOutline"] = len(scenario.patches) == 1 and bool(scenario.patches[0].outline)
        if is_parcels(scenario) and not (around or account.whole):
            # The import can go ahead without an answer, and the verdict then asks again.
            data["question"] = {"message": _AROUND, "option": "surroundings", "choices": _LAND}
    except Question as question:
        data["question"] = {"message": question.message, **vars(question)}
    except InputError as error:
        data["problem"] = error.message
    in_use = {*roles, *(role for role, sheets in account.sheets.items() if sheets.chosen)}
    data["topics"] = topics(o for o in OF_LANDSCAPES if o not in _ONLY_OF or _ONLY_OF[o] in in_use)
    if around:
        data["topics"]["surroundings"] = {"label": msg("Land around"), "choices": _LAND}
    told = ("columns", "sheets", "notes", "warnings", "whole")
    return {"data": data | {key: getattr(account, key) for key in told}}
