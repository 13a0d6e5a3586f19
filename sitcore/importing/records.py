"""A grid as records: where its header is, which key each column holds, and each cell's value."""

from dataclasses import dataclass, field
from typing import Any

from ..errors import InputError
from ..parameters import MARKS, PARAMETERS
from ..phrases import listed, shown, suggestion
from .columns import recognise, unit_factor
from .grid import Grid, Row
from .request import Account, Column, Options, Question, Role
from .values import Numbers, as_mark, as_text, folded, is_blank, is_number

IGNORE = "ignore"
_MOST_TITLE_ROWS = 30
_COMPASS = {"lon": "EW", "lat": "NS"}


@dataclass
class Records:
    """`columns` maps each key to its column. `settled` columns are not open to guessing."""

    grid: Grid
    header: list[str]
    rows: list[Row]
    numbers: Numbers
    columns: dict[str, int] = field(default_factory=dict)
    settled: set[int] = field(default_factory=set)

    @property
    def width(self) -> int:
        return max([len(self.header), *(len(row.cells) for row in self.rows)])

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def open_columns(self) -> list[int]:
        """The columns with content that have no key yet."""
        taken = self.settled | set(self.columns.values())
        return [
            c for c in range(self.width) if c not in taken and any(r[c] != "" for r in self.rows)
        ]

    def fault(self, row: Row, key: str | None, cause: str) -> InputError:
        column = None if key is None else self.columns.get(key)
        return self.grid.fault(row, column, cause, "" if column is None else self.name(column))

    def number(self, row: Row, column: int, compass: str = "") -> float:
        place = f"{self.grid.name}, {self.grid.words[0]} {row.number}"
        return self.numbers.read(row[column], column, place, compass)

    def value(self, row: Row, key: str) -> Any:
        """The row's checked value for a key, or None if it has none."""
        column = self.columns.get(key)
        if column is None:
            return None
        cell = row[column]
        try:
            if key in MARKS or key == "two_way":
                return as_mark(cell)
            if key not in PARAMETERS:
                return as_text(cell) or None
            if is_blank(cell):
                return None
            number = self.number(row, column, _COMPASS.get(key, ""))
            return PARAMETERS[key].check(number * self._factors[key])
        except Question:
            raise
        except ValueError as error:
            raise self.fault(row, key, f"{key} {error}.") from None

    def report(self, role: Role, account: Account) -> None:
        """Record how each column is taken. Call it once the columns are known."""
        self._factors = {k: unit_factor(self.name(c), k) for k, c in self.columns.items()}
        key_of = {column: key for key, column in self.columns.items()}
        account.columns[role] = [
            Column(c + 1, self.name(c), key_of.get(c), [as_text(r[c])[:24] for r in self.rows[:3]])
            for c in range(self.width)
            if self.name(c) or any(row[c] != "" for row in self.rows)
        ]


def read_records(
    grid: Grid,
    role: Role,
    keys: tuple[str, ...],
    assigned: dict[str, str],
    options: Options,
    account: Account,
    headed: bool = False,
) -> Records:
    """Split off the header, and give keys to the columns that the user or the header names."""
    if not grid.rows:
        raise InputError(f"{grid.name}: the file is empty.")
    at, has_header = (0, True) if headed else find_header(grid, keys, options.header)
    if at:
        account.note(
            f"{grid.name}: everything above row {grid.rows[at].number} is taken as a title."
        )
    header = [as_text(cell).strip() for cell in grid.rows[at].cells] if has_header else []
    rows = [
        row
        for row in grid.rows[at + has_header :]
        if row.cells != grid.rows[at].cells or not has_header or headed
    ]
    if not rows and role != "links":
        raise InputError(f"{grid.name}: there is a header, but no rows below it.")
    records = Records(grid, header, rows, Numbers(grid, options.decimal))
    _check_widths(records)
    _assign(records, keys, assigned)

    named: dict[str, list[tuple[int, int]]] = {}
    for column, name in enumerate(header):
        found = recognise(name, keys)
        if found and column not in records.settled and found[0] not in records.columns:
            named.setdefault(found[0], []).append((found[1], column))
    for key, (best, *others) in ((key, sorted(found)) for key, found in named.items()):
        # A table often has both an id and a name. Two columns for anything else are a puzzle.
        if others and (key != "id" or others[0][0] == best[0]):
            records.report(role, account)
            raise Question(
                f"{grid.name}: columns {best[1] + 1} and {others[0][1] + 1} could both be {key}. "
                "Which is it?",
                "columns",
                role,
            )
        records.columns[key] = best[1]
    return records


