"""Dash's HTML components as one file that runs no script and fetches nothing."""

import datetime
from html import escape
from typing import Any

from dash import html
from dash.development.base_component import Component

from sitcore.text import language, local, msg
from sitcore.version import VERSION

from ...hosting.static import ASSETS
from ...widgets import attributes


def as_page(title: str, body: list[Any], kind: str) -> str:
    style = (ASSETS / "paper.css").read_text("utf-8")
    return (
        f'<!DOCTYPE html><html lang="{language()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
        f"<title>{escape(local(title))}</title><style>{style}</style></head>"
        f'<body><main><article class="paper {kind}">{_markup(body)}</article></main></body></html>'
    )


def stamp() -> str:
    return msg("SIT Planner {version}, {date}.", version=VERSION, date=datetime.date.today())


def image(name: str, description: str) -> html.Img:
    """A place for the figure of this name, or for the map, which is "network"."""
    return html.Img(alt=description, **attributes(data_image=name))


def _markup(node: Any) -> str:
    """Dash's HTML components as HTML, with all text escaped and every fold open."""
    if isinstance(node, list | tuple):
        return "".join(map(_markup, node))
    if not isinstance(node, Component):
        return "" if node is None else escape(str(local(node)))
    props = node.to_plotly_json()["props"]
    tag, inside = type(node).__name__.lower(), _markup(props.pop("children", None))
    named = "".join(
        f' {key.replace("className", "class")}="{escape(local(v))}"'
        for key, v in props.items()
        if v
    )
    return f"<{tag}{named}{' open' * (tag == 'details')}>" + (
        "" if tag == "img" else f"{inside}</{tag}>"
    )
