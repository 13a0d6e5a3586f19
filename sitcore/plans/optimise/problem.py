"""The smooth form of h ≤ −α, for a batch of problems on one wild network.

With the life cycle's pressure w = κz and peak growth φ, the releases x must allow σ and u with

    (1)  σᵢ² ≤ wᵢ
    (2)  φᵢ(σᵢ) + Σⱼ dᵢⱼ exp(uⱼ − uᵢ) ≤ roomᵢ = μ₁ᵢ + ρᵢ + outflowᵢ − α

where j runs over i's strongly connected part. Arrays have the batch as their first axis.
"""

import dataclasses
from collections.abc import Callable
from functools import cached_property
from typing import Any, Protocol, Self

import numpy as np
from scipy import sparse

from ...model import Model
from ...numerics.arrays import Floats, Indices, Mask
from ...numerics.bands import Bands
from ...numerics.graphs import distances_from

# Added to a Newton system's diagonal, in proportion. It keeps the step finite along directions in
# which nothing changes, such as the level of u in a cluster that hangs on a vanishingly weak link.
DAMPING = 1e-15


def _summing(ends: Indices, size: int) -> Any:
    """The matrix that sums edges at these ends. A small one is quicker to apply when dense."""
    if size * len(ends) <= 4000:
        return 1.0 * (ends == np.arange(size)[:, None])
    where = (ends, np.arange(len(ends)))
    return sparse.csr_array((np.ones(len(ends)), where), shape=(size, len(ends)))


class Network:
    """The links that stay inside a strongly connected part: edge e goes from col[e] to row[e]."""

    def __init__(self, model: Model) -> None:
        self.model, self.size = model, model.size
        label = np.empty(self.size, np.intp)
        for index, part in enumerate(model.parts):
            label[part] = index
        edges = model.flow.tocoo()
        inside = label[edges.row] == label[edges.col]
        self.row, self.col = edges.row[inside].astype(np.intp), edges.col[inside].astype(np.intp)
        self.rate = edges.data[inside]
        self.pinned = np.zeros(self.size, bool)
        self.pinned[[part[0] for part in model.parts]] = True
        self.peak = model.life.peak
        self.base_pressure = model.allee * self.peak.kappa
        self.pressure_per_insect = model.competitiveness * self.peak.kappa
        self._to_row, self._to_col = (_summing(ends, self.size) for ends in (self.row, self.col))

    def room(self, trapped: Any) -> Floats:
        """The right side of (2), with traps in these patches."""
        model = self.model
        return model.death_rate + model.trap_rate * trapped + model.outflow - model.margin

    def flux(self, u: Floats) -> Floats:
        """dᵢⱼ exp(uⱼ − uᵢ) on each edge."""
        return self.rate * np.exp(self.across(u))

    def across(self, u: Floats) -> Floats:
        """uⱼ − uᵢ on each edge."""
        return u.take(self.col, axis=1) - u.take(self.row, axis=1)

    def arriving(self, on_edges: Floats) -> Floats:
        """The sum over each patch's incoming edges."""
        return (self._to_row @ on_edges.T).T

    def leaving(self, on_edges: Floats) -> Floats:
        """The sum over each patch's outgoing edges."""
        return (self._to_col @ on_edges.T).T

    def pull_back(self, flux: Floats, weight: Floats) -> Floats:
        """The gradient in u of Σᵢ weightᵢ × the left side of (2)."""
        weighted = flux * weight.take(self.row, axis=1)
        return self.leaving(weighted) - self.arriving(weighted)

    def matrix(self, on_edges: Floats) -> sparse.csr_array:
        """One problem's edge values as a matrix."""
        return sparse.csr_array((on_edges, (self.row, self.col)), shape=(self.size, self.size))

    @cached_property
    def bands(self) -> Bands:
        return Bands(self.size, self.row, self.col)

    @cached_property
    def span(self) -> Floats:
        """A bound on |uᵢ| at any feasible point with u = 0 at the pinned patches.

        No term of (2) exceeds the room, so uⱼ − uᵢ ≤ log(roomᵢ/dᵢⱼ) along each edge.
        """
        room = np.maximum(self.room(True), 1e-300)
        steps = self.matrix(np.maximum(np.log(room[self.row]) - np.log(self.rate), 1e-9))
        pins = np.flatnonzero(self.pinned)
        return np.maximum(distances_from(steps, pins), distances_from(steps.T, pins))


@dataclasses.dataclass
class Rows:
    """Arrays whose first axis is the batch."""

    def take(self, rows: Mask | Indices) -> Self:
        """Only these members of the batch."""
        return type(self)(*(getattr(self, f.name)[rows] for f in dataclasses.fields(self)))

    def put(self, rows: Mask | Indices, other: Self) -> None:
        """Overwrite these members of the batch."""
        for f in dataclasses.fields(self):
            getattr(self, f.name)[rows] = getattr(other, f.name)


@dataclasses.dataclass
class NewtonSystem:
    """The quadratic model in (δx, δu) that is left once δσ is eliminated.

    With δw the pressure that δx adds, and t = Pδu the change in the sum in (2), it is

        ½ Σ x_curve δx² + ½ Σ w_curve (δw + tilt·t)² + ½ Σ t_curve t² + ½ Σ edge_curve (δuⱼ − δuᵢ)²

    less the pulls on δx, δw and δu, which a `Stepper` takes.
    """

    flux: Floats
    inflow: Floats
    x_curve: Floats
    w_curve: Floats
    tilt: Floats
    t_curve: Floats
    edge_curve: Floats
    rough: bool  # whether a few digits will do


# From the three pulls to the δx and δu that minimise a system; NaN where it cannot be solved.
Stepper = Callable[[Floats, Floats, Floats], tuple[Floats, Floats]]


class Spread(Protocol):
    """The linear map from releases at the sites to pressure in all patches."""

    def pressure(self, x: Floats) -> Floats:
        """The pressure that releases add."""

    def gain(self, weight: Floats) -> Floats:
        """The transpose: the weighted pressure that one insect at each site adds."""

    def take(self, rows: Mask | Indices) -> Self:
        """Only these members of the batch."""

    def stepper(self, network: Network, system: NewtonSystem) -> Stepper:
        """Factorises the system."""


@dataclasses.dataclass
class Problems:
    """Minimise priceᵀx over 0 ≤ x ≤ cap, subject to (1) and (2)."""

    network: Network
    spread: Spread
    room: Floats
    price: Floats
    cap: Floats

    def __post_init__(self) -> None:
        # An interior method needs some room, and this much has no effect.
        self.cap = np.maximum(self.cap, 1e-60)

    def take(self, rows: Mask | Indices) -> "Problems":
        """Only these members of the batch."""
        return Problems(
            self.network, self.spread.take(rows), self.room[rows], self.price[rows], self.cap[rows]
        )
