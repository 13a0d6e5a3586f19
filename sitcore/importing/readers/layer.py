"""A map's layer as a table: a row for each feature, with its shape beside it."""

import datetime
import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_FEATURES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS
from ...text import at, listed, msg, shown
from ..geometry.land import is_open_line
from ..geometry.shape import Shape
from ..grid import Cell, Grid, Row
from .book import Book

IN_DEGREES = "EPSG:4326"


@dataclass(frozen=True)
class Feature:
    properties: Mapping[str, Any]
    shape: Shape
    id: Any = None


def layer_place(file: str, layer: str, several: bool) -> str:
    return msg("{file}, layer {name}", file=file, name=shown(layer)) if several else file


def gathered(name: str, features: Iterable[Feature]) -> list[Feature]:
    """Reads them one by one, so that an error names its feature."""
    found: list[Feature] = []
    try:
        for feature in features:
            if len(found) == MAX_FEATURES:
                cause = msg(
                    "a layer may have at most {most:,} features. Save only those that you need.",
                    most=MAX_FEATURES,
                )
                raise InputError(cause)
            found.append(feature)
    except InputError as error:
        row = Row(len(found) + 1, [])
        raise Grid(name, [], of_features=True).fault(row, None, error.message) from None
    return found


def as_grid(name: str, features: Iterable[Feature], system: str | None) -> Grid:
    """`system` is the code or the WKT of the coordinate system, if the file names one."""
    found = gathered(name, features)
    if not found:
        raise InputError(at(name, msg("the layer has no features.")))
    header = list(dict.fromkeys(key for feature in found for key in feature.properties))
    if len(header) > (most := min(MAX_TABLE_COLUMNS, MAX_TABLE_CELLS // len(found))):
        raise InputError(at(name, msg("the features have over {most:,} properties.", most=most)))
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


def book_of_folders(file: str, folders: Mapping[str, list[Feature]]) -> Book:
    """For the formats that are always in degrees. Folders of nothing but lines are passed over."""
    filled = {title: features for title, features in folders.items() if features}
    useful = {
        title: features
        for title, features in filled.items()
        if any(f.shape and not is_open_line(f.shape) for f in features)
    } or filled
    sheets: dict[str, Callable[[], Grid]] = {
        title: partial(as_grid, layer_place(file, title, len(useful) > 1), features, IN_DEGREES)
        for title, features in useful.items()
    }
    every = [feature for features in useful.values() for feature in features]
    book = Book(sheets, of_layers=True, together=partial(as_grid, file, every, IN_DEGREES))
    if passed := [shown(title) for title in filled if title not in useful]:
        book.notes.append(
            msg(
                "there is no point or outline in {names}, so that is left out.",
                names=listed(passed),
            )
        )
    return book


def unused_name(name: str, taken: Mapping[str, Any]) -> str:
    return name if name not in taken else f"{name} ({len(taken) + 1})"
