"""What a programme's batches do for a target."""

import datetime
import math
from dataclasses import replace

from ..dynamics.suppression import EXACT, Runs
from ..errors import InputError, SolverError
from ..numerics.arrays import Floats
from ..numerics.progress import Progress
from ..plans.results import Obstacle
from ..plans.target.plan import removed
from ..scenario.programme import ProgrammeSettings
from ..scenario.target import Target
from ..text import msg, quantities
from .batches import Batches
from .factory import deepest_batch
from .results import Programme


def days_of_releases(target: Target, settings: ProgrammeSettings) -> float:
    """Up to the user's end date, or else to the target's day."""
    if (days := settings.days_to_end) is None:
        return target.by
    if days < target.by:
        raise InputError(
            msg(
                "The end date is {days} after the first release, and the target is for day "
                "{by:,g}. End later, or ask for the target sooner.",
                days=quantities.days(days),
                by=target.by,
            )
        )
    return days


def towards_target(
    found: Programme,
    batches: Batches,
    batch: Floats,
    settings: ProgrammeSettings,
    progress: Progress,
) -> tuple[Programme, Floats]:
    """The programme with what its batch reaches, by a run of its own, and that batch.

    The output of a factory that is too small is split anew, to go as far as it can.
    """
    model, every = batches.cycle.model, batches.cycle.every
    runs, too_small = Runs(model, every), found.multiple is not None and found.multiple < 1
    if too_small:
        batch = deepest_batch(model, settings, progress)
    left = runs.left(batch[:, None] / every, EXACT)[:, 0]
    least = 1 - float(left[runs.watched].max(initial=0))
    met, start = least >= runs.target.suppress, found.start_date
    found = replace(
        found,
        status="infeasible" if not met else "optimal" if batch.any() else "no_release_needed",
        guaranteed=met,
        suppression=max(least, 0),
        target_date=start and start + datetime.timedelta(math.ceil(runs.target.by)),
        **removed(runs, left),
    )
    if met:
        note = msg(
            "To make the most of the factory, this uses the fewest insects, whatever their prices."
        )
        return (
            replace(found, multiple=1, least_batch=None, notes=[note]) if too_small else found
        ), batch
    wanted = quantities.percent(runs.target.suppress)
    if found.own_rates or batches.least is None:
        missing = model.named(runs.watched & (left > 1 - runs.target.suppress))
        message = msg("These numbers miss the target of {share}.", share=wanted)
        obstacle = Obstacle(missing, "own_rates", message)
        return replace(found, reason=message, obstacles=[obstacle]), batch
    if not too_small:
        raise SolverError(msg("The batches missed their target in the run that checks them."))
    need = float(batches.least.sum()) * 7 / every
    message = msg(
        "The target of {share} takes {need:,} insects a week, {short:,} more than the factory "
        "makes.",
        share=wanted,
        need=math.ceil(need),
        short=math.ceil(need - settings.capacity),
    )
    obstacles = [Obstacle([], "factory", message)]
    short = need - settings.capacity
    return replace(found, reason=message, shortfall=short, obstacles=obstacles, notes=[]), batch
