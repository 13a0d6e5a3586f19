"""How releases spread, and the Newton step that goes with it where the network is dense."""

import dataclasses
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from scipy.linalg import get_blas_funcs, get_lapack_funcs

from ...model import Model
from ...numerics.arrays import Floats, Indices, Mask
from ...numerics.linear import prefers_dense
from .problem import DAMPING, Network, NewtonSystem, Spread, Stepper
from .sparse_spread import SparseSpread, coupled

_LARGEST_IN_DOUBLE = 320


def spread_from(network: Network, model: Model, sites: Indices) -> Spread:
    """The spread of releases at `sites`, under the traps of `model`, as a batch of one."""
    if not is_dense(model):
        return SparseSpread(network, model, sites)
    return DenseSpread(pressure_matrix(network, model, sites)[None])


def is_dense(model: Model) -> bool:
    """Whether dense Newton steps are the quicker."""
    if prefers_dense(model.size, max(model.flow.nnz, model.sterile_flow.nnz) + model.size):
        return True
    return bool(coupled(model).nnz > 0.1 * model.size**2)


def pressure_matrix(network: Network, model: Model, sites: Indices) -> Floats:
    """Entry [i, j] is the pressure on patch i from one insect a day at sites[j]."""
    units = np.zeros((model.size, len(sites)))
    units[sites, np.arange(len(sites))] = 1
    return network.pressure_per_insect[:, None] * model.settle(units)


@dataclasses.dataclass
class DenseSpread:
    """One pressure matrix for each member of the batch."""

    matrix: Floats

    def pressure(self, x: Floats) -> Floats:
        return (self.matrix @ x[:, :, None])[:, :, 0]

    def gain(self, weight: Floats) -> Floats:
        return (weight[:, None, :] @ self.matrix)[:, 0]

    def take(self, rows: Mask | Indices) -> Self:
        return type(self)(self.matrix[rows])

    def stepper(self, network: Network, system: NewtonSystem) -> Stepper:
        _, n, k = self.matrix.shape
        # Where rounding has spoilt the Hessian's definiteness, more damping restores it.
        tries: list[tuple[Any, float]] = [
            (float, d) for d in (1e-5, 1e-8, 1e-11, DAMPING * (n + k))
        ]
        if system.rough and n > _LARGEST_IN_DOUBLE:
            tries.append((np.float32, 1e-6))
        solve = _definite_solver(self._hessian(network, system, *tries.pop()))

        def step(x_pull: Floats, w_pull: Floats, u_pull: Floats) -> tuple[Floats, Floats]:
            nonlocal solve
            on_u = (u_pull * ~network.pinned).take(network.bands.order, axis=1)
            pull = np.hstack([x_pull + self.gain(w_pull), on_u])
            while not np.isfinite(found := solve(pull)).all() and tries:
                solve = _definite_solver(self._hessian(network, system, *tries.pop()))
            return found[:, :k], found.take(k + network.bands.place, axis=1)

        return step

    def _hessian(self, network: Network, system: NewtonSystem, kind: Any, damping: float) -> Floats:
        """Its upper triangle, with u in the order of the network's bands."""
        (batch, n, k), bands = self.matrix.shape, network.bands
        root = np.sqrt(system.w_curve * system.tilt**2 + system.t_curve)
        jacobian, edges = np.zeros((2, batch, n * n), kind)
        jacobian[:, bands.entries] = system.flux * root.take(network.row, axis=1)
        jacobian[:, :: n + 1] = -(system.inflow * root)[:, bands.order]
        edges[:, bands.entries] = -system.edge_curve
        edges[:, bands.mirrored] -= system.edge_curve
        at_ends = network.arriving(system.edge_curve) + network.leaving(system.edge_curve)
        edges[:, :: n + 1] = at_ends[:, bands.order]

        hessian = np.zeros((batch, k + n, k + n), kind)
        hessian[:, k:, k:] = edges.reshape(batch, n, n)
        weighted = np.empty(self.matrix.shape, kind)
        np.multiply(self.matrix, np.sqrt(system.w_curve)[:, :, None], out=weighted)
        np.matmul(weighted.mT, weighted, out=hessian[:, :k, :k])
        weighted *= (np.sqrt(system.w_curve) * system.tilt / root)[:, :, None].astype(kind)
        for rows, columns in bands.blocks:
            block = jacobian.reshape(batch, n, n)[:, rows, columns]
            hessian[:, k:, k:][:, columns, columns] += block.mT @ block
            hessian[:, :k, k:][:, :, columns] += weighted[:, bands.order[rows]].mT @ block

        diagonal = hessian.reshape(batch, -1)[:, :: k + n + 1]
        diagonal[:, :k] += system.x_curve
        pins = k + bands.place[network.pinned]
        hessian[:, pins] = hessian[:, :, pins] = 0
        diagonal[:] = np.where(diagonal > 0, diagonal * (1 + damping), 1)
        return hessian


def _definite_solver(matrices: Floats) -> Callable[[Floats], Floats]:
    """From the upper triangles, which it overwrites. Rows that fail are NaN."""
    factorise = get_lapack_funcs("potrf", [matrices])
    # For one vector, two calls of trsv are several times quicker than potrs.
    substitute = get_blas_funcs("trsv", [matrices])
    factors = [factorise(m.T, lower=True, clean=False, overwrite_a=True) for m in matrices]

    def solve(rhs: Floats) -> Floats:
        steps = np.empty_like(rhs)
        for index, (factor, failed) in enumerate(factors):
            half = substitute(factor, rhs[index], lower=True)
            steps[index] = np.nan if failed else substitute(factor, half, lower=True, trans=1)
        return steps

    return solve
