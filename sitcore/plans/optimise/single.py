"""One model's optimum, before rounding."""

import dataclasses

import numpy as np

from ...errors import SolverError
from ...model import Model
from ...numerics.arrays import Floats, Indices
from ...numerics.progress import Progress, no_progress
from ...text import msg
from .interior import Solutions, minimise
from .problem import Network, Problems
from .spread import spread_from


@dataclasses.dataclass(frozen=True)
class Optimum:
    """The releases, with the multiplier of each patch's pressure and what an insect there saves."""

    releases: Floats
    cost: float
    lower_bound: float
    multiplier: Floats
    worth: Floats
    log_vector: Floats


def problem_at(network: Network, model: Model, sites: Indices) -> Problems:
    """A batch of one: releases at `sites`, under the traps of `model`."""
    return Problems(
        network,
        spread_from(network, model, sites),
        network.room(model.trapped)[None],
        model.price[None, sites],
        model.cap[None, sites],
    )


def multipliers(network: Network, found: Solutions) -> Floats:
    """λ for every patch. One out of reach gets what would suit it under a single insect a day."""
    model = network.model
    w = network.base_pressure - network.pressure_per_insect / model.sterile_matrix.diagonal()
    sigma = np.sqrt(w)
    suited = -found.nu * network.peak.slope(np.minimum(sigma, network.peak.flat)) / (2 * sigma)
    return np.where(found.reached, found.lam, suited)


def optimise(model: Model, progress: Progress = no_progress) -> Optimum:
    """The cheapest releases of a model that needs some and is feasible. Raises SolverError."""
    network, sites = Network(model), np.flatnonzero(model.cap > 0)
    found = minimise(
        problem_at(network, model, sites), tick=lambda done: progress(done, msg("Finding the plan"))
    )
    cost, bound = float(found.cost[0]), float(found.lower_bound[0])
    if not np.isfinite(cost):
        raise SolverError(
            msg(
                "The solver found no plan to start from. Some patch gets so tiny a share of the "
                "sterile insects that the releases would be astronomical, or the caps leave no "
                "slack."
            )
        )
    if not found.solved[0]:
        raise SolverError(
            msg(
                "The solver did not converge: it could only place the least cost between "
                "{bound:.6g} and {cost:.6g}. Look for parameters that differ by many orders of "
                "magnitude.",
                bound=bound,
                cost=cost,
            )
        )
    return read_optimum(network, model, sites, found)


def read_optimum(network: Network, model: Model, sites: Indices, found: Solutions) -> Optimum:
    """The optimum in a batch of one, solved at `sites` under the traps of `model`."""
    releases = np.zeros(model.size)
    releases[sites] = found.x[0]
    multiplier = multipliers(network, found)[0]
    worth = model.settle(network.pressure_per_insect * multiplier, transpose=True)
    cost, bound = float(found.cost[0]), float(found.lower_bound[0])
    return Optimum(releases, cost, bound, multiplier, worth, found.u[0])
