"""Distances between patches, and the links that a kernel makes from them."""

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from .scenario import Kernel, Scenario

EARTH_RADIUS = 6_371_008.8


def distances(scenario: Scenario) -> NDArray[np.float64]:
    """Metres between each pair of patches, which must all have a position."""
    points = np.array([list(patch.position().values()) for patch in scenario.patches])
    if scenario.patches[0].lon is None:
        return cdist(points, points)
    lon, lat = np.radians(points).T
    on_sphere = np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
    return 2 * EARTH_RADIUS * np.arcsin(np.minimum(cdist(on_sphere, on_sphere) / 2, 1))


def kernel_rates(kernel: Kernel, distance: NDArray[np.float64]) -> NDArray[np.float64]:
    """The rate from the row's patch to the column's."""
    near = distance <= (kernel.max_distance or np.inf)
    np.fill_diagonal(near, False)
    # Counted from the nearest neighbour, so that a remote patch's weights do not all underflow.
    nearest = distance.min(axis=1, where=near, initial=np.inf, keepdims=True)
    weight = np.exp((nearest - distance) / kernel.mean_distance, where=near, out=0 * distance)
    return kernel.leave_rate * weight / np.maximum(weight.sum(axis=1, keepdims=True), 1)
