"""The pieces that panels are built from.

They are plain Dash components with `data-` attributes. The scripts in assets/js bring them to life:
`data-action` names what a button does, `data-field` ties an input to a value in the user's work,
and `data-area` ties a part of the page to the task that fills it.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import Any

import dash_ag_grid
from dash import dcc, html

from sitcore.parameters import Parameter

_ORIGINS = {"measured": "Default: measured.", "chosen": "Default: the paper's choice."}


def attributes(**named: Any) -> dict[str, Any]:
    """`data_x` and `aria_x` under their names in HTML."""
    return {key.replace("_", "-"): value for key, value in named.items() if value is not None}


def button(
    label: str,
    action: str,
    value: Any = None,
    *,
    icon: str = "",
    label_hidden: bool = False,
    primary: bool = False,
    hint: str = "",
) -> html.Button:
    classes = ["primary"] * primary + [f"icon icon-{icon}"] * bool(icon) + ["bare"] * label_hidden
    return html.Button(
        None if label_hidden else label,
        className=" ".join(classes),
        title=hint or (label if label_hidden else None),
        type="button",
        **attributes(
            data_action=action,
            data_value=None if value is None else json.dumps(value),
            aria_label=label if label_hidden else None,
        ),
    )


def control(path: str, kind: str, label: str, **spec: Any) -> html.Div:
    """A labelled input: a number, numbers, text, date, flag or choice."""
    spec |= {"path": path, "kind": kind, "label": label}
    return html.Div(className=f"field field-{kind}", **attributes(data_field=json.dumps(spec)))


def field(owner: str, parameter: Parameter, *, kind: str = "number", **spec: Any) -> html.Div:
    """The input for a parameter, kept under its key in `owner`."""
    declared = asdict(parameter) | {"origin": _ORIGINS.get(parameter.origin, "")} | spec
    return control(f"{owner}.{parameter.key}", kind, declared.pop("label"), **declared)


def row(*children: Any, name: str = "row") -> html.Div:
    return html.Div(list(children), className=name)


def note(*children: Any) -> html.P:
    return html.P(list(children), className="note")


def facts(sentences: Iterable[str]) -> html.Ul:
    return html.Ul([html.Li(sentence) for sentence in sentences], className="facts")


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], left: int = 1) -> html.Table:
    """A small table, whose columns after the first `left` hold figures."""

    def cells(kind: Any, values: Sequence[Any]) -> html.Tr:
        return html.Tr([kind(v, className="figure" * (i >= left)) for i, v in enumerate(values)])

    return html.Table(
        [html.Thead(cells(html.Th, header)), html.Tbody([cells(html.Td, r) for r in rows])]
    )


def _slot(component: Any, **props: Any) -> html.Div:
    """A place for a component that is made when first needed: all at once, they take seconds."""
    spec = json.dumps(component.to_plotly_json())
    return html.Div(id=f"{component.id}-slot", **props, **attributes(data_slot=spec))


def grid(name: str, label: str) -> html.Div:
    """A table of any length. Its script gives it columns and rows."""
    component = dash_ag_grid.AgGrid(
        id=name,
        getRowId="params.data.key",
        defaultColDef={"wrapHeaderText": True, "autoHeaderHeight": True, "suppressMovable": True},
        dashGridOptions={
            "rowHeight": 30,
            "headerHeight": 32,
            "animateRows": False,
            "singleClickEdit": True,
            "enterNavigatesVerticallyAfterEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "tooltipShowDelay": 400,
            "localeText": {"noRowsToShow": "None yet"},
        },
        style={"height": "100%", "width": "100%"},
    )
    return _slot(component, className="grid", role="group", **attributes(aria_label=label))


def plot(name: str, title: str, reading: str) -> html.Figure:
    """A plot, with a sentence on how to read it. It stays hidden until it has something to show."""
    graph = dcc.Graph(
        id=name,
        responsive=True,
        style={"height": "100%"},
        config={"displayModeBar": False, "showSendToCloud": False, "showTips": False},
    )
    save = button(f"Save as an image: {title}", "save-plot", name, icon="image", label_hidden=True)
    return html.Figure(
        [
            row(html.H3(title), save, name="plot-title"),
            _slot(graph, className="plot"),
            html.Figcaption(reading, className="note"),
        ],
        className="empty",
        **attributes(data_plot=name),
    )


def area(
    task: str,
    *children: Any,
    sends: Sequence[str] = (),
    run: str = "Calculate",
    auto_up_to: int | None = None,
) -> html.Div:
    """What a task fills in. It runs while in view, unasked on at most `auto_up_to` patches.

    `sends` lists the parts of the user's work that the task needs besides the network.
    """
    spec = {"task": task, "sends": sends, "run": run, "autoUpTo": auto_up_to}
    return html.Div(
        [html.Div(className="status"), html.Div(list(children), className="content")],
        className="area",
        **attributes(data_area=json.dumps(spec)),
    )


def dialog(name: str, title: str, *children: Any) -> html.Dialog:
    close = button("Close", "close-dialog", icon="close", label_hidden=True)
    return html.Dialog(
        [row(html.H2(title, id=f"{name}-title"), close, name="dialog-title"), *children],
        id=name,
        **attributes(aria_labelledby=f"{name}-title"),
    )


def children(**by_id: Any) -> dict[str, dict[str, Any]]:
    """The `props` of an answer that sets these components' children."""
    return {name.replace("_", "-"): {"children": value} for name, value in by_id.items()}
