"""Tables as CSV and Excel files, in which users' text stays text."""

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..text import local, locale
from ..text.catalogue import signs

# The sheet, or the GeoJSON member, with what belongs to no patch or link.
SETTINGS_SHEET = "Scenario"
SETTINGS_MEMBER = "sit_scenario"
# Among those settings, each patch's outline by its id.
OUTLINES_SETTING = "outlines"
# Marks a table as one of our own exports.
EXPORT_COLUMN = "release_per_day"
# In an export of counts, the name that the user's own table had for a patch.
WRITTEN = "written_as"
# What an export says of each patch's plan. Importing works these out anew.
RESULT_COLUMNS = (
    "males_in_all",
    "males_by_phase",
    EXPORT_COLUMN,
    "males_per_release",
    "released_per_hectare_week",
    "share_removed",
)

# A spreadsheet runs a CSV cell that starts so as a formula, unless an apostrophe comes first.
# Text that already starts with apostrophes gets one more, so that reading can undo it exactly.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
# Excel's own escape for the characters that XML cannot hold, and for look-alikes of the escape.
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that `to_csv` puts before a would-be formula."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def table_file(kind: str, *tables: Table) -> bytes:
    """The tables as xlsx, or the first of them as csv."""
    return to_csv(tables[0]) if kind == "csv" else to_xlsx(*tables)


class _Figure(float):
    """A number with a decimal comma, which the csv module leaves unquoted."""

    def __str__(self) -> str:
        text = float.__repr__(self).replace(".", ",")
        # With three decimals it could be taken for thousands.
        return text + "0" * bool(re.search(r",\d{3}$", text))

    __repr__ = __str__


def to_csv(table: Table) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents.

    In a language with a decimal comma it has that, and semicolons, as spreadsheets there expect.
    """
    comma = signs(locale()).decimal == ","

    def cell(value: Any) -> Any:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float) and comma:
            return _Figure(value)
        return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value

    text, delimiter = io.StringIO(), ";" if comma else ","
    # Quoted text keeps its spaces, and cannot be split by a spreadsheet that expects semicolons.
    csv.writer(text, delimiter=delimiter).writerow(local(table.header))
    writer = csv.writer(text, delimiter=delimiter, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows(map(cell, row) for row in local(table.rows))
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(*tables: Table) -> bytes:
    """A workbook with one sheet a table."""
    # Imported here, since it takes a tenth of a second that most commands can spare.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    def cell(sheet: Any, value: Any) -> Any:
        if isinstance(value, float) and float(f"{value:.16g}") != value:
            # openpyxl writes 16 digits, one short of what it takes to read a number back exactly.
            exact = WriteOnlyCell(sheet, repr(value))
            exact.data_type = "n"
            return exact
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, _NOT_XML.sub(lambda m: f"_x{ord(m[0]):04X}_", value))
        text.data_type, text.number_format = "s", "@"
        return text

    book = Workbook(write_only=True)
    for table in tables:
        sheet = book.create_sheet(local(table.title))
        sheet.freeze_panes = "A2"
        for index, name in enumerate(local(table.header), start=1):
            sheet.column_dimensions[get_column_letter(index)].width = max(len(name) + 5, 14)
        for row in local([table.header, *table.rows]):
            sheet.append([cell(sheet, value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
