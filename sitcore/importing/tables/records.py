"""A table as records: which key each column holds, and each cell's value."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np

from ...declarations.parameter import BadValue
from ...declarations.units import DAYS
from ...errors import InputError
from ...formats.tables import EXPORT_COLUMN
from ...numerics.arrays import Floats, Mask
from ...text import joined, listed, msg, shown, suggestion
from ..grid import Cell, Row, mostly
from ..request import ColumnUse, Question
from ..values.answers import as_mark, consent_word, is_answer, is_undecided, legend
from ..values.dates import day_number, is_date
from ..values.numbers import converted, is_number
from ..values.positions import is_position
from ..values.text import as_text, folded, is_blank, is_error
from .headings import YES_OR_NO, key_of, recognise, stated_factor, unit_factor, unknown_unit, words
from .layout import lay_out
from .table import Column, Table

_T = TypeVar("_T")
IGNORE = "ignore"
# Of several columns for one of these, the one with the most certain name is taken.
_RANKED_KEYS = ("id", "position")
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


@lru_cache(maxsize=256)
def _unit(heading: str, key: str, told_percent: bool) -> tuple[float, bool]:
    """The factor that a column puts on its figures, and whether it is in per cent."""
    factor = stated_factor(heading, key) or 1
    headed = factor != 1 and bool({"%", "percent", "pct"} & set(words(heading)))
    return factor / (100 if told_percent and not headed else 1), headed or told_percent


@dataclass
class Records(Table):
    """`columns` are those that have a key."""

    columns: dict[str, Column] = field(default_factory=dict)
    # Whether the user says that its figures are in per cent.
    percent: bool = False

    def read(self, assigned: Mapping[str, str]) -> "Records":
        """Finds its rows, and gives keys to the columns that the user or the header names."""
        lay_out(self)
        _assign(self, assigned)
        _decode(self)
        _recognise_columns(self)
        return self

    @cached_property
    def every(self) -> list[Column]:
        width = max([len(self.header), *(len(row.cells) for row in self.rows)])
        return [Column(self, index) for index in range(width)]

    @cached_property
    def _used(self) -> list[Column]:
        used = {index for row in self.rows for index, cell in enumerate(row.cells) if cell != ""}
        return [column for column in self.every if column.index in used]

    @property
    def free(self) -> list[Column]:
        """The columns with content that have no key yet."""
        taken = self.columns.values()
        return [c for c in self._used if not (c.settled or c.adds_to or c in taken)]

    @property
    def exported(self) -> bool:
        return EXPORT_COLUMN in self.header

    def guessed(self, key: str) -> Column | None:
        """The key's column, unless it is the user who chose it."""
        return column if (column := self.columns.get(key)) and not column.settled else None

    def chosen(self, *keys: str) -> bool:
        """Whether the user chose the column of any of these."""
        return any(self.columns[key].settled for key in keys if key in self.columns)

    def has(self, *keys: str) -> bool:
        """Whether any of these has a column."""
        return any(key in self.columns for key in keys)

    def drop(self, *keys: str) -> None:
        for key in keys:
            self.columns.pop(key, None)

    def take_only(self, key: str, fits: Callable[[Column], object]) -> bool:
        """Whether the key has a column, which may be the one free column that fits."""
        if not self.has(key) and len(found := list(filter(fits, self.free))) == 1:
            self.columns[key] = found[0]
        return self.has(key)

    def meaning(self, key: str) -> str:
        """As a message names the key."""
        return msg('"{text}"', text=self.kind.label(key))

    def which(self, key: str, one: Column, other: Column) -> Question:
        about = {"one": one.label, "other": other.label, "key": self.meaning(key)}
        doubt = msg("{one} and {other} could both be {key}. Which is it?", **about)
        return self.question("columns", doubt, example=f"{one.index + 1}={key}")

    def fault(self, row: Row, key: str | None, cause: str) -> InputError:
        column = self.columns.get(key or "")
        return column.fault(row, cause) if column else self.grid.fault(row, None, cause)

    def refuse(self, bad: Mask, key: str, cause: str) -> None:
        """Raises the fault of the first row that is bad, if any is."""
        if bad.any():
            raise self.fault(self.rows[int(bad.argmax())], key, cause)

    def by_row(self, columns: Iterable[Column | None], read: Callable[[Row], _T]) -> list[_T]:
        """What `read` makes of these columns in each row. It sees rows that are alike once."""
        texts = (own.texts() for c in columns if c for own in (c, c.unit_column) if own)
        known: dict[tuple[str, ...], _T] = {}
        found = []
        for row, *cells in zip(self.rows, *texts, strict=True):
            if (key := tuple(cells)) not in known:
                known[key] = read(row)
            found.append(known[key])
        return found

    def values(self, key: str) -> list[Any]:
        """Each row's `value`."""
        if key not in self.columns:
            return [None] * len(self.rows)
        return self.by_row([self.columns[key]], lambda row: self.value(row, key))

    def figures(self, key: str, *, whole: bool = False) -> Floats:
        """Each row's `value`, or NaN."""
        found = np.array(self.values(key), float)
        for row in (self.rows[i] for i in np.flatnonzero(whole & (found % 1 > 0))):
            about = {"name": self.kind.label(key), "value": self.columns[key].cell(row)}
            raise self.fault(row, key, msg("{name} must be a whole number, not {value}.", **about))
        return found

    def value(self, row: Row, key: str) -> Any:
        """The row's checked value for a key, or None if it has none."""
        if not (column := self.columns.get(key)):
            return None
        cell = row[column.index]
        try:
            if key in self.kind.measures:
                return None if is_blank(cell) else self._number(row, column, key)
            if key == "allowed" and is_undecided(cell):
                return None
            if key in YES_OR_NO:
                said = consent_word(cell) if key == "allowed" else None
                return as_mark(cell, self.kind.label(key)) if said is None else said
        except BadValue as error:
            raise column.fault(row, error.message) from None
        unowned = key == "owner" and (is_blank(cell) or is_error(cell))
        return None if unowned else as_text(cell) or None

    def _number(self, row: Row, column: Column, key: str) -> float:
        """By the unit that stands in its cell, in its row, or else in its heading."""
        cell, measure = row[column.index], self.kind.measures[key]
        factor, percent = _unit(column.heading, key, self.percent)
        if found := _measure(cell, key):
            row = Row(row.number, [*[""] * column.index, found[0]])
            factor, percent = found[1], False
        elif column.unit_column and not is_blank(unit := column.unit_column.text(row)):
            factor, percent = unit_factor(unit, key) or 0, False
            if not factor:
                cause = msg("the unit {unit} is not known. Convert the figure.", unit=shown(unit))
                raise BadValue(cause)
        count = measure.unit.large and measure.unit is not DAYS
        size = key if key in ("lon", "lat") else "count" * count
        number = self.numbers.read(row, column.index, measure.label, size)
        return measure.check(converted(number, cell, factor, percent), measure.label)

    def find_unit_columns(self) -> None:
        """Call it once the columns are known."""
        for units in (column for column in self.free if column.says(_OF_UNITS)):
            for key in filter(self.has, _MEASURES):
                # "Altitude unit" is another column's.
                own = {*self.columns[key].words, *_OF_UNITS, "xy", "coord", "of", "de"}
                factors = (unit_factor(as_text(cell), key) for cell in units.filled())
                if set(units.words) <= own and any(factors):
                    self.columns[key].unit_column, units.adds_to = units, key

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
            for error in filter(is_error, dict.fromkeys(cells := self.columns[key].cells())):
                cause = msg("its formula gives {error}. Mend it.", error=shown(error))
                raise self.fault(self.rows[cells.index(error)], key, cause)

    def _report(self) -> None:
        keys, top = {column: key for key, column in self.columns.items()}, self.rows[:3]
        self.account.columns[self.kind.role] = [
            ColumnUse(c.index + 1, c.name, keys.get(c), [c.text(r)[:24] for r in top], c.adds_to)
            for c in self.every
            if c.name or c in self._used
        ]
        for column, key in keys.items():
            if unit := unknown_unit(column.heading, key):
                doubt = msg(
                    "the unit {unit} of {column} is not known, so {key} takes its figures as they "
                    "are. Convert them if need be.",
                    unit=shown(unit),
                    column=column.label,
                    key=self.meaning(key),
                )
                self.warn(doubt)
            else:
                self.note_factor(column, stated_factor(column.heading, key) or 1)

    def note_factor(self, column: Column, factor: float) -> None:
        if factor != 1:
            said = msg(
                "{column} is converted from its own unit: each figure times {factor:.6g}.",
                column=column.label,
                factor=factor,
            )
            self.note(said)


