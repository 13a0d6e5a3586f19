"""A programme's bill, for each hectare and for each patch."""

from dataclasses import replace

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..scenario.programme import ProgrammeSettings
from .results import Programme


def with_costs(found: Programme, model: Model, settings: ProgrammeSettings) -> Programme:
    if not (found.bill and found.release_count):
        return found
    males, visits = (
        np.array(list(counts.values()), float)
        for counts in (found.males_by_patch, found.visits_by_patch)
    )
    own, total = males * model.price * (settings.price_per_million or 0) / 1e6, found.bill.total
    own += visits * (settings.cost_per_visit or 0)
    found = replace(
        found,
        currency=settings.currency,
        cost_by_patch=model.by_id(_in_cents(own)),
    )
    hectares = np.where(model.protected, model.area, 0)
    if np.isnan(hectares).any():
        return found
    return replace(
        found,
        cost_per_hectare=total / float(hectares.sum()),
        cost_by_area=model.by_id(_in_cents(total * hectares / hectares.sum())),
    )


def _in_cents(amounts: Floats) -> Floats:
    """Rounded so that they still add up."""
    return np.diff(np.round(100 * amounts.cumsum()), prepend=0) / 100
