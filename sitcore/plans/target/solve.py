"""The cheapest releases found for a target, in whole insects and checked by a run of their own."""

import numpy as np

from ...dynamics.clearing import Clearing
from ...dynamics.suppression import EXACT, FINE, ROUGH, Runs
from ...errors import SolverError
from ...numerics.arrays import Floats, Mask
from ...numerics.covering import cover
from ...numerics.progress import Progress, no_progress, stage
from ...text import msg
from ..sizing import capped, least_scale
from .descent import Descended, Descent

_WIDE = np.geomspace(0.1, 300, 12)
# On more patches, a second start would double a long wait for little.
_TWO_STARTS_UP_TO = 120


def scaled_to_target(
    runs: Runs | Clearing, shape: Floats, cap: Floats, first: Floats, resolution: float
) -> Floats | None:
    """The least multiple of daily rates, cut off at the caps, that meets the goal."""
    tolerance = FINE if resolution < 0.01 else 3 * ROUGH

    def meets(scales: Floats) -> Mask:
        return runs.worst(capped(shape, scales, cap), tolerance) <= runs.allowed

    scale = least_scale(meets, first, resolution)
    return None if scale is None else np.minimum(scale * shape, cap)


def supplying(descent: Descent, patches: Mask) -> Floats:
    """A cheap split that gives these patches a rival for each wild male, with some at all sites."""
    model, sites = descent.model, descent.sites
    wild = model.life.males(descent.runs.start)[:, 0]
    patches = patches & (wild > 0) & descent.spread.any(axis=1)
    shape = np.zeros(model.size)
    shape[sites] = (wild + 0.01 * wild.mean())[sites] / descent.spread[sites, np.arange(len(sites))]
    if not patches.any():
        return shape
    price, ratio = model.price[sites], descent.spread[patches] / wild[patches, None]
    # Each patch served by its best site alone is enough, and sets the scale of the problem.
    value = ratio / price
    best = value >= (1 - 1e-9) * value.max(axis=1, keepdims=True)
    rough = (best / (best * ratio).sum(axis=1, keepdims=True)).max(axis=0)
    cost = price @ rough
    limit = np.full(len(sites), np.inf)
    gentle = 1e-4 * np.eye(len(sites))
    shares = cover(value * cost, np.ones(len(value)), limit, price * rough / cost, gentle)[0]
    shape *= 0.02
    shape[sites] += shares * cost / price
    return shape


def cheapest_found(
    runs: Runs, progress: Progress = no_progress, near: Floats | None = None, quick: bool = False
) -> Descended:
    """For a target that is within reach and needs releases. `near` is a split to start from.

    Treating the buffer and leaving it can each be the best among its neighbours, so both are tried.
    """
    model, descent = runs.model, Descent(runs)
    progress(0, msg("Simulating the releases"))
    shapes = [supplying(descent, runs.watched)]
    if near is not None:
        shapes = [near + 1e-4 * shapes[0] * (model.price @ near) / (model.price @ shapes[0])]
    elif (~model.protected & ~model.left_out).any() and len(descent.sites) > 1:
        shapes.append(supplying(descent, ~model.left_out))
    scaled = (scaled_to_target(runs, shape, model.cap, _WIDE, 0.08) for shape in shapes)
    starts = sorted((x for x in scaled if x is not None), key=lambda x: model.price @ x)
    if not starts:
        raise SolverError(
            msg("The target lies so near the limit that no releases were found. Lower it a little.")
        )
    starts = starts[: 1 if quick or model.size > _TWO_STARTS_UP_TO else 2]
    found = [
        descent.from_releases(x, stage(progress, index / len(starts), (index + 1) / len(starts)))
        for index, x in enumerate(starts)
    ]
    return min(found, key=lambda one: one.cost)


def checked(runs: Runs, releases: Floats) -> tuple[Floats, Floats, Floats]:
    """Releases that just meet the target, those in whole insects, and the share then left."""
    model = runs.model
    # An interior method leaves a trace at each site that it does not use.
    costs = model.price * releases
    tidy = np.where((costs < 1e-5 * costs.max()) & (releases < 0.05), 0, releases)
    helped = releases + 0.01 * releases.mean() * (model.cap > 0)
    for shape in (tidy, releases, helped):
        exact = scaled_to_target(runs, shape, model.cap, 1 + 1e-4 * np.arange(-5, 6), 1.1e-4)
        if exact is None or (shape is tidy and model.price @ exact > 1.002 * costs.sum()):
            continue
        for slack in (0, 1e-4, 1e-3):
            rounded = np.minimum(np.ceil(exact * (1 + slack)), model.cap)
            left = runs.left(rounded[:, None], EXACT)[:, 0]
            if (left[runs.watched] <= 1 - runs.target.suppress).all():
                return exact, rounded, left
    raise SolverError(msg("The plan missed its target in the run that checks it."))
