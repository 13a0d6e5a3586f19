"""A column of degrees, with the hemisphere, minutes and seconds that may stand around it."""

import re
from typing import Any

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...text import joined, msg, shown
from ..grid import Row
from ..tables.headings import words
from ..tables.records import Records
from ..values.angles import angle, packing_named
from ..values.numbers import is_number
from ..values.text import as_text, folded, is_blank

_SIDES = {
    key: dict.fromkeys(below.split(), -1) | dict.fromkeys(above.split(), 1)
    for key, below, above in (
        ("lat", "s south sud sur", "n north nord norte"),
        ("lon", "w o west ouest oeste", "e east est este"),
    )
}
_MEND = msg("Mend it, or take the columns as what they are, if swapped or in metres.")
_LOST_SIGN = msg(
    "Its decimal sign seems lost, as when a spreadsheet takes it for a thousands sign. Open the "
    "original again, with this column as text. If these are metres, name their coordinate system."
)
_SIXTIETHS = (
    {"min", "mins", "minute", "minutes", "minutos", "m"},
    {"sec", "secs", "second", "seconds", "secondes", "seg", "segundos", "s"},
)


class Degrees:
    """Reads the column of "lat" or of "lon"."""

    def __init__(self, records: Records, key: str) -> None:
        self._records, self._key, self._column = records, key, records.columns[key]
        # One column may hold the sides of both coordinates.
        free = {*records.open_columns(), *records.joined}
        self._parts: list[int] = []
        for column, names in enumerate(_SIXTIETHS, start=self._column + 1):
            if column not in free or not set(words(records.name(column))) & names:
                break
            self._parts.append(column)
        beside = (self._column + len(self._parts) + 1, self._column - 1)
        lettered = [
            column
            for column in (*beside, *sorted(free))
            if column in free and self._holds_letters(column, column in beside)
        ]
        self._letters = lettered[0] if lettered else None
        # "Latitude (N/S)" names both sides, and so neither.
        signs = {_SIDES[key].get(word) for word in words(records.heading(self._column))} - {None}
        self._negative = signs == {-1} and self._letters is None
        about = {"column": records.label(self._column)}
        self.columns = [self._column, *self._parts, *lettered[:1]]
        records.joined |= dict.fromkeys(self.columns[1:], key)
        self._packing = self._packed()
        if self._packing:
            records.note(msg("{column} is read as {form}.", form=self._packing, **about))
        if self._parts:
            records.note(msg("the minutes and seconds beside {column} are added.", **about))
        if self._negative and key == "lat":
            records.note(msg("{column} is taken as south of the equator.", **about))
        elif self._negative:
            records.note(msg("{column} is taken as west of Greenwich.", **about))

    def _packed(self) -> str:
        """The form in which one number holds degrees and minutes, if it does."""
        records = self._records
        if named := packing_named(records.heading(self._column)):
            return named
        # As a GPS logs them: 2115.900,S,05521.660,E
        logged = r"\d{4}[.,]\d+" if self._key == "lat" else r"\d{5}[.,]\d+"
        cells = map(as_text, records.filled(self._column))
        return "DDMM.MMM" * (
            self._letters is not None and all(re.fullmatch(logged, c) for c in cells)
        )

    def _holds_letters(self, column: int, beside: bool) -> bool:
        """Whether it is this coordinate's N or S, and not a no or the aspect of a slope."""
        records = self._records
        name = "".join(words(records.name(column)))
        telling = re.search(f"{self._key}|hemis|^(ns|ew|eo)$", name) or (beside and not name)
        cells = {folded(as_text(cell)) for cell in records.filled(column)} if telling else ()
        return bool(cells) and all(map(self._side, cells))

    def _side(self, text: str) -> int:
        """1 or −1, from S, south or the SW of both coordinates. Otherwise 0."""
        if re.fullmatch("[ns][ewo]", text):
            text = text[self._key == "lon"]
        return _SIDES[self._key].get(text, 0)

    def read(self, row: Row) -> float | None:
        records, key, text = self._records, self._key, as_text(row[self._column])
        if self._packing and not is_blank(text):
            if not (written := angle(text, self._packing)) or written.axis not in (None, key):
                about = {"value": shown(text), "form": self._packing}
                raise records.fault(row, key, msg("{value} is no angle in {form}.", **about))
            value = written.degrees
        elif (value := self._plain(row)) is None:
            return None
        sign = -1 if value < 0 or text.lstrip().startswith("-") else 1
        size = abs(value) + sum(self._part(row, c, place) for place, c in enumerate(self._parts, 1))
        if self._letters is not None and not is_blank(letter := as_text(row[self._letters])):
            sign = min(sign, self._side(folded(letter)))
        elif self._negative and not ((written := angle(text, self._packing)) and written.axis):
            sign = -1
        return float(sign * size)

    def _plain(self, row: Row) -> Any:
        try:
            return self._records.value(row, self._key)
        except InputError as error:
            if not is_number(row[self._column]):
                raise
            both = (as_text(row[self._records.columns[key]]) for key in _SIDES)
            lost = any(re.fullmatch(r"\W?(\d{4,}|\d{1,3}(\W\d{3}){2,})", text) for text in both)
            raise InputError(joined([error.message, _LOST_SIGN if lost else _MEND])) from None

    def _part(self, row: Row, column: int, place: int) -> float:
        records = self._records
        if is_blank(row[column]):
            return 0
        try:
            value = records.numbers.read(row, column, self._key, "small")
            if not 0 <= value <= 60:
                raise BadValue(msg("minutes and seconds run up to 60, not {value:g}.", value=value))
        except BadValue as error:
            raise records.grid.fault(row, column, error.message, records.name(column)) from None
        return float(value / 60**place)
