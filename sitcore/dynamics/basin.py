"""The basin of extinction: the states from which the population dies out unaided."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import sparse

from ..growth import part_bounds
from ..linear import factorise
from ..model import Floats, Indices, Mask, Model
from ..perron import perron
from .equations import Wild


@dataclass(frozen=True)
class Basin:
    """Tests for membership, each a proof where it says yes.

    The paper's test Ψ(cᵀx) < λ is `weight` @ x < `level`, and `decay` is λ.
    """

    wild: Wild
    decay: float
    weight: Floats
    level: Floats
    peak: Floats
    self_sustaining: Floats

    @classmethod
    def of(cls, model: Model, allee: Floats, keep_traps: bool) -> Self | None:
        """The basin for cases with an Allee effect in the same patches; None if 0 is unstable."""
        wild = Wild.of(model, allee, traps=keep_traps)
        limited = allee[:, 0] > 0
        after = model.replace(
            allee=np.where(limited, np.inf, 0), trapped=model.trapped & keep_traps
        )
        growth = float(part_bounds(after, np.zeros(model.size))[0].max())
        if growth >= 0:
            return None
        diagonal = model.birth_rate * ~limited - after.wild_loss - model.outflow
        weight, decay = _lyapunov_weights(model, diagonal, growth)
        level = wild.threshold(decay)[limited].min(axis=0, initial=np.inf)
        return cls(
            wild, decay, weight, level, wild.peak(), wild.threshold(wild.loss + wild.outflow)
        )

    def take(self, cases: Mask | Indices) -> Self:
        return replace(
            self,
            wild=self.wild.take(cases),
            level=self.level[cases],
            peak=np.ascontiguousarray(self.peak[:, cases]),
            self_sustaining=np.ascontiguousarray(self.self_sustaining[:, cases]),
        )

    def floor(self) -> Floats:
        """Populations too small to sway any test."""
        return 1e-3 * np.minimum(self.level, 1) / self.weight[:, None] / len(self.weight)

    def dies(self, x: Floats) -> Mask:
        """The state collapses, or passes the paper's test."""
        return self.wild.collapses(x, self.peak) | (self.weight @ x < self.level)

    def has_stronghold(self, x: Floats) -> Mask:
        """Some patch persists even if no insect ever flies in."""
        return np.asarray((x > self.self_sustaining).any(axis=0))

    def persists(self, x: Floats) -> Mask:
        """Some y ≤ x, not zero, declines nowhere. Declining patches are emptied until none is."""
        found = self.has_stronghold(x)
        y = np.where(self.wild.z > 0, np.minimum(x, self.peak), x)
        gain, cases = self.wild.gain(y, self.wild.z), np.arange(x.shape[1])
        while cases.size:
            declining = gain * y + self.wild.movement.matrix @ y < 0
            y = y * ~declining
            left, changed = y.any(axis=0), declining.any(axis=0)
            found[cases[left & ~changed]] = True
            going = left & changed
            y, gain, cases = y[:, going], gain[:, going], cases[going]
        return found


def _lyapunov_weights(model: Model, diagonal: Floats, growth: float) -> tuple[Floats, float]:
    """c ≥ 1 and λ > 0 with cᵀJ ≤ −λcᵀ, for the Jacobian J at 0, with top eigenvalue `growth`."""
    if len(model.parts) == 1:
        left = perron(model.flow.T, diagonal).log_vector
        if left.min() > -100:
            return np.exp(left - left.min()), -growth
    # Here the left eigenvector may have zeros. A resolvent just past the eigenvalue has none.
    weight = factorise(sparse.diags_array(0.8 * growth - diagonal) - model.flow)(
        np.ones(model.size), transpose=True
    )
    return weight / weight.min(), float(-0.8 * growth + 1 / weight.max())
