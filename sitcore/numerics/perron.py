"""The leading eigenvalue of a strongly connected network, with its vectors."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..errors import SolverError
from ..text import msg
from .arrays import Floats, Indices
from .graphs import strong_parts
from .linear import factorise, prefers_dense
from .progress import checkpoint

_MOST_STEPS = 500
_RESOLUTION = 4e-15
_FURTHER_SOLVES, _LARGEST_SOLVED_ONCE = 8, 300


@dataclass(frozen=True)
class Perron:
    """The largest real eigenvalue, never underestimated beyond rounding.

    `log_vector` is the logarithm of the right vector v, since v itself can underflow. `weight` is
    wᵢvᵢ/(wᵀv) for the left vector w: the eigenvalue's derivative in the i-th diagonal entry.
    """

    value: float
    log_vector: Floats
    weight: Floats


def perron(flow: Any, diagonal: Floats, guess: Floats | None = None) -> Perron:
    """The Perron data of `flow` + diag(`diagonal`), for a sparse, irreducible `flow` ≥ 0.

    Noda's iteration: inverse iteration, shifted by the Collatz–Wielandt bound max (Av)ᵢ/vᵢ. It
    works on V⁻¹AV, and so stays accurate on lopsided networks where a general eigensolver does not.
    A `guess` at log v only saves steps.
    """
    size = len(diagonal)
    if size == 1:
        return Perron(float(diagonal[0]), np.zeros(1), np.ones(1))
    edges = flow.tocoo()
    row, col, log_rate = edges.row, edges.col, np.log(edges.data)
    dense = prefers_dense(size, len(row))
    u, last = np.zeros(size) if guess is None else guess - guess.max(), np.inf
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
        # A solve costs far less than a factorisation, and each gains as much as the first.
        for _ in range(_FURTHER_SOLVES if size > _LARGEST_SOLVED_ONCE else 0):
            further = solve(step / step.max(), transpose=True)
            if not further.min() > 1e-30 * further.max():
                break
            step = further
        u, last = u + np.log(step / step.max()), upper
        u -= u[weight.argmax()]
    raise SolverError(
        msg("The growth bound could not be computed: its eigenvalue did not converge.")
    )


def perron_by_part(
    flow: Any, diagonal: Floats, parts: list[Indices], guess: Floats | None = None
) -> tuple[Floats, Floats]:
    """The leading eigenvalue of each strongly connected part, and each node's weight in its own."""
    values, weight = np.empty(len(parts)), np.ones(len(diagonal))
    for index, part in enumerate(parts):
        if len(part) == 1:
            values[index] = diagonal[part[0]]
            continue
        within = flow if len(parts) == 1 else flow[part][:, part]
        found = perron(within, diagonal[part], None if guess is None else guess[part])
        values[index], weight[part] = found.value, found.weight
    return values, weight


def lyapunov_weights(flow: Any, diagonal: Floats) -> tuple[Floats, float] | None:
    """c ≥ 1 and λ > 0 with cᵀJ ≤ −λcᵀ for J = `flow` + diag(`diagonal`); None if J is unstable."""
    parts = strong_parts(flow)
    growth = float(perron_by_part(flow, diagonal, parts)[0].max())
    if growth >= 0:
        return None
    if len(parts) == 1:
        left = perron(flow.T, diagonal).log_vector
        if left.min() > -100:
            return np.exp(left - left.min()), -growth
    # Here the left eigenvector may have zeros. A resolvent just past the eigenvalue has none.
    weight = factorise(sparse.diags_array(0.8 * growth - diagonal) - flow)(
        np.ones(len(diagonal)), transpose=True
    )
    return weight / weight.min(), float(-0.8 * growth + 1 / weight.max())
