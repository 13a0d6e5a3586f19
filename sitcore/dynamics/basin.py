"""The basin of extinction: the states from which the population dies out unaided."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..life_cycles.interfaces import Equations
from ..model import Model
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.perron import lyapunov_weights


@dataclass(frozen=True)
class Basin:
    """The untreated equations, and the paper's test for them.

    That test, Ψ(cᵀx) < λ, is `weight` @ x < `level`, and `decay` is λ.
    """

    wild: Equations
    decay: float
    weight: Floats
    level: Floats

    @classmethod
    def of(cls, model: Model, allee: Floats, keep_traps: bool) -> Self | None:
        """The basin for cases with an Allee effect in the same patches; None if 0 is unstable."""
        wild = model.life.equations(allee, traps=keep_traps)
        if not (stable := lyapunov_weights(*wild.near_extinction())):
            return None
        weight, decay = stable
        return cls(wild, decay, weight, wild.safe_level(weight, decay))

    def take(self, cases: Mask | Indices) -> Self:
        return replace(self, wild=self.wild.take(cases), level=self.level[cases])

    def floor(self) -> Floats:
        """Populations too small to sway any test."""
        return 1e-3 * np.minimum(self.level, 1) / self.weight[:, None] / len(self.weight)

    def dies(self, x: Floats) -> Mask:
        """The state collapses, or passes the paper's test. Either is a proof."""
        return self.wild.collapses(x) | (self.weight @ x < self.level)
