"""What a verdict should be weighed against: the same goal in another model, or handier settings."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError, SolverError
from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress, no_progress, stage
from ..plans.other_life_cycle import OtherPlan, other_model, other_plan
from ..plans.results import Plan
from ..plans.target.widening import widened
from ..result import Result
from ..scenario import Scenario
from ..scenario.presets import with_values
from ..scenario.programme import ProgrammeSettings
from ..text import joined, msg
from .chosen_batch import batches_for, capped_multiple, chosen_batch
from .results import Programme
from .schedule import schedule

# Males a hectare and week. It is ten times the most in the trials that the docs cite.
HEAVY_LOAD = 25_000
# A batch is tiny under this share of the median one, or under this many males.
_TINY_SHARE, _TINY_BATCH = 0.1, 100
# A wider buffer is worth its visits only if it saves this share.
_WORTH_WIDENING = 0.1
_MOST_PATCHES_FOR_TRIALS = 150


@dataclass(frozen=True)
class Trial(Result):
    """What a change adds to the males a week, and as a share of them. A saving is negative."""

    more_weekly: float
    more_share: float
    # The shares that it adds over the whole programme, to the males and to the bill.
    more_in_all: float | None = None
    more_cost: float | None = None
    # Those with releases, after the change.
    weeks: float | None = None
    # The safety factor that is then left, where caps bind.
    capped_multiple: float | None = None


@dataclass(frozen=True)
class Doubts(Result):
    """The other life cycle, and the changes that are worth an offer."""

    other: OtherPlan | None = None
    other_weekly: float | None = None
    # A cap a hectare and week that spreads a heavy load, and what it costs.
    cap: float | None = None
    capped: Trial | None = None
    tiny_sites: list[str] | None = None
    without_tiny_sites: Trial | None = None
    wider_buffer: Trial | None = None
    without_refusals: Trial | None = None


def heaviest(programme: Programme) -> tuple[str, float] | None:
    """The site with the most males a hectare and week, if that is a heavy load."""
    loads = programme.per_hectare_week or {}
    name = max(loads, key=loads.__getitem__, default=None)
    return (name, loads[name]) if name is not None and loads[name] > HEAVY_LOAD else None


def doubts(
    scenario: Scenario,
    model: Model,
    settings: ProgrammeSettings,
    plan: Plan,
    programme: Programme,
    progress: Progress = no_progress,
) -> Iterator[Doubts]:
    """Each is the one before with one more part, so that the first need not wait for the last."""
    found = Doubts()
    if not (programme.least_batch and (need := programme.least_weekly)):
        yield found
        return
    # The figure that the verdict gives for meeting the goal.
    stated = programme.weekly_total or need
    by_factory = settings.multiple is None and not programme.phases
    if programme.status != "optimal" or programme.own_rates or programme.revised_from or by_factory:
        stated = need

    timetable = model.timetable if model.target else None
    if timetable:
        plan = replace(plan, daily_total=round((programme.steady_weekly or need) / 7))
    report = stage(progress, 0, 0.6, msg("The other life cycle"))
    other = other_plan(scenario, plan, report, timetable)
    if model.season and not model.target and other.daily_total:
        other = _through_the_year(other, scenario, model, settings, programme.steady_weekly or need)
    yield (found := replace(found, other=other, other_weekly=other.times and other.times * stated))

    if programme.own_rates or programme.phases or model.size > _MOST_PATCHES_FOR_TRIALS:
        return
    progress(0.6, msg("Trying other sites"))
    trial = _trials(model, settings, programme)
    if load := heaviest(programme):
        for cap in _caps_to_try(model, programme, load[1]):
            capped = Model.of(with_values(scenario, {"max_per_hectare": cap}))
            if cost := trial(capped.replace(chosen=model.chosen), whole=True):
                yield (found := replace(found, cap=cap, capped=cost))
                break
    batch = model.release_vector(programme.batch)
    if (tiny := _tiny(batch)).any():
        cost = trial(model.replace(chosen=(batch > 0) & ~tiny))
        yield (found := replace(found, tiny_sites=model.named(tiny), without_tiny_sites=cost))
    refusing = not settings.sites and (model.forbidden & model.chosen).any()
    if refusing and (cost := trial(model.replace(forbidden=False))):
        yield (found := replace(found, without_refusals=cost))
    if model.target and not settings.sites and (wider := widened(scenario, 1)):
        progress(0.8, msg("Trying a wider buffer"))
        if (cost := trial(Model.of(wider), whole=True)) and cost.more_share < -_WORTH_WIDENING:
            yield replace(found, wider_buffer=cost)


def _through_the_year(
    other: OtherPlan, scenario: Scenario, own: Model, settings: ProgrammeSettings, need: float
) -> OtherPlan:
    """For elimination, where lean months help one life cycle more than the other."""
    model = other_model(scenario)[0].replace(timetable=own.timetable, chosen=own.chosen)
    batches = batches_for(model, settings)
    if batches.least is None:
        reason = joined(obstacle.message for obstacle in batches.obstacles)
        return replace(other, status="infeasible", daily_total=None, times=None, reason=reason)
    daily = float(batches.least.sum()) / settings.rhythm.every
    status = other.status if daily else "no_release_needed"
    return replace(other, status=status, daily_total=round(daily), times=7 * daily / need or None)


def _tiny(batch: Floats) -> Mask:
    usual = float(np.median(batch[batch > 0])) if batch.any() else 0
    return (batch > 0) & (batch < max(_TINY_SHARE * usual, min(_TINY_BATCH, usual / 2)))


def _trials(
    model: Model, settings: ProgrammeSettings, found: Programme
) -> Callable[..., Trial | None]:
    """Sizes the batch for a changed model, at the programme's safety factor and with no factory."""
    settings = settings.changed(capacity=None, multiple=max(found.multiple or 1, 1))
    limited = found.capacity is not None and (found.weekly_total or 0) > 0.9 * found.capacity
    before = (found.least_weekly if limited else found.weekly_total) or 1

    def trial(changed: Model, *, whole: bool = False) -> Trial | None:
        with suppress(InputError, SolverError):
            batches = batches_for(changed.replace(timetable=model.timetable), settings)
            if batches.least is not None:
                batch = batches.least if limited else chosen_batch(batches, settings)[1]
                weekly = float(batch.sum()) * 7 / found.every
                more = Trial(weekly - before, weekly / before - 1)
                if not whole or limited or found.revised_from:
                    return more
                after = schedule(batches, settings).programme
                held = capped_multiple(batches.cycle.model, after)
                return replace(_over_all(more, found, after), capped_multiple=held)
        return None

    return trial


def _over_all(trial: Trial, before: Programme, after: Programme) -> Trial:
    """A change may also lengthen the programme, or add visits."""

    def more(old: float | None, new: float | None) -> float | None:
        return new / old - 1 if old and new else None

    return replace(
        trial,
        more_in_all=more(before.total_to_goal, after.total_to_goal),
        more_cost=more(before.bill.total, after.bill.total) if before.bill and after.bill else None,
        weeks=after.release_count and after.release_count * after.every / 7,
    )


def _caps_to_try(model: Model, found: Programme, load: float) -> list[float]:
    """From twice an even spread over the sites, up to near the present load."""
    even = (found.weekly_total or 0) / float(np.nansum(model.area[model.open]))
    caps = np.geomspace(max(2 * even, HEAVY_LOAD), load, 4)[:-1]
    return [float(f"{cap:.2g}") for cap in caps if cap < 0.85 * load]
