"""Excel workbooks: .xlsx and .xlsm, strict or not.

openpyxl's own reader builds every style and every empty cell before it gives the first value, and
drops the rows' hidden marks. So only its knowledge of formats, dates and references is used.
"""

import io
import posixpath
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from html import unescape
from xml.etree.ElementTree import Element, iterparse

from ...errors import InputError
from ...formats.tables import SETTINGS_SHEET
from ...scenario.limits import MAX_STYLES, MAX_TABLE_CELLS, MAX_TABLE_ROWS
from ...text import at, msg
from ..grid import Cell, Grid, too_large
from .archive import Archive, reading
from .book import Book, Sheet, as_cell
from .markup import DOCTYPE_REFUSED, parse_xml

_KIND = msg("Excel workbook")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*/>')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_TEXT = re.compile(r"<(?:\w+:)?rPh\b.*?rPh>|<(?:\w+:)?t(?: [^<>/]*)?>([^<]*)", re.DOTALL)


def read_xlsx(archive: Archive) -> Book:
    with reading(archive.name, _KIND):
        book = _Workbook(archive)
    return Book(archive.name, book.sheets, book.grid)


def _inside(xml: str, tag: str) -> list[str]:
    """What follows each opening tag of this name, up to the next."""
    return re.split(rf"<(?:\w+:)?{tag}\b", xml)[1:]


class _Workbook:
    def __init__(self, archive: Archive) -> None:
        self._archive, self._paths = archive, {path.lower(): path for path in archive.members}
        main = next(path for path in self._paths if re.search(r"(^|/)workbook\d*\.xml$", path))
        folder, file = posixpath.split(main)
        root, self._parts = parse_xml(self._text(main), archive.name), dict[str, str]()
        relations = self._text(posixpath.join(folder, f"_rels/{file}.rels"))
        for part in parse_xml(relations, archive.name):
            target = posixpath.join("/", folder, part.attrib["Target"].lower())
            path = posixpath.normpath(target)[1:]
            self._parts |= {part.attrib["Id"]: path, posixpath.basename(part.attrib["Type"]): path}
        self.sheets = {
            sheet.attrib["name"]: own
            for sheet in root.iter("sheet")
            if sheet.get("state", "visible") == "visible"
            and (own := self._paths.get(self._parts.get(sheet.get("id", ""), "")))
            and re.search(rb"</(\w+:)?(v|is|f)>", archive.read(own))
        }
        said = {key for part in root for key, v in part.attrib.items() if v in ("1", "true")}
        # Programs that write formulas without working them out ask for this, and put 0 for each.
        self._stand_ins, self._from_1904 = "fullCalcOnLoad" in said, "date1904" in said
        strings = _inside(self._text(self._parts.get("sharedStrings", "")), "si")
        styles = self._text(self._parts.get("styles", ""))
        if styles.count("xf ") > MAX_STYLES:
            cause = msg(
                "the workbook has over {most:,} styles. Paste its values into a new one.",
                most=MAX_STYLES,
            )
            raise InputError(at(archive.name, cause))
        self._styles = _inside("".join(_inside(styles, "cellXfs")), "xf")
        formats = _inside(styles, "numFmt")
        self._formats = {_attribute(f, "numFmtId"): _attribute(f, "formatCode") for f in formats}
        self._number_reader = cache(self._reader_for)
        self._string = cache(lambda index: unescape("".join(_TEXT.findall(strings[int(index)]))))

    def _text(self, path: str) -> str:
        content = self._archive.read(self._paths[path]) if path in self._paths else b""
        return content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig", "replace")

    def _reader_for(self, style: str) -> Callable[[float], Cell]:
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
        from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

        code = _attribute("".join(self._styles[int(style) :][:1]), "numFmtId") or "0"
        written = self._formats.get(code) or BUILTIN_FORMATS.get(int(code), "")
        if not is_date_format(written):
            return partial(as_cell, number_format=written)
        epoch = MAC_EPOCH if self._from_1904 else WINDOWS_EPOCH
        return lambda days: as_cell(from_excel(days, epoch) if 0 <= days < 2e6 else days)

    def _cell(self, cell: Element, space: str, value: str | None) -> Cell:
        kind = cell.get("t", "n")
        if kind == "inlineStr":
            runs = (*cell.iterfind(f"*/{space}t"), *cell.iterfind(f"*/{space}r/{space}t"))
            value = "".join(run.text or "" for run in runs)
        elif not value:
            return ""
        elif kind == "n":
            number = int(value) if value.isdigit() and len(value) < 20 else float(value)
            return self._number_reader(cell.get("s", "0"))(number)
        elif kind == "b":
            return value in ("1", "true")
        elif kind == "s":
            value = self._string(value)
        value = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), value) if "_x" in value else value
        # In our own exports, spaces around text are meant.
        return value if SETTINGS_SHEET in self.sheets else value.strip()

    def grid(self, title: str, name: str, most: int) -> Grid:
        from openpyxl.utils import column_index_from_string as column_number

        xml, sheet = self._archive.read(self.sheets[title]), Sheet(name)
        # UTF-16 would hide one.
        if b"<!DOCTYPE" in xml or b"\0" in xml:
            raise InputError(at(name, DOCTYPE_REFUSED))
        if xml.count(b"</c>") > MAX_TABLE_CELLS or xml.count(b"</c></row>") > MAX_TABLE_ROWS:
            raise too_large(name)

        def lines() -> Iterator[tuple[int, list[Cell]]]:
            number = 0
            for _, row in iterparse(io.BytesIO(_EMPTY_CELL.sub(b"", xml))):
                if not row.tag.endswith("}row"):
                    continue
                number, space, line = int(row.get("r", number + 1)), row.tag[:-3], list[Cell]()
                if row.get("hidden") in ("1", "true"):
                    sheet.hidden.add(number)
                for cell in row:
                    if letters := cell.get("r", "").rstrip("0123456789"):
                        line += [""] * (column_number(letters) - 1 - len(line))
                    value = cell.findtext(space + "v")
                    if cell.find(space + "f") is not None:
                        unworked = not value and cell.get("t") != "str"
                        unworked |= self._stand_ins and value in (None, "", "0", "0.0")
                        stored = None if unworked else value or ""
                        sheet.formulas.append((number, len(line), stored))
                    line.append(self._cell(cell, space, value))
                row.clear()
                yield number, line

        with reading(self._archive.name, _KIND):
            for column, first, last in _MERGED.findall(xml):
                sheet.merged.append((column_number(column.decode()) - 1, int(first), int(last)))
            return sheet.grid(lines(), most)


def _attribute(tag: str, name: str) -> str:
    found = re.search(rf"""\b{name}=(["'])(.*?)\1""", tag[:1000])
    return unescape(found[2]) if found else ""
