"""Each row's shape, in degrees on WGS 84 or else in plain metres."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...text import at, listed, msg, shown
from ..geometry.shape import Shape, point
from ..geometry.systems import DEGREES, METRES, System, in_degrees, is_far_afield, system_named
from ..grid import Row
from ..request import Account, Options, Question
from ..tables.headings import stated_factor, words
from ..tables.records import Records
from ..values.positions import Written, read_position
from ..values.text import as_text, is_blank
from .degrees import Degrees
from .positions import could_be_degrees, looks_like_degrees
from .zones import Zones, system_in_headings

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
        located = _as_stated(
            shapes, records.grid.system, records.grid.name, records.options, records.account
        )
    elif "position" in records.columns:
        located = _from_cells(records)
    elif "lon" in records.columns:
        located = _from_degrees(records)
    else:
        located = _from_x_and_y(records)
    return _converted(located, records)


def _named(text: str, place: str) -> System:
    try:
        return system_named(text)
    except InputError as error:
        raise Question(at(place, error.message), "crs") from None


def _chosen(options: Options, name: str) -> System | None:
    return _named(options.crs, name) if options.crs else None


def _swapped(shape: Shape) -> Shape:
    return shape.mapped(lambda vertices: vertices[:, ::-1])


def _as_stated(
    shapes: list[Shape], stated: str | None, name: str, options: Options, account: Account
) -> Located:
    """Shapes that have east first, in the system that the user or the file names."""
    if options.coordinates == "lat-lon":
        shapes = list(map(_swapped, shapes))
    vertices = np.concatenate([np.empty((0, 2)), *(shape.vertices() for shape in shapes)])
    system = _chosen(options, name)
    if not system and options.coordinates:
        system = METRES if options.coordinates == "metres" else DEGREES
    if system or not len(vertices):
        return [(shape, system or METRES) for shape in shapes]
    system = _named(stated, name) if stated else DEGREES
    x, y = vertices.T
    outside = vertices[(x < -180) | (x > 360) | (np.abs(y) > 90)]
    if system is DEGREES and stated and len(outside):
        doubt = msg(
            "this file should hold longitude and then latitude, but it has the position "
            "{x:.9g}, {y:.9g}. What are these?",
            x=outside[0, 0],
            y=outside[0, 1],
        )
        raise Question(at(name, doubt), "coordinates")
    if not stated or (system.metres and system.crs):
        likely = not len(outside) and looks_like_degrees(x.tolist(), y.tolist())
        about = {"x": x[0], "y": y[0]}
        if stated and likely:
            doubt = msg(
                "it names {system}, but {x:.9g}, {y:.9g} look like degrees. What are they?",
                system=shown(system.name),
                **about,
            )
            raise Question(at(name, doubt), "coordinates")
        if not stated and not likely:
            doubt = msg("it names no coordinate system. What are {x:.9g}, {y:.9g}?", **about)
            raise Question(at(name, doubt), "coordinates")
        if not stated:
            account.note(
                msg(
                    "it names no coordinate system, so {x:.9g}, {y:.9g} are taken as longitude "
                    "and latitude.",
                    **about,
                ),
                name,
            )
    return [(shape, system) for shape in shapes]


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
    chosen, zones = _chosen(records.options, records.grid.name), Zones(records)
    lons, lats = (Degrees(records, key).read() for key in ("lon", "lat"))
    located = []
    for row, lon, lat in zip(records.rows, lons, lats, strict=True):
        shape = _point(records, row, {"lon": lon, "lat": lat})
        system = chosen or (shape and zones.of(row, 0)) or DEGREES
        # Of a system, only an older datum can matter to degrees.
        located.append((shape, DEGREES if system.metres else system))
    return located


def _from_x_and_y(records: Records) -> Located:
    chosen = _chosen(records.options, records.grid.name)
    plain = records.options.coordinates == "metres" and not chosen
    usual = METRES if plain else chosen or system_in_headings(records) or METRES
    zones = None if chosen or plain else Zones(records)
    in_metres = "x" in records.unit_columns or (
        "x" in records.columns and stated_factor(records.heading(records.columns["x"]), "x")
    )
    located = []
    for row in records.rows:
        shape = _point(records, row, {key: records.value(row, key) for key in ("x", "y")})
        system = (zones and shape and zones.of(row, shape.points[0][0, 1])) or usual
        # A unit in the heading has already made metres of the figures.
        if in_metres and system.metres:
            shape = shape.mapped(partial(np.multiply, 1 / system.metres))
        located.append((shape, system))
    on_a_grid = [
        system is METRES and shape.points[0].min() > _GRID_METRES
        for shape, system in located
        if shape
    ]
    if on_a_grid and all(on_a_grid) and not plain and "zone" not in records.columns:
        hint = msg(
            "x and y look like a map grid's. Name its coordinate system to put them on a map."
        )
        records.note(hint)
    return located


def _from_cells(records: Records) -> Located:
    column, name = records.columns["position"], records.grid.name
    cells = []
    for row in records.rows:
        text = as_text(row[column]).strip()
        try:
            cells.append(Written(Shape(), "east") if is_blank(text) else read_position(text))
        except InputError as error:
            raise records.fault(row, "position", error.message) from None
    order = _order(records, [cell for cell in cells if not cell.order])
    shapes = [_swapped(c.shape) if (c.order or order) == "north" else c.shape for c in cells]
    if all(cell.degrees for cell in cells):
        system = METRES if records.options.coordinates == "metres" else DEGREES
        return [(shape, system) for shape in shapes]
    zones, usual = Zones(records), system_in_headings(records)
    systems = [
        (DEGREES if cell.degrees else zones.of(row, cell.shape.vertices()[0, 1], cell.system))
        or usual
        for row, cell in zip(records.rows, cells, strict=True)
        if cell.shape
    ]
    if records.options.crs or records.options.coordinates or not all(systems):
        return _as_stated(shapes, None, name, records.options, records.account)
    own = iter(systems)
    return [(shape, (next(own) if shape else None) or DEGREES) for shape in shapes]


def _order(records: Records, cells: list[Written]) -> str:
    """Which coordinate comes first in the cells that do not say."""
    if not cells or records.options.coordinates:
        return "north" if records.options.coordinates == "lat-lon" else "east"
    column = records.columns["position"]
    first, second = np.concatenate([cell.shape.vertices() for cell in cells]).T
    heading = "".join(words(records.heading(column)))
    places = [heading.find("lat"), max(heading.find("lon"), heading.find("lng"))]
    if np.median(np.abs(first)) > 90 or np.median(np.abs(second)) > 90:
        order = "east" if np.median(np.abs(first)) > 90 else "north"
    elif min(places) >= 0:
        order = "north" if places[0] < places[1] else "east"
    else:
        order = cells[0].usual or ""
    about = {"column": records.label(column), "one": first[0], "other": second[0]}
    if not order or not could_be_degrees(*([float(np.median(v))] for v in (first, second))):
        doubt = msg("what are {one:g} and {other:g}, in {column}?", **about)
        raise records.question(doubt, "coordinates")
    records.note(
        msg("{column} is taken as latitude {one:g} and then longitude {other:g}.", **about)
        if order == "north"
        else msg("{column} is taken as longitude {one:g} and then latitude {other:g}.", **about)
    )
    return order


def _converted(located: Located, records: Records) -> Places:
    """Whatever can be is put on the globe, so that one landscape is the same from every file."""
    name = records.grid.name
    systems = list(dict.fromkeys(system for shape, system in located if shape))
    first = systems[0] if systems else METRES
    plain = [system for system in systems if system.metres and not system.crs]
    if plain and len(systems) > 1:
        doubt = msg("some positions are on the globe, and others in plain metres.")
        raise records.question(doubt, "crs")
    try:
        astray = len(systems) == 1 and is_far_afield([s for s, _ in located if s], first)
    except InputError as error:
        raise Question(at(name, error.message), "crs") from None
    if astray:
        records.warn(
            msg(
                "the positions lie outside the region that {system} is made for, so they are kept "
                "as plain metres, off the map. Check the coordinate system.",
                system=shown(first.name),
            )
        )
    if plain or astray or not systems:
        to_metres = partial(np.multiply, first.metres or 1)
        return Places([shape.mapped(to_metres) for shape, _ in located], False, first)
    shapes = []
    for row, (shape, system) in zip(records.rows, located, strict=True):
        try:
            shapes.append(shape.mapped(partial(on_the_globe, system=system)))
        except InputError as error:
            raise records.fault(row, None, error.message) from None
    if projected := [shown(system.name) for system in systems if system.metres]:
        records.note(
            msg("positions in {systems} are converted to degrees.", systems=listed(projected))
        )
    return Places(shapes, True, first)


def on_the_globe(vertices: Floats, system: System) -> Floats:
    """Converted values are kept to about a tenth of a millimetre."""
    found = in_degrees(vertices, system)
    return found.round(9) if system.crs else found
