"""The traps among some visits, and how often they are emptied."""

import numpy as np

from ..numerics.arrays import Floats, Indices
from ..scenario.records import Visits


def trap_numbers(visits: Visits) -> Indices:
    """A number for each trap. Those without names count as one in each place."""
    names = zip(visits.patch.tolist(), visits.places.tolist(), visits.trap.tolist(), strict=True)
    numbers: dict[tuple[str, str, str], int] = {}
    return np.array([numbers.setdefault(name, len(numbers)) for name in names], int)


def waits(visits: Visits) -> Floats:
    """The days since the same trap's visit before, or NaN."""
    day = visits.date.astype(int)
    stops, row = np.unique(trap_numbers(visits) * 10**7 + day - day.min(), return_inverse=True)
    steps = np.diff(stops, prepend=-(10**7)).astype(float)
    return np.where(steps < 10**6, steps, np.nan)[row]


def usual_interval(visits: Visits) -> int | None:
    """The commonest wait between two visits to a trap."""
    own = waits(visits)
    known = own[~np.isnan(own)].astype(int)
    return int(np.bincount(known).argmax()) if len(known) else None
