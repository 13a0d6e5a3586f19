"""An order of a network's nodes that keeps its links near the diagonal.

Dense products can then pass over the corners of the matrix, which hold only zeros.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from .arrays import Indices

_ROWS = 160


class Bands:
    """`order` lists the nodes, and `place` is its inverse.

    In that order, `blocks` pairs some rows with the columns outside which they are empty.
    """

    def __init__(self, size: int, row: Indices, col: Indices) -> None:
        self.order, self.blocks = np.arange(size), [(slice(0, size), slice(0, size))]
        if size > 2 * _ROWS and len(row):
            ends = (row.astype(np.int32), col.astype(np.int32))
            links = sparse.csr_array((np.ones(len(row), bool), ends), shape=(size, size))
            self.order, self.blocks = reverse_cuthill_mckee(links).astype(np.intp), []
        self.place = np.argsort(self.order)
        row, col = self.place[row], self.place[col]
        for first in () if self.blocks else range(0, size, _ROWS):
            last = min(first + _ROWS, size)
            used = col[(row >= first) & (row < last)]
            columns = slice(used.min(initial=first), used.max(initial=last - 1) + 1)
            self.blocks.append((slice(first, last), columns))
        # Where each link's entry lies in the flattened matrix, and in its transpose.
        self.entries, self.mirrored = row * size + col, col * size + row
