"""A feature's geometry, whichever format it came in."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_NESTING
from ...text import joined, msg, shown

_FURTHEST = 1e9


@dataclass(frozen=True)
class Shape:
    """Each array has a row of x and y for each vertex. A polygon's later rings are its holes."""

    points: list[Floats] = field(default_factory=list)
    lines: list[Floats] = field(default_factory=list)
    polygons: list[list[Floats]] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.points or self.lines or self.polygons)

    def vertices(self) -> Floats:
        if len(self.points) == 1 and not (self.lines or self.polygons):
            return self.points[0]
        rings = (ring for polygon in self.polygons for ring in polygon)
        return np.concatenate([*self.points, *self.lines, *rings, np.empty((0, 2))])

    def mapped(self, move: Callable[[Floats], Floats]) -> "Shape":
        return Shape(
            list(map(move, self.points)),
            list(map(move, self.lines)),
            [list(map(move, polygon)) for polygon in self.polygons],
        )


def point(x: float, y: float) -> Shape:
    if not (abs(x) <= _FURTHEST and abs(y) <= _FURTHEST):
        raise no_position([x, y])
    return Shape([np.array([[x, y]], float)])


def together(shapes: Iterable[Shape]) -> Shape:
    whole = Shape()
    for shape in shapes:
        whole.points.extend(shape.points)
        whole.lines.extend(shape.lines)
        whole.polygons.extend(shape.polygons)
    return whole


def with_vertices(shapes: Iterable[Shape], vertices: Floats) -> list[Shape]:
    """The shapes with these in place of their own, in the order that `Shape.vertices` has."""
    end = 0

    def following(old: Floats) -> Floats:
        nonlocal end
        end += len(old)
        return vertices[end - len(old) : end]

    return [shape.mapped(following) for shape in shapes]


def checked(vertices: Floats) -> Floats:
    if not (near := np.abs(vertices) <= _FURTHEST).all():
        raise no_position(vertices[~near.all(axis=1)][0].tolist())
    return vertices


def from_texts(points: Iterable[list[str]]) -> Floats:
    """Vertices from each one's x and y, and perhaps its height."""
    pairs = []
    for values in points:
        try:
            # More than three values come from decimal commas, and could be read in several ways.
            x, y = map(float, values[:2] if len(values) <= 3 else values)
        except ValueError:
            raise no_position([",".join(values)]) from None
        pairs.append((x, y))
    return checked(np.array(pairs).reshape(-1, 2))


def no_position(values: Iterable[Any]) -> InputError:
    found = joined(map(shown, values), ", ")
    return InputError(msg("a position must be two numbers, not {found}.", found=found))


def not_a_patch(kind: str) -> InputError:
    return InputError(msg("a patch is a point or a polygon, not {kind}.", kind=kind))


def too_deep() -> InputError:
    return InputError(msg("its parts are nested over {most} deep.", most=MAX_NESTING))


def from_mapping(geometry: Any, depth: int = 0) -> Shape:
    """From a geometry as GeoJSON writes it."""
    if geometry is None:
        return Shape()
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind == "GeometryCollection":
        if depth > MAX_NESTING:
            raise too_deep()
        parts = geometry.get("geometries")
        return together(from_mapping(part, depth + 1) for part in (_items(parts) if parts else ()))
    single = kind.removeprefix("Multi") if isinstance(kind, str) else None
    if single not in ("Point", "LineString", "Polygon"):
        raise not_a_patch(shown(kind or geometry))
    if (given := geometry.get("coordinates")) in ([], ()):
        return Shape()
    parts = [given] if single == kind else _items(given)
    if single == "Point":
        return Shape(points=[_vertices(parts)])
    if single == "LineString":
        return Shape(lines=list(map(_vertices, parts)))
    return Shape(polygons=[list(map(_vertices, _items(rings))) for rings in parts])


def _items(value: Any) -> list[Any] | tuple[Any, ...]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError(msg("its coordinates are missing or wrongly nested."))
    return value


def _vertices(positions: Any) -> Floats:
    pairs = [_items(position)[:2] for position in _items(positions)]
    for pair in pairs:
        if len(pair) < 2 or not all(type(v) in (int, float) and abs(v) < _FURTHEST for v in pair):
            raise no_position(pair)
    return np.array(pairs, float)
