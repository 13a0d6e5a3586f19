"""Workbooks of Excel 2003 and before."""

import io
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...text import at, msg
from ..grid import Cell, Grid
from .archive import reading
from .book import Book, Sheet, as_cell

_KIND = msg("Excel workbook")


def read_xls(content: bytes, file: str) -> Book:
    import xlrd

    with reading(file, _KIND):
        book = xlrd.open_workbook(
            file_contents=_workbook_stream(content, file),
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
        )
        titles = []
        # One at a time, since a few bytes can stand for a large sheet.
        for title in book.sheet_names():
            sheet = book.sheet_by_name(title)
            if not sheet.visibility and any(cell.value != "" for row in sheet for cell in row):
                titles.append(title)
            book.unload_sheet(title)

    def cell(found: Any) -> Cell:
        if found.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[found.value]
        if found.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(found.value)
        if found.ctype == xlrd.XL_CELL_DATE:
            return as_cell(xlrd.xldate_as_datetime(found.value, book.datemode))
        if isinstance(found.value, str):
            return found.value.strip()
        style = book.format_map.get(book.xf_list[found.xf_index].format_key)
        return as_cell(found.value, (style and style.format_str) or "")

    def grid(title: str, name: str, most: int) -> Grid:
        sheet = book.sheet_by_name(title)
        merged = [(column, first + 1, end) for first, end, column, _ in sheet.merged_cells]
        hidden = {row + 1 for row, about in sheet.rowinfo_map.items() if about.hidden}
        with reading(file, _KIND):
            lines = enumerate((list(map(cell, row)) for row in sheet), 1)
            cells = Sheet(name, merged, hidden).grid(lines, most)
        # This format stores a formula that was never worked out just as one that gives "".
        empty = (
            msg(
                "the formula in row {row}, column {column} shows nothing. If it should, open the "
                "workbook in a spreadsheet, let it recalculate, and save it again.",
                row=row + 1,
                column=xlrd.colname(column),
            )
            for row in range(sheet.nrows)
            for column, found in enumerate(sheet.row(row))
            if found.ctype == xlrd.XL_CELL_TEXT and not found.value
        )
        return replace(cells, warning=next(empty, ""))

    return Book(file, titles, grid)


def _workbook_stream(content: bytes, file: str) -> bytes:
    """The part of an Office file that holds a workbook."""
    from xlrd.compdoc import CompDoc

    document = CompDoc(content, logfile=io.StringIO())
    parts = {part.name.lower(): part for part in document.dirlist}
    if "encryptedpackage" in parts:
        raise InputError(at(file, msg("the workbook has a password. Save a copy without one.")))
    if not (part := parts.get("workbook") or parts.get("book")):
        cause = msg("this Office file is no workbook. Save its table as .xlsx or CSV.")
        raise InputError(at(file, cause))
    # xlrd follows the sectors of a small stream for ever, if they form a circle.
    sector, seen = part.first_SID, set()
    while part.tot_size < document.min_size_std_stream and sector >= 0:
        if sector in seen:
            raise ValueError(sector)
        seen.add(sector)
        sector = document.SSAT[sector]
    memory, start, length = document.locate_named_stream(part.name)
    stream = bytes(memory[start : start + length])
    # Every workbook starts with this record. xlrd would open anything else as a file in itself.
    if not stream.startswith(b"\x09"):
        raise ValueError(stream[:1])
    return stream
