"""How the population on a given day answers to each site's releases."""

import numpy as np

from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.progress import checkpoint
from .treated import Treated


def sensitivities(model: Model, path: Floats, days: float, directions: Floats) -> Floats:
    """The derivative of the last wild state of `path` along each column of daily releases.

    `path` has the states after even steps over so many `days`. The linearised equations follow it
    by the two-step backward formula, which stiffness does not upset. The result is good to a few
    per cent: enough to steer by, as every plan is judged by a run of its own.
    """
    system = Treated.of(model, model.allee[:, None], directions)
    step, rows = days / path.shape[1], len(path) - model.size
    now: Floats = np.zeros((len(path), directions.shape[1]))
    before = now
    for index, state in enumerate(path.T):
        checkpoint()
        given = (2 * now - before / 2) / step
        given[rows:] += system.supply
        solve = system.resolvent(state[:, None], np.array([(1.5 if index else 1) / step]))
        before, now = now, solve(given)
    return now[:rows]
