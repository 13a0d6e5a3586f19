"""The sterile equilibrium, and the growth bound h that decides elimination."""

import numpy as np

from ..numerics.arrays import Floats, Mask
from ..numerics.graphs import downstream
from ..numerics.perron import perron_by_part
from .model import Model

# Per day: well past any rounding in a sum of rates.
_CLEAR = 1e-9


def sterile_equilibrium(model: Model, releases: Floats) -> Floats:
    """s = −(Jˢ)⁻¹Λ: where the sterile insects settle under constant releases."""
    return model.settle(np.asarray(releases, float))


def sterile_supremum(model: Model) -> Floats:
    """The most sterile insects that the caps allow: infinite downstream of an uncapped patch."""
    uncapped = np.isinf(model.cap)
    capped = sterile_equilibrium(model, np.where(uncapped, 0, model.cap))
    return np.where(downstream(model.sterile_flow, uncapped), np.inf, capped)


def peak_growth(model: Model, z: Floats) -> Floats:
    """φ at the pressure that z = a + γs puts on each patch."""
    peak = model.life.peak
    return peak.at(np.minimum(np.sqrt(peak.kappa * z), peak.flat))


def part_bounds(
    model: Model, sterile: Floats, guess: Floats | None = None
) -> tuple[Floats, Floats]:
    """The growth bound of each of `model.parts`, and each patch's weight in its part's bound."""
    diagonal = peak_growth(model, model.rivals(sterile)) - model.wild_loss - model.outflow
    return perron_by_part(model.flow, diagonal, model.parts, guess)


def parts_above(model: Model, sterile: Floats, level: float) -> Mask:
    """Whether each part's growth bound is above `level`.

    On a network in one part, it lies between the least and the greatest sum of a column. That often
    settles it without the eigenvalue.
    """
    own = peak_growth(model, model.rivals(sterile)) - model.wild_loss
    sums = own - model.outflow + model.flow.sum(axis=0) - level
    if len(model.parts) == 1 and (sums.min() > _CLEAR or sums.max() < -_CLEAR):
        return np.array([sums.min() > 0])
    return part_bounds(model, sterile)[0] > level


def growth_bound(model: Model, releases: Floats, guess: Floats | None = None) -> float:
    """h(Λ). Below 0, the releases eliminate the wild population from any start.

    A `guess` at the logarithm of its eigenvector only saves time.
    """
    return float(part_bounds(model, sterile_equilibrium(model, releases), guess)[0].max())
