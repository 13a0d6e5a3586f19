"""Pinned scenarios beside the present one, in the What if tab."""

from dataclasses import replace
from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.programmes.comparison import Compared, compare
from sitcore.scenario import Scenario
from sitcore.scenario.programme import SETTINGS
from sitcore.text import at, figure, msg, quantities

from ..figures.durations import comparison_figure
from ..tasks.request import Request
from ..tasks.task import Answer, Reporter, task
from ..widgets import area, button, children, control, facts, field, note, plot, row, table
from .duration import allee_values
from .programme import OWNER, settings_of, time_limit

MOST_PINS = 6

_VIEW = "view.compare"
_MULTIPLE = replace(SETTINGS["multiple"], label=msg("Try all at safety factor"), help="", symbol="")
_PLOTS = {"compare-days": "days", "compare-total": "total_released"}


def layout() -> list[Any]:
    return [
        note(msg("Pin the scenario, change it, and see the two programmes side by side.")),
        row(
            button(msg("Pin this scenario"), "pin", primary=True),
            button(
                msg("Traps against no traps"),
                "pin-traps",
                hint=msg("With the same releases for both"),
            ),
        ),
        html.Div(id="pins"),
        area(
            side_by_side,
            html.Div(id="compare-table"),
            plot(
                "compare-days",
                msg("When each programme's releases may stop"),
                msg("The lower line finishes sooner."),
            ),
            plot(
                "compare-total",
                msg("Insects released until that day"),
                msg("The lower line takes fewer insects."),
            ),
        ),
        row(
            field(_VIEW, _MULTIPLE, brief=True, placeholder=msg("each its own")),
            control(f"{_VIEW}.same_rates", "flag", msg("Same releases for all")),
            name="row fields with-pins",
        ),
    ]


def _essentials(scenario: Scenario) -> Any:
    """All that its programme depends on."""
    data = scenario.to_json() | dict.fromkeys(
        ("name", "description", "backdrop", "records", "positions_locked")
    )
    if not (scenario.kernel or scenario.flight_distance):
        data["patches"] = [(patch.id, patch.given()) for patch in scenario.patches]
    chosen = settings_of(scenario).changed(ranges=None)
    dates_matter = scenario.season or chosen.in_phases or chosen.revisions
    return data | {
        "programme": chosen if dates_matter else chosen.changed(start=None, deadline=None)
    }


def _cells(one: Compared) -> list[str]:
    needs, found = (
        msg("out of reach") if one.needs is None else figure(one.needs, ","),
        one.programme,
    )
    if not (found and found.weekly_total):
        return [needs, "", "", ""]
    total = quantities.rounded(found.total_to_goal) if found.total_to_goal else ""
    return [needs, figure(found.weekly_total), quantities.days(found.end_day), total]


@task("compare", sends=[_VIEW, "pins", OWNER])
def side_by_side(request: Request, report: Reporter) -> Answer:
    view, pins = request.part("compare"), request.parts("pins", MOST_PINS)
    names, scenarios = [pin.text("name") for pin in pins], [pin.scenario() for pin in pins]
    present = request.scenario()
    if _essentials(present) not in map(_essentials, scenarios):
        names, scenarios = [*names, msg("As drawn now")], [*scenarios, present]
    multiple, same = view.optional(_MULTIPLE), view.flag("same_rates")
    trial = {"multiple": multiple, "use_own_rates": False} if multiple else {}
    cases = [(Model.of(one), settings_of(one).changed(**trial)) for one in scenarios]
    allee = allee_values(Request({}), usual=48)
    found = compare(cases, allee, same, time_limit().default or 0, report)

    header = [
        msg("Scenario"),
        msg("Least a day"),
        msg("Males a week"),
        msg("Ends after"),
        msg("Males in all"),
    ]
    rows = [[name, *_cells(one)] for name, one in zip(names, found, strict=True)]
    sentences = [
        at(name, one.problem) for name, one in zip(names, found, strict=True) if one.problem
    ]
    if same:
        sentences.append(msg("All take the releases of the largest programme."))
    return {
        "figures": {name: comparison_figure(names, found, key) for name, key in _PLOTS.items()},
        "props": children(compare_table=[table(header, rows), facts(sentences)]),
    }
