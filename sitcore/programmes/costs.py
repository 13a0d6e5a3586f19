"""A programme's bill, for each hectare, each patch and each owner."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..scenario.programme import ProgrammeSettings
from .results import OwnerCost, Programme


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
        cost_by_patch=model.by_id(_in_cents(own, total)),
    )
    hectares = np.where(model.protected, model.area, 0)
    if np.isnan(hectares).any():
        return found
    return replace(
        found,
        cost_per_hectare=total / float(hectares.sum()),
        cost_by_area=model.by_id(_in_cents(total * hectares / hectares.sum(), total)),
    )


def with_owners(found: Programme, owners: Mapping[str, str]) -> Programme:
    own, shares = found.cost_by_patch, found.cost_by_area
    if not (own and owners):
        return found
    holdings: dict[str, list[str]] = {}
    for name in sorted(own, key=lambda name: name not in owners):
        holdings.setdefault(owners.get(name, ""), []).append(name)

    def summed(costs: Mapping[str, float], names: list[str]) -> float:
        return round(sum(costs[name] for name in names), 2)

    return replace(
        found,
        cost_by_owner={
            owner: OwnerCost(names, summed(own, names), summed(shares, names) if shares else None)
            for owner, names in holdings.items()
        },
    )


def _in_cents(amounts: Floats, total: float) -> Floats:
    """Rounded so that they add up to the rounded total, even where that falls on half a cent."""
    running = amounts.cumsum()
    running[running == running[-1]] = round(total, 2)
    return np.diff(np.round(100 * running), prepend=0) / 100
