"""The wild and the sterile insects' equations together, for many cases at once."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..life_cycles.interfaces import Equations
from ..life_cycles.life_cycle import LifeCycle
from ..model import Model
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

    def split(self, state: Floats) -> tuple[Floats, Floats]:
        return state[: -self.sterile.size], state[-self.sterile.size :]

    def rate(self, state: Floats, out: Floats) -> Floats:
        first = -self.sterile.size
        s, sterile = state[first:], out[first:]
        self.wild.rate(state[:first], out[:first], s)
        np.add(self.sterile.times(s, sterile), self.supply, out=sterile)
        return out

    def magnitude(self, state: Floats) -> Floats:
        """Sterile insects act only beside wild males, so their error is judged against both."""
        x, s = self.split(state)
        return np.concatenate([self.wild.magnitude(x), self.life.males(x) + s + self.wild.z])

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        x, s = self.split(state)
        for_wild, response = self.wild.resolvent(x, shift, s), self.wild.response(x, s)
        for_sterile = self.sterile.resolvent(np.broadcast_to(shift, s.shape))

        def solve(rhs: Floats) -> Floats:
            wild, sterile = self.split(rhs)
            sterile = for_sterile(sterile)
            return np.concatenate([for_wild(wild + response(sterile)), sterile])

        return solve


@dataclass(frozen=True)
class Seasonal:
    """A last row of the state holds c, the room to breed, so that the system stays autonomous.

    The run sets each case's `slope` of c, and `awake`: 0 while the wild insects are dormant.
    """

    steady: Treated
    slope: Floats
    awake: Floats

    @property
    def fastest(self) -> float:
        return self.steady.fastest

    def take(self, cases: Mask | Indices) -> "Seasonal":
        return Seasonal(self.steady.take(cases), self.slope[cases], self.awake[cases])

    def rate(self, state: Floats, out: Floats) -> Floats:
        steady, first = self.steady, -1 - self.steady.sterile.size
        s, wild, sterile = state[first:-1], out[:first], out[first:-1]
        steady.wild.rate(state[:first], wild, s, state[-1])
        wild *= self.awake
        np.add(steady.sterile.times(s, sterile), steady.supply, out=sterile)
        out[-1] = self.slope
        return out

    def magnitude(self, state: Floats) -> Floats:
        return np.concatenate([self.steady.magnitude(state[:-1]), state[-1:]])

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        steady, (x, s), room = self.steady, self.steady.split(state[:-1]), state[-1]
        for_wild, response = steady.wild.resolvent(x, shift, s, room), steady.wild.response(x, s)
        for_sterile = steady.sterile.resolvent(np.broadcast_to(shift, s.shape))
        less, more = (
            steady.wild.rate(x, np.empty(x.shape), s, room * (1 + nudge)) for nudge in (-1e-5, 1e-5)
        )
        by_room = (more - less) / (2e-5 * room)

        def solve(rhs: Floats) -> Floats:
            (wild, sterile), change = steady.split(rhs[:-1]), rhs[-1:] / shift
            sterile = for_sterile(sterile)
            moving = for_wild(wild + response(sterile) + by_room * change)
            return np.concatenate([np.where(self.awake, moving, wild / shift), sterile, change])

        return solve
