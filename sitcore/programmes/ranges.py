"""What if the parameters are wrong: each one's swing, and a plan for the worst corner."""

import numpy as np

from ..life_cycles.life_cycle import Ranges
from ..model import Model
from ..numerics.progress import Progress, no_progress
from ..plans.cheapest import cheapest_plan
from ..plans.results import Plan
from ..plans.stating import whole
from ..scenario.parameters import PARAMETERS
from ..scenario.programme import DIRECTIONS, RANGE_LABELS
from ..scenario.rhythm import Rhythm
from ..text import at, msg
from .batches import smallest_batches
from .floquet import Cycle
from .results import Sensitivity, Swing


def sensitivity(
    model: Model, ranges: Ranges, rhythm: Rhythm, progress: Progress = no_progress
) -> Sensitivity:
    """The tornado and the cautious plan. A parameter that plays no part is left out."""
    corner, own = worst_corner(model, ranges), cheapest_plan(model)
    keys, base, swings = [key for key in ranges if _plays_a_part(model, key)], _need(own), []
    near = model.release_vector(own.exact_releases) if base else None
    for done, key in enumerate(keys):
        progress(done / (len(keys) + 2), at(msg("Varying"), RANGE_LABELS[key]))
        low, high = (
            base if f == 1 else _need(cheapest_plan(varied(model, key, f), near=near))
            for f in ranges[key]
        )
        swings.append(Swing(key, RANGE_LABELS[key], *ranges[key], low, high))
    if model.target:
        corner = _dearer_ends(model, swings)

    def width(swing: Swing) -> float:
        if swing.at_low is None or swing.at_high is None:
            return np.inf
        return abs(swing.at_high - swing.at_low)

    progress(len(keys) / (len(keys) + 2), msg("Finding the cautious plan"))
    cautious = smallest_batches(Cycle(corner, rhythm))
    batch = None if cautious.least is None else whole(model, cautious.least)
    return Sensitivity(
        daily_total=base,
        swings=sorted(swings, key=width, reverse=True),
        cautious_releases=None
        if cautious.daily.status == "infeasible"
        else cautious.daily.releases,
        cautious_daily_total=cautious.daily.daily_total,
        cautious_batch=batch,
        cautious_batch_total=None if batch is None else sum(batch.values()),
        obstacles=cautious.obstacles,
        not_covered=() if model.target else model.life.undirected,
        guaranteed=not model.target,
    )


def _plays_a_part(model: Model, key: str) -> bool:
    if key == "dispersal":
        return bool(model.flow.nnz or model.sterile_flow.nnz or model.outside_rate.any())
    if key == "outside_level":
        return bool(model.arrivals.any())
    parameter = PARAMETERS[key]
    if parameter.only_in not in (None, model.life.key):
        return False
    if parameter.group == "traps":
        return bool(
            model.trapped.any() and (parameter.only_in is None or np.any(getattr(model, key) > 0))
        )
    return key not in ("allee", "residual_fertility") or bool(np.any(getattr(model, key)))


def _possible(model: Model) -> Model:
    """A factor must not make released males more fertile than wild ones."""
    most = PARAMETERS["residual_fertility"].high
    return model.replace(residual_fertility=min(model.residual_fertility, most))


def _dearer_ends(model: Model, swings: list[Swing]) -> Model:
    """A share is of an untreated level that moves too, so no parameter has a known direction."""
    for swing in swings:
        low, high = (np.inf if need is None else need for need in (swing.at_low, swing.at_high))
        model = varied(model, swing.key, swing.low if low > high else swing.high)
    return model


def _need(plan: Plan) -> float | None:
    return None if plan.status == "infeasible" else sum(plan.exact_releases.values())


def varied(model: Model, key: str, factor: float) -> Model:
    """One parameter scaled in every patch, as an edit would: a carrying capacity stays as given."""
    if key == "dispersal":
        return model.with_movement(factor)
    changed = _possible(model.replace(**model.life.scaled(key, factor)))
    return changed.with_movement(factor, only_flown=True) if key == "death_rate" else changed


def worst_corner(model: Model, ranges: Ranges) -> Model:
    """A model that needs at least as much as any inside the ranges of the local parameters."""
    corner = model.replace(
        **{
            key: getattr(model, key) * (max if DIRECTIONS[key] > 0 else min)(factors)
            for key, factors in ranges.items()
            if key not in model.life.undirected
        }
    )
    return _possible(corner).replace(**model.life.hardest(corner, ranges))
