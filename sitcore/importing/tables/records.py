"""A grid as records: where its header is, which key each column holds, and each cell's value."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest
from typing import Any, TypeVar

from ...declarations.parameter import BadValue
from ...declarations.units import DAYS
from ...errors import InputError
from ...text import at, joined, listed, msg, plural, shown, suggestion
from ..grid import Cell, Grid, Row, mostly, sample
from ..request import Account, Column, Options, Question
from ..values.answers import as_mark, consent_word, is_answer, is_undecided, legend
from ..values.dates import day_number, is_date
from ..values.numbers import Numbers, converted, is_number
from ..values.positions import is_position
from ..values.text import as_text, folded, is_blank, is_error
from .header import find_header, is_type, unit_rows
from .headings import (
    RANKED_KEYS,
    YES_OR_NO,
    recognise,
    stated_factor,
    unit_factor,
    unknown_unit,
    words,
)
from .kinds import LINKS, Kind

_T = TypeVar("_T")
IGNORE = "ignore"
# Marks a table as one of our own exports.
EXPORT_COLUMN = "release_per_day"
# These may have their unit in each row.
_MEASURES = ("x", "y", "area", "distance")
_MEASURE = re.compile(r"([-+]?\d[\d.,' ]*?) ?([^\W\d_][\w² ]*)")
# Hectares, ares and centiares.
_CADASTRAL = re.compile(
    r"(?:(\d+) ?has?\W*)?(?:(\d+) ?a(?:rea?s?|s)?\W*)?(?:(\d\d?) ?(c\w*a\w*\.?)?)?"
)
_OF_UNITS = {"unit", "units", "unite", "unites", "unidad", "unidades"}


def _measure(cell: Cell, key: str) -> tuple[str, float] | None:
    """The figure and the factor of a cell such as "2.5 ha", "1 ha 25 a 30 ca" or "J+2"."""
    if not isinstance(cell, str) or len(cell) > 40:
        return None
    if key in ("day", "start_day") and (number := day_number(cell)):
        return number, 1
    parts = _CADASTRAL.fullmatch(cell.lower()) if key == "area" else None
    if parts and (parts[2] or parts[4]):
        hectares, ares, centiares = (int(part or 0) for part in parts.groups()[:3])
        return str(10_000 * hectares + 100 * ares + centiares), 1e-4
    found = _MEASURE.fullmatch(cell) if key in _MEASURES else None
    factor = unit_factor(found[2], key) if found else None
    return (found[1], factor) if found and factor else None


@dataclass
class Records:
    """`columns` maps each key to its column. `settled` columns are not open to guessing."""

    grid: Grid
    kind: Kind
    options: Options
    account: Account
    header: list[str]
    rows: list[Row]
    numbers: Numbers
    columns: dict[str, int] = field(default_factory=dict)
    settled: set[int] = field(default_factory=set)
    # The rows of units or tags below the header.
    units: list[Row] = field(default_factory=list)
    # The text of the titles and notes around the table.
    around: list[str] = field(default_factory=list)
    # Columns that add to another's key, as minutes do to degrees.
    joined: dict[int, str] = field(default_factory=dict)
    # For some keys, the column that gives each row's unit.
    unit_columns: dict[str, int] = field(default_factory=dict)
    # Columns that the user says are in per cent.
    percent: set[int] = field(default_factory=set)
    _units: dict[tuple[str, int], tuple[float, bool]] = field(default_factory=dict)

    @cached_property
    def _used(self) -> list[int]:
        """The columns with content."""
        cells = zip_longest(*(row.cells for row in self.rows), fillvalue="")
        return [column for column, own in enumerate(cells) if own.count("") < len(own)]

    @cached_property
    def width(self) -> int:
        return max([len(self.header), *(len(row.cells) for row in self.rows)])

    def name(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def heading(self, column: int) -> str:
        """A column's name, with whatever a row of units or tags adds to it."""
        added = (as_text(row[column]).strip("()[] ") for row in self.units)
        unit = " ".join(t for t in added if not (is_blank(t) or is_type(t) or t[0] in "#-:"))
        return f"{self.name(column)} ({unit})" if unit else self.name(column)

    def label(self, column: int) -> str:
        """As a message names the column: by its number only where its heading would not do."""
        name = self.name(column)
        own = name and self.header.count(name) == 1
        return msg("column {name}", name=shown(name) if own else column + 1)

    def meaning(self, key: str) -> str:
        """As a message names the key."""
        return msg('"{text}"', text=self.kind.label(key))

    def cells(self, column: int) -> list[Cell]:
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]

    def filled(self, column: int) -> list[Cell]:
        cells = self.cells(column)
        blanks = set(filter(is_blank, set(cells)))
        return [cell for cell in cells if cell not in blanks]

    def texts(self, column: int) -> list[str]:
        return [c if type(c) is str else as_text(c) for c in self.cells(column)]

    def which(self, key: str, one: int, other: int) -> Question:
        about = {"one": self.label(one), "other": self.label(other), "key": self.meaning(key)}
        doubt = msg("{one} and {other} could both be {key}. Which is it?", **about)
        return self.question(doubt, "columns", example=f"{one + 1}={key}")

    def drop(self, *keys: str) -> None:
        for key in keys:
            self.columns.pop(key, None)

    def open_columns(self) -> list[int]:
        """The columns with content that have no key yet."""
        taken = self.settled | set(self.columns.values()) | set(self.joined)
        return [column for column in self._used if column not in taken]

    def rewrite(self, column: int, cells: Iterable[Cell]) -> None:
        """Puts these in place of a column's cells, but for its blanks."""
        for row, cell in zip(self.rows, cells, strict=True):
            if not is_blank(row[column]):
                row.cells[column] = cell

    def note(self, text: str) -> None:
        self.account.note(text, self.grid.name)

    def warn(self, text: str) -> None:
        self.account.warn(text, self.grid.name)

    def question(self, doubt: str, option: str, **more: Any) -> Question:
        return Question(at(self.grid.name, doubt), option, self.kind.role, **more)

    def fault(self, row: Row | None, key: str | None, cause: str) -> InputError:
        if row is None:
            return InputError(at(self.grid.name, cause))
        column = None if key is None else self.columns.get(key)
        return self.grid.fault(row, column, cause, "" if column is None else self.name(column))

    def by_row(self, columns: Sequence[int], read: Callable[[Row], _T]) -> list[_T]:
        """What `read` makes of these columns in each row. It sees rows that are alike once."""
        known: dict[tuple[str, ...], _T] = {}
        found = []
        for row, *cells in zip(self.rows, *map(self.texts, columns), strict=True):
            if (key := tuple(cells)) not in known:
                known[key] = read(row)
            found.append(known[key])
        return found

    def values(self, key: str) -> list[Any]:
        """Each row's `value`."""
        own = [c for c in (self.columns.get(key), self.unit_columns.get(key)) if c is not None]
        return (
            self.by_row(own, lambda row: self.value(row, key)) if own else [None] * len(self.rows)
        )

    def value(self, row: Row, key: str) -> Any:
        """The row's checked value for a key, or None if it has none."""
        column = self.columns.get(key)
        if column is None:
            return None
        cell = row[column]
        try:
            if key == "allowed" and is_undecided(cell):
                return None
            if key in YES_OR_NO:
                said = consent_word(cell) if key == "allowed" else None
                return as_mark(cell, key) if said is None else said
            if key == "owner" and (is_blank(cell) or is_error(cell)):
                return None
            if key not in self.kind.measures:
                return as_text(cell) or None
            if is_blank(cell):
                return None
            number, own = self._with_own_unit(row, column, key)
            factor, percent = (own, False) if own else self._unit(key, column)
            return self.kind.measures[key].check(converted(number, cell, factor, percent), key)
        except BadValue as error:
            raise self.fault(row, key, error.message) from None

    def _with_own_unit(self, row: Row, column: int, key: str) -> tuple[float, float | None]:
        """A cell's number, and the factor of a unit that stands in the cell or in its row."""
        factor, units = None, self.unit_columns.get(key)
        if found := _measure(row[column], key):
            row, factor = Row(row.number, [*[""] * column, found[0]]), found[1]
        elif units is not None and not is_blank(unit := as_text(row[units])):
            factor = unit_factor(unit, key)
            if factor is None:
                raise BadValue(
                    msg("the unit {unit} is not known. Convert the figure.", unit=shown(unit))
                )
        count = (own := self.kind.measures[key].unit).large and own is not DAYS
        size = key if key in ("lon", "lat") else "count" * count
        return self.numbers.read(row, column, key, size), factor

    def _unit(self, key: str, column: int) -> tuple[float, bool]:
        """The factor that a column puts on its figures, and whether it is in per cent."""
        if (key, column) not in self._units:
            factor = stated_factor(self.heading(column), key) or 1
            headed = factor != 1 and {"%", "percent", "pct"} & set(words(self.heading(column)))
            told = column in self.percent and not headed
            self._units[key, column] = factor / (100 if told else 1), bool(headed or told)
        return self._units[key, column]

    def find_unit_columns(self) -> None:
        """Call it once the columns are known."""
        for column in self.open_columns():
            name = set(words(self.name(column)))
            for key in (key for key in _MEASURES if key in self.columns and name & _OF_UNITS):
                # "Altitude unit" is another column's.
                own = {*words(self.name(self.columns[key])), *_OF_UNITS, "xy", "coord", "of", "de"}
                if name <= own and any(unit_factor(as_text(c), key) for c in self.filled(column)):
                    self.unit_columns[key], self.joined[column] = column, key

    @contextmanager
    def settling(self) -> Iterator[None]:
        """Around the work on what columns mean. However it ends, the account shows them."""
        try:
            yield
            self._refuse_errors()
        finally:
            self._report()

    def _refuse_errors(self) -> None:
        """A failed look-up may stand for a refusal, so only among figures is #N/A a blank."""
        for key in (key for key in self.columns if key not in (*self.kind.measures, "owner")):
            for error in filter(is_error, dict.fromkeys(cells := self.cells(self.columns[key]))):
                cause = msg("its formula gives {error}. Mend it.", error=shown(error))
                raise self.fault(self.rows[cells.index(error)], key, cause)

    def _report(self) -> None:
        key_of = {column: key for key, column in self.columns.items()}
        self.account.columns[self.kind.role] = [
            Column(
                c + 1,
                self.name(c),
                key_of.get(c),
                [as_text(r[c])[:24] for r in self.rows[:3]],
                self.joined.get(c),
            )
            for c in range(self.width)
            if self.name(c) or c in self._used
        ]
        for column, key in key_of.items():
            about = {"column": self.label(column), "key": self.meaning(key)}
            if unit := unknown_unit(self.heading(column), key):
                doubt = msg(
                    "the unit {unit} of {column} is not known, so {key} takes its figures as they "
                    "are. Convert them if need be.",
                    unit=shown(unit),
                    **about,
                )
                self.warn(doubt)
            elif (factor := stated_factor(self.heading(column), key) or 1) != 1:
                said = msg(
                    "{column} is converted from its own unit: each figure times {factor:.6g}.",
                    factor=factor,
                    **about,
                )
                self.note(said)


