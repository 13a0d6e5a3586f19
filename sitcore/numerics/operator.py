"""A constant matrix that acts on many columns at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from .arrays import Floats
from .linear import factorise, prefers_dense

_LARGEST_STACKED = 60


class Operator:
    """A constant matrix M, which multiplies columns and solves (diag(d) − M) y = r for each."""

    def __init__(self, between: sparse.csr_array, loss: Floats | float = 0) -> None:
        """M = `between` − diag(`loss`)."""
        self.size = between.shape[0]
        loss = np.full(self.size, loss, float)
        self.matrix: Any = (
            between.toarray() - np.diag(loss)
            if prefers_dense(self.size, between.nnz + self.size)
            else sparse.csr_array(between - sparse.diags_array(loss))
        )
        self.fastest = float(np.abs(self.matrix.diagonal()).max())

    def times(self, columns: Floats, scratch: Floats) -> Floats:
        """M × columns, in `scratch` where that saves making an array."""
        if isinstance(self.matrix, np.ndarray):
            return self.matrix.dot(columns, scratch)
        return self.matrix @ columns

    def resolvent(
        self, diagonal: Floats, crossed: Floats | None = None
    ) -> Callable[[Floats], Floats]:
        """The solver for each column of `diagonal`. A singular case gives NaN.

        The solver of a single case takes any number of columns.
        `crossed` adds to M the entry that ties each row to its like in the other half.
        """
        size, cases = diagonal.shape
        rows = np.arange(size)
        across = np.roll(rows, size // 2)

        def matrix_of(case: int) -> Any:
            own = sparse.diags_array(diagonal[:, case])
            if crossed is not None:
                own = own - sparse.coo_array((crossed[:, case], (rows, across)), shape=own.shape)
            return (own if sparse.issparse(self.matrix) else own.toarray()) - self.matrix

        try:
            if size <= _LARGEST_STACKED:
                matrices = np.tile(-self.matrix, (cases, 1, 1))
                matrices.reshape(cases, -1)[:, :: size + 1] += diagonal.T
                if crossed is not None:
                    matrices[:, rows, across] -= crossed.T
                inverses = np.linalg.inv(matrices)
                if cases == 1:
                    return inverses[0].__matmul__
                return lambda rhs: (inverses @ rhs.T[:, :, None])[:, :, 0].T
            solvers = [factorise(matrix_of(case)) for case in range(cases)]
        except np.linalg.LinAlgError:
            return lambda rhs: rhs * np.nan
        if cases == 1:
            return solvers[0]
        return lambda rhs: np.column_stack([s(r) for s, r in zip(solvers, rhs.T, strict=True)])
