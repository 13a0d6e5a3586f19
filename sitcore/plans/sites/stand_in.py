"""A linear stand-in for the cost of a set of sites, and the annealing that it makes affordable."""

import itertools
import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ...numerics.arrays import Floats, Indices
from ...numerics.progress import checkpoint
from ...numerics.simplex import Bases
from .choices import Choices
from .guesses import central
from .ranking import Chosen

_ALL_SETS_UP_TO = 1_000
_ENTRIES_AT_ONCE = 300_000
_NEIGHBOURS = 12
# The rise in cost that is readily taken, as a share of one site's: first, later, and at the end.
_HOT, _COOL, _FROZEN = 0.18, 0.03, 0.002


class StandIn:
    """A set costs the least Σy with `supply`[:, set] y ≥ 1. `most` is the y of each site's cap.

    The search is seeded, so that the same number of steps gives the same sets.
    """

    def __init__(self, supply: Floats, most: Floats) -> None:
        self._scale = float(np.median(supply.max(axis=1)))
        self._supply = np.ascontiguousarray(np.maximum(supply.T / self._scale, 1e-12))
        self._most, self._random = most * self._scale, np.random.default_rng(0)
        shape = np.sqrt(self._supply / self._supply.sum(axis=1, keepdims=True))
        self._alike = np.argsort(-(shape @ shape.T), axis=1, kind="stable")[:, 1 : 1 + _NEIGHBOURS]
        self._known: dict[int, dict[Chosen, float]] = {}
        self._searched: set[int] = set()

    def good_sets(
        self, size: int, count: int, tick: Callable[[], None] = checkpoint
    ) -> list[Chosen]:
        """The cheapest so far, with no two of the same cost: those are mostly mirrors."""
        sites, known = len(self._supply), self._known.setdefault(size, {})
        if size not in self._searched:
            self._searched.add(size)
            if math.comb(sites, size) <= _ALL_SETS_UP_TO:
                self.consider(np.array(list(itertools.combinations(range(sites), size))))
            else:
                dearness = np.log(self._supply.max(axis=0) / self._supply).T
                self.consider(np.array([central(np.exp(p * dearness), size) for p in (0.5, 2)]))
                self.anneal(size, 2 * size + 20, tick, hot=_COOL)
        by_cost = {float(f"{cost:.6g}"): chosen for chosen, cost in reversed(known.items())}
        return [by_cost[cost] for cost in sorted(by_cost)[:count]]

    def anneal(self, size: int, steps: int, tick: Callable[[], None], hot: float = _HOT) -> None:
        """Cools once from the best set so far. Each step draws one of many swaps by its cost."""
        known, random = self._known.setdefault(size, {}), self._random
        if not known or size >= len(self._supply):
            tick()
            return
        chosen = np.array(min(known, key=known.__getitem__))
        present = Bases.slack(self._supply[chosen[None]])
        (cost,) = self._costs(chosen[None], present)
        width = int(np.clip(_ENTRIES_AT_ONCE // present.matrix.size, 8, 64))
        cooling = np.geomspace(hot, _COOL, steps), np.geomspace(_COOL, _FROZEN, steps // 8)
        for heat in np.concatenate(cooling) / size:
            tick()
            slots, sites = self._swaps(chosen, present.worth(), width)
            if not len(slots):
                continue
            sets = np.tile(chosen, (len(slots), 1))
            sets[np.arange(len(slots)), slots] = sites
            with np.errstate(all="ignore"):
                bases = present.with_sources(slots, self._supply[sites])
            costs = self._costs(sets, bases, cost * (1 + 5 * heat))
            scores = np.log(np.r_[costs, cost]) - heat * random.gumbel(size=len(sets) + 1)
            if (pick := int(scores.argmin())) < len(sets):
                chosen, cost, present = sets[pick], costs[pick], bases.take(np.array([pick]))
                with suppress(np.linalg.LinAlgError):
                    present.refresh()

    def consider(self, sets: Indices) -> None:
        """Works out these sets, so that the search may start from one."""
        for some in np.array_split(
            sets, min(len(sets), 1 + sets.size * self._supply.shape[1] // _ENTRIES_AT_ONCE)
        ):
            self._costs(some, Bases.slack(self._supply[some]))

    def _swaps(self, chosen: Indices, worth: Floats, count: int) -> tuple[Indices, Indices]:
        """Slots with their new sites: like the old one, or where the present need is dearest."""
        random, slots = self._random, self._random.integers(len(chosen), size=count)
        near = self._alike[chosen[slots], random.integers(self._alike.shape[1], size=count)]
        odds = np.cumsum((self._supply @ worth) ** 1.5 + 1e-300)
        far = odds.searchsorted(odds[-1] * random.random(count))
        sites = np.where(random.random(count) < 0.5, near, far)
        fresh = (sites[:, None] != chosen).all(axis=1)
        return slots[fresh], sites[fresh]

    def _costs(self, sets: Indices, bases: Bases, cutoff: float = np.inf) -> Floats:
        """What goes past a cap counts many times over."""
        with np.errstate(all="ignore"):
            costs = bases.solve(cutoff) + 20 * np.fmax(bases.y - self._most[sets], 0).sum(axis=1)
        known = self._known.setdefault(sets.shape[1], {})
        for index in np.flatnonzero(costs < cutoff):
            known[tuple(sorted(sets[index].tolist()))] = float(costs[index])
        if len(known) > 20_000:
            for chosen in sorted(known, key=known.__getitem__)[2_000:]:
                del known[chosen]
        return costs


def stand_in_for(choices: Choices, relaxed_releases: Floats) -> StandIn:
    """To eliminate: each patch gets what clears it alone, or less if the unlimited plan does."""
    network, pressure = choices.network, choices.pressure
    alone = network.peak.sigma_for(choices.base.wild_loss) ** 2 - network.base_pressure
    need = np.minimum(alone, choices.most_pressure @ relaxed_releases[choices.sites])
    if choices.trap_rest:
        pressure = pressure * choices.boost(np.arange(len(choices.sites))[:, None])[:, 0, 0]
    # Where inflow alone keeps a population up, no patch has a need of its own.
    need = need if (need > 0).any() else pressure.max(axis=1)
    supply = pressure[need > 0] / need[need > 0, None]
    return StandIn(supply / choices.price, choices.cap * choices.price)
