"""The one-file report. The page draws its images, and puts them where `data-image` says."""

import datetime
from html import escape
from pathlib import Path
from typing import Any

from dash import html
from dash.development.base_component import Component

from sitcore import wording
from sitcore.field.settings import SETTINGS
from sitcore.model import Model
from sitcore.parameters import PARAMETERS, in_scope
from sitcore.plan import Plan
from sitcore.planning import cheapest_plan
from sitcore.scenario import Scenario
from sitcore.version import VERSION

from ..figures import Figure, tornado_figure, trade_off_figure
from ..jobs.request import Request
from ..jobs.task import Reporter
from ..widgets import attributes, facts, note, table
from . import duration, over_time, programme
from .help import ASSUMPTIONS, CREDIT
from .plan import CAVEAT, SAVINGS_UNASKED_UP_TO, detail, plan_facts, savings_table

_STYLE = Path(__file__).resolve().parents[2] / "assets" / "print" / "report.css"
_CAPTIONS = duration.PLOTS | over_time.PLOTS | programme.PLOTS
_MOST_LINKS_LISTED = 60
# Past this size a programme takes long, and is reported only if the user has set one up.
_UNASKED_PROGRAMME_UP_TO = 100

Figures = dict[str, Figure | None]


def build_report(scenario: Scenario, request: Request, report: Reporter) -> dict[str, Any]:
    """The report's HTML, with the figures and the plan that its images are drawn from."""
    model, figures = Model.of(scenario), Figures()

    def plots(found: Figures) -> list[Any]:
        figures.update({name: figure for name, figure in found.items() if figure})
        return [_image(name, *_CAPTIONS[name]) for name in found if found[name]]

    plan, title = cheapest_plan(model, report), scenario.name or "Release plan"
    summary, later = [detail(model, plan)], []
    if plan.status == "optimal":
        view = request.part("duration")
        durations = duration.sweep(model, view, report)
        sentences, course = over_time.simulation(model, request.part("time"))
        summary += [
            f"That is {7 * (plan.daily_total or 0):,} a week. It is the least that works, and "
            "slow: programmes release a multiple of it.",
            sentences[0],
        ]
        later = [
            html.H2("How long it takes"),
            facts(duration.duration_facts(durations)),
            *plots(duration.figures(durations, view)),
            html.H2("Over time"),
            facts(sentences),
            *plots(course),
        ]
    body = [
        html.H1(title),
        note(f"SIT Planner {VERSION}, {datetime.date.today().isoformat()}. {scenario.description}"),
        html.P(wording.headline(plan), className="headline"),
        facts(summary),
        _image("network", "The network", ""),
        html.H2("The plan"),
        facts(plan_facts(model, plan)),
        _plan_table(scenario, plan),
        savings_table(model, None, False, 0, report)
        if model.size <= SAVINGS_UNASKED_UP_TO
        else None,
        *later,
    ]
    if plan.status == "optimal" and (scenario.programme or model.size <= _UNASKED_PROGRAMME_UP_TO):
        found = programme.planner(scenario, report).with_analyses(
            ["simulation", "trade_off", "sensitivity"]
        )
        body += [
            html.H2("Field programme"),
            note(
                "This part has its own multiple, and assumes no Allee effect beyond the scenario's."
            ),
            html.P(wording.programme_headline(found), className="headline"),
        ]
        body += [*programme.summary(found), facts(wording.bill_facts(found))]
        if found.trade_off:
            body += [facts(wording.trade_off_facts(found.trade_off))]
            body += plots({"trade-off": trade_off_figure(found.trade_off)})
        if found.sensitivity:
            body += plots({"tornado": tornado_figure(found.sensitivity)})
            ranges = (
                f"{s.label.lower()} {s.low:g} to {s.high:g}" for s in found.sensitivity.swings
            )
            body += [note(f"The ranges, as factors: {'; '.join(ranges)}.")]
            body += programme.cautious(found.sensitivity)
    body += [html.H2("Parameters"), *_parameters(scenario)]
    body += [html.H2("Assumptions"), facts([CAVEAT, *ASSUMPTIONS]), note(CREDIT)]
    page = (
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
        f"<title>{escape(title)}</title><style>{_STYLE.read_text('utf-8')}</style></head>"
        f"<body><main>{_markup(body)}</main></body></html>"
    )
    return {"html": page, "figures": figures, "plan": plan}


def _image(name: str, title: str, reading: str) -> html.Figure:
    image = html.Img(alt=title, **attributes(data_image=name))
    # A report cannot be clicked.
    caption = html.Figcaption(reading.partition(" Click ")[0], className="note")
    return html.Figure([html.H3(title), image, caption])


def _plan_table(scenario: Scenario, plan: Plan) -> html.Table:
    rows = []
    for patch, values in zip(scenario.patches, scenario.local_values(), strict=True):
        marks = [mark for mark in ("forbidden", "trapped") if values[mark]]
        marks += ["blocks elimination"] * (patch.id in plan.blocking)
        own = [
            f"{PARAMETERS[key].label.lower()} {_value(value)}"
            for key, value in patch.given().items()
            if key in PARAMETERS
        ]
        release = "" if plan.status == "infeasible" else f"{plan.releases[patch.id]:,}"
        rows.append([patch.id, ", ".join(marks), ", ".join(own), release])
    return table(
        ["Patch", "Marks", "Its own values" * any(row[2] for row in rows), "Insects a day"],
        rows,
        left=3,
    )


def _value(value: Any) -> str:
    return "none" if value is None else f"{value:,.6g}"


def _parameters(scenario: Scenario) -> list[Any]:
    data = scenario.to_json()
    values = data | data["defaults"] | data.get("kernel", {}) | data.get("programme", {})
    origins = {"measured": "measured, as in the paper", "chosen": "the paper's choice", "yours": ""}
    rows = [
        [
            f"{p.label} {p.symbol}",
            p.unit,
            origins[p.origin] if values[p.key] == p.default else "yours",
            _value(values[p.key]),
        ]
        for p in (*in_scope("patch"), *in_scope("species"), *in_scope("kernel"), *SETTINGS.values())
        if p.key in values
    ]
    found = [table(["Parameter", "Unit", "Source", "Value"], rows, left=3)]
    links = [
        [
            k.source,
            k.target,
            "both ways" if k.two_way else "one way",
            _value(k.rate),
            "" if k.sterile_rate is None else _value(k.sterile_rate),
        ]
        for k in scenario.links
    ]
    if len(links) > _MOST_LINKS_LISTED:
        return [*found, note(f"The scenario file lists its {len(links):,} links.")]
    header = ["From", "To", "Direction", "Rate a day", "Sterile rate, if its own"]
    return found + [table(header, links, left=3)] * bool(links)


def _markup(node: Any) -> str:
    """Dash's HTML components as HTML, with all text escaped and every fold open."""
    if isinstance(node, list | tuple):
        return "".join(map(_markup, node))
    if not isinstance(node, Component):
        return "" if node is None else escape(str(node))
    props = node.to_plotly_json()["props"]
    tag, inside = type(node).__name__.lower(), _markup(props.pop("children", None))
    named = "".join(
        f' {key.replace("className", "class")}="{escape(v)}"' for key, v in props.items() if v
    )
    return f"<{tag}{named}{' open' * (tag == 'details')}>" + (
        "" if tag == "img" else f"{inside}</{tag}>"
    )
