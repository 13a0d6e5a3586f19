"""The one engine for time: many cases side by side, from any state, along a calendar."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.integrator import Integrator, Step, interpolate
from ..scenario.rhythm import Rhythm
from ..scenario.timetable import Timetable
from .stops import NO_RELEASE, Stops
from .treated import Seasonal, Treated
from .varied import Factors, Varied

# How far a run is followed. Each release costs a few steps, however slow the decline.
_MOST_DAYS = 1e13
MOST_RELEASES = 10_000
# Up to so many wanted days, a run lands on each. More are read off its steps.
_MOST_LANDINGS = 3


def confident_total(confidence: float) -> float:
    """The N at which it is this sure that no insect is left.

    The last few are close to a Poisson number with mean N, and that is 0 with chance exp(−N).
    """
    return -math.log(confidence)


def count_floor(rows: int) -> Floats:
    """Populations too small to move the day on which N passes a level."""
    return np.full((rows, 1), 1e-3 / rows)


@dataclass(frozen=True)
class Path:
    """One case's whole run. `days` part its steps, and `cubics` have a column for each step."""

    days: Floats
    cubics: Floats

    def at(self, days: Floats) -> Floats:
        """The state on each of these days, as a column, before any batch of that day goes out."""
        steps = (self.days.searchsorted(days) - 1).clip(0, len(self.days) - 2)
        share = (days - self.days[steps]) / (self.days[steps + 1] - self.days[steps])
        return np.maximum(interpolate(self.cubics[:, :, steps], share), 0)


