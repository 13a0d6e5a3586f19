"""The pieces that panels are built from.

They are plain Dash components with `data-` attributes. The scripts in assets/js bring them to life:
`data-action` names what a button does, `data-field` ties an input to a value in the user's work,
and `data-area` ties a part of the page to the task that fills it.
"""

import json
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import dash_ag_grid
from dash import dcc, html

from sitcore.declarations.parameter import Parameter
from sitcore.scenario.presets import PRESETS
from sitcore.text import msg

from .tasks.sending import as_json
from .tasks.task import Task

_ORIGINS = {"measured": msg("Default: measured."), "chosen": msg("Default: not measured.")}
_OF_THE_INSECT = {key for preset in PRESETS.values() for key in preset.values}


def attributes(**named: Any) -> dict[str, Any]:
    """`data_x` and `aria_x` under their names in HTML."""
    return {key.replace("_", "-"): value for key, value in named.items() if value is not None}


def as_attribute(value: Any) -> str:
    """JSON for a script to read, in the reader's language."""
    return json.dumps(as_json(value))


def for_script(parameter: Parameter) -> dict[str, Any]:
    """What the scripts need of a parameter. `large` settles whether 6,500 is in thousands."""
    keys = (
        "key",
        "scope",
        "label",
        "help",
        "symbol",
        "default",
        "low",
        "high",
        "whole",
        "unlimited",
        "needs",
        "only_in",
    )
    unit: dict[str, Any] = {
        "unit": parameter.unit.label,
        "large": parameter.unit.large or parameter.whole,
    }
    if parameter.unit.percent:
        unit |= {"unit": "%", "percent": True}
    return {key: getattr(parameter, key) for key in keys} | unit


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
    return html.Div(className=f"field field-{kind}", **attributes(data_field=as_attribute(spec)))


def field(owner: str, parameter: Parameter, *, kind: str = "number", **spec: Any) -> html.Div:
    """The input for a parameter, kept under its key in `owner`."""
    # The source of an insect's own value follows the preset: see assets/js/insect/form.js.
    origin = "" if parameter.key in _OF_THE_INSECT else _ORIGINS.get(parameter.origin, "")
    declared = for_script(parameter) | {"origin": origin} | spec
    return control(f"{owner}.{parameter.key}", kind, declared.pop("label"), **declared)


def guess_button(path: str) -> html.Div:
    """For under a field, while it is empty. assets/js/values/guesses.js fills the field."""
    return row(button(msg("I don't know: use a guess"), "guess", path), name="row links guess")


def fold(title: str, *children: Any, **props: Any) -> html.Details:
    return html.Details([html.Summary(title), *children], className="group", **props)


def menu(title: str, /, *items: Any, **props: Any) -> html.Details:
    summary = html.Summary(title, **props)
    return html.Details([summary, row(*items, name="menu-items")], className="menu")


def row(*children: Any, name: str = "row") -> html.Div:
    return html.Div(list(children), className=name)


def for_goal(goal: Literal["elimination", "target"], *children: Any) -> html.Div:
    """Parts that are shown with one kind of goal alone."""
    return html.Div(list(children), className=f"for-{goal}")


def for_job(job: Literal["paper", "programme"], *children: Any) -> html.Div:
    """Parts that are shown only before the step to a field programme, or only after it."""
    return html.Div(list(children), className=f"for-{job}")


def note(*children: Any) -> html.P:
    return html.P(list(children), className="note")


def facts(sentences: Iterable[str]) -> html.Ul:
    return html.Ul([html.Li(sentence) for sentence in sentences if sentence], className="facts")


def table(header: Sequence[str], rows: Iterable[Sequence[Any]], left: int = 1) -> html.Table:
    """A small table, whose columns after the first `left` hold figures."""

    def cells(kind: Any, values: Sequence[Any]) -> html.Tr:
        return html.Tr([kind(v, className="figure" * (i >= left)) for i, v in enumerate(values)])

    return html.Table(
        [html.Thead(cells(html.Th, header)), html.Tbody([cells(html.Td, r) for r in rows])]
    )


def _slot(component: Any, **props: Any) -> html.Div:
    """A place for a component that is made when first needed: all at once, they take seconds."""
    spec = as_attribute(component)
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
            "localeText": {
                "noRowsToShow": msg("None listed"),
                "loadingOoo": msg("Loading…"),
                "ariaChecked": msg("checked"),
                "ariaUnchecked": msg("unchecked"),
                "ariaToggleCellValue": msg("Press Space to change this mark"),
            },
        },
        style={"height": "100%", "width": "100%"},
    )
    return _slot(component, className="grid", role="group", **attributes(aria_label=label))


def plot(name: str, title: str, reading: str, *, lazy: bool = False) -> html.Figure:
    """A plot, with a sentence on how to read it. It stays hidden until it has something to show.

    A `lazy` one is drawn only when it is scrolled into view.
    """
    graph = dcc.Graph(
        id=name,
        responsive=True,
        style={"height": "100%"},
        config={"displayModeBar": False, "showSendToCloud": False, "showTips": False},
    )
    save = button(
        msg("Save as an image: {title}", title=title),
        "save-plot",
        name,
        icon="image",
        label_hidden=True,
    )
    return html.Figure(
        [
            row(html.H3(title), save, name="plot-title"),
            *([html.P(msg("Scroll down to see it."), className="note not-yet")] * lazy),
            _slot(graph, className="plot"),
            html.Figcaption(reading, className="note"),
        ],
        className="empty",
        **attributes(data_plot=name, data_lazy="" if lazy else None),
    )


def area(task: Task, *children: Any, run: str = "", auto_up_to: int | None = None) -> html.Div:
    """What a task fills in. It runs while in view, unasked on at most `auto_up_to` patches.

    On more, a button labelled `run` starts it.
    """
    spec = {
        "task": task.name,
        "sends": task.sends,
        "after": task.after,
        "run": run or msg("Calculate"),
        "autoUpTo": auto_up_to,
    }
    return html.Div(
        [html.Div(className="status"), html.Div(list(children), className="content")],
        className="area",
        **attributes(data_area=as_attribute(spec)),
    )


def dialog(name: str, title: str, *children: Any) -> html.Dialog:
    close = button(msg("Close"), "close-dialog", icon="close", label_hidden=True)
    return html.Dialog(
        [row(html.H2(title, id=f"{name}-title"), close, name="dialog-title"), *children],
        id=name,
        **attributes(aria_labelledby=f"{name}-title"),
    )


def children(**by_id: Any) -> dict[str, dict[str, Any]]:
    """The `props` of an answer that sets these components' children."""
    return {name.replace("_", "-"): {"children": value} for name, value in by_id.items()}
