"""The land that a shape covers: its centre, its area and its outline."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...model.movement import EARTH_RADIUS, SQUARE_METRES_A_HECTARE
from ...numerics.arrays import Floats
from ...text import msg
from .shape import Shape
from .systems import wrapped

# A walk around a plot seldom ends just where it began. The gap is a share of its length.
_WIDEST_GAP = 0.1
# Area over length squared: 1/16 for a square. A walk out and back along a road has far less.
_THINNEST = 0.004
# Mending an outline takes time and memory for each crossing, and a scribble has millions.
_MOST_CROSSINGS = 50_000
_FINEST_METRES = 0.1


def is_closed(line: Floats) -> bool:
    """Whether a line goes around some land."""
    steps = np.diff(line, axis=0)
    length = np.hypot(*steps.T).sum()
    x, y = (line - line[0]).T
    area = abs(x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2
    return bool(np.hypot(x[-1], y[-1]) <= _WIDEST_GAP * length and area > _THINNEST * length**2)


def is_open_line(shape: Shape) -> bool:
    """Whether it is a road, a track or the like, and nothing else."""
    return bool(shape.lines) and not (
        shape.points or shape.polygons or any(map(is_closed, shape.lines))
    )


def in_one_piece(shape: Shape, longitude: float | None = None) -> Shape:
    """With longitudes that run on across the 180° meridian, near this one or its own first."""
    near = shape.vertices()[0, 0] if longitude is None else longitude
    return shape.mapped(lambda v: v - np.outer(360 * np.round((v[:, 0] - near) / 360), [1, 0]))


def covered(shape: Shape) -> Any:
    """A valid MultiPolygon, perhaps empty, of its polygons and of what its closed lines enclose."""
    import shapely

    polygons = [[r for r in rings if len(r) > 2] for rings in shape.polygons if len(rings[0]) > 2]
    loops = [np.vstack([line, line[:1]]) for line in shape.lines if is_closed(line)]
    whole = shapely.MultiPolygon(
        [shapely.Polygon(rings[0], rings[1:]) for rings in (*polygons, *([r] for r in loops))]
    )
    _check_crossings([*(ring for rings in polygons for ring in rings), *loops])
    if whole.is_valid:
        return whole

    def inside(ring: Floats) -> Any:
        return shapely.union_all(_polygons(shapely.make_valid(shapely.Polygon(ring))))

    try:
        parts = [
            inside(shell).difference(shapely.union_all(list(map(inside, holes))))
            for shell, *holes in polygons
        ]
        # All that a walk encloses counts, even where it went round twice.
        parts += [shapely.polygonize([shapely.node(shapely.LineString(loop))]) for loop in loops]
        return shapely.MultiPolygon(_polygons(shapely.union_all(_polygons(parts))))
    except shapely.errors.ShapelyError:
        raise _tangled() from None


def _tangled() -> InputError:
    return InputError(msg("its outline is too tangled to read. Mend or simplify it in a GIS."))


def _check_crossings(rings: list[Floats]) -> None:
    """Counts the pairs of edges whose boxes meet, of which a plain outline has a few an edge."""
    import shapely

    if (count := sum(map(len, rings))) ** 2 < _MOST_CROSSINGS:
        return
    edges = shapely.linestrings(np.concatenate([np.stack([r[:-1], r[1:]], axis=1) for r in rings]))
    tree, left = shapely.STRtree(edges), _MOST_CROSSINGS + 12 * count
    for some in np.array_split(edges, 1 + count // 50):
        if (left := left - tree.query(some).shape[1]) < 0:
            raise _tangled()


def _polygons(geometry: Any) -> list[Any]:
    import shapely

    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def as_patch(shape: Shape, degrees: bool, most_points: int) -> dict[str, Any]:
    """A patch's position and, if the shape covers land, its area and outline."""
    keys = ("lon", "lat") if degrees else ("x", "y")
    if len(vertices := shape.vertices()) == 1:
        return dict(zip(keys, vertices[0].tolist(), strict=True))
    shape = in_one_piece(shape) if degrees else shape
    land = covered(shape) if shape.polygons or shape.lines else None
    if land is None or not land.area:
        centre = (np.concatenate(shape.points) if shape.points else shape.vertices()).mean(axis=0)
        more = {}
    else:
        centre = np.array(land.centroid.coords[0])
        square_metres = _on_the_ellipsoid(land) if degrees else land.area
        more = {"area": float(f"{square_metres / SQUARE_METRES_A_HECTARE:.6g}")}
        more |= _outline(land, centre, degrees, most_points)
    x, y = centre.round(8 if degrees else 3).tolist()
    if degrees and not -180 <= x <= 180:
        x = round(wrapped(x), 8)
    return dict(zip(keys, (x, y), strict=True)) | more


def _on_the_ellipsoid(land: Any) -> float:
    from pyproj import Geod

    def area(ring: Any) -> float:
        return abs(Geod(ellps="WGS84").polygon_area_perimeter(*ring.xy)[0])

    return sum(area(part.exterior) - sum(map(area, part.interiors)) for part in land.geoms)


def _outline(land: Any, centre: Floats, degrees: bool, most_points: int) -> dict[str, Any]:
    """In metres on the sphere that distances are taken on, simplified to so many points."""
    import shapely

    scale = np.radians(EARTH_RADIUS) * np.array([np.cos(np.radians(centre[1])), 1])
    local = shapely.transform(land, lambda points: (points - centre) * (scale if degrees else 1))
    rings = sorted(shapely.get_rings(local.geoms), key=lambda ring: -shapely.Polygon(ring).area)
    lines = [shapely.LineString(ring) for ring in rings[: most_points // 4]]
    tolerance = min(_FINEST_METRES, local.length / 1000)
    while True:
        # A ring that has shrunk to a line is dropped.
        kept = [
            points[:-1].round(2).tolist()
            for line in shapely.simplify(lines, tolerance, preserve_topology=False)
            if len(points := shapely.get_coordinates(line)) > 3
        ]
        if sum(map(len, kept)) <= most_points:
            return {"outline": kept} if kept else {}
        tolerance *= 1.5


def encloses(shape: Shape) -> bool:
    return bool(shape.polygons) or any(map(is_closed, shape.lines))
