"""By how much a factory, or the user's own numbers, fall short of the goal."""

import math
from dataclasses import replace

from ..plans.results import Obstacle
from ..text import joined, msg
from .batches import Batches, least_in_split
from .results import Programme


def of_own_numbers(
    found: Programme, batches: Batches, outcome: str, missing: list[str]
) -> Programme:
    """`outcome` says what they do achieve, and `missing` names the patches where they fail."""
    model, weekly, need = batches.cycle.model, found.weekly_total or 0, found.least_weekly
    scale = least_in_split(model, found, model.release_vector(found.batch))
    shortfall, short = None, ""
    if scale and scale > 1:
        # Three digits, and upwards, so that the factor shown is enough.
        unit = 10.0 ** (math.floor(math.log10(scale)) - 2)
        scale = round(math.ceil(scale / unit) * unit, 2)
        shortfall = (scale - 1) * weekly
        short = msg(
            "They are {short:,.0f} a week short: {scale:,g} times as many at the same sites "
            "would do.",
            short=shortfall,
            scale=scale,
        )
    elif need:
        scale, shortfall = None, need - weekly if need > weekly else None
        short = msg(
            "No amount at these sites would do. Well placed, {need:,.0f} a week would.", need=need
        )
    message = joined([outcome, short])
    return replace(
        found,
        reason=message,
        shortfall=shortfall,
        own_factor=scale if short else None,
        obstacles=[Obstacle(missing, "own_rates", message)],
    )


def of_the_factory(found: Programme, capacity: float, outcome: str = "") -> Programme:
    need = found.least_weekly or 0
    short = msg(
        "The goal needs {need:,} a week, {short:,} more than your factory's {output:,.0f}.",
        need=math.ceil(need),
        short=math.ceil(need - capacity),
        output=capacity,
    )
    message = joined([short, outcome])
    obstacles = [Obstacle([], "factory", message)]
    return replace(found, reason=message, shortfall=need - capacity, obstacles=obstacles)
