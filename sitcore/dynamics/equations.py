"""The model's right-hand sides and Jacobians, for many cases at once."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from ..linear import factorise, prefers_dense
from ..model import Floats, Indices, Mask, Model

_TINY = 1e-300
_LARGEST_STACKED = 60


class Movement:
    """A constant matrix M, which multiplies columns and solves (diag(d) − M) y = r for each."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        self.size = matrix.shape[0]
        self.matrix: Any = matrix.toarray() if prefers_dense(self.size, matrix.nnz) else matrix
        self.fastest = float(np.abs(matrix.diagonal()).max())

    def times(self, columns: Floats, scratch: Floats) -> Floats:
        """M × columns, in `scratch` where that saves making an array."""
        if isinstance(self.matrix, np.ndarray):
            return np.matmul(self.matrix, columns, out=scratch)
        return self.matrix @ columns

    def resolvent(self, diagonal: Floats) -> Callable[[Floats], Floats]:
        """The solver for each column of `diagonal`. A singular case gives NaN."""
        size, cases = diagonal.shape
        try:
            if size <= _LARGEST_STACKED:
                matrices = np.tile(-self.matrix, (cases, 1, 1))
                matrices.reshape(cases, -1)[:, :: size + 1] += diagonal.T
                inverses = np.linalg.inv(matrices)
                return lambda rhs: (inverses @ rhs.T[:, :, None])[:, :, 0].T
            diag = sparse.diags_array if sparse.issparse(self.matrix) else np.diag
            solvers = [factorise(diag(column) - self.matrix) for column in diagonal.T]
        except np.linalg.LinAlgError:
            return lambda rhs: rhs * np.nan
        return lambda rhs: np.column_stack([s(r) for s, r in zip(solvers, rhs.T, strict=True)])


@dataclass(frozen=True)
class Wild:
    """ẋ = x (b x/(x + z) − μ₂ x) + M x, with M = D − diag(loss) and z constant in each case."""

    birth: Floats
    crowding: Floats
    loss: Floats
    outflow: Floats
    movement: Movement
    z: Floats

    @classmethod
    def of(cls, model: Model, z: Floats, *, traps: bool) -> Self:
        loss = model.wild_loss if traps else model.death_rate
        movement = Movement(sparse.csr_array(model.dispersal - sparse.diags_array(loss)))
        columns = (model.birth_rate, model.density_death_rate, loss, model.outflow)
        birth, crowding, loss, outflow = (values[:, None] for values in columns)
        return cls(birth, crowding, loss, outflow, movement, z)

    @property
    def fastest(self) -> float:
        return self.movement.fastest

    def take(self, cases: Mask | Indices) -> Self:
        return replace(self, z=np.ascontiguousarray(self.z[:, cases]))

    def gain(self, x: Floats, z: Floats) -> Floats:
        """Births less crowding, per insect. The offset makes mating certain at x = z = 0."""
        alive = np.abs(x) + _TINY
        return self.birth * (alive / (alive + z)) - self.crowding * x

    def slope(self, x: Floats, z: Floats) -> Floats:
        """The derivative of x × gain."""
        return self.birth * (1 - (z / (x + z + _TINY)) ** 2) - 2 * self.crowding * x

    def rate(self, x: Floats, out: Floats, sterile: Floats | float = 0) -> Floats:
        """Writes ẋ, with `sterile` added to z. It works in place, as most time is spent here."""
        work = x + sterile
        np.abs(work, out=work)
        work += self._never_zero
        np.divide(x, work, out=work)
        work *= self._full[0]
        work -= np.multiply(self._full[1], x, out=out)
        work *= x
        return np.add(self.movement.times(x, out), work, out=out)

    @cached_property
    def _never_zero(self) -> Floats:
        return self.z + _TINY

    @cached_property
    def _full(self) -> list[Floats]:
        """b and μ₂ in every column, which NumPy multiplies faster than it broadcasts them."""
        return [np.tile(values, self.z.shape[1]) for values in (self.birth, self.crowding)]

    def magnitude(self, x: Floats) -> Floats:
        return x

    def resolvent(self, x: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        return self.movement.resolvent(shift - self.slope(x, self.z))

    def peak(self) -> Floats:
        """The population at which the gain is largest."""
        return np.maximum(np.sqrt(self.birth * self.z / self.crowding) - self.z, 0)

    def collapses(self, x: Floats, peak: Floats) -> Mask:
        """Whether every patch declines even at its best gain on [0, x], which proves extinction."""
        best = self.gain(np.minimum(x, peak), self.z) + 1e-9 * self.loss
        return (best * x + self.movement.matrix @ x <= 0).all(axis=0)

    def threshold(self, loss: Floats | float) -> Floats:
        """The least population whose gain reaches `loss`; infinite if none does."""
        middle = self.birth - loss - self.crowding * self.z
        square = middle**2 - 4 * self.crowding * loss * self.z
        reached = (middle > 0) & (square >= 0)
        root = middle + np.sqrt(np.abs(square))
        return np.divide(2 * loss * self.z, root, where=reached, out=np.full(root.shape, np.inf))


@dataclass(frozen=True)
class Treated:
    """The 2n equations under constant releases. A state is x above γs, and `wild.z` is a."""

    wild: Wild
    sterile: Movement
    supply: Floats  # γΛ

    @classmethod
    def of(cls, model: Model, allee: Floats, releases: Floats) -> Self:
        wild = Wild.of(model, allee, traps=True)
        return cls(wild, Movement(model.sterile_matrix), model.competitiveness * releases)

    @property
    def fastest(self) -> float:
        return max(self.wild.fastest, self.sterile.fastest)

    def take(self, cases: Mask | Indices) -> Self:
        supply = np.ascontiguousarray(self.supply[:, cases])
        return replace(self, wild=self.wild.take(cases), supply=supply)

    def _halves(self, state: Floats) -> tuple[Floats, Floats]:
        return state[: self.sterile.size], state[self.sterile.size :]

    def rate(self, state: Floats, out: Floats) -> Floats:
        (x, s), (wild, sterile) = self._halves(state), self._halves(out)
        self.wild.rate(x, wild, s)
        np.add(self.sterile.times(s, sterile), self.supply, out=sterile)
        return out

    def magnitude(self, state: Floats) -> Floats:
        """Sterile insects act through x + z alone, so their error is judged against that."""
        x, s = self._halves(state)
        return np.concatenate([x, x + s + self.wild.z])

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        x, s = self._halves(state)
        z = self.wild.z + s
        for_wild = self.wild.movement.resolvent(shift - self.wild.slope(x, z))
        for_sterile = self.sterile.resolvent(np.broadcast_to(shift, x.shape))
        coupling = -self.wild.birth * (x / (x + z + _TINY)) ** 2

        def solve(rhs: Floats) -> Floats:
            wild, sterile = self._halves(rhs)
            sterile = for_sterile(sterile)
            return np.concatenate([for_wild(wild + coupling * sterile), sterile])

        return solve