def find_header(grid: Grid, keys: tuple[str, ...], stated: str | None) -> tuple[int, bool]:
    """Where the table starts, below any title, and whether that row is a header."""
    top = grid.rows[:_MOST_TITLE_ROWS]
    several = sum(row.filled > 1 for row in grid.rows) > 1

    def known(row: Row) -> int:
        if several and row.filled < 2:
            return 0
        named = {found[0] for c in row.cells if (found := recognise(as_text(c), keys))}
        # A table of one column can only be a list of names, and "North" is one.
        count = len(named if row.filled > 1 else named & {"id"})
        # A lone "x" is more likely a mark, and a header seldom holds a number.
        doubtful = any(is_number(c) or c in ("x", "X") for c in row.cells)
        return 0 if count == 1 and doubtful else count

    scores = [known(row) for row in top]
    if max(scores) and stated != "no":
        best = scores.index(max(scores))
        # One familiar word is a patch's name if it lies below figures, or within a list of names.
        below_figures = any(sum(map(is_number, row.cells)) > 1 for row in top[:best])
        in_a_list = not several and best > 0 and top[best].number == top[best - 1].number + 1
        if stated or max(scores) > 1 or not (below_figures or in_a_list):
            return best, True
    data = next((i for i, r in enumerate(top) if several and any(map(is_number, r.cells))), None)
    if data is None:
        start = next((i for i, row in enumerate(top) if row.filled > 1), 0) if several else 0
        return start, stated == "yes"
    if stated == "no":
        return min([data, *(i for i, row in enumerate(top) if row.filled > 1)]), False
    if data and top[data - 1].filled >= max(2, top[data].filled - 1):
        return data - 1, True
    return data, stated == "yes"


def _check_widths(records: Records) -> None:
    """Decimal commas in a comma-separated file shift the cells, and show up as extra ones."""
    grid, named = records.grid, len(records.header)
    for row in records.rows if grid.delimiter == "," and named else ():
        if len(row.cells) > named:
            raise grid.fault(
                row,
                len(row.cells) - 1,
                f"the row has {len(row.cells)} cells, but the header has {named}. Put quotes "
                "around a value that holds a comma, or name the column.",
            )


def _assign(records: Records, keys: tuple[str, ...], assigned: dict[str, str]) -> None:
    names = [folded(name) for name in records.header]
    for name, key in assigned.items():
        if name.isascii() and name.isdigit() and len(name) < 6 and 0 < int(name) <= records.width:
            column = int(name) - 1
        elif folded(name).strip() in names:
            column = names.index(folded(name).strip())
        else:
            have = listed([shown(n) for n in records.header], 12) or f"1 to {records.width}"
            raise InputError(
                f"{records.grid.name}: there is no column {shown(name)}. It has {have}."
            )
        records.settled.add(column)
        if key == IGNORE:
            continue
        if key not in keys:
            hint = suggestion(key, keys) or f" The keys are: {', '.join(keys)}."
            raise InputError(f"A column cannot be taken as {shown(key)}.{hint}")
        if records.columns.setdefault(key, column) != column:
            raise InputError(f"{records.grid.name}: two columns are taken as {key}. Ignore one.")
