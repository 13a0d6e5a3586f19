"""The maximal equilibrium of the wild population."""

import numpy as np

from ..errors import SolverError
from ..growth import sterile_equilibrium
from ..model import Floats, Model
from ..patience import checkpoint
from .equations import Wild

_MOST_STEPS = 5_000
_TOLERANCE = 1e-10
_MOST_ENTRIES = 4_000_000


def wild_equilibrium(model: Model) -> Floats:
    """The wild population with no releases and no traps."""
    return maximal_equilibrium(Wild.of(model, model.allee[:, None], traps=False))[:, 0]


def treated_equilibrium(model: Model, releases: Floats) -> Floats:
    """Where the wild population settles under constant releases and the traps."""
    z = model.allee + model.competitiveness * sterile_equilibrium(model, releases)
    return maximal_equilibrium(Wild.of(model, z[:, None], traps=True))[:, 0]


def maximal_equilibrium(wild: Wild) -> Floats:
    """The largest equilibrium of each case, exactly 0 where the population dies out."""
    size, cases = wild.z.shape
    groups = np.array_split(np.arange(cases), min(cases, 1 + cases * size**2 // _MOST_ENTRIES))
    return np.hstack([_descend(wild.take(group)) for group in groups])


def _descend(wild: Wild) -> Floats:
    """Newton's method from above, made monotone.

    On [0, x], the least secant slope of x × gain is its derivative or the gain, whichever is less.
    A Newton step with that slope cannot pass below an equilibrium, so the iterates fall to the
    largest. They start where no patch can grow: ẋ ≤ (b + inflow rate − μ₂x) x when all are equal.
    """
    net_inflow = np.maximum(wild.movement.matrix @ np.ones_like(wild.birth), 0)
    x = np.full(wild.z.shape, 1.01 * ((wild.birth + net_inflow) / wild.crowding).max())
    negligible = 1e-14 * (wild.birth / wild.crowding).min()
    shift = 1e-13 * (wild.birth + wild.loss + wild.outflow)
    found, cases = np.zeros_like(x), np.arange(wild.z.shape[1])
    for _ in range(_MOST_STEPS):
        checkpoint()
        gain = wild.gain(x, wild.z)
        # gain − slope, written so that nothing cancels
        excess = np.maximum(
            wild.crowding * x - wild.birth * x * wild.z / (x + wild.z + 1e-150) ** 2, 0
        )
        excess += shift
        lower = np.clip(wild.movement.resolvent(excess - gain)(excess * x), 0, x)
        if np.isnan(lower).any():
            break
        lower[:, lower.max(axis=0) < negligible] = 0
        done = (x - lower <= _TOLERANCE * lower + 1e-3 * negligible).all(axis=0)
        found[:, cases] = np.where(lower < negligible, 0, lower)
        if done.all():
            return found
        x, cases, wild = lower[:, ~done], cases[~done], wild.take(~done)
    raise SolverError(
        "The wild equilibrium did not converge. The population may be on the very edge of collapse."
    )
