"""What if the parameters are wrong: each one's swing, and a plan for the worst corner."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..model import Model
from ..phrases import listed
from ..planning import cheapest_plan, whole
from ..results import Progress, no_progress
from .batches import smallest_batches
from .results import Sensitivity, Swing
from .settings import DIRECTIONS, RANGE_LABELS

Ranges = Mapping[str, tuple[float, float]]


def sensitivity(
    model: Model, ranges: Ranges, every: float, progress: Progress = no_progress
) -> Sensitivity:
    """The tornado and the cautious plan. A parameter that plays no part is left out."""
    corner = worst_corner(model, ranges)
    idle = {
        "trap_rate": not model.trapped.any(),
        "sterile_trap_rate": not model.trapped.any(),
        "allee": not model.allee.any(),
        "dispersal": not (model.flow.nnz or model.sterile_flow.nnz),
    }
    keys, base, swings = [key for key in ranges if not idle.get(key)], _need(model), []
    for done, key in enumerate(keys):
        progress(done / (len(keys) + 2), f"Varying: {RANGE_LABELS[key].lower()}")
        low, high = (base if f == 1 else _need(varied(model, key, f)) for f in ranges[key])
        swings.append(Swing(key, RANGE_LABELS[key], *ranges[key], low, high))

    def width(swing: Swing) -> float:
        if swing.at_low is None or swing.at_high is None:
            return np.inf
        return abs(swing.at_high - swing.at_low)

    progress(len(keys) / (len(keys) + 2), "Finding the cautious plan")
    cautious = smallest_batches(corner, every)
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
    )


def _need(model: Model) -> float | None:
    plan = cheapest_plan(model)
    return None if plan.status == "infeasible" else sum(plan.exact_releases.values())


def varied(model: Model, key: str, factor: float) -> Model:
    """One parameter scaled in every patch, as an edit would: a carrying capacity stays as given."""
    if key == "dispersal":
        return model.replace(flow=model.flow * factor, sterile_flow=model.sterile_flow * factor)
    changed = model.replace(**{key: getattr(model, key) * factor})
    follows = _growth(changed) / _growth(model)
    return changed.replace(density_death_rate=changed.density_death_rate * follows)


def worst_corner(model: Model, ranges: Ranges) -> Model:
    """A model that needs at least as much as any inside the ranges of the local parameters."""
    corner = model.replace(
        **{
            key: getattr(model, key) * (max if DIRECTIONS[key] > 0 else min)(factors)
            for key, factors in ranges.items()
            if DIRECTIONS[key]
        }
    )
    # φ = b(1 − √(z μ₂/b))² rises with b and falls with μ₂/b. With a carrying capacity K, that ratio
    # is (1 − μ₁/b)/K: least at the lowest b and the highest μ₁, which is not the corner above.
    least_birth, most_birth = ranges["birth_rate"]
    leanest = model.replace(
        birth_rate=model.birth_rate * least_birth,
        death_rate=model.death_rate * ranges["death_rate"][1],
    )
    follows = np.minimum(_growth(leanest) / _growth(model) * most_birth / least_birth, 1)
    return corner.replace(density_death_rate=corner.density_death_rate * follows)


def _growth(model: Model) -> np.ndarray:
    """b − μ₁ where crowding comes from a carrying capacity, and 1 elsewhere."""
    growth = np.where(model.by_capacity, model.birth_rate - model.death_rate, 1)
    if names := model.named(growth <= 0):
        raise InputError(
            f"Within these ranges, deaths can exceed births in {listed(names)}, where a carrying "
            "capacity then has no meaning. Narrow the range of the birth rate or the death rate."
        )
    return growth
