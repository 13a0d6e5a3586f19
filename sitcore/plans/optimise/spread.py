"""How releases spread, and the Newton step that goes with it: dense, or sparse."""

import dataclasses
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from scipy import sparse
from scipy.linalg import get_lapack_funcs

from ...model import Model
from ...numerics.arrays import Floats, Indices, Mask
from ...numerics.linear import prefers_dense, sparse_factors
from .problem import Network, NewtonSystem, Spread, Stepper

# Added to the diagonal, in proportion. It keeps the step finite along directions in which
# nothing changes, such as the level of u in a cluster that hangs on a vanishingly weak link.
_DAMPING = 1e-15
_LARGEST_IN_DOUBLE = 320
_REFINEMENTS = 3


def spread_from(network: Network, model: Model, sites: Indices) -> Spread:
    """The spread of releases at `sites`, under the traps of `model`, as a batch of one."""
    if not is_dense(model):
        return SparseSpread(network, model, sites)
    return DenseSpread(pressure_matrix(network, model, sites)[None])


def is_dense(model: Model) -> bool:
    """Whether dense Newton steps are the quicker. Sparse ones link neighbours of neighbours."""
    near = (model.flow + model.sterile_flow + sparse.eye_array(model.size)).astype(bool)
    if prefers_dense(model.size, near.nnz):
        return True
    return bool((near.T @ near).nnz > 0.1 * model.size**2)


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
            (float, d) for d in (1e-5, 1e-8, 1e-11, _DAMPING * (n + k))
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
    factorise, substitute = get_lapack_funcs(("potrf", "potrs"), (matrices,))
    factors = [factorise(m.T, lower=True, clean=False, overwrite_a=True) for m in matrices]

    def solve(rhs: Floats) -> Floats:
        steps = np.empty_like(rhs)
        for index, (factor, failed) in enumerate(factors):
            steps[index] = np.nan if failed else substitute(factor, rhs[index], lower=True)[0]
        return steps

    return solve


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

    def stepper(self, network: Network, system: NewtonSystem) -> Stepper:
        diag, n, balance = sparse.diags_array, network.size, self._balance
        reached = system.w_curve[0] > 0
        w_give = np.divide(1, system.w_curve[0], where=reached, out=np.zeros(n))
        x_give = 1 / system.x_curve[0]
        jacobian = network.matrix(system.flux[0]) - diag(system.inflow[0])
        tilted = diag(system.tilt[0]) @ jacobian
        edges = network.matrix(system.edge_curve[0])
        edges = edges + edges.T
        in_u = jacobian.T @ diag(system.t_curve[0]) @ jacobian + diag(edges.sum(axis=0)) - edges
        in_y = balance @ diag(w_give) @ balance.T + diag(self._everywhere(x_give))
        coupling = balance @ tilted
        # SciPy joins blocks several times as fast if all are stored by rows.
        blocks = [[in_u, coupling.T], [coupling, -in_y]]
        matrix = sparse.block_array([[b.tocsr() for b in two] for two in blocks], format="csr")
        scale = 1 / np.sqrt(np.maximum(np.abs(matrix.diagonal()), 1e-300))
        kept = np.concatenate([~network.pinned, reached | (self._everywhere(x_give) > 0)])
        scale *= kept
        sign = np.repeat([1.0, -1.0], n)
        matrix.data *= scale.repeat(np.diff(matrix.indptr))
        matrix.data *= scale[matrix.indices]
        scaled = matrix + diag(sign * np.where(kept, _DAMPING, 1), format="csr")
        try:
            # It is symmetric, and its transpose is stored by columns, as SuperLU wants.
            factors = sparse_factors(scaled.T)
        except np.linalg.LinAlgError:
            return lambda x_pull, w_pull, u_pull: (x_pull * np.nan, u_pull * 0)

        def step(x_pull: Floats, w_pull: Floats, u_pull: Floats) -> tuple[Floats, Floats]:
            # Forming in_y loses the tight patches' digits beside the slack ones'. Refining against
            # the constraint itself, with v = δw + tilt·t, wins them back.
            x, v = x_give * x_pull[0], w_give * w_pull[0]
            u, u_rest = np.zeros(n), u_pull[0] - tilted.T @ w_pull[0]
            for _ in range(1 if system.rough else _REFINEMENTS):
                imbalance = balance @ (v - tilted @ u) - self._everywhere(x)
                both = scale * factors.solve(scale * np.concatenate([u_rest, imbalance]))
                du, dy = both[:n], both[n:]
                u, x, v = u + du, x - x_give * dy[self._sites], v + w_give * (balance.T @ dy)
                u_rest = u_rest - in_u @ du - coupling.T @ dy
            return x[None], u[None]

        return step
