"""How insects move: along listed links, and along those that distance makes."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from ..numerics.arrays import Floats, Mask
from ..scenario import Scenario
from ..scenario.network import Kernel
from ..scenario.parameters import STERILE_RATE
from .flight import landing_chances, staying_chances

EARTH_RADIUS = 6_371_008.8
METRES_A_DEGREE = EARTH_RADIUS * np.pi / 180
SQUARE_METRES_A_HECTARE = 10_000


def metres_between(some: Floats, others: Floats, degrees: bool) -> Floats:
    """From each of some points to each of the others. A row is x and y, or lon and lat."""
    if not degrees:
        return cdist(some, others)

    def on_sphere(points: Floats) -> Floats:
        lon, lat = np.radians(points).T
        return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])

    return (
        2 * EARTH_RADIUS * np.arcsin(np.minimum(cdist(on_sphere(some), on_sphere(others)) / 2, 1))
    )


def distances(scenario: Scenario) -> Floats:
    """Metres between each pair of patches, which must all have a position."""
    points = np.array([list(patch.position().values()) for patch in scenario.patches])
    return metres_between(points, points, scenario.patches[0].lon is not None)


def kernel_rates(kernel: Kernel, distance: Floats) -> Floats:
    """The rate from the row's patch to the column's."""
    near = distance <= (kernel.max_distance or np.inf)
    np.fill_diagonal(near, False)
    # Counted from the nearest neighbour, so that a remote patch's weights do not all underflow.
    nearest = distance.min(axis=1, where=near, initial=np.inf, keepdims=True)
    weight = np.exp((nearest - distance) / kernel.mean_distance, where=near, out=0 * distance)
    return kernel.leave_rate * weight / np.maximum(weight.sum(axis=1, keepdims=True), 1)


def _share_a_side(distance: Floats, side: float) -> Mask:
    """Of square cells. Those that meet at a corner lie 1.41 sides apart."""
    beside = distance < 1.2 * side
    np.fill_diagonal(beside, False)
    return beside


@dataclass(frozen=True)
class Flows:
    """The wild and the sterile insects' rates. Entry [i, j] is from j to i, with no diagonal.

    `outside` is what the free sides of cells, or the flights that land in no patch, add to each
    patch's exchange with the outside.
    """

    wild: sparse.csr_array
    sterile: sparse.csr_array
    outside: Floats | float = 0.0


def flows(scenario: Scenario, values: Mapping[str, Any]) -> tuple[Flows, Flows | None]:
    """All movement, and the part of it that a flight distance made, which follows the lifespan."""
    index = {name: i for i, name in enumerate(scenario.ids)}
    mobility = scenario.sterile_mobility
    listed = [
        (index[start], index[to], link.rate, link.sterile_rate)
        for link in scenario.links
        for start, to in link.directions()
    ]
    starts, ends, drawn, own = np.array(listed, float).reshape(-1, 4).T
    where = (ends.astype(np.intp), starts.astype(np.intp))
    of_sterile = STERILE_RATE.of({"rate": drawn, "sterile_rate": own, "sterile_mobility": mobility})
    wild, sterile = (
        sparse.csr_array((rates, where), shape=(len(index), len(index)))
        for rates in (drawn, of_sterile)
    )
    wild.eliminate_zeros()
    sterile.eliminate_zeros()
    outside: Floats | float = 0.0
    if scenario.kernel:
        rates = kernel_rates(scenario.kernel, distances(scenario)).T
    elif scenario.cell_size:
        # Diffusion that carries an insect this far in its life, through one side of a cell.
        a_side = (
            values["death_rate"] * (2 * scenario.flight_distance / np.pi / scenario.cell_size) ** 2
        )
        beside = _share_a_side(distances(scenario), scenario.cell_size)
        rates, outside = beside * a_side, np.maximum(4 - beside.sum(axis=0), 0) * a_side
    elif scenario.flight_distance:
        square_metres = values["area"] * SQUARE_METRES_A_HECTARE
        chances = landing_chances(distances(scenario), square_metres, scenario.flight_distance)
        rates = chances.T * values["death_rate"]
        if scenario.surroundings is not None:
            landed = chances.sum(axis=1) + staying_chances(square_metres, scenario.flight_distance)
            # A patch's own exchange comes first.
            outside = (1 - landed).clip(0) * values["death_rate"] * np.isnan(values["outside_rate"])
    else:
        return Flows(wild, sterile), None
    rates[where] = 0
    made = Flows(sparse.csr_array(rates), sparse.csr_array(rates * mobility), outside)
    both = Flows(wild + made.wild, sterile + made.sterile, outside)
    return both, None if scenario.kernel else made