def read_records(
    grid: Grid,
    kind: Kind,
    assigned: dict[str, str],
    options: Options,
    account: Account,
) -> Records:
    """Split off the header, and give keys to the columns that the user or the header names."""
    if not grid.rows:
        raise InputError(at(grid.name, msg("the file is empty.")))
    headed = grid.of_features
    top, has_header = (0, True) if headed else find_header(grid, kind, options.header)
    if top:
        account.note(
            msg("everything above row {number} is taken as a title.", number=grid.rows[top].number),
            grid.name,
        )
    header = [as_text(cell).strip() for cell in grid.rows[top].cells] if has_header else []
    # A long table may repeat its header on each page.
    repeat = grid.rows[top].cells if len(header) > 1 and not headed else None
    rows = [row for row in grid.rows[top + has_header :] if row.cells != repeat]
    units = unit_rows(rows) if has_header and not headed and EXPORT_COLUMN not in header else []
    for row in units:
        account.note(msg("row {number} is taken as units or tags.", number=row.number), grid.name)
    rows = _without_hidden(grid, rows[len(units) :], options, account)
    _query_swallowed(grid, rows, account)
    if not rows and kind is not LINKS:
        raise InputError(at(grid.name, msg("there is a header, but no rows below it.")))
    records = Records(
        grid, kind, options, account, header, rows, Numbers(grid, options.decimal), units=units
    )
    records.around += [" ".join(map(as_text, row.cells)) for row in grid.rows[:top]]
    if has_header and grid.delimiter:
        _check_widths(records, grid.rows[top].span)
    _assign(records, assigned)
    _decode(records)
    _recognise_columns(records)
    return records


