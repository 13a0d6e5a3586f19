"""The interior-point iteration. Every iterate is feasible, and has a proved lower bound."""

import dataclasses
from collections.abc import Callable

import numpy as np

from ...numerics.arrays import Floats, Mask
from ...numerics.progress import checkpoint
from .arc import State
from .certificate import cheapest_cover, least_inflow, local_need
from .problem import Problems, Rows
from .start import find_start
from .step import TOLERANCE, advance, first_state, split

# A run that rounding stalls short of TOLERANCE still counts if it proves this much.
ACCEPTABLE_GAP = 1e-4

# A beaten member goes on to this gap, since its certificate then rules out many others.
_BEATEN_TOLERANCE = 0.05
_USUAL_STEPS, _MOST_STEPS = 30, 400


@dataclasses.dataclass
class Solutions(Rows):
    """The best point of each problem; the cost is infinite where there is none.

    `lam`, `nu` and `least_inflow` are the certificate behind `lower_bound`.
    """

    x: Floats
    u: Floats
    cost: Floats
    lower_bound: Floats
    lam: Floats
    nu: Floats
    least_inflow: Floats
    reached: Mask

    @property
    def solved(self) -> Mask:
        return np.isfinite(self.cost) & (self.lower_bound >= (1 - ACCEPTABLE_GAP) * self.cost)


def minimise(
    problems: Problems, cutoff: float = np.inf, tick: Callable[[float], None] | None = None
) -> Solutions:
    """Solve a batch, only roughly for members that are proved to cost over `cutoff`.

    `tick` is called before each step with a rough share of the work done.
    """
    with np.errstate(all="ignore"):
        point, feasible = find_start(problems)
        batch, zeros = len(feasible), np.zeros_like(point.w)
        cost, bound = np.full(batch, np.inf), np.where(feasible, 0, np.inf)
        best = Solutions(
            point.x, point.u, cost, bound, zeros, zeros.copy(), np.zeros(batch), point.reached
        )
        rows = np.flatnonzero(feasible)
        if not rows.size:
            return best
        problems = problems.take(rows)
        state = first_state(problems, point.take(rows))
        stalls = np.zeros(len(rows), int)
        for number in range(_MOST_STEPS):
            checkpoint()
            now, gain = _certify(problems, state)
            better = now.lower_bound > best.lower_bound[rows]
            best.put(rows[better], now.take(better))
            best.x[rows], best.u[rows], best.cost[rows] = now.x, now.u, now.cost
            bound = best.lower_bound[rows]
            tolerance = np.where(bound > cutoff, _BEATEN_TOLERANCE, TOLERANCE)
            going = (bound < (1 - tolerance) * now.cost) & (stalls < 8)
            if not going.any():
                break
            if not going.all():
                problems, state = problems.take(going), state.take(going)
                rows, gain, stalls = rows[going], gain[going], stalls[going]
            if tick:
                gap = state.weight * state.present.sum(axis=1) / best.cost[rows]
                tick(float(np.clip(np.log(gap.max()) / np.log(TOLERANCE), 0, 1)))
            stalls += advance(problems, state, gain, number >= _USUAL_STEPS or bool(stalls.any()))
    return best


def _certify(problems: Problems, state: State) -> tuple[Solutions, Floats]:
    network = problems.network
    lam, nu, _, _ = split(problems, state.dual)
    inflow = least_inflow(network, state.u, state.flux, state.inflow, nu)
    constant = nu * network.peak.at(state.sigma)
    local = np.where(state.reached, local_need(network, lam, nu), constant)
    need = (local - nu * problems.room).sum(axis=1) + inflow
    gain = problems.spread.gain(lam)
    cap = problems.cap if np.isfinite(problems.cap).any() else None
    cost = (problems.price * state.x).sum(axis=1)
    bound = np.minimum(cheapest_cover(gain, problems.price, cap, need), cost)
    return Solutions(state.x, state.u, cost, bound, lam, nu, inflow, state.reached), gain
