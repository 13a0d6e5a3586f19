"""The signs that no plausible world explains the catches. Any one withholds the forecast."""

from collections.abc import Iterator

import numpy as np
from scipy.special import expit

from ..numerics.arrays import Floats, Mask
from ..outlook.worlds import Normal, effective, normalised
from ..text import msg, quantities
from .ratios import Ratio
from .weighing import Weighed, best_offset, evidence

# The root of the residuals' covariance from one period to the next, in logits.
_LASTING, _LASTING_WITHOUT_CONTROL, _FEWEST_PERIODS = 0.7, 1.1, 8
# The latest weeks miss their forecast by both this factor and so many standard deviations.
_LATEST_DAYS, _FACTOR, _DEVIATIONS = 28, 3, 3
# What a ratio may drift in that time for no reason that the model knows, in logits.
_USUAL_DRIFT = 0.25
# The squared distance from the scenario's values, in standard deviations, past which a world is
# not plausible: one in ten thousand lies further.
_TOO_FAR = 26
_FEWEST_WORLDS = 10
_USUAL_SCATTER = 0.4

_SUBJECTS = {
    "sterile": msg("the ratio of sterile to wild males"),
    "hatch": msg("the hatch of eggs"),
    "wild": msg("the wild catch"),
    "males": msg("the catch of males"),
}


def misfits(ratios: list[Ratio], found: Weighed, prior: Normal) -> list[str]:
    said = [*_lasting(ratios, found), *_latest(ratios, found)]
    mean = found.outcomes.worlds @ found.weights
    distance = float((((mean - prior.mean) / prior.root.diagonal()) ** 2).sum())
    if distance > _TOO_FAR or effective(found.weights) < _FEWEST_WORLDS:
        said.append(msg("Only values far from yours, or outside your ranges, explain the catches."))
    return said


def _residuals(ratio: Ratio, trapped: Floats, fitted: Mask) -> tuple[Floats, Floats]:
    """By period and world, with the offset of the `fitted` periods; and the counts' own variance.

    Half a count is added on both sides, so that an empty trap says only what it can.
    """
    logits, hits, tries = ratio.logits(trapped), ratio.hits[:, None], ratio.tries[:, None]
    expected = tries * expit(logits + best_offset(ratio, logits, fitted, _USUAL_SCATTER)[0])
    seen, foreseen = (np.log((count + 0.5) / (tries - count + 0.5)) for count in (hits, expected))
    return seen - foreseen, 1 / (expected + 0.5) + 1 / (tries - expected + 0.5)


def _lasting(ratios: list[Ratio], found: Weighed) -> Iterator[str]:
    for ratio in (one for one in ratios if len(one.ends) >= _FEWEST_PERIODS):
        every = np.ones(len(ratio.ends), bool)
        misses = _residuals(ratio, found.outcomes.trapped, every)[0] @ found.weights
        misses -= misses.mean()
        limit = _LASTING if ratio.weight == 1 else _LASTING_WITHOUT_CONTROL
        if (misses[1:] * misses[:-1]).mean() > limit**2:
            yield msg(
                "For weeks on end, {subject} stays above or below the best fit.",
                subject=_SUBJECTS[ratio.name],
            )


def _latest(ratios: list[Ratio], found: Weighed) -> Iterator[str]:
    """Fits without the last weeks, and sees whether they are forecast."""
    trapped = found.outcomes.trapped
    until = max((ratio.ends[-1] for ratio in ratios), default=0) - _LATEST_DAYS
    weights = normalised(found.base + evidence(ratios, trapped, until))
    for ratio in ratios:
        earlier = ratio.ends <= until
        if (earlier & (ratio.ends > 0)).sum() < _FEWEST_PERIODS // 2 or earlier.all():
            continue
        misses, counting = _residuals(ratio, trapped, earlier)
        scatter = float(np.mean(np.diff(misses[earlier] @ weights) ** 2)) / 2
        latest = misses[~earlier].mean(axis=0)
        miss = float(weights @ latest)
        noise = max(scatter, float((counting[~earlier] @ weights).mean())) / (~earlier).sum()
        variance = float(weights @ (latest - miss) ** 2) + noise + _USUAL_DRIFT**2 / ratio.weight
        if abs(miss) > max(np.log(_FACTOR), _DEVIATIONS * variance**0.5):
            told = {"subject": _SUBJECTS[ratio.name], "times": quantities.ratio(np.exp(abs(miss)))}
            yield (
                msg(
                    "In the last four weeks, {subject} was {times} times what a fit to the "
                    "earlier ones foretold.",
                    **told,
                )
                if miss > 0
                else msg(
                    "In the last four weeks, {subject} was {times} times lower than a fit to the "
                    "earlier ones foretold.",
                    **told,
                )
            )
