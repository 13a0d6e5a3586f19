"""A file of one or more tables, and what the spreadsheet formats share."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile
from typing import Any

from ...declarations.units import HECTARES, METRES
from ...errors import InputError
from ...scenario.limits import MAX_TABLE_CELLS
from ...text import at, joined, msg, shown
from ..grid import SOME_ROWS, Cell, Grid, Row, Shown, too_large
from ..values.text import folded

# The column of some merged cells, from 0, and the numbers of their first row and their last.
Merged = tuple[int, int, int]
# The row, the column and the stored value of each formula.
Formulas = list[tuple[int, int, str | None]]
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

    sheets: dict[str, Callable[[int], Grid]]
    of_layers: bool = False
    # Reads all layers as one table, where they are only folders of the same kind of thing.
    together: Callable[[int], Grid] | None = None
    # The JSON that a GeoJSON layer, or a scenario, was read from.
    data: Any = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _whole: dict[str, Grid] = field(default_factory=dict)

    def grid(self, sheet: str, most: int = SOME_ROWS) -> Grid:
        """It has more than `most` rows only if the sheet has, and may then lack the rest."""
        read = self.sheets[sheet] if sheet in self.sheets or not self.together else self.together
        grid = self._whole.get(sheet) or read(most)
        if len(grid.rows) <= most:
            self._whole[sheet] = grid
        return grid


def sheet_place(file: str, sheet: str, several: bool) -> str:
    return msg("{file}, sheet {name}", file=file, name=shown(sheet)) if several else file


def cell_place(name: str, row: int, column: int) -> str:
    from openpyxl.utils import get_column_letter

    letters = msg("column {name}", name=get_column_letter(column + 1))
    return joined([name, msg("row {number}", number=row), letters], ", ")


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


def sheet_grid(
    name: str, rows: list[Row], merged: Iterable[Merged], formulas: Formulas, hidden: Container[int]
) -> Grid:
    """Every row of cells that are merged downwards gets the value of the top one."""
    numbers, left = [row.number for row in rows], MAX_TABLE_CELLS
    for column, first, last in merged:
        own = rows[bisect_left(numbers, first) : bisect_right(numbers, last)]
        if (left := left - len(own)) < 0:
            raise too_large(name)
        for row in own[1:] if own and own[0].number == first and own[0][column] != "" else ():
            row.cells += [""] * (column + 1 - len(row.cells))
            row.cells[column] = own[0][column]
    # A formula that no spreadsheet has worked out yet would pass for 0, or for an empty cell.
    flaws = (
        InputError(at(cell_place(name, row, column), _NO_VALUE))
        for row, column, value in formulas
        if value is None
    )
    # LibreOffice can save such stand-ins unchanged.
    zeros = len(formulas) > 1 and all(value == "0" for *_, value in formulas)
    return Grid(
        name, rows, hidden=hidden, flaw=next(flaws, None), warning=_ALL_ZERO if zeros else ""
    )