def _assign(records: Records, assigned: Mapping[str, str]) -> None:
    keys, width = records.kind.keys, len(records.every)
    names = [folded(name) for name in records.header]
    for name, key in assigned.items():
        if name.isascii() and name.isdigit() and len(name) < 6 and 0 < int(name) <= width:
            column = records.every[int(name) - 1]
        elif folded(name).strip() in names:
            column = records.every[names.index(folded(name).strip())]
        else:
            have = listed(list(map(shown, records.header)), 12) or f"1–{width}"
            about = {"name": shown(name), "columns": have}
            raise records.error(msg("there is no column {name}. It has {columns}.", **about))
        column.settled = True
        if key == IGNORE:
            continue
        # Messages name a key in words, so any heading that means it will do.
        key = key if key in keys else key_of(key, records.kind) or key
        if key not in keys:
            cause = msg("A column cannot be taken as {key}.", key=shown(key))
            hint = suggestion(key, keys) or msg("The keys are: {keys}.", keys=", ".join(keys))
            raise InputError(joined([cause, hint]))
        if records.columns.setdefault(key, column) is not column:
            cause = msg("two columns are taken as {key}. Ignore one.", key=records.meaning(key))
            raise records.error(cause)


def _decode(records: Records) -> None:
    """Puts yes and no in place of the codes that a heading explains."""
    for column in records.every:
        if codes := legend(column.name):
            column.rewrite(codes.get(text, text) for text in column.texts())
            records.note(msg("{column} is read by the codes in its heading.", column=column.label))
            records.header[column.index] = re.sub(r"\s*[(\[].*", "", column.name) or column.name


