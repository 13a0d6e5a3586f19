"""The drawing and its tools. assets/js/canvas does the drawing itself."""

import dash_cytoscape
from dash import html

from ..widgets import attributes, button, control, row

_TOOLS = {
    "select": ("Select", "Select and move (V)"),
    "box": ("Many", "Select many: drag a box, or tap each (M)"),
    "add": ("Add patch", "Add patches (A)"),
    "link": ("Link", "Link two patches both ways (L)"),
    "one-way": ("One way", "Link one patch to another, one way (O)"),
    "forbid": ("Forbid", "Forbid or allow releases (F)"),
    "trap": ("Trap", "Set or lift traps (T)"),
    "erase": ("Erase", "Erase patches and links (E)"),
}
_COLOURINGS = {
    "role": "Role",
    "wild": "Wild population",
    "releases": "Releases",
    "ratio": "Sterile-to-wild ratio",
    "worth": "What one more insect buys",
}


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
        button("Zoom in", "zoom", 1.5, icon="plus", label_hidden=True),
        button("Zoom out", "zoom", 1 / 1.5, icon="minus", label_hidden=True),
        button("Fit to view", "fit", icon="fit", label_hidden=True, hint="Fit to view (0)"),
        name="view-buttons",
    )
    return html.Section(
        [
            html.Div(tools, className="tools", role="toolbar", **attributes(aria_label="Tools")),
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
                **attributes(aria_label="The network. The Tables tab edits it by keyboard."),
            ),
            html.Div(
                [
                    html.Div(id="legend"),
                    row(
                        control("ui.colour", "choice", "Colour by", choices=_COLOURINGS),
                        control("ui.limiting", "flag", "Light the hardest patches"),
                    ),
                ],
                className="canvas-foot",
            ),
        ],
        className="canvas",
        **attributes(aria_label="Network"),
    )
