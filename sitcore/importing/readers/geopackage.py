"""GeoPackages, read in memory with SQLite alone."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import count
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_FILE_BYTES
from ...text import msg
from ..geometry.shape import Shape
from ..geometry.well_known import from_wkb
from ..grid import Grid
from .archive import reading
from .book import Book
from .kinds import unsupported
from .layer import Feature, as_grid
from .sqlite_log import with_log

# Thousands of SQLite's steps: several times what reading the largest table takes.
_MOST_STEPS = 20_000
# The bytes of a geometry's envelope, by the code in its flags.
_ENVELOPES = {0: 0, 1: 32, 2: 48, 3: 48, 4: 64}
LOG = ".gpkg-wal"


def read_geopackage(content: bytes, file: str, log: bytes | None) -> Book:
    """`log` is the file beside it, where a program that has it open keeps what was last saved."""
    logged, content = content[18:19] == b"\2", with_log(content, log or b"", file)
    with _opened(content, file) as (database, tables):
        if "gpkg_contents" not in tables:
            raise unsupported(file, "SQLite", of_maps=True)
        query = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')"
        # QGIS keeps its colours in a table of this name.
        titles = [t for (t,) in database.execute(query) if t in tables and t != "layer_styles"]
    doubt = msg(
        "it may have been open in a GIS, with its last edits in a .gpkg-wal file beside it. Give "
        "that file too, or close the GIS and copy it again."
    )
    warnings = [doubt] * (logged and log is None)
    return Book(file, titles, partial(_grid, content), of_layers=True, warnings=warnings)


@contextmanager
def _opened(content: bytes, name: str) -> Iterator[tuple[sqlite3.Connection, set[str]]]:
    """The database and its tables. Nothing but stored values can be read from it.

    A view, a virtual table or a computed column would run the file's own SQL.
    """
    with reading(name, msg("GeoPackage")), closing(sqlite3.connect(":memory:")) as database:
        # These two bytes may ask for a log file beside it, which a copy in memory cannot have.
        database.deserialize(content[:18] + b"\1\1" + content[20:])
        database.text_factory = lambda text: text.decode(errors="replace")
        database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, MAX_FILE_BYTES)
        steps = count()
        database.set_progress_handler(lambda: next(steps) > _MOST_STEPS, 1000)
        for setting in ("trusted_schema = OFF", "query_only = ON", "cell_size_check = ON"):
            database.execute(f"PRAGMA {setting}")
        stored = "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0"
        tables = {title for (title,) in database.execute(stored) if isinstance(title, str)}

        def allow(action: int, table: Any, column: Any, schema: Any, view: Any) -> int:
            reads = action == sqlite3.SQLITE_READ and table in tables
            harmless = action == sqlite3.SQLITE_SELECT or reads
            lists = action == sqlite3.SQLITE_PRAGMA and table == "table_info"
            return sqlite3.SQLITE_OK if (harmless or lists) and not view else sqlite3.SQLITE_DENY

        database.set_authorizer(allow)
        yield database, tables


def _quoted(name: str) -> str:
    return '"{}"'.format(name.replace('"', '""'))


def _grid(content: bytes, table: str, name: str, most: int) -> Grid:
    with _opened(content, name) as (database, tables):
        geometry, system = _geometry(database, tables, table)
        # Unlike *, this list leaves out computed columns.
        columns = [row[1] for row in database.execute(f"PRAGMA table_info({_quoted(table)})")]
        rows = database.execute(f"SELECT {', '.join(map(_quoted, columns))} FROM {_quoted(table)}")

        def features() -> Iterator[Feature]:
            left = 2 * len(content)
            for row in rows:
                # A column's default is stored once, however many rows it fills.
                if (left := left - sum(len(v) for v in row if isinstance(v, str | bytes))) < 0:
                    raise InputError(msg("the table holds more than the file has room for."))
                properties = dict(zip(columns, row, strict=True))
                yield Feature(properties, _shape(properties.pop(geometry, None)))

        return as_grid(name, features(), system, most)


def _geometry(database: sqlite3.Connection, tables: set[str], table: str) -> tuple[Any, Any]:
    """The column that holds the shapes, and their coordinate system."""
    query = "SELECT column_name, srs_id FROM gpkg_geometry_columns WHERE table_name = ?"
    found = "gpkg_geometry_columns" in tables and database.execute(query, [table]).fetchone()
    if not found:
        return None, None
    query = (
        "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys "
        "WHERE srs_id = ?"
    )
    authority, code, definition = database.execute(query, [found[1]]).fetchone() or ("", 0, "")
    if str(authority).upper() in ("EPSG", "ESRI"):
        return found[0], f"{authority}:{code}"
    undefined = found[1] in (0, -1) or "undefined" in str(definition)[:40].lower()
    return found[0], None if undefined else str(definition) or None


def _shape(blob: Any) -> Shape:
    if blob is None:
        return Shape()
    if not isinstance(blob, bytes) or len(blob) < 8 or (blob[3] >> 1) & 7 not in _ENVELOPES:
        raise InputError(msg("its geometry is damaged."))
    return from_wkb(blob[8 + _ENVELOPES[(blob[3] >> 1) & 7] :])
