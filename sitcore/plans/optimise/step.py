"""One step of the interior-point method.

The constraints curve, so a straight step soon meets them. It follows an arc instead: Newton's step
times t, plus t² times a term that cancels the error of second order. One factorisation gives both.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...numerics.arrays import Floats, Mask
from .arc import State, Term, along, follow, reach, slacks
from .problem import NewtonSystem, Problems
from .start import Point

TOLERANCE = 1e-9

_FIRST_WEIGHT = 0.3
# The barrier's weight shrinks once a step ends near the central path, and more after a whole step.
_CENTRED, _SHRINK, _BOLD_SHRINK = 0.2, 0.15, 0.02
_NEAR = 0.01
# Where many plans cost the same, the central path leads to the middle one, in which like patches
# fare alike. So a problem settles on it between these gaps: later, rounding is in the way.
_PAUSE, _LARGEST_PAUSED = (2e-7, 1.1e-5), 320
# On a larger network, a few more solves cost less than the factorisations that they save. They aim
# to hold each slack times its multiplier within these shares of the central value.
_LARGEST_UNCORRECTED, _MOST_CORRECTIONS, _CENTRAL_SHARES = 320, 2, (0.8, 2)
# Above this gap, a Newton system may be solved to a few digits. Only the direction is rough:
# each point, and its certificate, is worked out in full.
_ROUGH_GAP = 1e-5


def split(problems: Problems, values: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    n, k = problems.network.size, problems.price.shape[1]
    return values[:, :n], values[:, n : 2 * n], values[:, 2 * n : -k], values[:, -k:]


def first_state(problems: Problems, point: Point) -> State:
    always = np.ones((len(point.x), point.u.shape[1] + point.x.shape[1]), bool)
    present = np.hstack([point.reached, always, np.isfinite(problems.cap)])
    flux, inflow, slack = slacks(problems, point, present)
    weight = _FIRST_WEIGHT * (problems.price * point.x).sum(axis=1) / present.sum(axis=1)
    dual = weight[:, None] * present / slack
    return State(*vars(point).values(), flux, inflow, slack, dual, present, weight)  # type: ignore[call-arg]


def advance(problems: Problems, state: State, gain: Floats, careful: bool) -> Mask:
    """Take one step in place. Returns the members that it could not help."""
    count, cost = state.present.sum(axis=1), (problems.price * state.x).sum(axis=1)
    gap = state.weight * count / cost
    newton = _newton(problems, state, rough=not careful and gap.min() > _ROUGH_GAP)
    target = state.weight[:, None] * state.present / state.slack
    # λ is taken from one pull and given to the other, which leaves both small near the optimum.
    first = newton(target, gain - problems.price, -split(problems, state.dual)[0], 0, 0)
    first.dual -= state.dual
    # The slope of cost/weight − Σ log slack along the step: minus the squared Newton decrement.
    slope = (problems.price * first.x).sum(axis=1) / state.weight
    slope -= (first.slack / state.slack).sum(axis=1)
    second = _bend(problems, state, first, newton)
    # At the very end, a correction would only magnify rounding.
    if problems.network.size > _LARGEST_UNCORRECTED and gap.min() > TOLERANCE and not careful:
        second = _corrected(problems, state, first, second, newton)
    length = follow(problems, state, first, second, slope)

    dual_step = first.dual + length[:, None] * second.dual
    room = np.where(state.present, -dual_step / state.dual, 0).max(axis=1)
    dual = state.dual + (0.99 / np.maximum(room, 0.99))[:, None] * dual_step
    central = state.weight[:, None] * state.present / state.slack
    # A multiplier far below its central value makes the next arc's bend huge, and the step tiny.
    least = np.where(length < 0.1, 0.1, 1e-6)[:, None] * central
    state.dual = np.fmin(np.fmax(dual, least), 1e6 * central)

    floor = 0.3 * TOLERANCE * (problems.price * state.x).sum(axis=1) / count
    centred = (-slope * (1 - length) ** 2 < _CENTRED * count) & (length > 0.3)
    if problems.network.size <= _LARGEST_PAUSED and not careful:
        centred &= (gap <= _PAUSE[0]) | (gap >= _PAUSE[1]) | (-slope < 1e-3 * count)
    centred |= length == 0
    stalled = (length < 1e-6) | (state.weight <= 1.01 * floor)
    shrunk = np.where((length == 1) & (gap < _NEAR), _BOLD_SHRINK, _SHRINK) * state.weight
    state.weight = np.where(centred, np.maximum(shrunk, floor), state.weight)
    return stalled


# From a target for the multipliers, and further pulls on x, w, σ and u.
_Pull = Floats | int
_Newton = Callable[[Floats, _Pull, _Pull, _Pull, _Pull], Term]


def _newton(problems: Problems, state: State, rough: bool) -> _Newton:
    network, flux = problems.network, state.flux
    lam, nu, _, _ = split(problems, state.dual)
    stiffness = state.dual / state.slack
    d1, d2, d3, d4 = split(problems, stiffness)
    # The derivatives in σ of (1) and (2), and the Lagrangian's second derivative.
    a1 = 2 * state.sigma * state.reached
    a2 = network.peak.slope(state.sigma) * state.reached
    curve = 2 * lam + network.peak.curvature(state.sigma) * nu
    without_1 = curve + d2 * a2**2
    inverse = 1 / (without_1 + d1 * a1**2)
    system = NewtonSystem(
        flux=flux,
        inflow=state.inflow,
        x_curve=d3 + d4,
        w_curve=d1 * (without_1 * inverse),
        tilt=d2 * a1 * a2 / without_1,
        t_curve=d2 * (curve / without_1),
        edge_curve=flux * nu.take(network.row, axis=1),
        rough=rough,
    )
    stepper = problems.spread.stepper(network, system)

    def solve(target: Floats, on_x: _Pull, on_w: _Pull, on_sigma: _Pull, on_u: _Pull) -> Term:
        t1, t2, t3, t4 = split(problems, target)
        free_step = (on_sigma * state.reached - t1 * a1 - t2 * a2) * inverse
        x, u = stepper(
            on_x + t3 - t4,
            t1 + d1 * a1 * free_step + on_w,
            on_u - network.pull_back(flux, t2 + d2 * a2 * free_step),
        )
        w = problems.spread.pressure(x)
        inflow = network.arriving(flux * network.across(u))
        sigma = free_step + (d1 * a1 * w - d2 * a2 * inflow) * inverse
        slack = np.hstack([w - a1 * sigma, -a2 * sigma - inflow, x, -x]) * state.present
        return Term(x, w, sigma, u, slack, target - stiffness * slack)

    return solve


def _bend(problems: Problems, state: State, first: Term, newton: _Newton) -> Term:
    """The arc's second term. Where it would not be finite, the arc is straight."""
    network, sigma = problems.network, first.sigma
    across, curvature = network.across(first.u), network.peak.curvature(state.sigma)
    change = state.flux * across
    linear, square = network.arriving(change), network.arriving(change * across) / 2
    lost = np.zeros_like(state.slack)
    in_1, in_2, _, _ = split(problems, lost)
    in_1[:] = sigma**2 * state.reached
    in_2[:] = np.where(state.reached, curvature * sigma**2 / 2, 0) + square

    nu, (d_lam, d_nu, _, _) = split(problems, state.dual)[1], split(problems, first.dual)
    weight = across * (nu / 2).take(network.row, axis=1) + d_nu.take(network.row, axis=1)
    second = newton(
        (state.dual * lost - first.slack * first.dual) / state.slack,
        0,
        0,
        np.where(state.reached, -(2 * d_lam + curvature * d_nu) * sigma, 0),
        d_nu * linear + nu * square - network.leaving(change * weight),
    )
    second.slack -= lost
    if (broken := ~np.isfinite(second.slack + second.dual).all(axis=1)).any():
        for values in vars(second).values():
            values[broken] = 0
    return second