def _without_hidden(grid: Grid, rows: list[Row], options: Options, account: Account) -> list[Row]:
    """A filter hides rows as well, so they count unless the user says otherwise."""
    hidden = [row for row in rows if row.number in grid.hidden]
    if hidden and not options.hidden:
        said = plural(
            "{count:,} row is hidden, but is read: {rows}. It can be left out.",
            "{count:,} rows are hidden, but are read: {rows}. They can be left out.",
            len(hidden),
            rows=listed([str(row.number) for row in hidden]),
        )
        account.warn(said, grid.name)
    return [r for r in rows if r.number not in grid.hidden] if options.hidden == "skip" else rows


def _decode(records: Records) -> None:
    """Puts yes and no in place of the codes that a heading explains."""
    for column, name in enumerate(records.header):
        if codes := legend(name):
            records.rewrite(column, (codes.get(text, text) for text in records.texts(column)))
            said = msg(
                "{column} is read by the codes in its heading.", column=records.label(column)
            )
            records.note(said)
            records.header[column] = re.sub(r"\s*[(\[].*", "", name) or name


def _query_swallowed(grid: Grid, rows: list[Row], account: Account) -> None:
    """A spreadsheet that opened a file with a loose quotation mark saves the damage for good."""
    for row in rows:
        for column, cell in enumerate(row.cells):
            if isinstance(cell, str) and "\n" in cell and cell.count("\t") > 2:
                doubt = msg("this cell seems to hold further rows, which are not read.")
                return account.warn(doubt, grid.place(row, column))
    return None


