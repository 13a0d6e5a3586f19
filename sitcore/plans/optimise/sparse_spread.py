"""How releases spread, and the Newton step that goes with it, on a large sparse network."""

from typing import Self

import numpy as np
from scipy import sparse

from ...model import Model
from ...numerics.arrays import Floats, Indices, Mask
from ...numerics.linear import sparse_factors, sparse_places
from .problem import DAMPING, Network, NewtonSystem, Stepper

_REFINEMENTS = 3


def coupled(model: Model) -> sparse.csr_array:
    """The pairs of patches that a sparse Newton system may tie: those within two links."""
    links = model.flow + model.sterile_flow
    near = (links + links.T + sparse.eye_array(model.size)).astype(bool)
    return near @ near


class SparseSpread:
    """A single problem on a large sparse network, where the pressure matrix would be dense.

    The step keeps N δw = δx as a constraint, with N = −Jˢ/pressure_per_insect. Eliminating δw and
    δx leaves a sparse quasi-definite system in δu and the constraint's multiplier y, and such a
    system can be factorised in any order without pivoting.
    """

    def __init__(self, network: Network, model: Model, sites: Indices) -> None:
        self._settle, self._sites = model.settle, sites
        self._per_insect = network.pressure_per_insect
        self._balance = -model.sterile_matrix @ sparse.diags_array(1 / self._per_insect)
        # Where δu and y stand in the matrix. SuperLU is quicker with a patch's pair together.
        self._place = 2 * sparse_places(coupled(model)) + np.arange(2)[:, None]
        self._transposed = self._balance.T.tocoo()

    def _everywhere(self, at_sites: Floats) -> Floats:
        values = np.zeros(len(self._per_insect))
        values[self._sites] = at_sites
        return values

    def pressure(self, x: Floats) -> Floats:
        return (self._per_insect * self._settle(self._everywhere(x[0])))[None]

    def gain(self, weight: Floats) -> Floats:
        return self._settle(self._per_insect * weight[0], transpose=True)[None, self._sites]

    def take(self, rows: Mask | Indices) -> Self:
        return self

    def _matrix(
        self, network: Network, system: NewtonSystem, w_give: Floats, x_give: Floats
    ) -> sparse.csr_array:
        """GᵀCG and the edges' curvature, where G takes δu to t = Jδu, and y to Nᵀy."""
        n, row, col, transposed = network.size, network.row, network.col, self._transposed
        t, (u, y), edge = np.arange(n), self._place, system.edge_curve[0]

        def built(*entries: tuple[Floats, Indices, Indices]) -> sparse.csr_array:
            values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
            return sparse.csr_array((values, (rows, columns)), shape=(2 * n, 2 * n))

        g = built(
            (system.flux[0], row, u[col]),
            (-system.inflow[0], t, u),
            (transposed.data, n + transposed.row, y[transposed.col]),
        )
        c = built(
            (system.t_curve[0], t, t),
            (system.tilt[0], t, n + t),
            (system.tilt[0], n + t, t),
            (-w_give, n + t, n + t),
        )
        rest = built(
            (-edge, u[row], u[col]),
            (-edge, u[col], u[row]),
            (network.arriving(edge) + network.leaving(edge), u, u),
            (-x_give, y[self._sites], y[self._sites]),
        )
        return g.T.tocsr() @ (c @ g) + rest

    def stepper(self, network: Network, system: NewtonSystem) -> Stepper:
        n, balance, (at_u, at_y) = network.size, self._balance, self._place
        reached = system.w_curve[0] > 0
        w_give = np.divide(1, system.w_curve[0], where=reached, out=np.zeros(n))
        x_give = 1 / system.x_curve[0]
        matrix = self._matrix(network, system, w_give, x_give)
        kept, sign = np.zeros(2 * n, bool), np.ones(2 * n)
        kept[at_u], kept[at_y] = ~network.pinned, reached | (self._everywhere(x_give) > 0)
        sign[at_y] = -1
        scale = kept / np.sqrt(np.maximum(np.abs(matrix.diagonal()), 1e-300))
        scaled = matrix.copy()
        scaled.data *= scale.repeat(np.diff(scaled.indptr))
        scaled.data *= scale[scaled.indices]
        scaled += sparse.diags_array(sign * np.where(kept, DAMPING, 1), format="csr")
        try:
            factors = sparse_factors(scaled, ordered=True)
        except np.linalg.LinAlgError:
            return lambda x_pull, w_pull, u_pull: (x_pull * np.nan, u_pull * 0)
        flux, tilt, rhs = system.flux, system.tilt[0], np.empty(2 * n)

        def step(x_pull: Floats, w_pull: Floats, u_pull: Floats) -> tuple[Floats, Floats]:
            # Forming the matrix loses the tight patches' digits beside the slack ones'. Refining
            # against the constraint itself, with v = δw + tilt·t, wins them back.
            x, v, u = x_give * x_pull[0], w_give * w_pull[0], np.zeros(n)
            rhs[at_u] = (u_pull - network.pull_back(flux, tilt * w_pull))[0]
            for _ in range(1 if system.rough else _REFINEMENTS):
                t = network.arriving(flux * network.across(u[None]))[0]
                rhs[at_y] = balance @ (v - tilt * t) - self._everywhere(x)
                both = scale * factors.solve(scale * rhs)
                du, dy = both[at_u], both[at_y]
                u, x, v = u + du, x - x_give * dy[self._sites], v + w_give * (self._transposed @ dy)
                rhs[at_u] -= (matrix @ both)[at_u]
            return x[None], u[None]

        return step
