"""Shapefiles: a .shp of shapes, with its side files."""

import codecs
import io
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_FEATURES, MAX_VERTICES
from ...text import at, msg
from ..geometry.shape import Shape, from_mapping
from ..geometry.well_known import curved
from ..grid import Grid
from .archive import reading
from .book import Book
from .layer import TOO_MANY_FEATURES, Feature, as_grid

SIDE_FILES = (".dbf", ".shx", ".prj", ".cpg")
# One shapefile's contents, by their suffixes.
Parts = Mapping[str, bytes]
# A .dbf can name its code page in one byte. The usual default, "ANSI", says nothing.
_CODE_PAGES = {
    "cp437": b"\x01\x09\x0b\x0d\x0f\x11\x15\x18\x19\x1b",
    "cp850": b"\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
    "cp852": b"\x1f\x22\x23\x40\x64\x87", "cp865": b"\x08\x17\x66", "cp863": b"\x1c\x6c",
    "cp866": b"\x26\x65", "cp857": b"\x6b\x88", "cp737": b"\x6a\x86", "cp860": b"\x24",
    "cp932": b"\x13\x7b", "gbk": b"\x4d\x7a", "cp949": b"\x4e\x79", "cp950": b"\x4f\x78",
    "cp874": b"\x50\x7c", "cp1250": b"\xc8", "cp1251": b"\xc9", "cp1252": b"\x03\x58\x59",
    "cp1253": b"\xcb", "cp1254": b"\xca", "cp1255": b"\x7d", "cp1256": b"\x7e", "cp1257": b"\xcc",
}  # fmt: skip
# Two alphabets in one word, a control code, or a sign where a letter should be.
_GARBLED = re.compile(
    r"[a-z][À-Þ]|[a-z][\u0370-\u2018‚-\u25ff]|[\u0370-\u2018‚-\u25ff][a-z]|[\x80-\x9f\ufffd]"
)


def read_shapefiles(layers: Mapping[str, Parts], file: str, encoding: str | None) -> Book:
    def grid(title: str, name: str, most: int) -> Grid:
        return _grid(layers[title], name, encoding, most)

    return Book(file, layers, grid, of_layers=True)


def _grid(parts: Parts, name: str, encoding: str | None, most: int) -> Grid:
    import shapefile

    # It would log each ring that turns the wrong way, which it mends anyway.
    shapefile.VERBOSE = False
    # A point takes 16 bytes, and as many again for a height and a measure.
    size = len(content := parts.get(".shp", b"")) // (32 if content[32:33] > b"\x0a" else 16)
    if size > MAX_VERTICES + 4 * MAX_FEATURES:
        raise InputError(at(name, TOO_MANY_FEATURES))
    with reading(name, msg("shapefile")):
        # Never a name: given one, pyshp opens files and addresses.
        files = {key[1:]: io.BytesIO(parts[key]) for key in (".shp", ".shx") if key in parts}
        shapes = shapefile.Reader(**files) if content else None
        table = None
        warning = msg("its .dbf file is missing, and with it all names and columns. Add it.")
        if ".dbf" in parts:
            encoding, warning = _encoding(parts, encoding)
            rows = io.BytesIO(parts[".dbf"])
            table = shapefile.Reader(dbf=rows, encoding=encoding, encodingErrors="replace")
        counts = [len(reader) for reader in (shapes, table) if reader is not None]
        if max(counts) > MAX_FEATURES:
            raise InputError(at(name, TOO_MANY_FEATURES))
        if counts[0] != counts[-1]:
            cause = msg(
                "the .shp and .dbf files do not belong together: shapes, {shapes:,}; rows, "
                "{rows:,}. Save the layer again.",
                shapes=counts[0],
                rows=counts[-1],
            )
            raise InputError(at(name, cause))
        features = (
            Feature(
                {} if table is None else record.as_dict(),
                Shape() if shapes is None else _shape(shapes.shape(index)),
            )
            for index in range(counts[0])
            # A deleted row keeps its place.
            if table is None or (record := table.record(index)) is not None
        )
        system = parts.get(".prj", b"").decode("utf-8-sig", "replace").strip() or None
        return replace(as_grid(name, features, system, most), warning=warning)


def _shape(shape: Any) -> Shape:
    if shape.shapeTypeName == "MULTIPATCH":
        raise curved()
    return from_mapping(shape.__geo_interface__) if len(shape.points) else Shape()


def _encoding(parts: Parts, chosen: str | None) -> tuple[str, str]:
    """That of a .dbf's text, and a warning if it is in doubt. A .cpg is often another file's."""
    content, stated = parts[".dbf"], _stated_encoding(parts.get(".cpg", b""))
    start = int.from_bytes(content[8:10], "little")
    text = b" ".join([*(content[i : i + 11] for i in range(32, start - 1, 32)), content[start:]])
    as_utf8 = text.decode(errors="replace")
    # A field's width may cut a letter in two.
    faults = as_utf8.count("\ufffd")
    if text.isascii() or len(re.findall(r"[^\0-\x7f]", as_utf8)) > 3 * faults:
        return "utf-8", ""
    own = next((page for page, codes in _CODE_PAGES.items() if content[29] in codes), None)
    encoding = chosen or (stated if stated != "utf-8" else None) or own or "cp1252"
    sure = encoding == (stated or own) and not _GARBLED.search(text.decode(encoding, "replace"))
    doubt = msg(
        "its text is read as {encoding}. Check the accents.",
        encoding=encoding.replace("cp125", "Windows-125"),
    )
    return encoding, "" if chosen or sure else doubt


def _stated_encoding(content: bytes) -> str | None:
    text = re.sub(r"(?i)^(ansi|oem)\W*", "", content[:40].decode("ascii", "ignore").strip())
    if text.isdigit():
        text = f"iso8859-{text[4:]}" if text.startswith("8859") else f"cp{text}"
    with suppress(LookupError, ValueError):
        b"a".decode(text)
        return codecs.lookup(text).name
    return None
