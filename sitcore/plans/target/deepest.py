"""The split with which a given number of insects removes the most."""

import numpy as np

from ...dynamics.suppression import Runs
from ...model import Model
from ...numerics.arrays import Floats
from ...numerics.progress import Progress, no_progress, stage
from ...scenario.target import SUPPRESS
from .descent import Descent
from .reach import least_left
from .solve import cheapest_found, supplying

_MOST_ROUNDS = 6


def aiming_at(model: Model, share: float) -> Model:
    assert model.target
    return model.replace(target=model.target.at_share(share))


def deepest_split(model: Model, daily: float, progress: Progress = no_progress) -> Floats:
    """Daily rates that add up to `daily`, or to the caps, and leave least in the worst patch.

    The fewest insects for the share that one split removes give a better split, and so on.
    """
    model = model.replace(price=1)
    runs = Runs(model)
    if not (daily and model.cap.any() and runs.watched.any()):
        return np.zeros(model.size)
    rates = _filled(supplying(Descent(runs), runs.watched), daily, model.cap)
    # So near the limit, any split does about as well as another.
    deepest = min(1 - 1.02 * least_left(runs)[runs.watched].max(), 0.9999)
    for done in range(_MOST_ROUNDS):
        share = min(1 - runs.worst(rates[:, None])[0], deepest)
        if share < SUPPRESS.low / 10:
            break
        aimed = Runs(aiming_at(model, share))
        if aimed.worst(np.zeros((model.size, 1)))[0] <= aimed.allowed:
            break
        report = stage(progress, 1 - 0.5**done, 1 - 0.5 ** (done + 1))
        fewest = cheapest_found(aimed, report, rates if done else None).releases
        better = _filled(fewest, daily, model.cap)
        if runs.worst(better[:, None])[0] < 1 - share or share == deepest:
            rates = better
        if share == deepest or fewest.sum() > 0.995 * rates.sum():
            break
    return rates


def _filled(shape: Floats, total: float, cap: Floats) -> Floats:
    """The multiple of `shape`, cut off at the caps, that comes to `total` or nearest to it."""
    shape = (shape + 1e-12 * shape.max()) * (cap > 0)
    low, high = total / shape.sum(), 1e15 * total / shape.sum()
    for _ in range(60):
        middle = np.sqrt(low * high)
        low, high = (
            (middle, high) if np.minimum(middle * shape, cap).sum() <= total else (low, middle)
        )
    return np.minimum(low * shape, cap)
