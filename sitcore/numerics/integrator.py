"""Integrates many cases side by side, each with its own adaptive step.

It starts with the explicit Dormand–Prince pair, and changes to the Rosenbrock method RODAS4 once
stiffness has made that the cheaper. Both tables of coefficients are from Hairer and Wanner's
"Solving Ordinary Differential Equations".
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from ..errors import SolverError
from ..text import msg
from .arrays import Floats, Indices, Mask
from .progress import checkpoint

_MOST_STEPS = 150_000
_USUAL_STEPS_A_LANDING = 24

# fmt: off
_DOPRI = [np.array([1, *row]) for row in (
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
)]
_DOPRI_ERROR = np.array([71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40])

_RODAS_GAMMA = 0.25
_RODAS_LAST = [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950]
_RODAS = [(np.array(a), np.array(c)) for a, c in (
    ([1.544], [-5.6688]),
    ([0.9466785280815826, 0.2557011698983284], [-2.430093356833875, -0.2063599157091915]),
    ([3.314825187068521, 2.896124015972201, 0.9986419139977817],
     [-0.1073529058151375, -9.594562251023355, -20.47028614809616]),
    (_RODAS_LAST, [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160]),
    ([*_RODAS_LAST, 1], [8.083246795921522, -7.981132988064893, -31.52159432874371,
                         16.31930543123136, -6.058818238834054]),
)]
_RODAS_DENSE = np.array([
    [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
     1.025137723295662],
    [-0.6762803392801253, 6.087714651680015, 16.43084320892463, 24.76722511418386,
     -6.594389125716872],
])
# fmt: on

# The new state, its error, the stages, and the rate at that state where the method has it anyway.
_Attempt = tuple[Floats, Floats, Floats, Floats | None]


class System(Protocol):
    """An autonomous system whose states are never negative."""

    @property
    def fastest(self) -> float:
        """The quickest rate that lasts throughout, as a measure of stiffness."""

    def rate(self, state: Floats, out: Floats) -> Floats:
        """Writes the derivative into `out`, and returns that."""

    def magnitude(self, state: Floats) -> Floats:
        """What each entry's error is measured against."""

    def resolvent(self, state: Floats, shift: Floats) -> Callable[[Floats], Floats]:
        """Solves (shift − Jacobian) y = r."""

    def take(self, cases: Mask | Indices) -> Self: ...


@dataclass(frozen=True)
class Step:
    """One attempted step of every case. Only the `accepted` ones moved.

    It must be used before the next step, which overwrites it.
    """

    accepted: Mask
    start: Floats
    length: Floats
    before: Floats
    after: Floats
    stages: Floats
    implicit: bool

    def cubic(self, cases: Indices, rows: int) -> Floats:
        """The first `rows` of these cases over the step, as coefficients for `interpolate`."""
        before, after = self.before[:rows].take(cases, 1), self.after[:rows].take(cases, 1)
        if self.implicit:
            bend, twist = np.tensordot(_RODAS_DENSE, self.stages[:5, :rows, cases], 1)
        else:
            first, last = self.stages[::6, :rows].take(cases, 2)
            rise = after - before
            bend = first - rise
            twist = rise - bend - last
        return np.array([before, after, bend, twist])


def interpolate(cubic: Floats, share: Floats) -> Floats:
    """The state at this share of a step."""
    before, after, bend, twist = cubic
    return (1 - share) * before + share * (after + (1 - share) * (bend + share * twist))


def falls_below(cubic: Floats, level: Floats | float) -> Floats:
    """The share of a step at which a value that starts above `level`, and ends below, passes it."""
    before, after, bend, twist = cubic
    above, slope, square = before - level, after - before + bend, twist - bend
    share = np.full(cubic.shape[1], 0.5)
    for halving in range(2, 24):
        share += np.copysign(
            0.5**halving, above + share * (slope + share * (square - share * twist))
        )
    return share


