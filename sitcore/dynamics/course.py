"""The treated population's course in time, under constant or periodic releases."""

import math

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..numerics.integrator import Integrator, Step
from ..scenario.rhythm import Rhythm
from .treated import Treated

# How far a run is followed. Each release costs a few steps, however slow the decline.
_MOST_DAYS = 1e13
_MOST_RELEASES = 10_000


def confident_total(confidence: float) -> float:
    """The N at which it is this sure that no insect is left.

    The last few are close to a Poisson number with mean N, and that is 0 with chance exp(−N).
    """
    return -math.log(confidence)


def count_floor(rows: int) -> Floats:
    """Populations too small to move the day on which N passes a level."""
    return np.full((rows, 1), 1e-3 / rows)


class Course:
    """Runs each case from `wild`, releasing `rates` a day on average.

    With a `rhythm`, the insects go out in equal batches, the first on day 0. A run that
    spends `crowded_days` with patches nearly full is stiff, and is told so at the start.
    `standing` is a further γs that never changes.
    """

    def __init__(
        self,
        model: Model,
        allee: Floats,
        rates: Floats,
        wild: Floats,
        floor: Floats,
        rhythm: Rhythm | None = None,
        sterile: Floats | None = None,
        tolerance: float = 4e-6,
        crowded_days: float = 0,
        standing: Floats | float = 0,
    ) -> None:
        self._size = len(wild)
        first = model.competitiveness * (np.zeros(rates.shape) if sterile is None else sterile)
        every = rhythm.every if rhythm else None
        self._batch = model.competitiveness * rates * (every or 0)
        fastest = -model.sterile_matrix.diagonal().min()
        if every and every <= 0.25 and every * fastest <= 0.05:
            # Such a ripple moves a stop day by far under 0.1 day. On average it is half a batch.
            first, every = first + self._batch / 2, None
        self._rhythm = rhythm if every else None
        self.horizon = _MOST_RELEASES * every if every else _MOST_DAYS
        self._due = np.full(wild.shape[1], self._rhythm.day(1) if self._rhythm else np.inf)
        self._released = np.ones(wild.shape[1], int)
        system = Treated.of(model, allee, 0 * rates if every else rates, standing)
        state = np.vstack([wild, first + self._batch if every else first])
        floor = np.broadcast_to(floor, wild.shape)
        floor = np.vstack([floor, model.life.males(floor)])
        # A stop day is off by about the relative error in x over its rate of decay.
        slowest = float(model.death_rate.min())
        tolerance *= float(np.clip(slowest / 0.01, 0.01, 1))
        span = max(10 / slowest, crowded_days * model.life.quickest_recovery / system.fastest)
        self._integrator = Integrator(system, state, tolerance, floor, span)

    @property
    def time(self) -> Floats:
        return self._integrator.time

    @property
    def wild(self) -> Floats:
        return self._integrator.state[: self._size]

    @property
    def rivals(self) -> Floats:
        """γs, with any batch that has just gone out."""
        return self._integrator.state[self._size :]

    @property
    def pulsed(self) -> bool:
        return self._rhythm is not None

    @property
    def released(self) -> int:
        """How many batches have gone out in the first case."""
        return int(self._released[0])

    def keep(self, cases: Mask) -> None:
        self._integrator.keep(cases)
        self._batch, self._due = self._batch[:, cases], self._due[cases]
        self._released = self._released[cases]

    def step(self, until: Floats | float = np.inf) -> Step:
        """Attempt a step in each case, and release any batch that then falls due."""
        step = self._integrator.step(np.minimum(self._due, until))
        if self._rhythm and (due := self.time >= self._due).any():
            state = self._integrator.state[:, due]
            state[self._size :] += self._batch[:, due]
            self._integrator.restart(due, state)
            self._released[due] += 1
            self._due[due] = list(map(self._rhythm.day, self._released[due].tolist()))
        return step
