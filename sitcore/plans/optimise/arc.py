"""The state of the interior-point method, and its move along an arc."""

import dataclasses

import numpy as np

from ...numerics.arrays import Floats, Mask
from .problem import Problems
from .start import Point

_BACKTRACK, _MOST_BACKTRACKS = 0.7, 60


@dataclasses.dataclass
class State(Point):
    """A point with its multipliers. Constraints lie side by side: (1), (2), x ≥ 0, x ≤ cap."""

    flux: Floats
    inflow: Floats
    slack: Floats
    dual: Floats
    present: Mask
    weight: Floats  # of the barrier


@dataclasses.dataclass
class Term:
    """One order of the step along the arc."""

    x: Floats
    w: Floats
    sigma: Floats
    u: Floats
    slack: Floats
    dual: Floats


def slacks(problems: Problems, point: Point, present: Mask) -> tuple[Floats, Floats, Floats]:
    network = problems.network
    flux = network.flux(point.u)
    inflow = network.arriving(flux)
    spare = problems.room - network.peak.at(point.sigma) - inflow
    slack = np.hstack([point.w - point.sigma**2, spare, point.x, problems.cap - point.x])
    return flux, inflow, np.where(present, slack, 1)


def along(state: State, first: Term, second: Term, t: Floats) -> Point:
    return Point(
        state.x + t * (first.x + t * second.x),
        state.w + t * (first.w + t * second.w),
        state.sigma + t * (first.sigma + t * second.sigma),
        state.u + t * (first.u + t * second.u),
        state.reached,
    )


def reach(state: State, first: Term, second: Term) -> Floats:
    """How far, up to 1, each slack keeps a hundredth of itself: the root of 0.99 + at + bt²."""
    a, b = first.slack / state.slack, second.slack / state.slack
    return 1 / np.fmax((np.sqrt(a * a - 3.96 * b) - a) / 1.98, 1).max(axis=1)


def follow(problems: Problems, state: State, first: Term, second: Term, slope: Floats) -> Floats:
    """Move each member as far along its arc as lowers the barrier. Returns how far that was."""
    length = reach(state, first, second)
    pending = (length > 0) & np.isfinite(slope)
    taken = np.zeros(len(length))
    for _ in range(_MOST_BACKTRACKS):
        t = length[:, None]
        point = along(state, first, second, t)
        flux, inflow, slack = slacks(problems, point, state.present)
        ratio, dearer = slack / state.slack, problems.price * t * (first.x + t * second.x)
        change = dearer.sum(axis=1) / state.weight - np.log(ratio).sum(axis=1)
        # The last term forgives rounding noise in the slacks, once the step itself is tiny.
        good = pending & (ratio.min(axis=1) > 0.005) & (change <= 0.01 * length * slope + 1e-4)
        moved = {**vars(point), "flux": flux, "inflow": inflow, "slack": slack}
        for name, values in moved.items():
            np.copyto(getattr(state, name), values, where=good[:, None])
        taken[good] = length[good]
        pending &= ~good
        if not pending.any():
            break
        length = length * _BACKTRACK
    return taken
