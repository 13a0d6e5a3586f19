"""The Duration tab: the paper's two plots."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from sitcore import wording
from sitcore.duration import MULTIPLE, PAPER_MULTIPLES, DurationTable, duration_table
from sitcore.errors import InputError
from sitcore.model import Model
from sitcore.parameters import PARAMETERS, Parameter

from ..figures import Figure, duration_figure
from ..hosting.settings import settings
from ..jobs.request import Request
from ..jobs.task import Answer, Reporter, task
from ..widgets import area, button, children, control, facts, field, note, plot, row

_OWNER = "view.duration"
_MULTIPLES = replace(
    MULTIPLE, key="multiples", label="Multiples of the plan", symbol="", default=None
)
_LARGEST = replace(
    PARAMETERS["allee"],
    label="Allee parameter up to",
    symbol="",
    default=100,
    low=1e-6,
    origin="yours",
)
_POINTS = Parameter(
    "points",
    "setting",
    "Points a line",
    "",
    "",
    None,
    1,
    1e6,
    "96, or 12 past 100 patches.",
    whole=True,
)
_MOST_MULTIPLES = 8

PLOTS = {
    "duration-days": (
        "How long releases must last",
        "Each line is a multiple of the plan. The stronger the Allee effect, the sooner the "
        "survivors fail to find mates, and releases may stop.",
    ),
    "duration-total": (
        "Insects released in all",
        "Days times the daily total. A larger multiple gains few days for many more insects.",
    ),
}


def layout() -> list[Any]:
    days, total = (plot(name, *words) for name, words in PLOTS.items())
    return [
        row(
            field(_OWNER, _MULTIPLES, kind="numbers", default=PAPER_MULTIPLES, brief=True),
            field(_OWNER, _LARGEST, brief=True),
            field(_OWNER, _POINTS, placeholder="automatic", brief=True),
            name="row fields",
        ),
        row(
            control(f"{_OWNER}.bound", "flag", "Upper bound"),
            control(f"{_OWNER}.below_one", "flag", "Days to under one insect"),
            control(f"{_OWNER}.keep_traps", "flag", "Traps stay afterwards"),
        ),
        area("duration", days, total, html.Div(id="duration-facts"), sends=[_OWNER]),
        note(
            "The Allee parameter is the population at which half of the insects find a mate. It is "
            "rarely known, so the plots show a range."
        ),
        row(
            button("Excel", "export", {"what": "durations", "as": "xlsx"}, icon="download"),
            button("CSV", "export", {"what": "durations", "as": "csv"}, icon="download"),
        ),
    ]


def allee_values(model: Model, view: Request, usual: int = 96) -> list[float]:
    count = int(view.optional(_POINTS) or (usual if model.size <= 100 else 12))
    if count > settings().max_sweep_points:
        raise InputError(f"A sweep can have at most {settings().max_sweep_points:,} points.")
    return (view.number(_LARGEST) * np.arange(1, count + 1) / count).tolist()


def sweep(model: Model, view: Request, report: Reporter) -> DurationTable:
    """The table that the tab's settings ask for."""
    allee = allee_values(model, view)
    multiples = list(dict.fromkeys(view.numbers(_MULTIPLES, _MOST_MULTIPLES) or PAPER_MULTIPLES))
    if (points := len(allee) * len(multiples)) > settings().max_sweep_points:
        raise InputError(
            f"{len(allee):,} Allee values × {len(multiples)} multiples make {points:,} points, and "
            f"the limit is {settings().max_sweep_points:,}."
        )
    return duration_table(model, allee, multiples, None, view.flag("keep_traps"), report)


def figures(table: DurationTable, view: Request) -> dict[str, Figure | None]:
    options = {key: view.flag(key) for key in ("bound", "below_one")}
    return {
        "duration-days": duration_figure(table, "days", **options),
        "duration-total": duration_figure(table, "total_released"),
    }


def duration_facts(table: DurationTable) -> list[str]:
    found = list(dict.fromkeys(row.reason for row in table.rows if row.reason))
    if ending := [row for row in table.rows if row.days]:
        least = min(row.multiple for row in ending)
        weakest, *_, strongest = 2 * [row for row in ending if row.multiple == least]
        found.append(
            f"The multiples are of {sum(table.base.values()):,.0f} insects a day: the plan that "
            f"holds with no Allee effect. At {least:g} times that, releases may stop after "
            f"{wording.days(strongest.days)} at best, and {wording.days(weakest.days)} at worst, "
            "over this range."
        )
        if (weakest.days or 0) > (weakest.days_below_one or 0):
            found.append(
                "That waits until the rest would die out unaided, which in the model is at a "
                "fraction of one insect. Under one insect is left in the whole network after "
                f"{wording.days(weakest.days_below_one)}."
            )
    return found + table.notes


@task("duration", quick_up_to=10)
def durations(request: Request, report: Reporter) -> Answer:
    view = request.part("duration")
    table = sweep(Model.of(request.scenario()), view, report)
    return {
        "figures": figures(table, view),
        "props": children(duration_facts=facts(duration_facts(table))),
    }
