"""Sterile lifespan, flight distance and wild density, from one release of marked males."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..model.movement import SQUARE_METRES_A_HECTARE
from ..numerics.arrays import Floats
from ..text import msg, plural
from .results import DRAWS, Estimate, Estimates, Point, estimate
from .rings import Rings
from .study import Catches
from .survival import Decline, decline, exposure, scatter

FEWEST_RECAPTURES = 10
_FEWEST_RINGS = 3
# With more of the marked males than this in the outermost ring, many have flown past it.
_MOST_AT_THE_EDGE = 0.1


def from_recaptures(catches: Catches, figures: Mapping[str, float]) -> Estimates:
    """What the table allows, with a note on each estimate that it does not. Raises InputError."""
    _check_counts(catches, figures.get("released"))
    rng, fit = np.random.default_rng(0), decline(catches)
    found: list[Estimate] = []
    notes: list[str] = []
    rates: Floats | None = None
    if "survival" in figures:
        rates = np.full(1 + DRAWS, -np.log(figures["survival"]))
        found.append(estimate("sterile_lifespan", 1 / rates[0], None))
    elif fit and fit.rate > 2 * fit.error:
        rates = np.r_[fit.rate, rng.normal(fit.rate, fit.error, DRAWS).clip(1e-9)]
        found.append(estimate("sterile_lifespan", 1 / fit.rate, 1 / rates[1:]))
        notes.append(
            msg(
                "Marked males that fly out of reach of the traps count as dead, so they may live "
                "longer."
            )
        )
    elif np.ptp(catches.day):
        notes.append(
            msg("The marked catches show no clear decline over the days, so there is no lifespan.")
        )
    else:
        notes.append(msg("All catches are from one day, so there is no lifespan."))

    rings = Rings.around(catches.distance, int(catches.trap.max()) + 1, figures.get("ring_width"))
    # A trap-day counts for the share of the marked males that were still alive.
    span = catches.marked_span
    alive = exposure(0 if rates is None else rates[0], catches.day, span).clip(1e-200)
    caught, effort = rings.total(catches.marked), rings.total(alive)
    # The first row is what was seen, and the others what might have been.
    counts = np.vstack([caught, _redrawn(rng, caught, _between_traps(catches, rings, alive))])
    present = counts / effort * rings.area
    spread = len(caught) >= _FEWEST_RINGS
    if spread:
        distances = present @ rings.middle / present.sum(axis=1)
        found.append(estimate("flight_distance", distances[0], distances[1:]))
        notes += _on_the_distance(present[0])
    else:
        notes.append(
            msg(
                "The traps lie in fewer than three rings, so there is no flight distance and no "
                "density."
            )
        )

    males, counted = None, ~np.isnan(catches.wild)
    if rates is not None and "released" in figures and counted.any():
        wild = catches.wild[counted]
        totals = np.r_[
            wild.sum(), _redrawn(rng, wild.sum(keepdims=True), _of_the_wild(catches))[:, 0]
        ]
        periods, entries = np.unique(np.c_[catches.day, span], axis=0, return_counts=True)
        living = figures["released"] * np.array([exposure(r, *periods.T) @ entries for r in rates])
        lincoln = living / catches.span[counted].sum() * (totals + 1)
        males = float(lincoln[0] / (caught.sum() + 1))
        if spread:
            # The marked catch that the same traps would have had, were they spread evenly.
            even = present.sum(axis=1) / rings.area.sum() * effort.sum()
            density = lincoln / (even + 1) / rings.area.sum() * SQUARE_METRES_A_HECTARE
            found.append(estimate("density", density[0], density[1:]))
    elif spread:
        notes.append(
            msg(
                "The wild density needs a daily survival, the wild catches and the number of "
                "marked males released."
            )
        )

    mean = caught / rings.total(span)
    by_ring = list(
        map(
            Point,
            rings.middle.tolist(),
            np.diff(rings.edges).tolist(),
            mean.tolist(),
            [None] * len(mean),
        )
    )
    survival = None if rates is None else float(np.exp(-rates[0]))
    return Estimates(found, notes, survival, males, _by_day(catches, fit), by_ring)


def _check_counts(catches: Catches, released: float | None) -> None:
    count = int(catches.marked.sum())
    if count < FEWEST_RECAPTURES:
        raise InputError(
            plural(
                "Only {count:,} marked male was recaptured. That is too few to estimate anything: "
                "it takes at least {least}.",
                "Only {count:,} marked males were recaptured. That is too few to estimate "
                "anything: it takes at least {least}.",
                count,
                least=FEWEST_RECAPTURES,
            )
        )
    if released is not None and count > released:
        raise InputError(
            msg(
                "The table has {count:,} marked males, but only {released:,} were released.",
                count=count,
                released=released,
            )
        )


def _redrawn(rng: np.random.Generator, counts: Floats, widening: float) -> Floats:
    """The means that could lie behind some counts, from a prior of half an insect in all."""
    return rng.gamma(counts / widening + 0.5 / len(counts), widening, (DRAWS, len(counts)))


def _between_traps(catches: Catches, rings: Rings, alive: Floats) -> float:
    fitted = alive * (rings.total(catches.marked) / rings.total(alive))[rings.of]
    observed, expected = (np.bincount(catches.trap, v) for v in (catches.marked, fitted))
    freedom = np.count_nonzero(expected) - np.count_nonzero(rings.total(fitted))
    return scatter(observed, expected, int(freedom))


def _of_the_wild(catches: Catches) -> float:
    counted = ~np.isnan(catches.wild)
    trap, wild = catches.trap[counted], catches.wild[counted]
    days = np.bincount(trap, catches.span[counted])
    return scatter(np.bincount(trap, wild), days * wild.sum() / days.sum(), len(set(trap)) - 1)


def _on_the_distance(present: Floats) -> list[str]:
    if (share := present[-1] / present.sum()) <= _MOST_AT_THE_EDGE:
        return []
    return [
        msg(
            "The outermost ring holds {share:.0%} of the marked males, so others flew past the "
            "traps. The true distance is longer, and the true density lower.",
            share=share,
        )
    ]


def _by_day(catches: Catches, fit: Decline | None) -> list[Point]:
    days, which = np.unique(catches.day, return_inverse=True)
    traps = np.bincount(which, catches.marked_span)
    observed = np.bincount(which, catches.marked) / traps
    fitted = (np.bincount(which, fit.fitted) / traps).tolist() if fit else [None] * len(days)
    return list(map(Point, days.tolist(), [1] * len(days), observed.tolist(), fitted))
