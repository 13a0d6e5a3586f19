"""A grid as it is being read, and one column of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...errors import InputError
from ...text import at, joined, msg, shown
from ..grid import Cell, Grid, Row, sample
from ..request import Account, Options, Question
from ..values.numbers import Numbers
from ..values.text import as_text, is_blank
from .headings import is_type, words
from .kinds import Kind


@dataclass
class Table:
    """With the user's answers, and the account that is given of it. `rows` hold its data."""

    grid: Grid
    kind: Kind
    options: Options
    account: Account
    header: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # The rows of units or tags below the header.
    units: list[Row] = field(default_factory=list)
    # The titles above the table, and the notes below it.
    around: list[str] = field(default_factory=list)

    @cached_property
    def numbers(self) -> Numbers:
        return Numbers(self.grid, self.options.decimal)

    def note(self, *sentences: str) -> None:
        self.account.note(joined(sentences), self.grid.name)

    def warn(self, *sentences: str) -> None:
        self.account.warn(joined(sentences), self.grid.name)

    def error(self, *sentences: str) -> InputError:
        return InputError(at(self.grid.name, *sentences))

    def question(self, option: str, *sentences: str, **more: Any) -> Question:
        return Question(at(self.grid.name, *sentences), option, self.kind.role, **more)


@dataclass(eq=False)
class Column:
    table: Table = field(repr=False)
    index: int
    # Whether the user has said what it is, so that it is not open to guessing.
    settled: bool = False
    # The key of the column that this one adds to, as minutes do to degrees.
    adds_to: str | None = None
    # The column that gives each row's unit.
    unit_column: "Column | None" = None

    @property
    def name(self) -> str:
        return self.table.header[self.index] if self.index < len(self.table.header) else ""

    @cached_property
    def heading(self) -> str:
        """Its name, with whatever a row of units or tags adds to it."""
        added = (self.text(row).strip("()[] ") for row in self.table.units)
        unit = " ".join(t for t in added if not (is_blank(t) or is_type(t) or t[0] in "#-:"))
        return f"{self.name} ({unit})" if unit else self.name

    @property
    def label(self) -> str:
        """As a message names it: by its number only where its name would not do."""
        own = self.name and self.table.header.count(self.name) == 1
        return msg("column {name}", name=shown(self.name) if own else self.index + 1)

    @property
    def words(self) -> list[str]:
        return words(self.name)

    def says(self, some: set[str]) -> bool:
        """Whether its name has any of these words."""
        return not some.isdisjoint(self.words)

    def cell(self, row: Row) -> Cell:
        return row[self.index]

    def text(self, row: Row) -> str:
        return as_text(row[self.index])

    def cells(self) -> list[Cell]:
        index = self.index
        return [row.cells[index] if index < len(row.cells) else "" for row in self.table.rows]

    def texts(self) -> list[str]:
        return [cell if type(cell) is str else as_text(cell) for cell in self.cells()]

    def filled(self) -> list[Cell]:
        cells = self.cells()
        blanks = set(filter(is_blank, set(cells)))
        return [cell for cell in cells if cell not in blanks]

    def sample(self) -> list[Cell]:
        return sample(self.filled())

    def rewrite(self, cells: Iterable[Cell]) -> None:
        """Puts these in place of its cells, but for its blanks."""
        for row, cell in zip(self.table.rows, cells, strict=True):
            if not is_blank(self.cell(row)):
                row.cells[self.index] = cell

    def fault(self, row: Row, cause: str) -> InputError:
        return self.table.grid.fault(row, self.index, cause, self.name)
