"""The moment at which a treated population enters the basin of extinction.

It stays there once it has, so a bracket can be cut down by trials. Each follows the untreated model
only until one of the basin's tests decides it.
"""

from collections.abc import Callable

import numpy as np

from ..numerics.arrays import Floats, Indices, Mask
from ..numerics.integrator import Integrator, interpolate
from .basin import Basin

# With few cases a step costs little more for many trials, so each round makes several.
_TRIAL_ENTRIES, _MOST_TRIALS = 8_000, 23


def entry_days(
    case: Indices,
    start: Floats,
    length: Floats,
    cubic: Floats,
    basin: Basin,
    resolution: float,
    tick: Callable[[], None],
) -> tuple[Indices, Floats]:
    """Each case with its day, from the steps that bracket it, by case and in order of time."""
    cases, first, counts = np.unique(case, return_index=True, return_counts=True)
    # A position is a step's number plus a share of it, which makes lookups direct.
    low, high = first.astype(float), (first + counts).astype(float)
    usual = int(np.clip(_TRIAL_ENTRIES // (cubic.shape[1] * len(cases)), 1, _MOST_TRIALS))

    def day(position: Floats, step: Floats) -> Floats:
        index = step.astype(np.intp)
        return start[index] + (position - index) * length[index]

    while True:
        begin, end = day(low, low), day(high, np.ceil(high) - 1)
        close = np.clip(2e-4 * end, 1e-4, np.maximum(resolution, 1e-9 * end))
        if not (going := np.flatnonzero(end - begin > close)).size:
            return cases, (begin + end) / 2
        # Enough to end with this round, even if one is left undecided. More would take longer.
        enough = max(int(2 * ((end - begin) / close).max()), 3)
        trials = enough if usual > 2 and enough <= 2 * usual else usual
        places = np.linspace(low[going], high[going], trials + 2, axis=1)
        tried = places[:, 1:-1].ravel()
        states = np.maximum(interpolate(cubic[:, :, tried.astype(np.intp)], tried % 1), 0)
        dies, lasts = _fates(basin.take(cases[going].repeat(trials)), states, trials, tick)
        number, each = np.arange(1, trials + 1), np.arange(len(going))
        last = (lasts * number).max(axis=1)
        following = np.where(dies & (number > last[:, None]), number, trials + 1).min(axis=1)
        low[going], high[going] = places[each, last], places[each, following]


def _fates(
    basin: Basin, states: Floats, trials: int, tick: Callable[[], None]
) -> tuple[Mask, Mask]:
    """Which states die out and which last, one row a case.

    The trial nearest the edge takes longest by far. Among several, it is left undecided.
    """
    dies, lasts = np.zeros((2, states.shape[1]), bool)
    rows, run, spared = np.arange(len(dies)), None, int(trials > 2)
    # A relative error ε in the state moves the answer by about ε/λ days.
    tolerance = float(np.clip(basin.decay * 8e-3, 1e-8, 1e-4))
    while True:
        undecided = ~(dies | lasts)[rows]
        dies[rows] |= undecided & basin.dies(states)
        undecided &= ~dies[rows]
        stays = basin.wild.persists(states * undecided)
        # A trial that outlasts any decay sits on an equilibrium above zero.
        lasts[rows] |= undecided & (stays | (run is not None and run.time > 1e3 / basin.decay))
        waiting = ~(dies | lasts).reshape(-1, trials)
        going = (waiting & (waiting.sum(axis=1, keepdims=True) > spared)).ravel()[rows]
        if not going.any():
            return dies.reshape(-1, trials), lasts.reshape(-1, trials)
        if run is None or np.count_nonzero(going) < 0.6 * len(going):
            basin, rows, states = basin.take(going), rows[going], states[:, going]
            if run:
                run.keep(going)
        if run is None:
            run = Integrator(basin.wild, states, tolerance, basin.floor(), 30 / basin.decay, 2)
        tick()
        # The tests cost more than a step.
        for _ in range(3):
            run.step()
        states = run.state
