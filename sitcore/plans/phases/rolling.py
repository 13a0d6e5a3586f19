"""A first programme in phases for elimination: strike hard, and taper as the wild insects fall.

The search needs a start that works, as a patch either collapses or stays full. Some simple rules
are run side by side, each setting a phase's rates by the population on its first day. Where the
output cannot serve all sites, those at one end of the network come first, so the front rolls on.
"""

from itertools import product

import numpy as np

from ...dynamics.clearing import Clearing
from ...dynamics.suppression import ROUGH
from ...model import Model
from ...numerics.arrays import Floats, Indices

# A site gets its steady rate times a force, until under 1/patience of its wild males are left.
_FORCES = (1.03, 1.2, 1.5, 2, 3, 5)
_PATIENCES = (3, 6, 16, 64, 512)
# With a season it may pay to wait for the lean months, for so many days.
_WAITS = (0, 90, 180, 270)


def rolling_start(clearing: Clearing, steady: Floats, output: float | None) -> Floats:
    """The rates by phase and patch of the cheapest rule that works, or else of the nearest.

    `steady` are about the least daily rates that eliminate.
    """
    model, stops = clearing.model, clearing.stops
    orders: list[Indices] = [np.arange(model.size)]
    if output is not None and output < max(_FORCES) * steady.sum():
        orders = [order := _along(model), order[::-1]]
    waits = _WAITS if stops.year is not None else (0,)
    rules = np.array(list(product(_FORCES, _PATIENCES, waits, range(len(orders)))))
    force, patience, wait, which = rules.T
    rank = np.array(orders)[which.astype(int)].T

    def seen_from_sites(wild: Floats) -> Floats:
        return model.settle(model.life.males(wild), transpose=True)

    phases, at = np.unique(stops.phase, return_index=True)
    ends = np.append(stops.days[at[phases >= 0]], clearing.days)
    wild, sterile = np.tile(clearing.start, len(rules)), np.zeros(rank.shape)
    full, found = seen_from_sites(clearing.start) + 1e-200, []
    for first, last in zip(np.append(0, ends[1:-1]), ends[1:], strict=True):
        share = np.minimum(patience * seen_from_sites(wild) / full, 1) * (first >= wait)
        rates = np.minimum(force * share * steady[:, None], model.cap[:, None])
        if output is not None:
            served = np.minimum(np.take_along_axis(rates, rank, 0).cumsum(axis=0), output)
            np.put_along_axis(rates, rank, np.diff(served, axis=0, prepend=0), 0)
        found.append(rates)
        course = clearing.resumed(first, wild, sterile, np.array([*found, rates]), 10 * ROUGH)
        for _, cases, states in course.passing(np.array([last - first])):
            wild[:, cases] = states[: len(wild)]
            sterile[:, cases] = states[len(wild) :] / model.competitiveness
    by_rule, left = np.array(found), clearing.total(wild)
    costs = stops.releases_by_phase @ (model.price @ by_rule)
    works = left <= clearing.allowed
    return by_rule[:, :, np.where(works, costs, np.inf).argmin() if works.any() else left.argmin()]


def _along(model: Model) -> Indices:
    """The patches from one end of the network to the other, by its Fiedler vector."""
    ties = (model.flow + model.flow.T).toarray()
    ties += 1e-9 * (ties.max() or 1) * np.eye(model.size, k=1)
    ties = np.maximum(ties, ties.T)
    vectors = np.linalg.eigh(np.diag(ties.sum(axis=0)) - ties)[1]
    return np.argsort(vectors[:, min(1, model.size - 1)], kind="stable")
