"""A file's tables, and which of them holds the patches, the links or a matrix."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...formats.reading import parse_json, read_bytes
from ...formats.tables import SETTINGS_MEMBER, SETTINGS_SHEET
from ...scenario.limits import MAX_TABLE_ROWS
from ...text import at, listed, msg, shown
from ..grid import SOME_ROWS, Grid
from ..readers.geopackage import LOG
from ..readers.opening import open_book
from ..readers.shapefiles import SIDE_FILES
from ..request import (
    ALL_LAYERS,
    ROLE_WORDS,
    ROLES,
    Account,
    Options,
    Question,
    Role,
    Sheets,
    Source,
)
from ..values.numbers import is_number
from ..values.text import as_text, folded
from .headings import keys_in
from .kinds import LINKS, MATRIX, PATCHES, PLACE_KEYS, Kind
from .records import Records
from .square import looks_like_matrix

# From the most to the least certain.
_SHEET_NAMES: dict[Role, str] = {
    "patches": "patches patch sites nodes villages orchards parcelles vergers parcelas huertos "
    "sitios plan",
    "links": "links link edges liens liaisons connections enlaces conexiones",
    "matrix": "matrix matrice matriz",
    "catches": "catches recaptures captures capturas recapturas mrr",
    "releases": "releases lachers liberaciones sueltas",
}
_ABOUT_THE_DATA = re.compile(
    r"read ?_?me|lisez|lee?a?me|notes?$|notas?$|notice|about|a propos|info|meta|instruc"
    r"|legend|leyenda|di[cx]+t?ion|codebook|help|aide|ayuda|cover"
)
_MOST_SHEETS = 12
_BESIDE_PATCHES = {kind.role: kind for kind in (LINKS, MATRIX)}


def source_at(path: str | os.PathLike[str]) -> Source:
    """A file on this computer, with the side files of a shapefile or a GeoPackage."""
    file, beside = Path(path), {}
    for suffix in SIDE_FILES if file.suffix.lower() == ".shp" else ():
        for side in (file.with_suffix(suffix.upper()), file.with_suffix(suffix)):
            if side.is_file():
                beside[suffix] = read_bytes(side)
    if (log := Path(f"{file}-wal")).is_file():
        beside[LOG] = read_bytes(log)
    return Source(os.fspath(path), read_bytes(path), beside=beside)


class Opened:
    """A source, as a `book` of one or more tables."""

    def __init__(self, source: Source, options: Options, account: Account) -> None:
        self.source, self._options, self._account = source, options, account
        self.book = open_book(source, options)
        for note in self.book.notes:
            account.note(note, source.name)
        for warning in self.book.warnings:
            account.warn(warning, source.name)

    @property
    def scenario(self) -> Any:
        """The JSON of a scenario file, if it is one."""
        return None if self.book.sheets else self.book.data

    def _sheet_named(self, role: Role) -> str | None:
        sheets = {folded(sheet).strip(): sheet for sheet in self.book.sheets}
        return next((sheets[name] for name in _SHEET_NAMES[role].split() if name in sheets), None)

    def _sheet_for(self, kind: Kind) -> str | None:
        """The one sheet that can be meant. Of a map's layers, the user always chooses."""
        sheets, role = list(self.book.sheets), kind.role
        if len(sheets) == 1:
            return sheets[0]
        if self.book.of_layers and role == "patches":
            return None
        if (named := self._sheet_named(role)) or self.book.of_layers or len(sheets) > _MOST_SHEETS:
            return named
        tables = [
            sheet
            for sheet in sheets
            if not _ABOUT_THE_DATA.match(folded(sheet).strip(" _"))
            and _is_table(self.book.grid(sheet))
        ]
        fitting = [sheet for sheet in tables if _holds(self.book.grid(sheet), kind)]
        return next((found[0] for found in (fitting, tables) if len(found) == 1), None)

    def records(self, kind: Kind, grid: Grid, columns: Mapping[str, str] | None = None) -> Records:
        """Of one of its grids. The user's `columns` are by default those of the source."""
        records = Records(grid, kind, self._options, self._account)
        return records.read(self.source.columns if columns is None else columns)

    def grid(self, kind: Kind, sheet: str | None = None, most: int = MAX_TABLE_ROWS) -> Grid:
        name, book, role = self.source.name, self.book, kind.role
        if self.scenario is not None:
            cause = msg("a scenario cannot stand for {role}. Give a table.", role=ROLE_WORDS[role])
            raise InputError(at(name, cause))
        if not book.sheets:
            if book.of_layers:
                raise InputError(at(name, msg("the file has no features.")))
            raise InputError(at(name, msg("the workbook is empty.")))
        sheet = sheet or self.source.sheet
        if not sheet or "" in book.sheets:
            sheet = self._sheet_for(kind)
        choices = {title: title for title in book.sheets}
        if book.folders and len(choices) > 1:
            choices[ALL_LAYERS] = msg("All of them")
        if len(choices) > 1:
            self._account.sheets[role] = Sheets(choices, sheet if sheet in choices else None)
        if sheet is None or sheet not in choices:
            have = listed([shown(title) for title in book.sheets], 12)
            about = {"name": name, "sheets": have, "role": ROLE_WORDS[role]}
            doubt = (
                msg("{name} has the layers {sheets}. Which holds {role}?", **about)
                if book.of_layers
                else msg("{name} has the sheets {sheets}. Which holds {role}?", **about)
            )
            raise Question(doubt, "layer" if book.of_layers else "sheet", role, choices)
        if len(choices) > 1 and not book.of_layers:
            about = {"name": shown(sheet), "role": ROLE_WORDS[role]}
            self._account.note(msg("sheet {name} is read as {role}.", **about), name)
        grid = book.grid(sheet, most)
        if grid.flaw:
            raise grid.flaw
        if grid.warning:
            self._account.warn(grid.warning, grid.name)
        return grid

    def other_grids(self) -> dict[Role, Grid]:
        """The links and the matrix in a workbook of patches, by their sheets' names or content."""
        sheets = list(self.book.sheets)
        own = self.source.sheet or (self._sheet_for(PATCHES) if sheets else None)
        if own not in sheets or len(sheets) < 2:
            return {}
        chosen = {part.sheet: role for role, part in self.source.parts.items() if part.sheet}
        found = {role: self.grid(_BESIDE_PATCHES[role], sheet) for sheet, role in chosen.items()}
        named = {self._sheet_named(role): role for role in _BESIDE_PATCHES}
        by_name_alone = self.book.of_layers or SETTINGS_SHEET in sheets
        for sheet in sorted(sheets, key=lambda title: title not in named)[:_MOST_SHEETS]:
            if sheet == own or sheet in chosen or (by_name_alone and sheet not in named):
                continue
            role = named.get(sheet) or _role_of(self.book.grid(sheet))
            if role == "patches" or role in found:
                said = msg("sheet {name} is not used.", name=shown(sheet))
                self._account.note(said, self.source.name)
            else:
                found[role] = self.grid(_BESIDE_PATCHES[role], sheet)
        for role in _BESIDE_PATCHES:
            others = {title: title for title in sheets if title != own}
            self._account.sheets.setdefault(role, Sheets(others, None))
        return found

    def settings(self) -> dict[str, Any]:
        """The scenario's own keys, in a workbook or a layer that SIT Planner exported."""
        data = self.book.data
        if isinstance(data, dict) and isinstance(data.get(SETTINGS_MEMBER), dict):
            return dict(data[SETTINGS_MEMBER])
        if SETTINGS_SHEET not in self.book.sheets:
            return {}
        grid = self.book.grid(SETTINGS_SHEET)
        if grid.rows[0].cells != ["setting", "value"] if grid.rows else True:
            return {}
        # A value that is too long for one cell runs on in the next.
        texts = ("".join(map(as_text, row.cells[1:])) for row in grid.rows[1:])
        return {
            as_text(row[0]): parse_json(text.encode(errors="replace"), grid.place(row))
            for row, text in zip(grid.rows[1:], texts, strict=True)
        }


