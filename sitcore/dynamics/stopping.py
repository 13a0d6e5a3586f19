"""When releases may stop, for many cases at once.

One run of the treated model brackets each stop day between the last state that surely persists
and the first that surely dies out. `entry_days` then closes the bracket.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.integrator import Step, falls_below
from ..scenario.rhythm import Rhythm
from .basin import Basin
from .course import Course, count_floor
from .entry import entry_days

# The tolerance of the treated run, and the days to which a bracket is closed: for pulses or a few
# cases, and for a plot's many, where they cost about 0.03 day.
_FINE, _COARSE, _MANY = (4e-6, 0.015), (2e-4, 0.025), 24
_WORTH_DROPPING = 600


@dataclass(frozen=True)
class StopDays:
    """Infinite for never."""

    exact: Floats
    bound: Floats
    below_one: Floats
    confident: Floats


class _Steps:
    """Some steps of some cases, kept for their dense output."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._parts: list[tuple[Indices, Floats, Floats, Floats]] = []

    def __bool__(self) -> bool:
        return bool(self._parts)

    def add(self, step: Step, wanted: Mask, cases: Indices) -> None:
        if (at := wanted.nonzero()[0]).size:
            self._parts.append(
                (cases[at], step.start[at], step.length[at], step.cubic(at, self._size))
            )

    def joined(self) -> tuple[Indices, Floats, Floats, Floats]:
        """Case, start, length and cubic of each step, by case and then in order of time."""
        case, start, length, cubic = (np.concatenate(p, -1) for p in zip(*self._parts, strict=True))
        order = np.argsort(case, kind="stable")
        return case[order], start[order], length[order], cubic[:, :, order]


def stop_days(
    model: Model,
    allee: Floats,
    rates: Floats,
    start: Floats,
    basin: Basin | None,
    rhythm: Rhythm | None,
    with_bound: bool,
    totals: Floats,
    tick: Callable[[], None],
) -> StopDays:
    """For cases whose releases eliminate. Without a `basin`, `exact` and `bound` are infinite.

    The two rows of `totals` are what N must fall below for `below_one` and for `confident`. A case
    does not wait for a total of 0.
    """
    size, count = start.shape
    weight, level = (basin.weight, basin.level) if basin else (np.ones(size), np.zeros(count))
    days = StopDays(*np.full((4, count), np.inf))
    counts = model.life.counts
    days.below_one[counts @ start < totals[0]] = 0
    days.confident[counts @ start < totals[1]] = 0
    days.bound[weight @ start < level] = 0
    if basin:
        days.exact[basin.dies(start)] = 0
    # What each case still waits for.
    waits = np.isinf([days.exact, days.bound, days.below_one, days.confident])
    waits[:2] &= basin is not None
    waits[1] &= with_bound
    waits[2:] &= totals > 0

    floor = basin.floor() if basin else count_floor(size)
    tolerance, resolution = _FINE if rhythm or count < _MANY else _COARSE
    course = Course(model, allee, rates, start, floor, rhythm, tolerance=tolerance)
    brackets, bounds, last_insects, sure = (_Steps(size) for _ in range(4))
    measures, levels = np.vstack([weight, counts, counts]), np.vstack([level, totals])
    cases, tests, unfinished = np.arange(count), basin, waits[0].copy()
    while (going := waits.any(axis=0) & (course.time < course.horizon)).any():
        # Dropping cases costs about as much as a step, so finished ones ride along for a while.
        idle = np.count_nonzero(~going) * size
        if idle > _WORTH_DROPPING or course.time.max() >= course.horizon:
            course.keep(going)
            cases, waits, levels = cases[going], waits[:, going], levels[:, going]
            tests = tests and tests.take(going)
        tick()
        step = course.step()
        x, due = course.wild, waits & step.accepted
        if tests and due[0].any() and (undecided := due[0] & ~tests.wild.has_stronghold(x)).any():
            brackets.add(step, undecided, cases)
            waits[0] &= ~(undecided & tests.dies(x))
            unfinished[cases] = waits[0]
        passed = due[1:] & (measures @ x < levels)
        if passed.any():
            for steps, now in zip((bounds, last_insects, sure), passed, strict=True):
                steps.add(step, now, cases)
            waits[1:] &= ~passed

    _crossing(bounds, weight, level, days.bound)
    _crossing(last_insects, counts, totals[0], days.below_one)
    _crossing(sure, counts, totals[1], days.confident)
    if basin and brackets:
        bracketed, entered = entry_days(*brackets.joined(), basin, resolution, tick)
        days.exact[bracketed] = entered
        days.exact[unfinished] = np.inf
    np.minimum(days.exact, days.bound, out=days.exact)
    return days


def _crossing(steps: _Steps, weight: Floats, level: Floats, found: Floats) -> None:
    """Writes the time within each step at which weightᵀx falls below the case's level."""
    if not steps:
        return
    case, start, length, cubic = steps.joined()
    found[case] = start + falls_below(weight @ cubic, level[case]) * length
