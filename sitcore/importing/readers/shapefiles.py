"""Shapefiles: a .shp of shapes, with its side files."""

import codecs
import io
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_FEATURES
from ...text import at, msg
from ..geometry.shape import Shape, from_mapping, not_a_patch
from ..grid import Grid
from .archive import reading
from .book import Book
from .layer import Feature, as_grid, layer_place

SIDE_FILES = (".dbf", ".shx", ".prj", ".cpg")
# One shapefile's contents, by their suffixes.
Parts = Mapping[str, bytes]
# A .dbf can name its code page in one byte. The usual default, "ANSI", says nothing.
_CODE_PAGES = {1: "cp437", 2: "cp850", 200: "cp1250", 201: "cp1251", 203: "cp1253", 124: "cp874"}
_CODE_PAGES |= {19: "cp932", 77: "gbk", 78: "cp949", 126: "cp1256"}


def read_shapefiles(layers: Mapping[str, Parts], file: str, encoding: str | None) -> Book:
    sheets: dict[str, Callable[[], Grid]] = {
        title: partial(_grid, parts, layer_place(file, title, len(layers) > 1), encoding)
        for title, parts in layers.items()
    }
    return Book(sheets, of_layers=True)


def _grid(parts: Parts, name: str, encoding: str | None) -> Grid:
    warning = ""
    with reading(name, msg("shapefile")):
        shapes = list(islice(_shapes(parts), MAX_FEATURES + 1)) if ".shp" in parts else None
        if ".dbf" not in parts:
            records: list[dict[str, Any] | None] = [{}] * len(shapes or ())
            warning = msg("its .dbf file is missing, and with it all names and columns. Add it.")
        elif stated := encoding or _stated_encoding(parts):
            records = _records(parts[".dbf"], stated, "replace")
        else:
            try:
                records = _records(parts[".dbf"], "utf-8", "strict")
            except Exception:
                # pyshp's exception for this differs between its versions.
                records = _records(parts[".dbf"], "cp1252", "replace")
                warning = msg("its text is read as Windows-1252. Check the accents.")
        if shapes is not None and len(shapes) != len(records):
            cause = msg(
                "the .shp and .dbf files do not belong together: shapes, {shapes:,}; rows, "
                "{rows:,}. Save the layer again.",
                shapes=len(shapes),
                rows=len(records),
            )
            raise InputError(at(name, cause))
        features = (
            Feature(record, _shape(shapes[index]) if shapes else Shape())
            for index, record in enumerate(records)
            # A deleted row keeps its place.
            if record is not None
        )
        system = parts.get(".prj", b"").decode("utf-8-sig", "replace").strip() or None
        return replace(as_grid(name, features, system), warning=warning)


def _shapes(parts: Parts) -> Iterator[Any]:
    import shapefile

    # It would log each ring that turns the wrong way, which it mends anyway.
    shapefile.VERBOSE = False
    # Never a name: given one, pyshp opens files and addresses.
    files = {key: io.BytesIO(parts[f".{key}"]) for key in ("shp", "shx") if f".{key}" in parts}
    reader = shapefile.Reader(**files)
    # Editing can leave dead space between the shapes, which only the index shows.
    yield from map(reader.shape, range(len(reader))) if "shx" in files else reader.iterShapes()


def _shape(shape: Any) -> Shape:
    if shape.shapeTypeName == "MULTIPATCH":
        raise not_a_patch(msg("a curve or a solid, which a GIS can convert to one"))
    return from_mapping(shape.__geo_interface__) if len(shape.points) else Shape()


def _records(content: bytes, encoding: str, errors: str) -> list[dict[str, Any] | None]:
    import shapefile

    reader = shapefile.Reader(dbf=io.BytesIO(content), encoding=encoding, encodingErrors=errors)
    rows = map(reader.record, range(min(len(reader), MAX_FEATURES + 1)))
    return [None if row is None else row.as_dict() for row in rows]


def _stated_encoding(parts: Parts) -> str | None:
    text = parts.get(".cpg", b"")[:40].decode("ascii", "ignore").strip().removeprefix("ANSI ")
    if text.isdigit():
        text = f"iso8859-{text[4:]}" if text.startswith("8859") else f"cp{text}"
    try:
        b"a".decode(text)
        return codecs.lookup(text).name
    except (LookupError, ValueError):
        return _CODE_PAGES.get(parts[".dbf"][29])
