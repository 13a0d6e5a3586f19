"""The least daily plan for the same insect and landscape, in the life cycle that was not chosen."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..declarations.parameter import LifeCycleKey
from ..errors import InputError
from ..model import Model
from ..numerics.progress import Progress, no_progress
from ..numerics.threads import one_blas_thread
from ..result import Result
from ..scenario import Scenario
from ..scenario.timetable import Timetable
from ..text import joined, msg, quantities
from .cheapest import cheapest_plan
from .feasibility import has_an_optimum
from .optimise.single import optimise
from .results import Plan, Status

WHY = (
    msg(
        "With adults only in the model, crowding kills them, so a few sterile males for each wild "
        "one tip the balance, however fertile the insect."
    ),
    msg(
        "With sexes and stages crowding limits the immatures, so fewer eggs mean that more of them "
        "survive, and nearly every mating must be spoiled."
    ),
)
RANGE = msg(
    "Field trials do not settle which is right, so take the answer as a range until a pilot has "
    "narrowed it."
)


@dataclass(frozen=True)
class OtherPlan(Result):
    """`times` is its daily total over that of the scenario's own plan.

    It is `estimated`, by the reduced form alone, where the scenario has no values for the stages.
    """

    model: LifeCycleKey
    status: Status
    daily_total: int | None
    times: float | None
    estimated: bool
    offspring_number: float
    reason: str | None
    for_target: bool = False


def _offspring(model: Model) -> float:
    return float(np.median(model.life.vital(model.values)[0][~model.left_out]))


def _other_model(scenario: Scenario) -> tuple[Model, bool]:
    """The model, and whether it only stands in for stages."""
    if scenario.model == "stages":
        return Model.of(scenario, "adults"), False
    with suppress(InputError):
        return Model.of(Scenario.from_json(scenario.to_json() | {"model": "stages"})), False
    return Model.of(scenario, "stages"), True


@one_blas_thread()
def other_plan(
    scenario: Scenario,
    own: Plan,
    progress: Progress = no_progress,
    timetable: Timetable | None = None,
) -> OtherPlan:
    model, estimated = _other_model(scenario)
    model = model.replace(timetable=timetable)
    status: Status
    if estimated and has_an_optimum(model):
        status, reason = "optimal", None
        total: int | None = int(np.ceil(optimise(model, progress).releases.sum()))
    else:
        plan = cheapest_plan(model, progress)
        status, total = plan.status, plan.daily_total
        reason = joined(obstacle.message for obstacle in plan.obstacles) or None
    times = total / own.daily_total if total and own.daily_total else None
    about = (_offspring(model), reason, bool(model.target))
    return OtherPlan(model.life.key, status, total, times, estimated, *about)


def other_facts(found: OtherPlan) -> list[str]:
    stages = found.model == "stages"
    if found.daily_total is None:
        first = (
            msg("With sexes and stages, the goal is out of reach.")
            if stages
            else msg("With adults only, the goal is out of reach.")
        )
    else:
        total = quantities.rounded(found.daily_total)
        first = (
            msg("With sexes and stages, the least daily plan is {total} a day.", total=total)
            if stages
            else msg("With adults only, the least daily plan is {total} a day.", total=total)
        )
    compared = ""
    if found.times:
        factor = quantities.ratio(max(found.times, 1 / found.times))
        compared = (
            msg("That is {factor} times as many as yours.", factor=factor)
            if found.times >= 1
            else msg("Yours is {factor} times as many.", factor=factor)
        )
    number = quantities.ratio(found.offspring_number)
    if found.estimated and found.for_target:
        basis = msg(
            "This is an estimate, from assumed stages and your insect's own offspring number, "
            "{number}.",
            number=number,
        )
    elif found.estimated:
        basis = msg(
            "This is an estimate, from the reduced form at your insect's own offspring number, "
            "{number}.",
            number=number,
        )
    elif stages:
        basis = msg(
            "It uses the scenario's values for the stages, whose offspring number is {number}.",
            number=number,
        )
    else:
        basis = msg(
            "It has the same offspring number, {number}, and its traps kill all adults as yours "
            "kill males.",
            number=number,
        )
    return [joined([first, compared, found.reason or "", basis]), joined(WHY), RANGE]
