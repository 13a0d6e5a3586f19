"""The leading eigenvalue of a strongly connected network, with its vectors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from .errors import SolverError
from .linear import factorise, prefers_dense
from .model import Floats
from .patience import checkpoint

_MOST_STEPS = 500
_RESOLUTION = 4e-15


@dataclass(frozen=True)
class Perron:
    """The largest real eigenvalue, never underestimated beyond rounding.

    `log_vector` is the logarithm of the right vector v, since v itself can underflow. `weight` is
    wᵢvᵢ/(wᵀv) for the left vector w: the eigenvalue's derivative in the i-th diagonal entry.
    """

    value: float
    log_vector: Floats
    weight: Floats


def perron(flow: Any, diagonal: Floats) -> Perron:
    """The Perron data of `flow` + diag(`diagonal`), for a sparse, irreducible `flow` ≥ 0.

    Noda's iteration: inverse iteration, shifted by the Collatz–Wielandt bound max (Av)ᵢ/vᵢ. It
    works on V⁻¹AV, and so stays accurate on lopsided networks where a general eigensolver does not.
    """
    size = len(diagonal)
    if size == 1:
        return Perron(float(diagonal[0]), np.zeros(1), np.ones(1))
    edges = flow.tocoo()
    row, col, log_rate = edges.row, edges.col, np.log(edges.data)
    dense = prefers_dense(size, len(row))
    u, last = np.zeros(size), np.inf
    for _ in range(_MOST_STEPS):
        checkpoint()
        scaled = np.exp(log_rate + u[col] - u[row])
        inflow = np.bincount(row, scaled, size)
        ratio = inflow + diagonal
        upper = float(ratio.max())
        noise = _RESOLUTION * (inflow + np.abs(diagonal)) * (1 + np.abs(u) / 8) + 1e-200
        pivots = inflow + (upper - ratio) + noise
        if dense:
            transposed = np.diag(pivots)
            transposed[col, row] = -scaled
        else:
            transposed = sparse.diags_array(pivots) - sparse.coo_array(
                (scaled, (col, row)), shape=(size, size)
            )
        solve = factorise(transposed)
        weight = solve(np.ones(size))
        weight /= weight.sum()
        # Where w is the left vector, the eigenvalue is the mean of the ratios weighted by wv.
        if max(upper - weight @ ratio, last - upper) <= 8 * (
            weight @ noise + noise[ratio.argmax()]
        ):
            return Perron(upper, u - u.max(), weight)
        step = solve(np.ones(size), transpose=True)
        if not (step > 0).all():
            break
        u, last = u + np.log(step / step.max()), upper
        u -= u[weight.argmax()]
    raise SolverError("The growth bound could not be computed: its eigenvalue did not converge.")
