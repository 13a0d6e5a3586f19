"""The least daily plan for the same insect and landscape, in the life cycle that was not chosen."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..life_cycles import LIFE_CYCLES, other_than
from ..model import Model
from ..numerics.progress import Progress, no_progress
from ..numerics.threads import one_blas_thread
from ..result import Result
from ..scenario import Scenario
from ..scenario.scenario import LifeCycleKey
from ..scenario.timetable import Timetable
from ..text import joined, msg, quantities
from .cheapest import cheapest_plan
from .feasibility import has_an_optimum
from .optimise.single import optimise
from .results import Plan, Status

RANGE = msg(
    "Field trials do not settle which is right, so take the answer as a range until a pilot has "
    "narrowed it."
)


@dataclass(frozen=True)
class OtherPlan(Result):
    """`times` is its daily total over that of the scenario's own plan.

    It is `estimated`, by the reduced form alone, where the scenario lacks that life cycle's values.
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


def other_model(scenario: Scenario) -> tuple[Model, bool]:
    """The model, and whether it rests on assumed values."""
    other = other_than(scenario.model)
    if other.assumed:
        with suppress(InputError):
            return Model.of(Scenario.from_json(scenario.to_json() | {"model": other.key})), False
    return Model.of(scenario, other.key), bool(other.assumed)


@one_blas_thread()
def other_plan(
    scenario: Scenario,
    own: Plan,
    progress: Progress = no_progress,
    timetable: Timetable | None = None,
) -> OtherPlan:
    model, estimated = other_model(scenario)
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
    words = LIFE_CYCLES[found.model].words
    if found.daily_total is None:
        first = msg("{supposing}, the goal is out of reach.", supposing=words.preface)
    else:
        first = msg(
            "{supposing}, the least daily plan is {total} a day.",
            supposing=words.preface,
            total=quantities.rounded(found.daily_total),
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
            "This is an estimate, from assumed values and your insect's own offspring number, "
            "{number}.",
            number=number,
        )
    elif found.estimated:
        basis = msg(
            "This is an estimate, from the reduced form at your insect's own offspring number, "
            "{number}.",
            number=number,
        )
    else:
        basis = words.basis(number)
    why = joined(life.words.why for life in LIFE_CYCLES.values())
    return [joined([first, compared, found.reason or "", basis]), why, RANGE]
