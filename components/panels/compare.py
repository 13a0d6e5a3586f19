"""The Compare tab: pinned scenarios beside the present one."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore import wording
from sitcore.comparison import compare
from sitcore.model import Model

from ..figures import comparison_figure
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, button, children, control, facts, field, note, plot, row, table
from .duration import allee_values
from .over_time import ALLEE, TIMES, USUAL_ALLEE

MOST_PINS = 6

_OWNER = "view.compare"
_ALLEE = replace(ALLEE, default=USUAL_ALLEE)
_NO_PROGRAMME = {"programme": None}
_PLOTS = {"compare-days": "days", "compare-total": "total_released"}


def layout() -> list[Any]:
    return [
        note("Pin the scenario, change it, and see the two side by side."),
        row(
            button("Pin this scenario", "pin", primary=True),
            button(
                "Traps against no traps", "pin-traps", hint="The paper's comparison, at equal rates"
            ),
        ),
        html.Div(id="pins"),
        row(
            field(_OWNER, TIMES, brief=True),
            field(_OWNER, _ALLEE, brief=True),
            control(f"{_OWNER}.same_rates", "flag", "Same release rates for all"),
            name="row fields",
        ),
        area(
            "compare",
            html.Div(id="compare-table"),
            plot("compare-days", "How long releases must last", "The lower line finishes sooner."),
            plot("compare-total", "Insects released in all", "The lower line takes fewer insects."),
            sends=[_OWNER, "pins"],
        ),
    ]


@task("compare")
def side_by_side(request: Request, report: Reporter) -> Answer:
    view, pins = request.part("compare"), request.parts("pins", MOST_PINS)
    names, scenarios = [pin.text("name") for pin in pins], [pin.scenario() for pin in pins]
    present = request.scenario()
    if all(
        pinned.to_json() | _NO_PROGRAMME != present.to_json() | _NO_PROGRAMME
        for pinned in scenarios
    ):
        names, scenarios = [*names, "As drawn now"], [*scenarios, present]
    models = list(map(Model.of, scenarios))
    curve = allee_values(max(models, key=lambda model: model.size), Request({}), usual=48)
    same = view.flag("same_rates")
    found = compare(models, view.number(_ALLEE), curve, view.number(TIMES), same, report)

    rows = [
        [
            name,
            "out of reach" if one.needs is None else f"{one.needs:,}",
            "" if one.released is None else f"{one.released:,.0f}",
            wording.days(one.at.days) if one.at else "",
            wording.insects(one.at.total_released) if one.at and one.at.total_released else "",
        ]
        for name, one in zip(names, found, strict=True)
    ]
    sentences = [
        f"{name}: {one.problem}" for name, one in zip(names, found, strict=True) if one.problem
    ]
    sentences.append(
        f"{'All release' if same else 'Each releases'} {view.number(TIMES):g} times "
        f"{'the largest of the plans' if same else 'its own plan'}."
    )
    header = ["Scenario", "Needs a day", "Released a day", "Duration", "Insects in all"]
    return {
        "figures": {name: comparison_figure(names, found, key) for name, key in _PLOTS.items()},
        "props": children(compare_table=[table(header, rows), facts(sentences)]),
    }