def _recognise_columns(records: Records) -> None:
    kind = records.kind
    named: dict[str, list[tuple[int, int]]] = {}
    for column, name in enumerate(records.header):
        tags = (as_text(row[column]) for row in records.units if as_text(row[column])[:1] == "#")
        found = recognise(name, kind, cut_short=records.grid.of_features)
        found = found or recognise(records.heading(column), kind) or recognise(next(tags, ""), kind)
        if (
            found
            and column not in records.settled
            and found[0] not in records.columns
            and _fits(records, column, found[0])
        ):
            key, rank = found
            # A column of names with gaps gives way to a full one.
            gaps = key == "id" and any(row[column] == "" for row in records.rows)
            # So does the number that a survey app gives each form, as "_id".
            by_app = key == "id" and name.startswith("_")
            named.setdefault(key, []).append((rank + 2000 * gaps + 1000 * by_app, column))
    for key, (best, *others) in ((key, sorted(found)) for key, found in named.items()):
        # A table often has both an id and a name. Two columns for anything else are a puzzle.
        if others and (key not in RANKED_KEYS or others[0][0] == best[0]):
            with records.settling():
                raise records.which(key, best[1], others[0][1])
        records.columns[key] = best[1]


def _fits(records: Records, column: int, key: str) -> bool:
    """Some names have other meanings: an area may be a district, and a consent a date or a note."""
    cells = sample(records.filled(column))
    if key == "id":
        return any(row[column] != "" for row in records.rows)
    if key == "area":
        return mostly(lambda cell: is_number(cell) or is_error(cell) or _measure(cell, key), cells)
    if key == "allowed":
        coded = {as_text(cell) for cell in cells} <= {"0.0", "1.0"} and bool(cells)
        return coded or any(map(is_answer, cells)) or any(map(is_error, records.cells(column)))
    if key.endswith("date") and not re.search("date|fecha", folded(records.name(column))):
        return any(map(is_date, cells))
    if key == "position":
        return mostly(is_position, list(map(as_text, cells)))
    return key != "protected" or EXPORT_COLUMN in records.header


def _check_widths(records: Records, named: int) -> None:
    """A row that is wider than the header has had its cells shifted, by a comma or a name."""
    grid, rows = records.grid, records.rows
    # R writes a quoted name before each row, and gives that column no header.
    by_r = all(name in grid.quoted for name in records.header)
    if by_r and rows and all(row.span == named + 1 and row[0] in grid.quoted for row in rows):
        records.header = ["", *records.header]
        return
    for row in rows:
        if len(row.cells) > named:
            raise grid.fault(
                row,
                len(row.cells) - 1,
                msg(
                    "the row has {cells} cells, but the header has {named}. Name every column, and "
                    "put quotes around a value that holds {sign}.",
                    cells=len(row.cells),
                    named=named,
                    sign=shown(grid.delimiter),
                ),
            )


def _assign(records: Records, assigned: dict[str, str]) -> None:
    keys = records.kind.keys
    names = [folded(name) for name in records.header]
    for name, key in assigned.items():
        if name.isascii() and name.isdigit() and len(name) < 6 and 0 < int(name) <= records.width:
            column = int(name) - 1
        elif folded(name).strip() in names:
            column = names.index(folded(name).strip())
        else:
            have = listed([shown(n) for n in records.header], 12) or f"1–{records.width}"
            cause = msg(
                "there is no column {name}. It has {columns}.", name=shown(name), columns=have
            )
            raise InputError(at(records.grid.name, cause))
        records.settled.add(column)
        if key == IGNORE:
            continue
        # Messages name a key in words, so any heading that means it will do.
        key = key if key in keys else (recognise(key, records.kind) or (key,))[0]
        if key not in keys:
            hint = suggestion(key, keys) or msg("The keys are: {keys}.", keys=", ".join(keys))
            raise InputError(
                joined([msg("A column cannot be taken as {key}.", key=shown(key)), hint])
            )
        if records.columns.setdefault(key, column) != column:
            cause = msg("two columns are taken as {key}. Ignore one.", key=records.meaning(key))
            raise InputError(at(records.grid.name, cause))
