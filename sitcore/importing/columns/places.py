"""Each row's shape, in degrees on WGS 84 or else in plain metres."""

from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...text import msg, shown
from ..geometry import systems as geodesy
from ..geometry.shape import Shape, point, together, with_vertices
from ..geometry.systems import DEGREES, METRES, System, in_degrees, system_named
from ..grid import Row, sample
from ..tables.headings import stated_factor, words
from ..tables.records import Records
from ..values.positions import Written, read_position
from ..values.text import is_blank
from .degrees import Degrees
from .positions import could_be_degrees, looks_like_degrees
from .zones import Systems, system_in_headings

# A drawing of one's own starts near 0.
_GRID_METRES = 50_000
Located = list[tuple[Shape, System]]


@dataclass(frozen=True)
class Places:
    """A shape for each row, empty if it has none. `system` is the one that the first came in."""

    shapes: list[Shape]
    degrees: bool
    system: System


def read_places(records: Records) -> Places:
    """From a layer's shapes, or from the columns that `settle_positions` left."""
    if records.grid.shapes:
        shapes = [records.grid.shapes.get(row.number, Shape()) for row in records.rows]
        located = _as_stated(records, shapes, records.grid.system)
    elif "position" in records.columns:
        located = _from_cells(records)
    elif "lon" in records.columns:
        located = _from_degrees(records)
    else:
        located = _from_x_and_y(records)
    return _converted(located, records)


def _swapped(shape: Shape) -> Shape:
    return shape.mapped(lambda vertices: vertices[:, ::-1])


def _as_stated(records: Records, shapes: list[Shape], stated: str | None) -> Located:
    """Shapes that have east first, in the system that the user or the file names."""
    answer = records.options.coordinates
    shapes = list(map(_swapped, shapes)) if answer == "lat-lon" else shapes
    if not len(vertices := together(shapes).vertices()):
        system = METRES
    elif records.options.crs:
        system = Systems(records).of(records.rows[0], vertices[0, 1]) or METRES
    elif answer:
        system = METRES if answer == "metres" else DEGREES
    else:
        system = _checked_system(records, vertices, stated)
    return [(shape, system) for shape in shapes]


def _checked_system(records: Records, vertices: Floats, stated: str | None) -> System:
    try:
        system = system_named(stated) if stated else DEGREES
    except InputError as error:
        raise records.question("crs", error.message) from None
    x, y = vertices.T
    outside = (x < -180) | (x > 360) | (np.abs(y) > 90)
    likely = not outside.any() and looks_like_degrees(sample(x.tolist()), sample(y.tolist()))
    about = {"x": x[outside.argmax()], "y": y[outside.argmax()], "system": shown(system.name)}
    if stated and system is DEGREES and outside.any():
        doubt = msg(
            "this file should hold longitude and then latitude, but it has the position "
            "{x:.9g}, {y:.9g}. What are these?",
            **about,
        )
    elif stated and system.metres and system.crs and likely:
        doubt = msg(
            "it names {system}, but {x:.9g}, {y:.9g} look like degrees. What are they?", **about
        )
    elif stated:
        return system
    elif likely:
        said = msg(
            "it names no coordinate system, so {x:.9g}, {y:.9g} are taken as longitude and "
            "latitude.",
            **about,
        )
        records.note(said)
        return system
    else:
        doubt = msg("it names no coordinate system. What are {x:.9g}, {y:.9g}?", **about)
    raise records.question("coordinates", doubt)


def _point(records: Records, row: Row, values: dict[str, float | None]) -> Shape:
    (one, x), (other, y) = values.items()
    if x is None and y is None:
        return Shape()
    if x is None or y is None:
        missing, given = (one, other) if x is None else (other, one)
        cause = msg("{other} is missing, though {given} is given.", other=missing, given=given)
        raise records.fault(row, missing, cause)
    return point(x, y)


def _from_degrees(records: Records) -> Located:
    lon, lat, systems = Degrees(records, "lon"), Degrees(records, "lat"), Systems(records)

    def locate(row: Row) -> tuple[Shape, System]:
        shape = _point(records, row, {"lon": lon.read(row), "lat": lat.read(row)})
        system = systems.of(row, None) if shape else DEGREES
        # Of a system, only an older datum can matter to degrees.
        return shape, system if system and not system.metres else systems.datum(row)

    return records.by_row([*lon.columns, *lat.columns, *systems.columns], locate)