class Course:
    """Runs each case from `wild`, releasing `rates` a day on average.

    They go out as a steady stream or, `when` given, in batches: for ever in a rhythm, or at some
    stops. `rates` may then have a first axis for the phases. A run that spends `crowded_days` with
    patches nearly full is stiff, and is told so at the start. `standing` is a further γs that
    never changes. With `factors` and stops, the cases differ in biology, and the run is rough.
    """

    def __init__(
        self,
        model: Model,
        allee: Floats,
        rates: Floats,
        wild: Floats,
        floor: Floats,
        when: Rhythm | Stops | None = None,
        sterile: Floats | None = None,
        tolerance: float = 4e-6,
        crowded_days: float = 0,
        standing: Floats | float = 0,
        factors: Factors | None = None,
    ) -> None:
        self._size, self._patches, self.horizon = len(wild), model.size, _MOST_DAYS
        cases = wild.shape[1]
        first = (
            np.zeros((model.size, cases)) if sterile is None else model.competitiveness * sterile
        )
        if isinstance(when, Rhythm) and is_a_ripple(model, when):
            # On average it is half a batch.
            first, when = first + model.competitiveness * rates * when.every / 2, None
        elif isinstance(when, Rhythm):
            self.horizon = MOST_RELEASES * when.every
            when = Stops.of(Timetable(when), self.horizon)
        self.stops = when
        system = Treated.of(model, allee, 0 * first if when else rates, standing)
        floor = np.broadcast_to(floor, wild.shape)
        state, floor = np.vstack([wild, first]), np.vstack([floor, model.life.males(floor)])
        self._next, self._released = np.zeros(cases, int), np.zeros(cases, int)
        self._due: Floats = np.full(cases, np.inf)
        self._batches = np.empty((0, model.size, cases))
        self._year: Floats = np.empty((0, 3, cases))
        self.system: Treated | Seasonal | Varied = system
        if when:
            self._batches = (model.competitiveness * when.every * rates).reshape(-1, *first.shape)
            if when.year is not None or factors:
                year = [[1.0, 0.0, 1.0]] if when.year is None else when.year
                self._year = np.broadcast_to(np.atleast_3d(year), (len(when.days) - 1, 3, cases))
                seasonal = Seasonal(system, np.zeros(cases), np.ones(cases))
                self.system = Varied.of(model, allee, factors) if factors else seasonal
                state, floor = (np.vstack([part, np.ones(cases)]) for part in (state, floor))
            self._pass_stops(when, np.arange(cases), state)
        # A stop day is off by about the relative error in x over its rate of decay.
        slowest = float(model.death_rate.min())
        tolerance *= 1 if factors else float(np.clip(slowest / 0.01, 0.01, 1))
        span = max(10 / slowest, crowded_days * model.life.quickest_recovery / system.fastest)
        self._integrator = Integrator(
            self.system,
            state,
            tolerance,
            floor,
            span,
            0.1 if factors else 0.003,
            rough=bool(factors),
        )

    @property
    def time(self) -> Floats:
        return self._integrator.time

    @property
    def wild(self) -> Floats:
        return self._integrator.state[: self._size]

    @property
    def rivals(self) -> Floats:
        """γs, with any batch that has just gone out."""
        return self._integrator.state[self._size : self._size + self._patches]

    @property
    def pulsed(self) -> bool:
        return self.stops is not None

    @property
    def released(self) -> int:
        """How many batches have gone out in the first case."""
        return int(self._released[0])

    def keep(self, cases: Mask) -> None:
        self.system = self.system.take(cases)
        self._integrator.keep(cases, self.system)
        self._batches, self._due = self._batches[:, :, cases], self._due[cases]
        self._year = self._year[:, :, cases]
        self._next, self._released = self._next[cases], self._released[cases]

    def step(self, until: Floats | float = np.inf) -> Step:
        """Attempt a step in each case, and release any batch that then falls due."""
        step = self._integrator.step(np.minimum(self._due, until))
        if self.stops and (due := (self.time >= self._due).nonzero()[0]).size:
            state = self._integrator.state.copy()
            self._pass_stops(self.stops, due, state)
            self._integrator.restart(state)
        return step

    def _pass_stops(self, stops: Stops, cases: Indices, state: Floats) -> None:
        at = self._next[cases]
        phase = stops.phase[at]
        going = cases[phase != NO_RELEASE]
        state[self._size : self._size + self._patches, going] += self._batches[
            phase[phase != NO_RELEASE], :, going
        ].T
        self._released[going] += 1
        self._next[cases], self._due[cases] = at + 1, stops.days[at + 1]
        if not isinstance(self.system, Treated):
            state[-1, cases], self.system.slope[cases], self.system.awake[cases] = self._year[
                at, :, cases
            ].T

    def passing(self, days: Floats) -> Iterator[tuple[Indices, Indices, Floats]]:
        """Runs on to the last of these rising `days`, all after day 0, and uses the course up.

        Each item has some of the days, by their index, their cases, and the states as columns.
        """
        cases = np.arange(len(self.time))
        done, lands = np.zeros(len(cases), int), len(days) <= _MOST_LANDINGS
        while cases.size:
            step = self.step(days[done] if lands else days[-1])
            more = days.searchsorted(self.time, "right") - done
            if not more.any():
                continue
            column = np.repeat(np.arange(len(cases)), more)
            index = np.arange(len(column)) + (done + more - more.cumsum())[column]
            share = (days[index] - step.start[column]) / step.length[column]
            state = interpolate(step.cubic(column, self._size + self._patches), share)
            yield index, cases[column], np.maximum(state, 0)
            done += more
            if not (going := done < len(days)).all():
                self.keep(going)
                cases, done = cases[going], done[going]

    def path(self, last: float) -> Path:
        """Runs a single case on to this day."""
        days, cubics, only = [float(self.time[0])], [], np.array([0])
        while days[-1] < last:
            if (step := self.step(last)).accepted[0]:
                days.append(float(self.time[0]))
                cubics.append(step.cubic(only, self._size + self._patches))
        return Path(np.array(days), np.concatenate(cubics, axis=2))


def is_a_ripple(model: Model, rhythm: Rhythm) -> bool:
    """Batches so frequent move a stop day by far under 0.1 day from that of a steady stream."""
    return rhythm.every <= 0.25 and rhythm.every * -model.sterile_matrix.diagonal().min() <= 0.05
