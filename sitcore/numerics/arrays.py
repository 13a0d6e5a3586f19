"""The kinds of array."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Indices = NDArray[np.integer[Any]]


def three_digits_below(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.floor(value / unit) * unit:.3g}")


def all_zero(columns: Floats) -> Mask:
    """For each column."""
    return np.asarray(~columns.any(axis=0))


def of_cases(columns: Floats, cases: Mask | Indices) -> Floats:
    """Some of the columns, or the one that all cases share."""
    return columns if columns.shape[1] == 1 else np.ascontiguousarray(columns[:, cases])
