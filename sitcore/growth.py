"""The sterile equilibrium, and the growth bound h that decides elimination."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from .model import Floats, Mask, Model
from .perron import perron


def sterile_equilibrium(model: Model, releases: Floats) -> Floats:
    """s = −(Jˢ)⁻¹Λ: where the sterile insects settle under constant releases."""
    return model.settle(np.asarray(releases, float))


def downstream(flow: sparse.csr_array, sources: Mask) -> Mask:
    """The patches that `flow` leads to from `sources`, and those themselves."""
    if sources.all() or not sources.any():
        return sources.copy()
    hops = dijkstra(flow.T, indices=np.flatnonzero(sources), unweighted=True, min_only=True)
    return np.isfinite(hops)


def sterile_supremum(model: Model) -> Floats:
    """The most sterile insects that the caps allow: infinite downstream of an uncapped patch."""
    uncapped = np.isinf(model.cap)
    capped = sterile_equilibrium(model, np.where(uncapped, 0, model.cap))
    return np.where(downstream(model.sterile_flow, uncapped), np.inf, capped)


def peak_growth(model: Model, z: Floats) -> Floats:
    """φ(z): the best that births less crowding can do, where z = a + γs."""
    return np.maximum(np.sqrt(model.birth_rate) - np.sqrt(model.density_death_rate * z), 0) ** 2


def part_bounds(model: Model, sterile: Floats) -> tuple[Floats, Floats]:
    """The growth bound of each of `model.parts`, and each patch's weight in its part's bound."""
    z = model.allee + model.competitiveness * sterile
    diagonal = peak_growth(model, z) - model.wild_loss - model.outflow
    bounds, weight = np.empty(len(model.parts)), np.ones(model.size)
    for index, part in enumerate(model.parts):
        if len(part) == 1:
            bounds[index] = diagonal[part[0]]
            continue
        flow = model.flow if len(part) == model.size else model.flow[part][:, part]
        found = perron(flow, diagonal[part])
        bounds[index], weight[part] = found.value, found.weight
    return bounds, weight


def growth_bound(model: Model, releases: Floats) -> float:
    """h(Λ). Below 0, the releases eliminate the wild population from any start."""
    return float(part_bounds(model, sterile_equilibrium(model, releases))[0].max())


def growth_gradient(model: Model, releases: Floats) -> Floats:
    """∂h/∂Λ on the worst part: minus infinity where a first sterile insect would reach it."""
    sterile = sterile_equilibrium(model, releases)
    bounds, weight = part_bounds(model, sterile)
    worst = np.zeros(model.size, bool)
    worst[model.parts[bounds.argmax()]] = True
    z = model.allee + model.competitiveness * sterile
    steep = worst & (z == 0)
    # φ′(z) = −√(φ μ₂ / z)
    slope = np.sqrt(peak_growth(model, z) * model.density_death_rate) / np.sqrt(z + (z == 0))
    gradient = -model.competitiveness * model.settle(weight * worst * slope, transpose=True)
    return np.where(downstream(model.sterile_flow.T, steep), -np.inf, gradient)
