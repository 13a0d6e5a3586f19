"""OpenDocument spreadsheets, as LibreOffice saves them."""

import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element

from ...scenario.limits import MAX_TABLE_COLUMNS
from ...text import msg
from ..grid import SOME_ROWS, Cell, Grid, Shown
from ..values.text import is_error
from .archive import reading
from .book import Book, Sheet, as_cell
from .kinds import unsupported
from .markup import parse_xml

_SHEET, _ROW_END = "<table:table ", "</table:table-row>"


def read_ods(xml: str, file: str) -> Book:
    """The tops of its sheets are parsed first, since they may be enough to refuse it."""
    tops = _SHEET.join(map(_top, xml.split(_SHEET)))
    tables = cache(lambda text: _tables(parse_xml(text, file), file))

    def grid(title: str, name: str, most: int) -> Grid:
        for text in dict.fromkeys([tops, xml] if most <= SOME_ROWS else [xml]):
            with reading(file, msg("OpenDocument spreadsheet")):
                found = (sheet := Sheet(name)).grid(_lines(tables(text)[title], sheet), most)
            if len(found.rows) > most:
                break
        return found

    return Book(file, tables(tops), grid)


def _top(sheet: str) -> str:
    """A cut within a group of rows would leave its tag open."""
    *rows, rest = sheet.split(_ROW_END, 0 if "row-group" in sheet else 2 * SOME_ROWS)
    return _ROW_END.join([*rows, rest.rpartition(_ROW_END)[2]]) if rows else sheet


def _tables(document: Element, file: str) -> dict[str, Element]:
    if document.find("body/spreadsheet") is None:
        raise unsupported(file, msg("OpenDocument text or locked spreadsheet"), of_maps=False)
    hidden = {
        style.get("name")
        for style in document.iter("style")
        if style.find("table-properties[@display='false']") is not None
    }
    return {
        table.get("name", ""): table
        for table in document.iterfind("body/spreadsheet/table")
        if table.get("style-name", "") not in hidden
        and any(len(cell) or cell.get("value-type") for cell in table.iter("table-cell"))
    }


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
