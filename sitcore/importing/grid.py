"""A table's cells, whichever format they came in."""

from collections.abc import Callable, Collection, Container, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from ..errors import InputError
from ..scenario.limits import MAX_PATCHES, MAX_TABLE_CELLS, MAX_TABLE_COLUMNS, MAX_TABLE_ROWS
from ..text import at, joined, msg, shown
from .geometry.shape import Shape

# Text, or a workbook's own number or truth value. An empty cell is "".
Cell = str | float | int | bool
# Enough to tell what a table holds: a whole matrix, or too many patches.
SOME_ROWS = 3 * MAX_PATCHES
# A header lies within so many rows of the top.
TOP_ROWS = 30
# A spreadsheet may save empty rows down to its last.
_LAST_ROW = 2**20 + 10
_T = TypeVar("_T")


class Shown(float):
    """A workbook's number with the text that it shows as: the id 1.10 is not 1.1."""

    text: str

    def __new__(cls, value: float, text: str) -> "Shown":
        number = super().__new__(cls, value)
        number.text = text
        return number


@dataclass(slots=True)
class Row:
    """`number` is as a spreadsheet shows it. Empty cells at the end count in `span` alone."""

    number: int
    cells: list[Cell]
    span: int = 0

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything. In a GIS layer, they are its features."""

    name: str
    rows: list[Row]
    delimiter: str = ""
    of_features: bool = False
    # Every text that stood in quotation marks.
    quoted: Collection[str] = ()
    # A layer's shapes, by their rows' numbers, and the coordinate system that it names.
    shapes: Mapping[int, Shape] = field(default_factory=dict)
    system: str | None = None
    # The numbers of the rows that a workbook hides.
    hidden: Container[int] = ()
    # These count only if the table is used, and not where it is one of a workbook's other sheets.
    flaw: InputError | None = None
    warning: str = ""

    @property
    def width(self) -> int:
        return max((len(row.cells) for row in self.rows), default=0)

    def place(self, row: Row, column: int | None = None, header: str = "") -> str:
        """The file, the row and the column."""
        return joined([self.name, self.row_name(row), self._column_name(column, header)], ", ")

    def row_name(self, row: Row) -> str:
        if self.of_features:
            return msg("feature {number}", number=row.number)
        return msg("row {number}", number=row.number)

    def _column_name(self, column: int | None, header: str) -> str:
        if column is None:
            return ""
        name = shown(header) if header else column + 1
        return (
            msg("property {name}", name=name)
            if self.of_features
            else msg("column {name}", name=name)
        )

    def fault(self, row: Row, column: int | None, cause: str, header: str = "") -> InputError:
        return InputError(at(self.place(row, column, header), cause))


def in_row(name: str, number: int, cause: str) -> InputError:
    """An error in a file that is not yet a Grid."""
    return Grid(name, []).fault(Row(number, []), None, cause)


def collect(name: str, lines: Iterable[tuple[int, list[Cell]]], most: int) -> list[Row]:
    """The numbered lines that hold anything, up to one more than `most`, within the limits."""
    rows, cells = [], 0
    for number, line in lines:
        span = len(line)
        while line and line[-1] == "":
            line.pop()
        if line:
            rows.append(Row(number, line, span))
        cells += len(line)
        long = len(rows) > MAX_TABLE_ROWS or number > _LAST_ROW
        if long or len(line) > MAX_TABLE_COLUMNS or cells > MAX_TABLE_CELLS:
            raise too_large(name)
        if len(rows) > most:
            break
    return rows


def too_large(name: str) -> InputError:
    cause = msg(
        "the table is too large. The limits are {rows:,} rows, {columns:,} columns and "
        "{cells:,} cells.",
        rows=MAX_TABLE_ROWS,
        columns=MAX_TABLE_COLUMNS,
        cells=MAX_TABLE_CELLS,
    )
    return InputError(at(name, cause))


def mostly(fits: Callable[[_T], object], values: list[_T]) -> bool:
    """Whether over half of them fit. A stray value is reported when its row is read."""
    return 2 * sum(bool(fits(value)) for value in values) > len(values)


def repeats(keys: Iterable[Hashable]) -> Iterator[tuple[int, int]]:
    """For each key that came before: the index where it first did, and its own."""
    first: dict[Hashable, int] = {}
    return ((first[key], i) for i, key in enumerate(keys) if first.setdefault(key, i) != i)


def sample(values: list[_T]) -> list[_T]:
    """Enough of a long column to tell what it holds, from all along it."""
    return values[:: 1 + len(values) // SOME_ROWS]
