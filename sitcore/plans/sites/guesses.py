"""Good sets of sites to try first. Nothing here is relied on for a proof."""

import numpy as np

from ...numerics.arrays import Floats, Indices
from .choices import Choices

_MOST_PASSES = 4


def first_guesses(choices: Choices, size: int, relaxed_releases: Floats) -> Indices:
    """Sets that lie near all patches, that the unlimited plan favours, or that have large caps."""
    network = choices.network
    viable = network.peak.at(0) > choices.base.wild_loss
    ample = np.minimum(network.peak.flat, 2 * network.peak.sigma_for(choices.base.wild_loss))
    need = np.maximum(ample**2 - network.base_pressure, 0) * viable
    log_cost = np.log(need[:, None] * choices.price + 1e-300) - np.log(choices.pressure + 1e-200)
    # Only patches that need sterile insects, and can get some, have a say.
    matter = (need > 0) & choices.pressure.any(axis=1)
    matter |= not matter.any()
    log_cost = np.maximum(log_cost[matter] - log_cost[matter].min(axis=1).max(), -30)
    guesses = [central(np.exp(power * log_cost.clip(max=150)), size) for power in (2, 4, 0.5)]
    # Those sums see only the worst-served patches. This one counts each that is out of a site's
    # reach, or beyond what its cap can supply.
    pressure = choices.pressure[matter]
    short = pressure * np.minimum(choices.cap, 1e200) < need[matter, None]
    covering = central((log_cost + 30) ** 2 + 1e9 * short + 1e9 * (pressure == 0), size)
    guesses.insert(0 if short.any() else len(guesses), covering)
    guesses.append(np.argsort(-relaxed_releases[choices.sites], kind="stable")[:size])
    guesses.append(np.argsort(-choices.cap, kind="stable")[:size])
    return np.sort(guesses, axis=1)


def central(cost: Floats, size: int) -> Indices:
    """Columns whose row-wise least has a small sum: added greedily, then swapped one by one."""
    chosen: list[int] = []

    def best_addition(others: list[int]) -> int:
        served = cost[:, others].min(axis=1, initial=np.inf)
        totals = np.minimum(cost, served[:, None]).sum(axis=0)
        totals[others] = np.inf
        return int(totals.argmin())

    for _ in range(size):
        chosen.append(best_addition(chosen))
    for _ in range(min(_MOST_PASSES, 200_000_000 // (cost.size * size))):
        before = set(chosen)
        for _ in range(size):
            chosen = [*chosen[1:], best_addition(chosen[1:])]
        if set(chosen) == before:
            break
    return np.array(chosen)


def swaps(choices: Choices, chosen: tuple[int, ...], width: int) -> Indices:
    """The sets in which one site gives way to one of the `width` that best reach it."""
    outside = np.setdiff1d(np.arange(len(choices.sites)), chosen)
    found = []
    for slot, site in enumerate(chosen):
        reach = choices.pressure[choices.sites[site], outside]
        nearest = outside[np.argsort(-reach, kind="stable")[:width]]
        sets = np.tile(chosen, (len(nearest), 1))
        sets[:, slot] = nearest
        found.append(sets)
    return np.sort(np.vstack(found), axis=1)