def _recognise_columns(records: Records) -> None:
    kind, named = records.kind, dict[str, dict[Column, int]]()
    for column in (c for c in records.every[: len(records.header)] if not c.settled):
        tag = next((text for text in map(column.text, records.units) if text[:1] == "#"), "")
        found = recognise(column.name, kind, cut_short=records.grid.of_features)
        found = found or recognise(column.heading, kind) or recognise(tag, kind)
        if found and not records.has(key := found[0]) and _fits(records, column, key):
            # A column of names with gaps gives way to a full one.
            gaps = key == "id" and "" in column.cells()
            # So does the number that a survey app gives each form, as "_id".
            by_app = key == "id" and column.name.startswith("_")
            named.setdefault(key, {})[column] = found[1] + 2000 * gaps + 1000 * by_app
    for key, ranks in named.items():
        best, *others = sorted(ranks, key=ranks.__getitem__)
        # A table often has both an id and a name. Two columns for anything else are a puzzle.
        if others and (key not in _RANKED_KEYS or ranks[others[0]] == ranks[best]):
            with records.settling():
                raise records.which(key, best, others[0])
        records.columns[key] = best


def _fits(records: Records, column: Column, key: str) -> bool:
    """Some names have other meanings: an area may be a district, and a consent a date or a note."""
    cells = column.sample()
    if key == "id":
        return any(column.texts())
    if key == "area":
        return mostly(lambda cell: is_number(cell) or is_error(cell) or _measure(cell, key), cells)
    if key == "allowed":
        coded = {as_text(cell) for cell in cells} <= {"0.0", "1.0"} and bool(cells)
        return coded or any(map(is_answer, cells)) or any(map(is_error, column.cells()))
    if key.endswith("date") and not re.search("date|fecha", folded(column.name)):
        return any(map(is_date, cells))
    if key == "position":
        return mostly(is_position, list(map(as_text, cells)))
    return key != "protected" or records.exported
