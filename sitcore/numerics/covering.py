"""The cheapest x that covers some needs, kept near a given point by a quadratic penalty."""

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from .arrays import Floats
from .progress import checkpoint

# What a unit of need that is left uncovered costs, where the whole of x costs about 1.
_SHORTFALL_PRICE = 1e3
_MOST_STEPS = 60


def cover(
    matrix: Floats, need: Floats, cap: Floats, near: Floats, penalty: Floats
) -> tuple[Floats, Floats]:
    """The least Σx + ½(x − near)ᵀ`penalty`(x − near), with `matrix` x ≥ `need` and 0 ≤ x ≤ `cap`.

    Also gives each need's multiplier. A need that the caps rule out is covered as far as it can be.
    The method is Mehrotra's interior-point one. `matrix` must have no negative entry.
    """
    rows, size = matrix.shape
    capped = np.flatnonzero(np.isfinite(cap))
    x = np.minimum(near + 0.1 / size, cap / 2)
    gap = need - matrix @ x
    short = np.maximum(gap, 0) + 0.1
    # Each bound has a slack and a multiplier: x, the room under its cap, shortfalls, surpluses.
    cuts = np.cumsum([size, len(capped), rows])
    slack = np.concatenate([x, (cap - x)[capped], short, short - gap])
    dual = 0.1 / size / slack
    dual[cuts[1] : cuts[2]] = _SHORTFALL_PRICE - (dual[cuts[2] :]).clip(max=1)
    for _ in range(_MOST_STEPS):
        checkpoint()
        mean = slack @ dual / len(slack)
        x, multiplier = slack[:size], dual[cuts[2] :]
        if mean * len(slack) < 1e-8:
            break
        low, high, missing, spare = np.split(dual / slack, cuts)
        weight = missing * spare / (missing + spare)
        rooted = matrix * np.sqrt(weight)[:, None]
        hessian = rooted.T @ rooted + penalty
        low[capped] += high
        hessian[np.diag_indices(size)] += low
        try:
            factors = cho_factor(hessian, overwrite_a=True, check_finite=False)
        except np.linalg.LinAlgError:
            break
        slope = 1 + penalty @ (x - near)
        aim = np.zeros(len(slack))
        for is_final in (False, True):
            at_low, at_high, at_missing, at_spare = np.split(aim / slack, cuts)
            pull = (at_missing + at_spare - _SHORTFALL_PRICE) / (missing + spare)
            right = at_low - slope + matrix.T @ (at_spare - spare * pull)
            right[capped] -= at_high
            dx = cho_solve(factors, right, check_finite=False)
            covered = matrix @ dx
            more_short = pull - spare / (missing + spare) * covered
            move = np.concatenate([dx, -dx[capped], more_short, covered + more_short])
            turn = (aim - dual * move) / slack - dual
            length = 1 / max(1, -(move / slack).min() / 0.995, -(turn / dual).min() / 0.995)
            if not is_final:
                reached = (slack + length * move) @ (dual + length * turn) / len(slack)
                aim = mean * (reached / mean) ** 3 - length * move * turn
        slack, dual = slack + length * move, dual + length * turn
    return x, multiplier
