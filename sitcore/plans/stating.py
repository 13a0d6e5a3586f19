"""Arrays as a Plan, under the patches' ids."""

from typing import Any

import numpy as np

from ..model import Model
from ..model.growth import growth_bound
from ..numerics.arrays import Floats
from .results import Obstacle, Plan


def needless(model: Model) -> Plan:
    """The answer where the goal is met with no releases."""
    none, least = dict.fromkeys(model.ids, 0), 0.0 if model.is_provable else None
    return Plan("no_release_needed", none, 0, 0.0, 0.0, least, _untreated(model), dict(none))


def optimal(model: Model, exact: Floats, rounded: Floats, **more: Any) -> Plan:
    releases = whole(model, rounded)
    return Plan(
        status="optimal",
        releases=releases,
        daily_total=sum(releases.values()),
        cost=float(model.price @ rounded),
        exact_releases=model.by_id(exact),
        **per_hectare(model, 7 * rounded),
        **more,
    )


def refusal(model: Model, found: list[Obstacle]) -> Plan:
    """The answer where the goal is out of reach."""
    none = dict.fromkeys(model.ids, 0)
    blocking = {name for obstacle in found for name in obstacle.patches}
    return Plan(
        "infeasible",
        none,
        *(None, None, None, None),
        growth_bound=_untreated(model),
        exact_releases=dict(none),
        blocking=[name for name in model.ids if name in blocking],
        obstacles=found,
    )


def _untreated(model: Model) -> float | None:
    return growth_bound(model, np.zeros(model.size)) if model.is_provable else None


def per_hectare(model: Model, weekly: Floats) -> dict[str, Any]:
    """The two keys of a result that give these weekly releases for each hectare."""
    known, treated = ~np.isnan(model.area), ~model.left_out
    rates = dict(zip(model.named(known), (weekly / model.area)[known].tolist(), strict=True))
    mean = float(weekly.sum() / model.area[treated].sum()) if known[treated].all() else None
    return {"per_hectare_week": rates or None, "mean_per_hectare_week": mean}


def whole(model: Model, rounded: Floats) -> dict[str, int]:
    """Whole numbers by id, as integers of any size."""
    return {name: int(count) for name, count in model.by_id(rounded).items()}
