"""The chance that one flight carries an insect from one disc of land into another.

It starts at a uniform point of its disc, and goes in any direction over a Gamma(2, θ) distance, so
its landing has the density exp(−r/θ)/(2πθ²) at distance r. The *exchange* between two discs is that
density summed over both: the same either way, and the chance times the starting area.
"""

import numpy as np
from scipy.special import i1e, j1

from ..numerics.arrays import Floats
from ..numerics.progress import checkpoint

# A patch reached with less than this chance would need releases of a million million times its own.
LEAST_CHANCE = 1e-12

# From this many times the sum of their radii, a closed form gives two discs' exchange to 0.2%.
_FAR = 14
# Flights this many θ longer than the gap add nothing.
_TAIL = 16
_PAIRS_AT_ONCE = 2_000


def landing_chances(distance: Floats, area: Floats, mean_distance: float) -> Floats:
    """Entry [i, j] is the chance from disc i to disc j. All is in metres."""
    theta = mean_distance / 2
    radius = np.sqrt(area / np.pi)
    reach = radius[:, None] + radius + theta * (5 - np.log(LEAST_CHANCE))
    i, j = np.nonzero(np.triu(distance < reach, 1))
    d, a, b = distance[i, j] / theta, radius[i] / theta, radius[j] / theta
    exchange, far = np.empty(len(d)), d > _FAR * (a + b)
    exchange[far] = _far_exchange(d[far], a[far], b[far])
    near = np.flatnonzero(~far)
    for start in range(0, len(near), _PAIRS_AT_ONCE):
        checkpoint()
        some = near[start : start + _PAIRS_AT_ONCE]
        exchange[some] = _near_exchange(d[some], a[some], b[some])
    exchange *= theta**2
    exchange[exchange < LEAST_CHANCE * np.minimum(area[i], area[j])] = 0
    chances = np.zeros_like(distance)
    chances[i, j], chances[j, i] = exchange / area[i], exchange / area[j]
    return chances


def staying_chances(area: Floats, mean_distance: float) -> Floats:
    """The chance that a flight lands in the disc that it starts from."""
    radius = np.sqrt(area / np.pi) / (mean_distance / 2)
    return _near_exchange(0 * radius, radius, radius) / (np.pi * radius**2)


def _far_exchange(d: Floats, a: Floats, b: Floats) -> Floats:
    """In units of θ. Near distance d the density has ∇²k = m²k, with m² = 1 − 1/d.

    The mean of such a function over a disc of radius a is its central value times 2I₁(ma)/ma.
    """
    m, rising = np.sqrt(np.abs(1 - 1 / d)) + 1e-30, d > 1

    def disc(radius: Floats) -> Floats:
        return 2 * np.pi * radius / m * np.where(rising, i1e(m * radius), j1(m * radius))

    return disc(a) * disc(b) * np.exp(rising * m * (a + b) - d) / (2 * np.pi)


def _nodes(count: int) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


_ALONG, _AROUND = _nodes(28), _nodes(14)


def _near_exchange(d: Floats, a: Floats, b: Floats) -> Floats:
    """In units of θ: the area that the first disc shares with the other after a flight."""
    d, a, b = (values[:, None, None] for values in (np.maximum(d, 1e-9 * (a + b)), a, b))
    shortest = np.maximum(d - a - b, 0)
    span = np.minimum(d + a + b - shortest, _TAIL)
    # Squared nodes crowd where the discs first touch, which is where most flights are.
    share, weight = (values[:, None] for values in _ALONG)
    r, dr = shortest + span * share**2, 2 * span * share * weight
    widest = np.arccos(np.clip((r**2 + d**2 - (a + b) ** 2) / (2 * r * d), -1, 1))
    apart = np.sqrt((r - d) ** 2 + 4 * r * d * np.sin(widest * _AROUND[0] / 2) ** 2)
    shared = _lens(apart, a, b) * widest * _AROUND[1] / np.pi
    return (shared * r * np.exp(-r) * dr).sum(axis=(1, 2))


def _lens(apart: Floats, a: Floats, b: Floats) -> Floats:
    """The area that two discs share."""

    def segment(own: Floats, other: Floats) -> Floats:
        cosine = np.clip((apart**2 + own**2 - other**2) / (2 * apart * own + 1e-300), -1, 1)
        return own**2 * (np.arccos(cosine) - cosine * np.sqrt(1 - cosine**2))

    return segment(a, b) + segment(b, a)
