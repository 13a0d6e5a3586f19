"""A linear stand-in for the cost of a set of sites, quick enough to try thousands of sets."""

import itertools
import math

import numpy as np

from ...numerics.arrays import Floats, Indices
from ...numerics.progress import checkpoint
from .guesses import central
from .ranking import Chosen

_ALL_SETS_UP_TO = 3_000
_ENTRIES_AT_ONCE = 400_000
_SWAPS_A_SITE = 24


class StandIn:
    """A set costs the least Σy with `supply`[:, set] y ≥ 1. `most` is the y of each site's cap."""

    def __init__(self, supply: Floats, most: Floats) -> None:
        self._supply, self._most = np.maximum(supply.T, 1e-30 * supply.max()), most

    def spending(self, sets: Indices) -> Floats:
        """A y that is enough for each set. A site answers for the patches that it serves best."""
        supply = self._supply[sets]
        serves = supply >= supply.max(axis=1, keepdims=True)
        y = np.ones(sets.shape)
        for _ in range(5):
            lacking = 1 / (y[:, None] @ supply)
            y *= np.maximum(
                (serves * lacking).max(axis=2), 0.1 * lacking.max(axis=2) * ~serves.any(axis=2)
            )
        return y / (y[:, None] @ supply).min(axis=2)

    def costs(self, sets: Indices) -> Floats:
        """What goes past a cap counts many times over."""
        parts = 1 + sets.size * self._supply.shape[1] // _ENTRIES_AT_ONCE
        y = np.vstack([self.spending(some) for some in np.array_split(sets, min(parts, len(sets)))])
        return (y + 20 * np.maximum(y - self._most[sets], 0)).sum(axis=1)

    def good_sets(self, size: int, count: int) -> list[Chosen]:
        """The cheapest that are found, with no two of the same cost: those are mostly mirrors."""
        sites = len(self._supply)
        if math.comb(sites, size) <= _ALL_SETS_UP_TO:
            sets = np.array(list(itertools.combinations(range(sites), size)))
            known = dict(zip(map(tuple, sets.tolist()), self.costs(sets).tolist(), strict=True))
        else:
            known = {}
            dearness = np.log(self._supply.max(axis=0) / self._supply).T
            for power in (0.5, 2):
                self._improve(central(np.exp(power * dearness), size), known)
        by_cost = {float(f"{cost:.6g}"): chosen for chosen, cost in reversed(known.items())}
        return [by_cost[cost] for cost in sorted(by_cost)[:count]]

    def _improve(self, chosen: Indices, known: dict[Chosen, float]) -> None:
        """Swaps one site at a time while that helps, and notes the best of each round."""
        cost, idle = np.inf, 0
        for slot in itertools.cycle(range(len(chosen))):
            checkpoint()
            # Those like the site that would go, and those that best serve the neediest without it.
            like = self._supply @ (self._supply[chosen[slot]] / self._supply.max(axis=0) ** 2)
            rest = np.delete(chosen, slot)
            needy = self._supply[:, self._supply[rest].sum(axis=0).argmin()]
            others = np.setdiff1d(np.argsort([-like, -needy])[:, :_SWAPS_A_SITE], rest)
            sets = np.tile(chosen, (len(others) + 1, 1))
            sets[1:, slot] = others
            costs = self.costs(sets)
            for index in np.argsort(costs)[:3]:
                known[tuple(sorted(sets[index].tolist()))] = float(costs[index])
            idle = 0 if costs.min() < (1 - 1e-6) * cost else idle + 1
            chosen, cost = sets[costs.argmin()], costs.min()
            if idle >= len(chosen):
                return
