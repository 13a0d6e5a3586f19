"""What periodic releases achieve in simulation, where no bound says so."""

import numpy as np

from ..dynamics.course import Course
from ..dynamics.equilibrium import wild_equilibrium
from ..numerics.arrays import Floats
from .floquet import Cycle

_MOST_WINDOWS = 300
_TRIALS = 20


def settled_levels(cycle: Cycle, batches: Floats) -> Floats:
    """The mean wild state in the end, for each column of `batches`; 0 where it dies out.

    The run starts in the settled sterile cycle, which changes its course but not its end.
    """
    model, every, count = cycle.model, cycle.every, batches.shape[1]
    start = np.tile(wild_equilibrium(model)[:, None], count)
    allee = np.broadcast_to(model.allee[:, None], batches.shape)
    before = np.column_stack([np.maximum(cycle.after_release(b) - b, 0) for b in batches.T])
    floor = 1e-6 * start + 1e-12
    course = Course(model, allee, batches / every, start, floor, cycle.rhythm, before, 1e-4)
    lowest = np.column_stack([cycle.mates(batch, 32).min(axis=(0, 1)) for batch in batches.T])
    # With all of z taken as sterile males, no more of them can ever help the wild ones.
    z = np.minimum(lowest, allee + model.competitiveness * before)
    ebb = model.life.equations(0 * z, z, traps=True)

    period = cycle.rhythm.period
    window = min(period * np.ceil(model.life.settling_days / period), course.horizon)
    levels, cases = start.copy(), np.arange(count)
    last, area, ends = start, np.zeros_like(start), np.full(count, window)
    while cases.size:
        x, step = course.wild, course.step(ends)
        area += step.accepted * step.length * (x + course.wild) / 2
        if not (due := course.time >= ends).any():
            continue
        x = course.wild
        gone = due & ebb.collapses(x)
        steady = (np.abs(x - last) <= 1e-3 * x + floor).all(axis=0)
        levels[:, cases[due]] = (area / window * ~gone)[:, due]
        going = ~(gone | (due & (steady | (ends >= min(_MOST_WINDOWS * window, course.horizon)))))
        last, area, ends = np.where(due, x, last), area * ~due, ends + window * due
        if not going.all():
            course.keep(going)
            ebb, cases, ends = ebb.take(going), cases[going], ends[going]
            last, area, floor = last[:, going], area[:, going], floor[:, going]
    return levels


def simulated_least_scale(cycle: Cycle, batch: Floats, lowest: float) -> float:
    """The least share of a guaranteed `batch` that eliminates in simulation, from `lowest` up."""
    low, high = lowest, 1.0
    for _ in range(2):
        scales = np.geomspace(low, high, _TRIALS + 2)
        survives = settled_levels(cycle, np.outer(batch, scales[1:-1])).any(axis=0)
        first = 1 + max(np.flatnonzero(survives), default=-1)
        low, high = scales[first], scales[first + 1]
    return float(high)
