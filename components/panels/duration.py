"""The Duration tab: the paper's two plots, or the days to a target."""

from dataclasses import replace
from typing import Any

import numpy as np
from dash import html

from sitcore.declarations.parameter import Parameter
from sitcore.errors import InputError
from sitcore.life_cycles import LIFE_CYCLES
from sitcore.model import Model
from sitcore.plans.results import Plan
from sitcore.plans.summary import AT_THE_PEAK
from sitcore.programmes.durations import MULTIPLE, PAPER_MULTIPLES, DurationTable, duration_table
from sitcore.scenario import Scenario
from sitcore.scenario.parameters import PARAMETERS
from sitcore.text import msg, quantities

from ..figures.base import Figure
from ..figures.durations import duration_figure, target_figure
from ..forms import only_in
from ..settings import settings
from ..tasks.request import Request
from ..tasks.solved import held, kept
from ..tasks.task import Answer, Reporter, task
from ..widgets import (
    area,
    children,
    control,
    facts,
    field,
    fold,
    for_goal,
    note,
    plot,
    row,
)
from .programme import paths, settings_of

_BOUNDED = [key for key, life in LIFE_CYCLES.items() if life.bounded]
_OWNER = "view.duration"
_MULTIPLES = replace(
    MULTIPLE, key="multiples", label=msg("Times the daily plan"), symbol="", default=None
)
_LARGEST = replace(
    PARAMETERS["allee"],
    label=msg("Allee parameter up to"),
    symbol="",
    default=100,
    low=1e-6,
    origin="",
)
_POINTS = Parameter(
    "points", msg("Allee values to plot"), msg("More make the lines smoother."), low=1, whole=True
)
_MOST_MULTIPLES = 8

TWO_ENDS = msg(
    "Here releases stop once the survivors are too few to find mates, which takes a guess at the "
    "Allee parameter. A field programme needs no such guess, and runs until it is sure enough that "
    "none is left."
)
_TOWARDS_A_TARGET = (1, 1.1, 1.25, 1.5, 2, 3, 5, 10, 30)
PLOTS = {
    "duration-target": (
        msg("How soon the target is met"),
        msg("More males get there sooner, but never faster than the wild insects die."),
    ),
    "duration-days": (
        msg("How long releases must last"),
        msg("2× releases twice the daily plan. Further right, rare insects find fewer mates."),
    ),
    "duration-total": (
        msg("Insects released in all"),
        msg("Days times the daily total. A larger release gains few days for many more insects."),
    ),
}


def layout() -> list[Any]:
    plots = (plot(name, *words, lazy=name == "duration-total") for name, words in PLOTS.items())
    controls = [
        row(
            field(_OWNER, _MULTIPLES, kind="numbers", default=PAPER_MULTIPLES, brief=True),
            field(_OWNER, _LARGEST, brief=True),
            field(_OWNER, _POINTS, placeholder=msg("automatic"), brief=True),
            name="row fields",
        ),
        row(
            control(f"{_OWNER}.bound", "flag", msg("Upper bound"), **only_in(*_BOUNDED)),
            control(f"{_OWNER}.below_one", "flag", msg("Days to under one insect")),
            control(f"{_OWNER}.keep_traps", "flag", msg("Traps stay afterwards")),
        ),
    ]
    allee = msg(
        "The Allee parameter is the population at which half of the insects find a mate. It is "
        "rarely known, so the plots show a range."
    )
    return [
        html.P(AT_THE_PEAK, className="note with-season"),
        for_goal("elimination", fold(msg("Options"), *controls)),
        area(durations, *plots, html.Div(id="duration-facts")),
        for_goal("elimination", note(allee), note(TWO_ENDS)),
    ]


def allee_values(view: Request, usual: int = 96) -> list[float]:
    count = int(view.optional(_POINTS) or usual)
    if count > settings().max_sweep_points:
        raise InputError(
            msg("A sweep can have at most {most:,} points.", most=settings().max_sweep_points)
        )
    return (view.number(_LARGEST) * np.arange(1, count + 1) / count).tolist()


def sweep(scenario: Scenario, request: Request, report: Reporter) -> DurationTable:
    """The table that the tab's settings ask for."""
    model, sure = Model.of(scenario), settings_of(scenario).sureness
    if model.target:
        plan = held(request, "plan", Plan)
        known = plan.releases if plan and plan.status == "optimal" else None
        return duration_table(model, None, _TOWARDS_A_TARGET, known, progress=report)
    view = request.part("duration")
    allee = allee_values(view)
    multiples = list(dict.fromkeys(view.numbers(_MULTIPLES, _MOST_MULTIPLES) or PAPER_MULTIPLES))
    if (points := len(allee) * len(multiples)) > settings().max_sweep_points:
        raise InputError(
            msg(
                "{values:,} Allee values × {multiples} lines make {points:,} points, and the "
                "limit is {most:,}.",
                values=len(allee),
                multiples=len(multiples),
                points=points,
                most=settings().max_sweep_points,
            )
        )
    return duration_table(model, allee, multiples, None, view.flag("keep_traps"), report, sure)


def figures(table: DurationTable, view: Request) -> dict[str, Figure | None]:
    if table.target:
        return dict.fromkeys(PLOTS) | {"duration-target": target_figure(table)}
    options = {"bound": view.flag("bound") and table.has_bound, "below_one": view.flag("below_one")}
    return {
        "duration-target": None,
        "duration-days": duration_figure(table, "days", **options),
        "duration-total": duration_figure(table, "total_released"),
    }


def duration_facts(table: DurationTable) -> list[str]:
    found = list(dict.fromkeys(row.reason for row in table.rows if row.reason))
    ending = [row for row in table.rows if row.days]
    if ending and table.target:
        double = min(ending, key=lambda row: abs(row.multiple - 2))
        found.append(
            msg(
                "The least daily plan is {total:,.0f} insects a day. At {p:g} times that, every "
                "protected patch has lost {share} after {days}, by simulation.",
                total=sum(table.base.values()),
                p=double.multiple,
                share=quantities.percent(table.target["suppress"]),
                days=quantities.days(double.days),
            )
        )
    elif ending:
        least = min(row.multiple for row in ending)
        *_, strongest = (row for row in ending if row.multiple == least)
        base = msg(
            "1× is {total:,.0f} insects a day: the least plan that holds with no Allee effect.",
            total=sum(table.base.values()),
        )
        stop = msg(
            "At {p:g} times that, releases may stop after {days} if the Allee parameter is "
            "{allee:,.4g}. A weaker effect takes longer, without limit as it nears 0.",
            p=least,
            days=quantities.days(strongest.days),
            allee=strongest.allee,
        )
        found += [base, stop]
    return found + table.notes


@task("duration", sends=[_OWNER, *paths("confidence")], after=["plan"], at_once=30)
def durations(request: Request, report: Reporter) -> Answer:
    table = sweep(request.scenario(), request, report)
    return {
        "solved": kept(durations=table),
        "figures": figures(table, request.part("duration")),
        "props": children(duration_facts=facts(duration_facts(table))),
    }
