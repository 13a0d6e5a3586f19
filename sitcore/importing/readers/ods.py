"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

from ...scenario.limits import MAX_TABLE_COLUMNS, MAX_TABLE_ROWS
from ...text import msg
from ..grid import Cell, Grid, Shown, collect
from .archive import reading
from .book import Book, Merged, all_zero, as_cell, sheet_place, unmerged, unworked


def read_ods(document: Element, file: str) -> Book:
    hidden = {
        style.get("name")
        for style in document.iter("style")
        if style.find("table-properties[@display='false']") is not None
    }
    tables = {
        table.get("name", ""): table
        for table in document.iterfind("body/spreadsheet/table")
        if table.get("style-name", "") not in hidden
        and any(len(cell) or cell.get("value-type") for cell in table.iter("table-cell"))
    }

    def grid(title: str) -> Grid:
        name, sheet = sheet_place(file, title, len(tables) > 1), _Sheet(tables[title])
        with reading(file, msg("OpenDocument spreadsheet")):
            # The first pass keeps to the limits, and finds the merged cells for the second.
            rows = collect(name, sheet.lines())
            if merged := list(sheet.merged):
                rows = collect(name, unmerged(sheet.lines(), merged))
        flaw = unworked(name, *sheet.unworked) if sheet.unworked else None
        formulas = tables[title].iterfind(".//table-cell[@formula]")
        warning = all_zero([cell.get("value", "") for cell in formulas])
        return Grid(name, rows, flaw=flaw, warning=warning)

    return Book({title: partial(grid, title) for title in tables})


class _Sheet:
    """A few bytes can repeat a cell a million times. Empty ones at the end are never made."""

    def __init__(self, table: Element) -> None:
        self._table = table
        self.merged: list[Merged] = []
        self.unworked: tuple[int, int] | None = None

    def lines(self) -> Iterator[list[Cell]]:
        number = given = 0
        for row in self._table.iter("table-row"):
            line, repeats = self._line(row, number), _count(row, "number-rows-repeated")
            if line:
                yield from ([] for _ in range(number - given))
                yield from (list(line) for _ in range(min(repeats, MAX_TABLE_ROWS + 1)))
                given = number + repeats
            number += repeats

    def _line(self, row: Element, number: int) -> list[Cell]:
        line: list[Cell] = []
        column = 0
        for cell in row:
            repeats = _count(cell, "number-columns-repeated")
            if (rows := _count(cell, "number-rows-spanned")) > 1:
                self.merged.append((column, number, number + rows - 1))
            if cell.get("formula") and not cell.get("value-type") and cell.find("p") is None:
                self.unworked = self.unworked or (number + 1, column + 1)
            if cell.tag == "table-cell" and (value := _value(cell)) != "":
                line += [""] * min(column - len(line), MAX_TABLE_COLUMNS)
                line += [value] * min(repeats, MAX_TABLE_COLUMNS + 1)
                if len(line) > MAX_TABLE_COLUMNS:
                    break
            column += repeats
        return line


def _count(element: Element, attribute: str) -> int:
    return max(int(element.get(attribute, 1)), 1)


def _value(cell: Element) -> Cell:
    kind, text = cell.get("value-type"), "\n".join(map(_text, cell.iterfind("p"))).strip()
    if kind == "boolean":
        return cell.get("boolean-value") == "true"
    if kind == "date":
        return cell.get("date-value", text).removesuffix("T00:00:00")
    # An error, such as #DIV/0!, may be stored as the number 0.
    if kind not in ("float", "currency", "percentage") or text.startswith(
        ("Err:", "#D", "#N", "#V")
    ):
        return text or cell.get("string-value", "")
    value = float(cell.attrib["value"])
    if kind == "percentage":
        return as_cell(value, "0%")
    padded = re.fullmatch(r"0\d+|\d+\.\d*0", text, re.ASCII)
    return Shown(value, text) if padded and float(text) == value else value


def _text(element: Element) -> str:
    own = {"s": " " * min(_count(element, "c"), 100), "tab": "\t", "line-break": "\n"}
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return own.get(element.tag, element.text or "") + inner
