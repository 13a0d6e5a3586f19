"""The wild and the sterile insects' equations together, for many cases at once."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..model import Model
from ..model.life_cycle import Equations, LifeCycle
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.operator import Operator


@dataclass(frozen=True)
class Treated:
    """Constant releases. A state is the wild one above γs, and `wild.z` is a + `standing`."""

    life: LifeCycle
    wild: Equations
    sterile: Operator
    supply: Floats  # γΛ

    @classmethod
    def of(
        cls, model: Model, allee: Floats, releases: Floats, standing: Floats | float = 0
    ) -> Self:
        wild = model.life.equations(allee, standing, traps=True)
        return cls(
            model.life, wild, Operator(model.sterile_matrix), model.competitiveness * releases
        )

    @property
    def fastest(self) -> float:
        return max(self.wild.fastest, self.sterile.fastest)

    def take(self, cases: Mask | Indices) -> Self:
        supply = np.ascontiguousarray(self.supply[:, cases])
        return replace(self, wild=self.wild.take(cases), supply=supply)

    def _split(self, state: Floats) -> tuple[Floats, Floats]:
        return state[: -self.sterile.size], state[-self.sterile.size :]

    def rate(self, state: Floats, out: Floats) -> Floats:
        first = -self.sterile.size
        s, sterile = state[first:], out[first:]
        self.wild.rate(state[:first], out[:first], s)
        np.add(self.sterile.times(s, sterile), self.supply, out=sterile)
        return out

    def magnitude(self, state: Floats) -> Floats:
        """Sterile insects act only beside wild males, so their error is judged against both."""
        x, s = self._split(state)
        return np.concatenate([self.wild.magnitude(x), self.life.males(x) + s + self.wild.z])

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        x, s = self._split(state)
        for_wild, response = self.wild.resolvent(x, shift, s), self.wild.response(x, s)
        for_sterile = self.sterile.resolvent(np.broadcast_to(shift, s.shape))

        def solve(rhs: Floats) -> Floats:
            wild, sterile = self._split(rhs)
            sterile = for_sterile(sterile)
            return np.concatenate([for_wild(wild + response(sterile)), sterile])

        return solve
