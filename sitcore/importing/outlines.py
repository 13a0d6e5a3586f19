"""The land that a file of any kind outlines, as one shape."""

from typing import TYPE_CHECKING

from ..errors import InputError
from ..text import at, msg
from .columns.places import read_places
from .columns.positions import settle_positions
from .geometry.land import covered, encloses, in_one_piece
from .geometry.shape import Shape, together
from .request import Account, Options, Source
from .tables.kinds import PATCHES
from .tables.records import IGNORE
from .tables.sources import Opened

if TYPE_CHECKING:
    import shapely


def read_outline(
    source: Source, options: Options | None = None
) -> tuple["shapely.MultiPolygon", bool]:
    """The union of the file's polygons and closed lines, and whether it is in degrees.

    All layers count, unless the source names one. In degrees, longitude comes first, and runs on
    past 180 where the land lies across that meridian. Otherwise it is in metres.
    """
    file = Opened(source, options or Options(), Account())
    every = list(file.book.sheets) if file.book.of_layers and not source.sheet else []
    found: dict[bool, list[Shape]] = {}
    for sheet in every or [source.sheet or ""]:
        grid = file.grid(PATCHES, sheet)
        if grid.of_features and not any(map(encloses, grid.shapes.values())):
            continue
        # A layer's columns say nothing of its outline, so none may raise a question.
        unused = {str(column + 1): IGNORE for column in range(grid.width)}
        records = file.records(PATCHES, grid, unused if grid.shapes else None)
        if not grid.shapes:
            settle_positions(records)
        places = read_places(records)
        found.setdefault(places.degrees, []).extend(filter(encloses, places.shapes))
    if len(found) > 1:
        cause = msg("some positions are on the globe, and others in plain metres.")
        raise InputError(at(source.name, cause))
    for degrees, shapes in found.items():
        if whole := together(shapes):
            try:
                land = covered(in_one_piece(whole) if degrees else whole)
            except InputError as error:
                raise InputError(at(source.name, error.message)) from None
            if land.area:
                return land, degrees
    cause = msg(
        "it holds no polygon, and no track or line that closes. Draw the area as a polygon."
    )
    raise InputError(at(source.name, cause))
