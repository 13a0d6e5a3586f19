"""A map's layer as a table: a row for each feature, with its shape beside it."""

import datetime
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_FEATURES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_VERTICES
from ...text import at, listed, msg, shown
from ..geometry.land import is_open_line
from ..geometry.shape import Shape
from ..grid import Cell, Grid, Row
from .book import Book

IN_DEGREES = "EPSG:4326"
TOO_MANY_FEATURES = msg(
    "a layer may have at most {most:,} features, of {points:,} points in all. Simplify it, or save "
    "only those that you need.",
    most=MAX_FEATURES,
    points=MAX_VERTICES,
)


@dataclass(frozen=True)
class Feature:
    properties: Mapping[str, Any]
    shape: Shape
    id: Any = None


def as_grid(name: str, features: Iterable[Feature], system: str | None, most: int) -> Grid:
    """`system` is the code or the WKT of the coordinate system, if the file names one."""
    found, vertices = list[Feature](), 0
    try:
        for feature in islice(features, most):
            vertices += len(feature.shape.vertices())
            if len(found) == MAX_FEATURES or vertices > MAX_VERTICES:
                raise InputError(TOO_MANY_FEATURES)
            found.append(feature)
    except InputError as error:
        row = Row(len(found) + 1, [])
        raise Grid(name, [], of_features=True).fault(row, None, error.message) from None
    if not found:
        raise InputError(at(name, msg("the layer has no features.")))
    header = list(dict.fromkeys(key for feature in found for key in feature.properties))
    if len(header) > (room := min(MAX_TABLE_COLUMNS, MAX_TABLE_CELLS // len(found))):
        raise InputError(at(name, msg("the features have over {most:,} properties.", most=room)))
    # The last column, which has no name, is the feature's own id.
    rows = [
        Row(number, [*(_cell(feature.properties.get(key)) for key in header), _cell(feature.id)])
        for number, feature in enumerate(found, start=1)
    ]
    shapes = {number: f.shape for number, f in enumerate(found, start=1) if f.shape}
    return Grid(name, [Row(0, list(header)), *rows], of_features=True, shapes=shapes, system=system)


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, bytes):
        return ""
    if isinstance(value, datetime.date):
        return str(value)
    return json.dumps(value)[:200] if isinstance(value, dict | list) else value


def book_of_folders(file: str, folders: Mapping[str, Sequence[Callable[[], Feature]]]) -> Book:
    """For the formats that are always in degrees. Folders of nothing but lines are passed over."""

    def grid(title: str, name: str, most: int) -> Grid:
        titles = [title] if title in useful else useful
        return as_grid(name, (read() for t in titles for read in folders[t]), IN_DEGREES, most)

    def has_patches(title: str) -> bool:
        shapes = (read().shape for read in folders[title])
        # The error is told when that folder is read.
        with suppress(InputError):
            return any(shape and not is_open_line(shape) for shape in shapes)
        return True

    filled = [title for title in folders if folders[title]]
    useful = list(filter(has_patches, filled)) or filled
    book = Book(file, useful, grid, of_layers=True, folders=len(filled))
    if passed := listed([shown(title) for title in filled if title not in useful]):
        said = msg("there is no point or outline in {names}, so that is left out.", names=passed)
        book.notes.append(said)
    return book
