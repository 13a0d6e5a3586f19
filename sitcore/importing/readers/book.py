"""A file of one or more tables, and what the spreadsheet formats share."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile
from typing import Any

from ...declarations.units import HECTARES, METRES
from ...errors import InputError
from ...scenario.limits import MAX_TABLE_CELLS
from ...text import at, joined, msg, shown
from ..grid import SOME_ROWS, Cell, Grid, Shown, collect, too_large
from ..values.text import folded

# Quoted text, an escaped letter, what only sets a colour or a width, or a sign.
_FORMAT = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|(.)', re.DOTALL)
_NO_VALUE = msg(
    "the formula has no value yet. Open the workbook in a spreadsheet, let it recalculate, and "
    "save it again."
)
_ALL_ZERO = msg(
    "every formula gives 0. If they should not, recalculate the workbook (Ctrl+Shift+F9 in "
    "LibreOffice), and save it again."
)


@dataclass
class Book:
    """`sheets` are a workbook's, or a map's layers. Each is read only as far as it is asked for."""

    file: str
    sheets: Collection[str]
    # Takes a sheet's title, its name in messages, and the most rows that are needed.
    read: Callable[[str, str, int], Grid]
    of_layers: bool = False
    # Where the layers are only folders of one kind of thing, and can be read as one: how many.
    folders: int = 0
    # The JSON that a GeoJSON layer, or a scenario, was read from.
    data: Any = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _whole: dict[str, Grid] = field(default_factory=dict)

    def grid(self, sheet: str, most: int = SOME_ROWS) -> Grid:
        """It has more than `most` rows only if the sheet has, and may then lack the rest."""
        grid = self._whole.get(sheet) or self.read(sheet, self._place(sheet), most)
        if len(grid.rows) <= most:
            self._whole[sheet] = grid
        return grid

    def _place(self, sheet: str) -> str:
        if (self.folders or len(self.sheets)) < 2 or sheet not in self.sheets:
            return self.file
        if self.of_layers:
            return msg("{file}, layer {name}", file=self.file, name=shown(sheet))
        return msg("{file}, sheet {name}", file=self.file, name=shown(sheet))


@dataclass
class Sheet:
    """What a spreadsheet keeps beside its cells. Rows go by their numbers, and columns from 0."""

    name: str
    # The column of some merged cells, their first row and their last.
    merged: list[tuple[int, int, int]] = field(default_factory=list)
    hidden: set[int] = field(default_factory=set)
    # The row, the column and the stored value of each formula.
    formulas: list[tuple[int, int, str | None]] = field(default_factory=list)

    def grid(self, lines: Iterable[tuple[int, list[Cell]]], most: int) -> Grid:
        """Every row of cells that are merged downwards gets the value of the top one."""
        rows = collect(self.name, lines, most)
        numbers, left = [row.number for row in rows], MAX_TABLE_CELLS
        for column, first, last in self.merged:
            own = rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
            if (left := left - len(own)) < 0:
                raise too_large(self.name)
            top = own[0][column] if own and own[0].number == first else ""
            for row in own[1:] if top != "" else ():
                row.cells += [""] * (column + 1 - len(row.cells))
                row.cells[column] = top
        # LibreOffice can save stand-ins for the formulas' values unchanged.
        zeros = len(self.formulas) > 1 and all(value == "0" for *_, value in self.formulas)
        warning = _ALL_ZERO if zeros else ""
        return Grid(self.name, rows, hidden=self.hidden, flaw=self._unworked(), warning=warning)

    def _unworked(self) -> InputError | None:
        """A formula that no spreadsheet has worked out yet would pass for 0, or for no value."""
        for row, column, _ in (formula for formula in self.formulas if formula[2] is None):
            from openpyxl.utils import get_column_letter

            letters = msg("column {name}", name=get_column_letter(column + 1))
            place = joined([self.name, msg("row {number}", number=row), letters], ", ")
            return InputError(at(place, _NO_VALUE))
        return None


def as_cell(value: Any, number_format: str = "") -> Cell:
    """A workbook's value, with what its format adds to the meaning: 2%, 8000 m², 007 or 1.10."""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, str | bool) or number_format in ("", "General"):
        return value
    signs, words = _signs_and_words(number_format)
    if "%" in signs + words:
        return f"{value * (100 if '%' in signs else 1):.13g}%"
    if words in HECTARES.spellings or words in METRES.spellings:
        return f"{value:.10f} {words}"
    if re.fullmatch("00+", signs) and value % 1 == 0:
        return str(int(value)).zfill(len(signs))
    if re.fullmatch(r"0\.0{1,9}", signs) and round(value, len(signs) - 2) == value:
        return Shown(value, f"{value:.{len(signs) - 2}f}")
    return value


@lru_cache(maxsize=256)
def _signs_and_words(number_format: str) -> tuple[str, str]:
    """A format's part for positive numbers: the signs that act on one, and the text beside it."""
    parts = _FORMAT.findall(number_format[:255])
    own = list(takewhile(lambda part: part[2] != ";", parts))
    words = "".join(folded("".join(quoted + escaped for quoted, escaped, _ in own)).split())
    return "".join(sign for *_, sign in own).strip(), words
