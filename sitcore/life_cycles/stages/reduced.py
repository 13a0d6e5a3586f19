"""The reduced form of the equations with stages, which gives a plan its split."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats


@dataclass(frozen=True)
class Reduced:
    """φ(σ) = `growth`/g(σ), with g = 1 + 2√(1 − ε)σ − εσ².

    It holds the immatures and the mated females at their steady state, and keeps those at home.
    """

    growth: Floats
    kappa: Floats
    residual: float
    ample: Floats

    @property
    def _root(self) -> float:
        return math.sqrt(1 - self.residual)

    @property
    def flat(self) -> Floats:
        return np.minimum(self.ample, self._root / (self.residual or 1e-300))

    def _g(self, sigma: Floats | float) -> Floats:
        """Where it is not positive, φ must be too large for any solver to step there."""
        return np.maximum(1 + sigma * (2 * self._root - self.residual * sigma), 1e-60)

    def at(self, sigma: Floats | float) -> Floats:
        return self.growth / self._g(sigma)

    def slope(self, sigma: Floats) -> Floats:
        return -2 * self.growth * (self._root - self.residual * sigma) / self._g(sigma) ** 2

    def curvature(self, sigma: Floats) -> Floats:
        g, rise = self._g(sigma), 2 * (self._root - self.residual * sigma)
        return 2 * self.growth * (rise**2 / g + self.residual) / g**2

    def sigma_for(self, growth: Floats) -> Floats:
        excess = np.maximum(self.growth / np.maximum(growth, 1e-100) - 1, 0)
        square = self._root**2 - self.residual * excess
        sigma = excess / (self._root + np.sqrt(np.abs(square)))
        return np.where(square > 0, np.minimum(sigma, self.flat), self.flat)

    def least(self, lam: Floats, nu: Floats) -> Floats:
        """Newton's method finds the best σ, and the tangent of φ there gives the bound."""
        root, residual, lam = self._root, self.residual, lam + 1e-250
        pull = np.clip(nu * self.growth, 1e-40 * lam, 1e40 * lam) / lam
        sigma = np.minimum(np.minimum(root * pull, np.cbrt(pull / 4)), self.flat)
        # The best σ has σ(g² + ε pull) = √(1 − ε) pull, which is nearly straight in logarithms.
        for _ in range(5):
            g = self._g(sigma)
            total = g**2 + residual * pull
            steepness = 1 + 4 * sigma * g * (root - residual * sigma) / total
            sigma = np.minimum(
                sigma * (root * pull / (sigma * total)) ** (1 / steepness), self.flat
            )
        slope = nu * self.slope(sigma)
        tangent = nu * self.at(sigma) - slope * sigma - slope**2 / (4 * lam)
        return np.maximum(tangent, nu * residual * self.growth)
