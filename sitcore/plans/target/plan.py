"""The answer for a target: a checked plan, or what stands in its way."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...dynamics.suppression import EXACT, Runs
from ...model import Model
from ...numerics.arrays import Floats, Mask
from ...numerics.progress import Progress, no_progress
from ..results import Plan
from ..stating import needless, optimal, refusal
from . import reach
from .solve import cheapest_found, checked

# A patch limits the plan if its need accounts for this share of what the neediest one does.
_LIMITING_SHARE = 0.1


def target_plan(
    model: Model,
    progress: Progress = no_progress,
    near: Floats | None = None,
    *,
    quick: bool = False,
) -> Plan:
    """The search starts from the split `near`, or else from its own: only one if `quick`."""
    runs = Runs(model)
    if found := _without_search(runs):
        return found
    best = cheapest_found(runs, progress, near, quick)
    exact, rounded, left = checked(runs, best.releases)
    share = best.blame / (best.blame.max() or 1)
    neediest = np.argsort(-np.round(share, 2), kind="stable")
    return optimal(
        model,
        exact,
        rounded,
        exact_cost=float(model.price @ exact),
        lower_bound=None,
        growth_bound=None,
        limiting=model.named(neediest[share[neediest] >= _LIMITING_SHARE]),
        **removed(runs, left),
    )


def _without_search(runs: Runs) -> Plan | None:
    """The answer, if the target needs no releases or is out of their reach."""
    model = runs.model
    if model.trapped.any() or not runs.watched.any():
        left = runs.left(np.zeros((model.size, 1)), EXACT)[:, 0]
        if (left[runs.watched] <= runs.allowed).all():
            return replace(needless(model), **removed(runs, left))
    least = reach.least_left(runs)
    if not reach.blocked(runs, least).any():
        return None
    return replace(
        refusal(model, reach.obstacles(runs, least)),
        target=runs.target.to_json(),
        reachable=_by_id(model, least, model.protected),
        reachable_target=reach.within_reach(least[runs.watched].max()),
    )


def removed(runs: Runs, left: Floats) -> dict[str, Any]:
    """The keys of a result that state the target, and what each patch has lost on its day."""
    model = runs.model
    return {
        "target": runs.target.to_json(),
        "reached": _by_id(model, left, model.protected),
        "reached_in_buffer": _by_id(model, left, ~model.protected & ~model.left_out),
    }


def _by_id(model: Model, left: Floats, patches: Mask) -> dict[str, float]:
    return dict(zip(model.named(patches), (1 - left[patches]).clip(0).tolist(), strict=True))
