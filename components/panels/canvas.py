"""The drawing and its tools. assets/js/canvas does the drawing itself."""

import dash_cytoscape
from dash import html

from sitcore.declarations.parameter import Parameter
from sitcore.declarations.units import METRES
from sitcore.scenario.backdrop import OPACITY, WIDTH
from sitcore.text import msg

from ..widgets import attributes, button, control, dialog, field, for_job, menu, note, row

_TOOLS = {
    "select": (msg("Select"), msg("Select and move (V)")),
    "box": (msg("Many"), msg("Select many: drag a box, or tap each (M)")),
    "add": (msg("Add patch"), msg("Add patches (A)")),
    "link": (msg("Link"), msg("Link two patches both ways (L)")),
    "one-way": (msg("One way"), msg("Link one patch to another, one way (O)")),
    "forbid": (msg("Forbid"), msg("Forbid or allow releases (F)")),
    "trap": (msg("Trap"), msg("Set or lift traps (T)")),
    "buffer": (msg("Buffer"), msg("Make patches buffer, or protect them (B)")),
    "erase": (msg("Erase"), msg("Erase patches and links (E)")),
}
_COLOURINGS = {
    "role": msg("The releases"),
    "hectare": msg("Males a hectare and week"),
    "removed": msg("Share removed"),
    "releases": msg("The least daily plan"),
    "wild": msg("Wild population"),
    "ratio": msg("Sterile-to-wild ratio"),
    "worth": msg("What one more insect buys"),
}


_DISTANCE = Parameter("distance", msg("True distance"), unit=METRES, low=1e-3, high=1e8)


def _map_menu() -> html.Details:
    has_map = ["scenario.backdrop"]
    return menu(
        msg("Map"),
        control("ui.colour", "choice", msg("Show"), choices=_COLOURINGS),
        control("ui.limiting", "flag", msg("Light the hardest patches")),
        button(msg("Lock the positions"), "lock", icon="lock"),
        html.P(msg("Site map or photo"), className="menu-heading"),
        button(msg("Choose an image…"), "choose-backdrop"),
        field("scenario.backdrop", WIDTH, when=has_map, required=True, brief=True),
        field("scenario.backdrop", OPACITY, when=has_map, required=True, brief=True),
        row(
            button(msg("Set the scale"), "tool", "measure"),
            button(msg("Move"), "tool", "map"),
            button(msg("Remove"), "remove-backdrop"),
            name="row map-tools",
        ),
    )


def _replay() -> html.Div:
    """assets/js/programme/replay.js puts its slider here."""
    return html.Div(
        [
            button(msg("Replay"), "play", icon="play"),
            html.Output(id="replay-date"),
            button(msg("Back to the releases"), "end-replay", icon="close", label_hidden=True),
        ],
        id="replay",
    )


def dialog_layout() -> html.Dialog:
    return dialog(
        "measure",
        msg("Set the map's scale"),
        note(msg("How far apart are the two points that you marked?")),
        field("ui.measure", _DISTANCE),
        control("ui.measure.patches", "flag", msg("Patches move with the map")),
        row(button(msg("Set the scale"), "apply-scale", primary=True)),
    )


def layout() -> html.Section:
    tools = [
        button(label, "tool", key, icon=key, hint=hint) for key, (label, hint) in _TOOLS.items()
    ]
    network = dash_cytoscape.Cytoscape(
        id="network",
        elements=[],
        layout={"name": "preset", "fit": False},
        autoRefreshLayout=False,
        wheelSensitivity=0.3,
        boxSelectionEnabled=True,
        style={"position": "absolute", "inset": 0},
    )
    view = row(
        button(msg("Zoom in"), "zoom", 1.5, icon="plus", label_hidden=True),
        button(msg("Zoom out"), "zoom", 1 / 1.5, icon="minus", label_hidden=True),
        button(
            msg("Fit to view"), "fit", icon="fit", label_hidden=True, hint=msg("Fit to view (0)")
        ),
        name="view-buttons",
    )
    return html.Section(
        [
            html.Div(
                tools, className="tools", role="toolbar", **attributes(aria_label=msg("Tools"))
            ),
            html.Div(id="lesson"),
            html.Div(id="preview"),
            html.Div(
                [
                    html.Div(id="backdrop"),
                    network,
                    html.P(id="hint"),
                    view,
                    html.Div(id="scale-bar"),
                    html.Div(id="overlay"),
                ],
                id="stage",
                tabIndex=0,
                role="group",
                **attributes(aria_label=msg("The network. The Tables tab edits it by keyboard.")),
            ),
            html.Div(
                [
                    row(html.Div(id="legend"), _map_menu(), name="key"),
                    for_job("programme", _replay()),
                ],
                className="canvas-foot",
            ),
        ],
        className="canvas",
        **attributes(aria_label=msg("Network")),
    )