def _corrected(
    problems: Problems, state: State, first: Term, second: Term, newton: _Newton
) -> Term:
    """Gondzio's correctors: they bend the arc away from the few constraints that cut it short."""
    best, longest = second, np.zeros_like(state.weight)
    for done in range(_MOST_CORRECTIONS + 1):
        t = np.minimum(1.2 * reach(state, first, second) + 0.1, 1)[:, None]
        slack = slacks(problems, along(state, first, second, t), state.present)[2]
        # With the slacks as they truly are at t, the reach allows for the terms of higher order.
        # That holds only where it comes out near t.
        second = replace(second, slack=(slack - state.slack - t * first.slack) / t**2)
        length = reach(state, first, second)
        finite = np.isfinite(slack + second.dual).all()
        if not (finite and (length > np.maximum(longest, t[:, 0] / 4)).all()):
            break
        best, longest = second, length
        if done == _MOST_CORRECTIONS or length.min() == 1:
            break
        central = (1 - t) * state.slack * state.dual + t * state.weight[:, None]
        product = slack * (state.dual + t * (first.dual + t * second.dual))
        low, high = (share * central for share in _CENTRAL_SHARES)
        wanted = np.maximum(np.clip(product, low, high) - product, -high) * state.present
        more = newton(wanted / state.slack / t**2, 0, 0, 0, 0)
        second = Term(*map(np.add, vars(second).values(), vars(more).values()))
    return best
