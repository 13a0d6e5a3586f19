"""Worlds weighed by the catches, by adaptive importance sampling.

Each period's count is beta-binomial about the world's logit plus one lasting offset a ratio. The
offset and the scatter τ are summed over, which keeps the fit modest.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaln, expit, logsumexp

from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress
from ..outlook.runs import Outcomes, Releases, WorldRuns
from ..outlook.worlds import Normal, effective, normalised
from ..text import msg
from .ratios import Ratio

_SCATTERS = np.array([0.1, 0.18, 0.32, 0.56, 1.0])[:, None, None]
_AROUND = np.linspace(-3.6, 3.6, 9)
_FIRST_WORLDS, _WORLDS, _MOST_ROUNDS = 256, 128, 6
_ENOUGH = 100
# A new round is drawn around at least so many effective worlds, and this much wider than they lie.
_LEAST_GUIDES, _WIDER = 20, 1.2


@dataclass(frozen=True)
class Weighed:
    """`base` are the worlds' logarithmic weights before any catch."""

    outcomes: Outcomes
    base: Floats
    weights: Floats


def best_offset(
    ratio: Ratio, logits: Floats, periods: Mask, scatter: Floats | float
) -> tuple[Floats, Floats]:
    """Each world's likeliest offset and its standard error, with the periods' axis kept."""
    hits, tries, logits = ratio.hits[periods, None], ratio.tries[periods, None], logits[periods]
    offset = np.zeros(np.broadcast(scatter, logits[:1]).shape)
    for _ in range(12):
        share = expit(logits + offset)
        variance = tries * share * (1 - share)
        damped = ratio.weight / (1 + scatter**2 * variance)
        slope = (damped * (hits - tries * share)).sum(
            axis=-2, keepdims=True
        ) - offset / ratio.offset**2
        bend = (damped * variance).sum(axis=-2, keepdims=True) + 1 / ratio.offset**2
        offset = offset + (slope / bend).clip(-0.8, 0.8)
    return offset, bend**-0.5


def evidence(ratios: list[Ratio], trapped: Floats, until: float = np.inf) -> Floats:
    """The logarithm of each world's likelihood, from the periods that end by the day `until`."""
    found = np.zeros(trapped.shape[-1])
    for ratio in ratios:
        if not (periods := ratio.ends <= until).any():
            continue
        logits = ratio.logits(trapped)
        hits, misses = ratio.hits[periods, None], (ratio.tries - ratio.hits)[periods, None]
        centre, error = best_offset(ratio, logits, periods, _SCATTERS)
        terms = []
        for step in _AROUND:
            offset = centre + step * error
            odds = np.exp((logits[periods] + offset).clip(-14, 14))
            alpha, beta = (1 + odds) / _SCATTERS**2, (1 + 1 / odds) / _SCATTERS**2
            fit = (betaln(hits + alpha, misses + beta) - betaln(alpha, beta)).sum(axis=1)
            terms.append(
                ratio.weight * fit + (np.log(error) - (offset / ratio.offset) ** 2 / 2)[:, 0]
            )
        found += logsumexp(np.concatenate(terms), axis=0)
    return found


def weighed(
    runs: WorldRuns, releases: Releases, prior: Normal, ratios: list[Ratio], progress: Progress
) -> Weighed:
    """All rounds are kept, each world weighed against the mixture of them all."""
    rounds, outcomes, fit = [(prior, _FIRST_WORLDS)], None, np.zeros(0)
    while True:
        progress(1 - 0.7 ** (len(rounds) - 1), msg("Weighing plausible worlds by the catches"))
        more = runs.under(releases, rounds[-1][0].drawn(rounds[-1][1], len(rounds)))
        outcomes = outcomes.joined(more) if outcomes else more
        worlds, fit = outcomes.worlds.T, np.append(fit, evidence(ratios, more.trapped))
        drawn = logsumexp([one.log_density(worlds) + np.log(n) for one, n in rounds], axis=0)
        base = prior.log_density(worlds) - drawn
        weights = normalised(base + fit)
        if effective(weights) >= _ENOUGH or len(rounds) == _MOST_ROUNDS:
            return Weighed(outcomes, base, weights)
        rounds.append((_around(worlds, base, fit), _WORLDS))


def _around(worlds: Floats, base: Floats, fit: Floats) -> Normal:
    """Where few worlds fit, the catches count for less, so that those few do not lead alone."""
    for power in 0.7 ** np.arange(40):
        if effective(weights := normalised(base + power * fit)) >= _LEAST_GUIDES:
            break
    mean = weights @ worlds
    spread = ((worlds - mean).T * weights) @ (worlds - mean)
    return Normal(mean, _WIDER * np.linalg.cholesky(spread + 1e-4 * np.eye(len(mean))))
