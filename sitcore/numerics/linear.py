"""Linear solves that need no pivoting, dense or sparse as suits the matrix."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg.lapack import dgetrf, dgetrs
from scipy.sparse.linalg import splu

_ALWAYS_DENSE = 150
_DENSE_SHARE = 0.03


class Solver(Protocol):
    """Solves a factorised matrix, or its transpose, for a vector or for columns."""

    def __call__(self, rhs: NDArray[Any], transpose: bool = False) -> NDArray[np.float64]: ...


def prefers_dense(size: int, entries: int) -> bool:
    """Whether a dense factorisation is the quicker for a matrix with this many entries."""
    return size <= _ALWAYS_DENSE or entries > _DENSE_SHARE * size * size


def factorise(matrix: Any) -> Solver:
    """Factorise an M-matrix whose diagonal dominates its columns.

    Such a matrix needs no row exchange, so the solve only ever adds terms of one sign: a
    non-negative right side gives a non-negative answer, accurate even in its tiniest entries.
    Raises LinAlgError if the matrix is singular.
    """
    if sparse.issparse(matrix) and not prefers_dense(matrix.shape[0], matrix.nnz):
        factors = sparse_factors(matrix)
        return lambda rhs, transpose=False: factors.solve(rhs, "T" if transpose else "N")
    lu, order, info = dgetrf(matrix.toarray() if sparse.issparse(matrix) else matrix)
    if info:
        raise np.linalg.LinAlgError("singular matrix")
    return lambda rhs, transpose=False: dgetrs(lu, order, rhs, trans=int(transpose))[0]


def sparse_factors(matrix: Any, ordered: bool = False) -> Any:
    """SuperLU's factors with every pivot on the diagonal, in an order that keeps them sparse.

    `ordered` says that the matrix is in such an order already.
    """
    try:
        return splu(
            sparse.csc_array(matrix),
            permc_spec="NATURAL" if ordered else "MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from None


def sparse_places(pattern: Any) -> NDArray[np.intp]:
    """Each row's place in an order that keeps the factors of this symmetric pattern sparse."""
    size = pattern.shape[0]
    return sparse_factors(pattern + size * sparse.eye_array(size)).perm_c.astype(np.intp)