def _from_x_and_y(records: Records) -> Located:
    if "x" not in records.columns:
        return [(Shape(), METRES)] * len(records.rows)
    plain = records.options.coordinates == "metres" and not records.options.crs
    systems, own = Systems(records), [records.columns[key] for key in ("x", "y")]
    in_metres = own[0].unit_column or stated_factor(own[0].heading, "x")

    def locate(row: Row) -> tuple[Shape, System]:
        shape = _point(records, row, {key: records.value(row, key) for key in ("x", "y")})
        system = (None if plain or not shape else systems.of(row, shape.points[0][0, 1])) or METRES
        # A unit in the heading has already made metres of the figures.
        if in_metres and system.metres:
            shape = shape.mapped(partial(np.multiply, 1 / system.metres))
        return shape, system

    located = records.by_row([*own, *systems.columns], locate)
    far = [system is METRES and s.points[0].min() > _GRID_METRES for s, system in located if s]
    if far and all(far) and not (plain or system_in_headings(records) or records.has("zone")):
        hint = msg(
            "x and y look like a map grid's. Name its coordinate system to put them on a map."
        )
        records.note(hint)
    return located


def _from_cells(records: Records) -> Located:
    column, systems = records.columns["position"], Systems(records)

    @cache
    def written(text: str) -> Written:
        return Written(Shape(), "east") if is_blank(text) else read_position(text.strip())

    def read(row: Row) -> Written:
        try:
            return written(column.text(row))
        except InputError as error:
            raise records.fault(row, "position", error.message) from None

    cells = records.by_row([column], read)
    order = _order(records, [cell for cell in cells if not cell.order])
    degrees = all(cell.degrees for cell in cells)

    def locate(row: Row) -> tuple[Shape, System | None]:
        cell = read(row)
        shape = _swapped(cell.shape) if (cell.order or order) == "north" else cell.shape
        if cell.degrees or not shape:
            return shape, METRES if records.options.coordinates == "metres" else systems.datum(row)
        return shape, systems.of(row, shape.vertices()[0, 1], cell.system)

    found = records.by_row([column, *systems.columns], locate)
    located = [(shape, system) for shape, system in found if system]
    told = records.options.crs or records.options.coordinates
    if degrees or not (told or len(located) < len(found)):
        return located
    return _as_stated(records, [shape for shape, _ in found], None)


def _order(records: Records, cells: list[Written]) -> str:
    """Which coordinate comes first in the cells that do not say."""
    if not cells or records.options.coordinates:
        return "north" if records.options.coordinates == "lat-lon" else "east"
    column = records.columns["position"]
    first, second = np.concatenate([cell.shape.vertices() for cell in cells]).T
    heading = "".join(words(column.heading))
    places = [heading.find("lat"), max(heading.find("lon"), heading.find("lng"))]
    if np.median(np.abs(first)) > 90 or np.median(np.abs(second)) > 90:
        order = "east" if np.median(np.abs(first)) > 90 else "north"
    elif min(places) >= 0:
        order = "north" if places[0] < places[1] else "east"
    else:
        order = cells[0].usual or ""
    about = {"column": column.label, "one": first[0], "other": second[0]}
    if not order or not could_be_degrees(*([float(np.median(v))] for v in (first, second))):
        doubt = msg("what are {one:g} and {other:g}, in {column}?", **about)
        raise records.question("coordinates", doubt)
    records.note(
        msg("{column} is taken as latitude {one:g} and then longitude {other:g}.", **about)
        if order == "north"
        else msg("{column} is taken as longitude {one:g} and then latitude {other:g}.", **about)
    )
    return order


def _converted(located: Located, records: Records) -> Places:
    """Whatever can be is put on the globe, so that one landscape is the same from every file."""
    # Rows that are alike share one shape.
    shapes: dict[System, dict[int, Shape]] = {}
    for shape, system in (pair for pair in located if pair[0]):
        shapes.setdefault(system, {})[id(shape)] = shape
    first = next(iter(shapes), METRES)
    plain = not shapes or any(system.metres and not system.crs for system in shapes)
    if plain and len(shapes) > 1:
        doubt = msg("some positions are on the globe, and others in plain metres.")
        raise records.question("crs", doubt)
    moved: dict[int, Shape] = {}
    for system, own in shapes.items():
        vertices = np.concatenate([shape.vertices() for shape in own.values()])
        try:
            plain = plain or (len(shapes) == 1 and geodesy.is_far_afield(vertices, system))
            found = vertices * (system.metres or 1) if plain else in_degrees(vertices, system)
        except InputError as error:
            raise records.question("crs", error.message) from None
        if system.crs:
            _tell_conversion(records, system, plain, vertices[0])
        if system.crs or system.metres:
            moved |= dict(zip(own, with_vertices(own.values(), found), strict=True))
    return Places([moved.get(id(shape), shape) for shape, _ in located], not plain, first)


def _tell_conversion(records: Records, system: System, astray: bool, vertex: Floats) -> None:
    name = shown(system.name)
    if astray:
        doubt = msg(
            "the positions lie outside the region that {system} is made for, so they are kept "
            "as plain metres, off the map. Check the coordinate system.",
            system=name,
        )
    elif geodesy.lacks_shift(vertex, system):
        doubt = msg(
            "the datum of {system} is not known here, so the positions may be off by a kilometre "
            "or more. Name the coordinate system by its EPSG code.",
            system=name,
        )
    else:
        return records.note(msg("positions in {systems} are converted to degrees.", systems=name))
    return records.warn(doubt)
