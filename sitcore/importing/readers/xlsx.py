"""Excel workbooks: .xlsx and .xlsm."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ...formats.tables import SETTINGS_SHEET
from ...text import msg
from ..grid import Cell, Grid, collect
from .archive import Archive, reading
from .book import Book, all_zero, as_cell, sheet_place, unmerged, unworked

_KIND = msg("Excel workbook")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\b([^<>]*)>\s*<(?:\w+:)?f\b[^<]*(?:</(?:\w+:)?f>\s*)?"
    rb"(?:<(?:\w+:)?v(?: ?/>|>([^<]*)</(?:\w+:)?v>)\s*)?</(?:\w+:)?c>"
)
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def read_xlsx(content: bytes, archive: Archive) -> Book:
    # Imported here, since it takes a tenth of a second that most commands can spare.
    from openpyxl import load_workbook
    from openpyxl.utils import column_index_from_string

    with reading(archive.name, _KIND):
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = {
            sheet.title: sheet
            for sheet in book.worksheets
            if sheet.sheet_state == "visible"
            and any(value is not None for row in _rows(sheet, True) for value in row)
        }
    # Programs that write formulas without working them out ask for this, and put 0 for each value.
    stand_ins = any(
        _NEVER_CALCULATED.search(archive.read(part))
        for part in archive.members
        if part.endswith("workbook.xml")
    )
    # In our own exports, spaces around text are meant.
    exact = SETTINGS_SHEET in sheets

    def cell(found: Any) -> Cell:
        if not isinstance(found.value, str):
            return as_cell(found.value, found.number_format or "")
        text = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), found.value)
        return text if exact else text.strip()

    def grid(title: str) -> Grid:
        name = sheet_place(archive.name, title, len(sheets) > 1)
        with reading(archive.name, _KIND):
            xml = archive.read(sheets[title]._worksheet_path)
            merged = [
                (column_index_from_string(column.decode()) - 1, int(first) - 1, int(last) - 1)
                for column, first, last in _MERGED.findall(xml)
            ]
            lines = (list(map(cell, row)) for row in _rows(sheets[title]))
            rows = collect(name, unmerged(lines, merged))
        place = _first_unworked(xml, stand_ins)
        warning = all_zero(
            [(found[2] or b"").decode("latin-1") for found in _FORMULA.finditer(xml)]
        )
        return Grid(name, rows, flaw=unworked(name, *place) if place else None, warning=warning)

    return Book({title: partial(grid, title) for title in sheets})


def _rows(sheet: Any, values_only: bool = False) -> Iterator[Any]:
    # Some programs state the wrong size, which would silently cut the table short.
    sheet.reset_dimensions()
    return sheet.iter_rows(values_only=values_only, max_row=2**20)


def _first_unworked(xml: bytes, stand_ins: bool) -> tuple[str, str] | None:
    """The row and the column."""
    for found in _FORMULA.finditer(xml):
        attributes, value = found[1], found[2] or b""
        gives_text = b't="str"' in attributes
        if (not value and not gives_text) or (stand_ins and value in (b"", b"0", b"0.0")):
            place = re.search(rb'\br="([A-Z]+)(\d+)"', attributes)
            return (place[2].decode(), place[1].decode()) if place else ("?", "?")
    return None
