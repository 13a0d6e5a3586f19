"""Several scenarios' programmes side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..model import Model
from ..numerics.progress import Progress, no_progress, stage
from ..plans.cheapest import cheapest_plan
from ..scenario.programme import ProgrammeSettings
from ..text import msg, the_patches
from .durations import DurationRow, duration_table
from .planner import Planner
from .results import Programme


@dataclass(frozen=True)
class Compared:
    """One scenario: its least daily plan's total, its programme, and the paper's stop days.

    `problem` says why there is no end to show, if there is none.
    """

    needs: int | None
    programme: Programme | None
    curve: Sequence[DurationRow] = ()
    problem: str | None = None


def compare(
    cases: Sequence[tuple[Model, ProgrammeSettings]],
    allee: Sequence[float],
    same_releases: bool,
    seconds: float,
    progress: Progress = no_progress,
) -> list[Compared]:
    """With `same_releases`, all take the largest of the programmes.

    That is how the paper shows that traps shorten a programme although they raise the daily need.
    """
    programmes = []
    for index, (model, settings) in enumerate(cases):
        report = stage(progress, index / len(cases) / 2, (index + 1) / len(cases) / 2)
        programmes.append(Planner(model, settings, seconds / len(cases), report).programme)
    largest = max(programmes, key=lambda programme: programme.weekly_total or 0)
    found = []
    for index, ((model, settings), programme) in enumerate(zip(cases, programmes, strict=True)):
        needs = cheapest_plan(model).daily_total
        if same_releases and programme is not largest and largest.batch_total:
            rates, allowed = _daily(largest), set(model.named(~model.forbidden))
            if unfit := [name for name in rates if name not in allowed]:
                problem = msg(
                    "It cannot take the shared releases in {names}.", names=the_patches(unfit)
                )
                found.append(Compared(needs, None, problem=problem))
                continue
            shared = settings.changed(
                every=largest.every,
                weekdays=largest.weekdays,
                own_rates=rates,
                use_own_rates=True,
                sites=None,
            )
            programme = Planner(model, shared, 0).programme
        if not programme.release_count or programme.status == "infeasible" or model.target:
            found.append(Compared(needs, programme, problem=programme.reason))
            continue
        report = stage(progress, (1 + index / len(cases)) / 2, (1 + (index + 1) / len(cases)) / 2)
        rows = duration_table(model, allee, [1], _daily(programme), False, report).rows
        found.append(Compared(needs, programme, rows))
    return found


def _daily(programme: Programme) -> dict[str, float]:
    return {name: count / programme.every for name, count in programme.batch.items() if count}
