"""A file of one or more tables, and what the spreadsheet formats share."""

import datetime
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...text import msg, shown
from ..grid import Cell, Grid, Shown

# The column, the first row and the last of some merged cells, all counted from 0.
Merged = tuple[int, int, int]


@dataclass
class Book:
    """`sheets` are a workbook's, or a map's layers. Each is read when it is first asked for."""

    sheets: dict[str, Callable[[], Grid]]
    of_layers: bool = False
    # Reads all layers as one table, where they are only folders of the same kind of thing.
    together: Callable[[], Grid] | None = None
    # The JSON that a GeoJSON layer, or a scenario, was read from.
    data: Any = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _read: dict[str, Grid] = field(default_factory=dict)

    def grid(self, sheet: str) -> Grid:
        if sheet not in self._read:
            self._read[sheet] = self.sheets[sheet]()
        return self._read[sheet]


def sheet_place(file: str, sheet: str, several: bool) -> str:
    return msg("{file}, sheet {name}", file=file, name=shown(sheet)) if several else file


def as_cell(value: Any, number_format: str = "") -> Cell:
    """A workbook's value, with what its format adds to the meaning: 2%, 007 or 1.10."""
    if value is None:
        return ""
    if isinstance(value, str | bool):
        return value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return str(value).removesuffix(" 00:00:00")
    if re.fullmatch(r"[#,]*0(\.[0#]+)?\\? ?%", number_format):
        return f"{100 * value:.13e}%"
    if re.fullmatch("00+", number_format) and value % 1 == 0:
        return str(int(value)).zfill(len(number_format))
    decimals = len(number_format) - 2
    if re.fullmatch(r"0\.0{1,9}", number_format) and round(value, decimals) == value:
        return Shown(value, f"{value:.{decimals}f}")
    return value


def unmerged(lines: Iterable[list[Cell]], merged: Iterable[Merged]) -> Iterator[list[Cell]]:
    """Gives every row of cells that are merged downwards the value of the top one."""
    ends: dict[int, dict[int, int]] = {}
    for column, first, last in merged:
        ends.setdefault(first, {})[column] = last
    carried: dict[int, tuple[Cell, int]] = {}
    for number, line in enumerate(lines):
        carried = {column: entry for column, entry in carried.items() if entry[1] >= number}
        for column, (value, _) in carried.items():
            line += [""] * (column + 1 - len(line))
            line[column] = value
        carried |= {c: (line[c], end) for c, end in ends.get(number, {}).items() if c < len(line)}
        yield line


def all_zero(values: list[str]) -> str:
    """A warning on the values of a sheet's formulas. LibreOffice can save stand-ins unchanged."""
    if len(values) < 2 or any(value != "0" for value in values):
        return ""
    return msg(
        "every formula gives 0. If they should not, recalculate the workbook (Ctrl+Shift+F9 in "
        "LibreOffice), and save it again."
    )


def unworked(name: str, row: int | str, column: int | str) -> InputError:
    """A formula that no spreadsheet has worked out yet would pass for 0, or for an empty cell."""
    return InputError(
        msg(
            "{name}, row {row}, column {column}: the formula has no value yet. Open the workbook "
            "in a spreadsheet, let it recalculate, and save it again.",
            name=name,
            row=row,
            column=column,
        )
    )