class Integrator:
    """Keeps each entry's local error under `tolerance` × (its magnitude + `floor`).

    `span` is a rough guess of how many days the run will cover. The `first` step is that share of
    the time in which the system's fastest rate acts.
    """

    def __init__(
        self,
        system: System,
        state: Floats,
        tolerance: float,
        floor: Floats,
        span: float,
        first: float = 0.003,
    ) -> None:
        self.system, self.state, self._tolerance = system, np.ascontiguousarray(state), tolerance
        self._floor = np.broadcast_to(floor, state.shape)
        self.time = np.zeros(state.shape[1])
        self.rate = self._rate_at(self.state)
        self._next = np.full(len(self.time), first / system.fastest)
        self._last, self._terms = np.ones(len(self.time)), np.empty(0)
        self._steps = self._free_steps = self._since_landing = 0
        self._implicit = system.fastest * span / 2 > self._explicit_budget()

    def keep(self, cases: Mask, system: System | None = None) -> None:
        """Drop all other cases. `system` is that of the kept ones, if the caller has it."""
        self.system = system or self.system.take(cases)
        self.state, self.rate, self._floor, self.time, self._next, self._last = (
            values.compress(cases, axis=-1)
            for values in (self.state, self.rate, self._floor, self.time, self._next, self._last)
        )

    def restart(self, state: Floats) -> None:
        """Go on from another state."""
        self.state, self.rate = state, self._rate_at(state)

    def step(self, until: Floats | float = np.inf) -> Step:
        """Attempt one step in each case. One that reaches `until` lands on it exactly."""
        checkpoint()
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise SolverError(
                msg(
                    "The simulation did not finish in {steps:,} steps. Look for rates that "
                    "differ by many orders of magnitude, or for very frequent releases.",
                    steps=_MOST_STEPS,
                )
            )
        length, ends = self._next, self.time + self._next
        lands = ends >= until
        if landing := np.count_nonzero(lands):
            length, ends = np.where(lands, until - self.time, length), np.where(lands, until, ends)
        # Steps that are short only because they must land are no sign of stiffness.
        slowest_lands = landing and lands[self.time.argmin()]
        self._since_landing = 0 if slowest_lands else self._since_landing + 1
        self._free_steps += self._since_landing > _USUAL_STEPS_A_LANDING
        self._implicit = self._implicit or self._free_steps > self._explicit_budget()
        with np.errstate(all="ignore"):
            after, error, stages, rate = (self._rodas if self._implicit else self._dopri)(length)
            np.maximum(after, 0, out=after)
            scale = self.system.magnitude(np.maximum(self.state, after))
            scale += self._floor
            excess = (
                np.abs(np.divide(error, scale, out=scale), out=scale).max(axis=0) / self._tolerance
            )
            # Remembering the last error steadies an explicit step that stability limits.
            factor = 0.9 * (excess**-0.25 if self._implicit else excess**-0.17 * self._last**0.04)
        accepted = excess <= 1
        last, self._last = self._last, np.maximum(excess, 1e-4)
        proposed = length * np.fmin(np.fmax(factor, 0.15), 6)
        if not proposed.min() > 1e-200:
            raise SolverError(msg("The simulation broke down: its time step shrank to nothing."))
        if landing:
            np.maximum(proposed, self._next, out=proposed, where=lands & accepted)
        step = Step(accepted, self.time, length, self.state, after, stages, self._implicit)
        # A rejected case stays where it was. Its part of `step` is of no further use.
        if np.count_nonzero(rejected := ~accepted):
            for new, old in ((after, self.state), (ends, self.time), (self._last, last)):
                np.copyto(new, old, where=rejected)
            if rate is not None:
                np.copyto(rate, self.rate, where=rejected)
        self.time, self._next = ends, proposed
        self.state, self.rate = after, self._rate_at(after) if rate is None else rate
        return step

    def _rate_at(self, state: Floats) -> Floats:
        return self.system.rate(state, np.empty(state.shape))

    def _explicit_budget(self) -> float:
        """How many explicit steps cost as much as a whole implicit run, from rough microseconds."""
        rows, cases = self.state.shape
        return 150 * (350 + cases * (2 + rows**2 / 40)) / (150 + cases * rows / 20)

    def _dopri(self, length: Floats) -> _Attempt:
        # The state, and then each stage's rate times the length. It is kept from step to step:
        # asking the system for this much memory anew takes a while.
        if self._terms.shape[1:] != self.state.shape:
            self._terms = np.empty((8, *self.state.shape))
        terms, flat = self._terms, self._terms.reshape(8, -1)
        # NumPy multiplies by a whole array faster than it broadcasts a row.
        state, rate, lengths = np.empty((3, *self.state.shape))
        terms[0], lengths[:], flat_state = self.state, length, state.reshape(-1)
        np.multiply(self.rate, lengths, terms[1])
        for index, weights in enumerate(_DOPRI, start=2):
            weights.dot(flat[:index], flat_state)
            np.multiply(self.system.rate(state, rate), lengths, terms[index])
        return state, _DOPRI_ERROR.dot(flat[1:]).reshape(state.shape), terms[1:], rate

    def _rodas(self, length: Floats) -> _Attempt:
        solve = self.system.resolvent(self.state, 1 / (_RODAS_GAMMA * length))
        stages = np.empty((6, *self.state.shape))
        flat = stages.reshape(6, -1)
        stages[0] = solve(self.rate)
        for index, (a, c) in enumerate(_RODAS, start=1):
            state = self.state + (a @ flat[:index]).reshape(self.state.shape)
            carried = (c @ flat[:index]).reshape(state.shape) / length
            stages[index] = solve(self._rate_at(state) + carried)
        return state + stages[5], stages[5], stages, None
