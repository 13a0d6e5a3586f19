"""The paper's equations, and their peak growth.

ẋ = x (b p − μ₂ x − μ₁ − ρ) + D x + ηLK, where p = (x + εγs)/(x + z) is the share of fertile
matings, and D holds the flight to outside. In a season, μ₂ is divided by the room to breed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from ...errors import SolverError
from ...numerics.arrays import Floats, Indices, Mask, of_cases
from ...numerics.operator import Operator
from ...numerics.progress import checkpoint
from ...text import msg

_TINY = 1e-300
_MOST_STEPS = 5_000
_TOLERANCE = 1e-10


@dataclass(frozen=True)
class Peak:
    """φ(σ) = b(ε + (√(1 − ε) − σ)²), with κ = μ₂/b. It is exact at a = 0, and safe above."""

    birth: Floats
    kappa: Floats
    residual: float

    @property
    def flat(self) -> float:
        return math.sqrt(1 - self.residual)

    def at(self, sigma: Floats | float) -> Floats:
        return self.birth * (self.residual + (self.flat - sigma) ** 2)

    def slope(self, sigma: Floats) -> Floats:
        return -2 * self.birth * (self.flat - sigma)

    def curvature(self, sigma: Floats) -> Floats:
        return 2 * self.birth

    def sigma_for(self, growth: Floats) -> Floats:
        return np.maximum(
            self.flat - np.sqrt(np.maximum(growth / self.birth - self.residual, 0)), 0
        )

    def least(self, lam: Floats, nu: Floats) -> Floats:
        weighted = nu * self.birth
        falling = lam * (weighted / (lam + weighted + _TINY))
        return self.residual * weighted + (1 - self.residual) * falling


@dataclass(frozen=True)
class Wild:
    """ẋ = x (b (x + f)/(x + z) − μ₂ x) + M x, with M = D − diag(loss). See `Equations`.

    f is `fertile`: the share `residual` of the sterile males in z. Any insects `arriving` from
    outside add to ẋ.
    """

    birth: Floats
    crowding: Floats
    loss: Floats
    outflow: Floats
    flow: sparse.csr_array
    movement: Operator
    residual: float
    z: Floats
    fertile: Floats
    arriving: Floats | None
    dying: Floats

    @property
    def fastest(self) -> float:
        return self.movement.fastest

    def take(self, cases: Mask | Indices) -> Self:
        return replace(
            self,
            z=np.ascontiguousarray(self.z[:, cases]),
            fertile=self.fertile[:, cases],
            birth=of_cases(self.birth, cases),
            crowding=of_cases(self.crowding, cases),
        )

    def breeding(self, factors: Floats) -> Self:
        birth = self.birth + np.maximum(self.birth - self.dying, 0) * (factors - 1)
        return replace(self, birth=birth, crowding=self.crowding * factors)

    def damping(self, state: Floats, sterile: Floats, room: Floats) -> Floats:
        return np.maximum(-self._slope(state, sterile, room), 0)

    def rate(
        self, state: Floats, out: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Floats:
        """It works in place, as most time is spent here."""
        (birth, crowding), work = self._full, np.abs(state + sterile)
        if room is not None:
            crowding = crowding / room
        work += self._never_zero
        np.divide(birth, work, work)
        if self.residual:
            work *= state + self.fertile + self.residual * sterile
            work -= np.multiply(crowding, state, out)
        else:
            work -= crowding
            work *= state
        work *= state
        if self.arriving is not None:
            work += self.arriving if room is None else self.arriving * room
        return np.add(self.movement.times(state, out), work, out=out)

    def resolvent(
        self, state: Floats, shift: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Callable[[Floats], Floats]:
        return self.movement.resolvent(shift - self._slope(state, sterile, room))

    def _slope(self, state: Floats, sterile: Floats | float, room: Floats | None) -> Floats:
        """Of births less crowding, in x."""
        z, crowding = self.z + sterile, self.crowding if room is None else self.crowding / room
        total, barren = state + z + _TINY, z - self.fertile - self.residual * sterile
        return self.birth * (1 - (barren / total) * (z / total)) - 2 * crowding * state

    def response(self, state: Floats, sterile: Floats) -> Callable[[Floats], Floats]:
        total = state + (self.z + sterile) + _TINY
        share = (state + self.fertile + self.residual * sterile) / total
        slope = self.birth * (state / total) * (self.residual - share)
        return lambda change: slope * change

    def magnitude(self, state: Floats) -> Floats:
        return state

    def equilibrium(self, rough: bool = False) -> Floats:
        """Newton's method from above, made monotone.

        On [0, x], the least secant slope of x × gain is its derivative or the gain, whichever is
        less. A Newton step with that slope cannot pass below an equilibrium, so the iterates fall
        to the largest. They start where no patch can grow: ẋ ≤ (b + inflow rate − μ₂x) x when all
        are equal.
        """
        birth, crowding, wild = self.birth, self.crowding, self
        net_inflow = np.maximum(self.movement.matrix @ np.ones_like(birth), 0)
        arriving = 0 if self.arriving is None else self.arriving
        highest = (birth + net_inflow) / crowding + np.sqrt(arriving / crowding)
        x = np.full(self.z.shape, 1.01 * highest.max())
        negligible = 1e-14 * (birth / crowding).min()
        shift = 1e-13 * (birth + self.loss + self.outflow)
        found, cases = np.zeros_like(x), np.arange(self.z.shape[1])
        for _ in range(_MOST_STEPS):
            checkpoint()
            # gain − slope, written so that nothing cancels
            barren = wild.z - wild.fertile
            excess = np.maximum(crowding * x - birth * x * barren / (x + wild.z + 1e-150) ** 2, 0)
            excess += shift
            solve = self.movement.resolvent(excess - wild._gain(x))
            lower = np.clip(solve(excess * x + arriving), 0, x)
            if np.isnan(lower).any():
                break
            lower[:, lower.max(axis=0) < negligible] = 0
            done = (x - lower <= _TOLERANCE * lower + 1e-3 * negligible).all(axis=0)
            found[:, cases] = np.where(lower < negligible, 0, lower)
            if done.all():
                return found
            x, cases, wild = lower[:, ~done], cases[~done], wild.take(~done)
        raise SolverError(
            msg(
                "The wild equilibrium did not converge. The population may be on the very edge of "
                "collapse."
            )
        )

    def near_extinction(self) -> tuple[sparse.csr_array, Floats]:
        return self.flow, (self.birth * (self.z[:, :1] == 0) - self.loss - self.outflow)[:, 0]

    def safe_level(self, weight: Floats, decay: float) -> Floats:
        """Where the paper's Ψ reaches λ."""
        return self._threshold(decay)[self.z[:, 0] > 0].min(axis=0, initial=np.inf)

    def collapses(self, state: Floats) -> Mask:
        """Every patch declines even at its best gain on [0, x]."""
        best = self._gain(np.minimum(state, self._best_population)) + 1e-9 * self.loss
        declines = (best * state + self.movement.matrix @ state <= 0).all(axis=0)
        return declines & (self.arriving is None)

    def has_stronghold(self, state: Floats) -> Mask:
        return np.asarray((state > self._self_sustaining).any(axis=0))

    def persists(self, state: Floats) -> Mask:
        """Some y ≤ x, not zero, declines nowhere. Declining patches are emptied until none is."""
        found = self.has_stronghold(state)
        y = np.where(self.z > 0, np.minimum(state, self._best_population), state)
        gain, cases = self._gain(y), np.arange(state.shape[1])
        while cases.size:
            declining = gain * y + self.movement.matrix @ y < 0
            np.copyto(y, 0, where=declining)
            changed = declining.any(axis=0)
            # Dropping the settled cases costs more than a round, so they ride along for a while.
            if 4 * np.count_nonzero(changed) < len(cases):
                found[cases[~changed & y.any(axis=0)]] = True
                y, gain, cases = y[:, changed], gain[:, changed], cases[changed]
        return found

    def _gain(self, x: Floats) -> Floats:
        """Births less crowding, per insect. The offset makes mating certain at x = z = 0."""
        alive = np.abs(x) + _TINY
        return self.birth * ((alive + self.fertile) / (alive + self.z)) - self.crowding * x

    def _threshold(self, loss: Floats | float) -> Floats:
        """The least population whose gain reaches `loss`; infinite if none does."""
        middle = self.birth - loss - self.crowding * self.z
        square = middle**2 - 4 * self.crowding * loss * self.z
        reached = (middle > 0) & (square >= 0)
        root = middle + np.sqrt(np.abs(square))
        return np.divide(2 * loss * self.z, root, where=reached, out=np.full(root.shape, np.inf))

    @cached_property
    def _best_population(self) -> Floats:
        """Where the gain is largest."""
        return np.maximum(np.sqrt(self.birth * (self.z - self.fertile) / self.crowding) - self.z, 0)

    @cached_property
    def _self_sustaining(self) -> Floats:
        return self._threshold(self.loss + self.outflow)

    @cached_property
    def _never_zero(self) -> Floats:
        return self.z + _TINY

    @cached_property
    def _full(self) -> list[Floats]:
        """b and μ₂ in every column, which NumPy multiplies faster than it broadcasts them."""
        return [values * np.ones(self.z.shape) for values in (self.birth, self.crowding)]
