"""Puts the panels together as a Dash app."""

import json
import mimetypes
from pathlib import Path

from dash import Dash, html
from flask import Flask

from .hosting.routes import add_routes
from .hosting.settings import settings
from .panels import (
    canvas,
    compare,
    duration,
    header,
    help,
    importer,
    inspector,
    over_time,
    own_plan,
    plan,
    programme,
    sites,
    tables,
)
from .script_settings import script_settings
from .widgets import attributes, button

ASSETS = Path(__file__).resolve().parent.parent / "assets"

_TABS = {
    "plan": ("Plan", plan),
    "duration": ("Duration", duration),
    "time": ("Over time", over_time),
    "sites": ("Best sites", sites),
    "own": ("My plan", own_plan),
    "compare": ("Compare", compare),
    "programme": ("Programme", programme),
    "tables": ("Tables", tables),
}

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>
<link rel="icon" href="ASSETS/icons/logo.svg">{%css%}</head>
<body>{%app_entry%}
<noscript>SIT Planner needs JavaScript.</noscript>
{%config%}{%scripts%}{%renderer%}
<script type="module" src="ASSETS/js/main.js"></script>
</body>
</html>"""


def create_app() -> Dash:
    # A Windows registry can call scripts plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    prefix = settings().url_prefix
    app = Dash(
        __name__,
        title="SIT Planner",
        update_title=None,
        assets_folder=str(ASSETS),
        # The scripts are modules, which main.js imports, and the print style is the report's.
        assets_path_ignore=["^js$", "^print$"],
        index_string=_INDEX.replace("ASSETS", f"{prefix}assets"),
        url_base_pathname=prefix,
        shared_storage=None,
        enable_mcp=False,
    )
    app.layout = _layout()
    add_routes(app)
    return app


def create_server() -> Flask:
    return create_app().server


def _layout() -> html.Div:
    tabs = [
        html.Button(
            title,
            id=f"tab-{key}",
            role="tab",
            **attributes(data_tab=key, aria_controls=f"panel-{key}", aria_selected="false"),
        )
        for key, (title, _) in _TABS.items()
    ]
    panels = [
        html.Div(
            module.layout(),
            id=f"panel-{key}",
            role="tabpanel",
            tabIndex=0,
            **attributes(aria_labelledby=f"tab-{key}"),
        )
        for key, (_, module) in _TABS.items()
    ]
    strip = html.Div(tabs, role="tablist", **attributes(aria_label="Results"))
    widen = button("Widen or narrow the results", "widen", icon="widen", label_hidden=True)
    results = html.Section(
        [html.Div([strip, widen], className="tab-strip"), *panels],
        className="results",
        **attributes(aria_label="Results"),
    )
    return html.Div(
        [
            header.layout(),
            html.Main([plan.headline(), inspector.layout(), canvas.layout(), results]),
            *header.dialogs(),
            importer.dialog_layout(),
            help.dialog_layout(),
            html.Div(id="notices", role="status"),
        ],
        id="page",
        **attributes(data_settings=json.dumps(script_settings())),
    )