def likely_role(source: Source) -> Role:
    """What a file seems to hold. The page offers this, and the user can overrule it."""
    try:
        return _role_of(Opened(source, Options(), Account()).grid(PATCHES, most=SOME_ROWS))
    except InputError:
        return "patches"


def _known(grid: Grid, kind: Kind) -> set[str]:
    return keys_in((cell for row in grid.rows[:10] for cell in row.cells[:50]), kind)


def _is_table(grid: Grid) -> bool:
    """As opposed to some lines of prose."""
    wide = [row for row in grid.rows[:50] if row.filled > 1]
    figures = sum(any(map(is_number, row.cells)) for row in wide)
    return figures > 1 or (len(grid.rows) > 1 and bool(_known(grid, PATCHES)))


def _holds(grid: Grid, kind: Kind) -> bool:
    if kind.role in ROLES:
        return _role_of(grid) == kind.role
    return bool(_known(grid, kind) & kind.measures.keys() - {*PLACE_KEYS, "distance"})


def _role_of(grid: Grid) -> Role:
    if {"from", "to"} <= _known(grid, LINKS) and not looks_like_matrix(grid):
        return "links"
    if grid.shapes or len(_known(grid, PATCHES)) > 1:
        return "patches"
    if looks_like_matrix(grid):
        return "matrix"
    return "links" if _lists_pairs(grid) else "patches"


def _lists_pairs(grid: Grid) -> bool:
    """Whether names repeat in the first column and come again in the second."""
    first, second = ([as_text(row[column]) for row in grid.rows[:200]] for column in (0, 1))
    names = not any(re.search(r"[.,]\d", text) or not text for text in (*first, *second))
    shared = set(first) & set(second) - {"0"}
    bare = not _known(grid, PATCHES) and grid.width == 3
    return bare and names and len(set(first)) < len(first) and bool(shared)
