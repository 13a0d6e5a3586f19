"""The patches whose catch has fallen clearly less than the others', and not by design."""

from collections.abc import Callable, Collection
from functools import cache

import numpy as np
from scipy.special import ndtri

from ..numerics.arrays import Floats, Mask
from .indicators import Indicators
from .results import Lag

_MOST_NAMED = 3
# A patch must lag by at least this factor, over its whole interval.
_CLEARLY = 1.2


def lagging(
    seen: Indicators, rows: Mask, among: Collection[str], expected: Callable[[list[str]], float]
) -> Lag | None:
    """Over these `rows`, against the baseline. Only the likeliest few patches are tested.

    `expected` gives the share that the model leaves in some patches, at the cost of a run.
    """
    visits, kind = seen.visits, seen.counted
    if not kind:
        return None
    names, of_row = np.unique(visits.patch, return_inverse=True)
    usable = seen.has(kind) & np.isin(names, list(among))[of_row]
    now, before = usable & rows & ~seen.baseline, usable & seen.baseline

    def by_patch(some: Mask, values: Floats) -> Floats:
        return np.bincount(of_row[some], values[some], len(names)).astype(float)

    caught, days = by_patch(now, visits.count(kind)), by_patch(now, visits.days)
    rate = by_patch(before, visits.count(kind)) / by_patch(before, visits.days).clip(1e-9)
    # What each would have caught at its rate in the baseline.
    usual = rate * days
    known = usual > 0
    if known.sum() < 2 or not caught[known].any():
        return None
    due = usual * caught[known].sum() / usual.sum()
    excess = np.where(known, (caught - due) / np.sqrt(due + 1), 0)
    suspects = np.argsort(-excess)[: min(_MOST_NAMED, known.sum() // 2, (excess > 0).sum())]
    rest = known & ~np.isin(np.arange(len(names)), suspects)
    in_the_rest = cache(lambda: expected(names[rest].tolist()))
    behind = np.zeros(len(names), bool)
    # Among many patches some lag by chance, so each 95% interval is widened as Bonferroni does.
    wider = ndtri(0.025 / known.sum()) / ndtri(0.025)
    for patch in suspects.tolist():
        if found := seen.against(now, usable & rest[of_row], usable & (of_row == patch)):
            high = found.value * (found.high / found.value) ** wider if found.value else found.high
            if _CLEARLY * high < 1:
                behind[patch] = _CLEARLY * high * expected([names[patch]]) < in_the_rest()
    if not behind.any():
        return None
    here, there = (float(caught[on].sum() / usual[on].sum()) for on in (behind, known & ~behind))
    return Lag(names[behind].tolist(), here, there)
