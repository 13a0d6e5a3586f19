"""A patch's outline, which is drawn and exported, and on which no answer depends."""

import math
from typing import Annotated, Any

from pydantic import PlainValidator

from ..declarations.parameter import BadValue
from ..text import msg
from .limits import MAX_OUTLINE_POINTS

# Each ring is a list of points, in metres east and north of the patch's position, so that the
# outline moves with its patch. A ring closes by itself, and one inside another is a hole.
Rings = tuple[tuple[tuple[float, float], ...], ...]


def _is_point(value: Any) -> bool:
    return (
        isinstance(value, list | tuple)
        and len(value) == 2
        and all(type(v) in (int, float) and abs(v) <= 1e8 and math.isfinite(v) for v in value)
    )


def _is_ring(value: Any) -> bool:
    return isinstance(value, list | tuple) and len(value) >= 3 and all(map(_is_point, value))


def _rings(value: Any) -> Rings | None:
    if value is None:
        return None
    if not (isinstance(value, list | tuple) and value and all(map(_is_ring, value))):
        raise BadValue(
            msg("outline must be a list of rings, each of three or more [east, north] in metres.")
        )
    if (count := sum(map(len, value))) > MAX_OUTLINE_POINTS:
        about = {"most": MAX_OUTLINE_POINTS, "count": count}
        raise BadValue(msg("outline must have at most {most:,} points, not {count:,}.", **about))
    return tuple(tuple((east, north) for east, north in ring) for ring in value)


Outline = Annotated[Rings | None, PlainValidator(_rings)]
