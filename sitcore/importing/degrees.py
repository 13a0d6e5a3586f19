"""A column of degrees, with the hemisphere, minutes and seconds that may stand around it."""

import math
import re

from ..errors import InputError
from ..scenario.parameter import BadValue
from ..scenario.parameters import PARAMETERS
from ..text import joined, msg
from .columns import words
from .geometry.angles import angle
from .grid import Row
from .records import Records
from .request import Account
from .values import as_text, folded, is_blank, is_number

_SIDES = {
    "lat": {"s": -1, "south": -1, "sud": -1, "sur": -1, "n": 1, "north": 1, "nord": 1, "norte": 1},
    "lon": {
        "w": -1,
        "o": -1,
        "west": -1,
        "ouest": -1,
        "oeste": -1,
        "e": 1,
        "east": 1,
        "est": 1,
        "este": 1,
    },
}
# The factor that leaves four digits after those of the degrees.
_PACKED = {"DD.MMSS": 1e4, "DDMMSS": 1, "DDMM.MMM": 100}
_SIXTIETHS = (
    {"min", "mins", "minute", "minutes", "minutos", "m"},
    {"sec", "secs", "second", "seconds", "secondes", "seg", "segundos", "s"},
)


class Degrees:
    """Reads the column of "lat" or of "lon"."""

    def __init__(self, records: Records, key: str, account: Account) -> None:
        self._records, self._key, self._column = records, key, records.columns[key]
        # One column may hold the sides of both coordinates.
        free, name = {*records.open_columns(), *records.joined}, records.grid.name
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
        for column in (*self._parts, *lettered[:1]):
            records.joined[column] = key
        self._packing = self._packed()
        if self._packing:
            said = msg("{column} is read as {form}.", form=self._packing, **about)
            account.note(said, name)
        if self._parts:
            account.note(msg("the minutes and seconds beside {column} are added.", **about), name)
        if self._negative and key == "lat":
            account.note(msg("{column} is taken as south of the equator.", **about), name)
        elif self._negative:
            account.note(msg("{column} is taken as west of Greenwich.", **about), name)

    def _packed(self) -> str:
        """The form in which one number holds degrees and minutes, if it does."""
        records = self._records
        heading = re.sub(r"[^a-z.]", "", folded(records.heading(self._column)))
        if named := re.search(r"dd\.?mmss|ddmm\.m", heading):
            return named[0].upper().replace("MM.M", "MM.MMM")
        # As a GPS logs them: 2115.900,S,05521.660,E
        logged = r"\d{4}[.,]\d+" if self._key == "lat" else r"\d{5}[.,]\d+"
        cells = map(as_text, records.filled(self._column))
        return "DDMM.MMM" * (
            self._letters is not None and all(re.fullmatch(logged, c) for c in cells)
        )

    def _unpacked(self, row: Row) -> float:
        try:
            value = self._records.numbers.read(row, self._column, self._key, self._key)
            digits = round(abs(value) * _PACKED[self._packing], 6)
            degrees, minutes = divmod(digits, 10_000)
            minutes, seconds = (
                (minutes / 100, 0) if self._packing == "DDMM.MMM" else divmod(minutes, 100)
            )
            if (most := max(minutes, seconds)) > 60:
                raise BadValue(msg("minutes and seconds run up to 60, not {value:g}.", value=most))
            size = math.copysign(degrees + minutes / 60 + seconds / 3600, value)
            return PARAMETERS[self._key].check(size, self._key)
        except BadValue as error:
            raise self._records.fault(row, self._key, error.message) from None

    def _holds_letters(self, column: int, beside: bool) -> bool:
        """Whether it is this coordinate's N or S, and not a no or the aspect of a slope."""
        records = self._records
        cells = {folded(as_text(cell)) for cell in records.filled(column)}
        name = "".join(words(records.name(column)))
        telling = re.search(f"{self._key}|hemis|^(ns|ew|eo)$", name) or (beside and not name)
        return bool(cells and telling) and all(map(self._side, cells))

    def _side(self, text: str) -> int:
        """1 or −1, from S, south or the SW of both coordinates. Otherwise 0."""
        if re.fullmatch("[ns][ewo]", text):
            text = text[self._key == "lon"]
        return _SIDES[self._key].get(text, 0)

    def read(self, row: Row) -> float | None:
        records, key = self._records, self._key
        packed = self._packing and is_number(row[self._column])
        try:
            value = self._unpacked(row) if packed else records.value(row, key)
        except InputError as error:
            if packed or not is_number(row[self._column]):
                raise
            advice = msg("Mend it, or take the columns as what they are, if swapped or in metres.")
            raise InputError(joined([error.message, advice])) from None
        if value is None:
            return None
        text = as_text(row[self._column])
        sign = -1 if value < 0 or text.lstrip().startswith("-") else 1
        size = abs(value) + sum(self._part(row, c, place) for place, c in enumerate(self._parts, 1))
        if self._letters is not None and not is_blank(letter := as_text(row[self._letters])):
            sign = min(sign, self._side(folded(letter)))
        elif self._negative and not ((written := angle(text)) and written.axis):
            sign = -1
        return float(sign * size)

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
