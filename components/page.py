"""Puts the panels together as a Dash app."""

import mimetypes
from functools import cache
from typing import Any

from dash import Dash, html
from flask import Flask

from sitcore.text import msg, speaking

from .document import document
from .hosting.routes import add_routes, reader_language
from .hosting.static import ASSETS, add_delivery, assets_path
from .panels import (
    TABS,
    canvas,
    continuous,
    field_data,
    header,
    headline,
    help,
    importer,
    inspector,
    season,
    share,
)
from .panels.documents import handout
from .panels.track import counts
from .script_settings import script_settings
from .settings import settings
from .still import folded
from .tasks.callbacks import add_callbacks, stores
from .tasks.sending import as_json
from .widgets import as_attribute, attributes, button


class _App(Dash):
    """Serves the document and the layout in the reader's language."""

    room = ""

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        with speaking(reader_language()):
            return document(self.get_asset_url(""), **parts)

    def get_layout(self) -> Any:
        return _layout_in(reader_language(), self.room)


def create_app(room: str = "") -> Dash:
    """`room` is the address at which the others in a room find the page."""
    # A Windows registry can call scripts plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    app = _App(
        __name__,
        title="SIT Planner",
        update_title=None,
        assets_folder=str(ASSETS),
        assets_url_path=assets_path(),
        # The scripts are modules, which main.js imports.
        assets_path_ignore=["^js$"],
        url_base_pathname=settings().url_prefix,
        shared_storage=None,
        enable_mcp=False,
    )
    app.room, app.layout = room, _layout(room)
    add_callbacks(app)
    add_routes(app)
    add_delivery(app)
    return app


def create_server(room: str = "") -> Flask:
    return create_app(room).server


@cache
def _layout_in(language: str, room: str) -> Any:
    with speaking(language):
        return folded(as_json(_layout(room)))


def _layout(room: str) -> html.Div:
    tabs = [
        html.Button(
            title,
            id=f"tab-{key}",
            role="tab",
            hidden=key == "track",
            **attributes(data_tab=key, aria_controls=f"panel-{key}", aria_selected="false"),
        )
        for key, (title, _) in TABS.items()
    ]
    panels = [
        html.Div(
            module.layout(),
            id=f"panel-{key}",
            role="tabpanel",
            tabIndex=0,
            **attributes(aria_labelledby=f"tab-{key}"),
        )
        for key, (_, module) in TABS.items()
    ]
    strip = html.Div(tabs, role="tablist", **attributes(aria_label=msg("Results")))
    widen = button(msg("Widen or narrow the results"), "widen", icon="widen", label_hidden=True)
    results = html.Section(
        [html.Div([strip, widen], className="tab-strip"), *panels],
        className="results",
        **attributes(aria_label=msg("Results")),
    )
    return html.Div(
        [
            header.layout(),
            html.Main([headline.layout(), inspector.layout(), canvas.layout(), results]),
            *header.dialogs(),
            canvas.dialog_layout(),
            handout.dialog_layout(),
            share.dialog_layout(room),
            importer.dialog_layout(),
            continuous.dialog_layout(),
            field_data.dialog_layout(),
            season.dialog_layout(),
            counts.dialog_layout(),
            counts.stored_layout(),
            help.dialog_layout(),
            html.Div(id="notices", role="status"),
            html.Div(stores(), hidden=True),
        ],
        id="page",
        **attributes(data_settings=as_attribute(script_settings())),
    )
