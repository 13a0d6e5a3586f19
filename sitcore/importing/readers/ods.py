"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ...scenario.limits import MAX_TABLE_COLUMNS
from ...text import msg
from ..grid import Cell, Grid, Shown
from ..values.text import is_error
from .archive import reading
from .book import Book, Sheet, as_cell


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

    def grid(title: str, name: str, most: int) -> Grid:
        with reading(file, msg("OpenDocument spreadsheet")):
            return (sheet := Sheet(name)).grid(_lines(tables[title], sheet), most)

    return Book(file, tables, grid)


def _lines(table: Element, sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    """A few bytes can repeat a cell a million times. Empty ones at the end are never made."""
    end = 1
    for row in table.iter("table-row"):
        line, first = _line(row, end, sheet), end
        end += _count(row, "number-rows-repeated")
        for number in range(first, end) if line else ():
            if row.get("visibility", "visible") != "visible":
                sheet.hidden.add(number)
            yield number, list(line)


def _line(row: Element, number: int, sheet: Sheet) -> list[Cell]:
    line: list[Cell] = []
    column = 0
    for cell in row:
        repeats = _count(cell, "number-columns-repeated")
        if (rows := _count(cell, "number-rows-spanned")) > 1:
            sheet.merged.append((column, number, number + rows - 1))
        if cell.get("formula"):
            worked = cell.get("value-type") or cell.find("p") is not None
            sheet.formulas.append((number, column, cell.get("value", "") if worked else None))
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
    # An error may be stored as the number 0, or as false.
    if is_error(text) or "#REF!" in (text or cell.get("formula", "")):
        return text or "#REF!"
    if kind == "boolean":
        return cell.get("boolean-value") == "true"
    if kind == "date":
        return cell.get("date-value", text).removesuffix("T00:00:00")
    if kind not in ("float", "currency", "percentage"):
        return text or cell.get("string-value", "")
    value = float(cell.attrib["value"])
    if kind == "percentage":
        return as_cell(value, "0%")
    if unit := re.search(r"(?<=[\d\s])(%|[^\W\d_]\w*)$", text):
        return as_cell(value, f'0"{unit[1]}"')
    padded = re.fullmatch(r"0\d+|\d+\.\d*0", text, re.ASCII)
    return Shown(value, text) if padded and float(text) == value else value


def _text(element: Element) -> str:
    own = {"s": " " * min(_count(element, "c"), 100), "tab": "\t", "line-break": "\n"}
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return own.get(element.tag, element.text or "") + inner
