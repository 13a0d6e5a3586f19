"""Positions that are allowed, but more likely a slip: far from the rest, or on top of another."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...model.movement import metres_between
from ...numerics.arrays import Floats
from ...text import joined, listed, msg, plural, shown
from ..request import Dicts

# A stray lies so many times further from the middle than any of the rest, and so many metres.
_TIMES = 8
_LEAST_METRES = 3_000
# Two patches have no "rest" to go by.
_FAR_FOR_A_PAIR = 100_000
_MOST_NAMED = 5


def doubtful_positions(patches: Dicts) -> Iterator[str]:
    placed = [patch for patch in patches if "lon" in patch or "x" in patch]
    if len(placed) < 2:
        return
    degrees = "lon" in placed[0]
    keys = ("lon", "lat") if degrees else ("x", "y")
    points = np.array([[patch[key] for key in keys] for patch in placed])
    apart = metres_between(points, points, degrees)
    far = _strays(apart)
    rest = np.setdiff1d(np.arange(len(points)), far)
    for index in far[:_MOST_NAMED]:
        gap = apart[index, rest].min()
        where = msg(
            "Check the position of {name}: it lies {km:,.0f} km from the rest.",
            name=shown(placed[index]["id"]),
            km=gap / 1000,
        )
        yield joined([where, _likely_slip(points[index], points[rest], gap, degrees)])
    if more := len(far[_MOST_NAMED:]):
        yield plural(
            "{count:,} more patch lies far from the rest.",
            "{count:,} more patches lie far from the rest.",
            more,
        )
    sharing = defaultdict(list)
    for patch, position in zip(placed, points.tolist(), strict=True):
        sharing[tuple(position)].append(shown(patch["id"]))
    if groups := [names for names in sharing.values() if len(names) > 1]:
        yield plural(
            "{names} have the same position. If they are visits to one patch, merge such repeats.",
            "{names} have the same position, one of {count:,} such places. If they are visits to "
            "one patch, merge such repeats.",
            len(groups),
            names=listed(groups[0], 4),
        )


def _strays(apart: Floats) -> list[int]:
    """The patches beyond the first wide gap, counting outwards from the most central one."""
    reach = apart[apart.sum(axis=1).argmin()]
    order = np.argsort(reach, kind="stable")
    if len(order) == 2:
        return order[1:].tolist() if reach.max() > _FAR_FOR_A_PAIR else []
    for count in range((len(order) + 1) // 2, len(order)):
        if reach[order[count]] > max(_TIMES * reach[order[count - 1]], _LEAST_METRES):
            return order[count:].tolist()[::-1]
    return []


def _likely_slip(point: Floats, rest: Floats, gap: float, degrees: bool) -> str:
    def mends(other: Floats) -> bool:
        return bool(metres_between(other[None], rest, degrees).min() < gap / _TIMES)

    if not point.any():
        return msg("A GPS without a fix gives 0, 0.")
    if any(mends(point * signs) for signs in ((1, -1), (-1, 1), (-1, -1))):
        return msg("Is a minus sign lost?")
    if mends(point[::-1]):
        return msg("Are its two coordinates swapped?")
    in_utm = not degrees and ((rest[:, 0] > 100_000) & (rest[:, 0] < 900_000)).all()
    return msg("Is it in another UTM zone?") if in_utm and 300_000 < gap < 800_000 else ""
