"""Matrix exponentials that are good to a few digits, and quick."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from .arrays import Floats
from .linear import factorise, prefers_dense

_GAMMA = 1 - 0.5**0.5
_TAYLOR_TERMS, _TAYLOR_REACH = 4, 0.4


def of_blocks(blocks: Floats) -> Floats:
    """Of many small matrices, whose rows and columns are the first two axes."""

    def product(left: Floats, right: Floats) -> Floats:
        return np.asarray(np.einsum("ij...,jk...->ik...", left, right))

    # Unlike a norm, this does not depend on the units of the rows.
    size = np.sqrt(np.abs(blocks * blocks.swapaxes(0, 1))).sum(axis=0).max()
    squarings = int(np.ceil(np.log2(max(size / _TAYLOR_REACH, 1))))
    scaled, diagonal = blocks / 2**squarings, np.diag_indices(len(blocks))
    found = scaled / _TAYLOR_TERMS
    for term in range(_TAYLOR_TERMS - 1, 0, -1):
        found[diagonal] += 1
        found = product(scaled, found) / term
    found[diagonal] += 1
    for _ in range(squarings):
        found = product(found, found)
    return found


def mixing(flow: sparse.csr_array, days: float) -> Callable[[Floats], Floats]:
    """Multiplies columns by the transpose of exp(Dt), where D moves along `flow` and loses none.

    It is one step of an L-stable method of second order, so no flow is too quick for it.
    """
    size = flow.shape[0]
    moves = days * (flow - sparse.diags_array(flow.sum(axis=0)))
    solve = factorise(sparse.eye_array(size) - _GAMMA * moves)

    def mix(columns: Floats) -> Floats:
        once = solve(columns, transpose=True)
        return ((1 - _GAMMA) * solve(once, transpose=True) - (1 - 2 * _GAMMA) * once) / _GAMMA

    if not prefers_dense(size, flow.nnz):
        return mix
    matrix = mix(np.eye(size))
    return np.where(np.abs(matrix) > 1e-60, matrix, 0).__matmul__
