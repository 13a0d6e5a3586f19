"""The treated equations where each case has its own fertility, movement and sterile lifespan."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..life_cycles.interfaces import Equations
from ..model import Model
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.operator import Operator


@dataclass(frozen=True)
class Factors:
    """One for each case: on R − 1, on all movement and exchange, and on the sterile death rate."""

    fertility: Floats
    movement: Floats
    sterile_deaths: Floats


@dataclass(frozen=True)
class Varied:
    """A state is the wild one, γs and the room to breed, as in `Seasonal`.

    `wild` are the equations with no movement, which is added here at each case's own `pace`. The
    resolvent solves only their diagonal, where the stiffness lies: enough for a rough step.
    """

    model: Model
    wild: Equations
    flight: Operator
    sterile_flight: Operator
    arriving: Floats
    pace: Floats
    sterile_loss: Floats
    slope: Floats
    awake: Floats

    @classmethod
    def of(cls, model: Model, allee: Floats, factors: Factors) -> Self:
        still, none = model.with_movement(0), np.zeros((model.size, 1))
        empty = np.zeros((model.size * len(model.life.compartments), 1))
        arriving = model.life.equations(none, traps=True).rate(empty, np.empty(empty.shape))
        leaving = model.sterile_flow.sum(axis=0) + model.sterile_loss - still.sterile_loss
        dying = model.sterile_death_rate[:, None] * (factors.sterile_deaths - 1)
        return cls(
            model,
            still.life.equations(allee, traps=True).breeding(factors.fertility),
            Operator(model.flow, model.outflow),
            Operator(model.sterile_flow, leaving),
            arriving,
            factors.movement,
            still.sterile_loss[:, None] + dying,
            *np.outer([0.0, 1.0], np.ones(len(factors.movement))),
        )

    @property
    def fastest(self) -> float:
        return self.wild.fastest + self.flight.fastest

    def take(self, cases: Mask | Indices) -> Self:
        return replace(
            self,
            wild=self.wild.take(cases),
            pace=self.pace[cases],
            sterile_loss=np.ascontiguousarray(self.sterile_loss[:, cases]),
            slope=self.slope[cases],
            awake=self.awake[cases],
        )

    def rate(self, state: Floats, out: Floats) -> Floats:
        size = self.model.size
        x, s, wild = state[: -1 - size], state[-1 - size : -1], out[: -1 - size]
        self.wild.rate(x, wild, s, state[-1])
        wild += self.arriving * (self.pace * state[-1])
        for first in size * np.flatnonzero(self.model.life.flying):
            wild[first : first + size] += self.pace * (self.flight.matrix @ x[first : first + size])
        wild *= self.awake
        out[-1 - size : -1] = self.pace * (self.sterile_flight.matrix @ s) - self.sterile_loss * s
        out[-1] = self.slope
        return out

    def magnitude(self, state: Floats) -> Floats:
        found, size = state.copy(), self.model.size
        found[-1 - size : -1] += self.model.life.males(state[: -1 - size])
        return found

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        size, pivot = self.model.size, np.zeros(state.shape)
        x, s = state[: -1 - size], state[-1 - size : -1]
        pivot[: -1 - size] = self.wild.damping(x, s, state[-1])
        if self.flight.fastest * self.pace.max() > 0.5:
            flying = np.repeat([*self.model.life.flying, True], size)
            leaving = np.tile(self.model.outflow, len(flying) // size)
            pivot[:-1] += (flying * leaving)[:, None] * self.pace
        pivot[: -1 - size] *= self.awake
        pivot[-1 - size : -1] += self.sterile_loss
        pivot += shift
        return lambda rhs: rhs / pivot
