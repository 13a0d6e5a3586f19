"""A column of degrees, with the hemisphere, minutes and seconds that may stand around it."""

import re
from itertools import takewhile

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...text import joined, msg, shown
from ..grid import Row
from ..tables.headings import words
from ..tables.records import Records
from ..tables.table import Column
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
_LOGGED = {"lat": re.compile(r"\d{4}[.,]\d+"), "lon": re.compile(r"\d{5}[.,]\d+")}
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
        own, free = self._column, {*records.free, *(c for c in records.every if c.adds_to)}
        after = zip(records.every[own.index + 1 :], _SIXTIETHS, strict=False)
        parts = takewhile(lambda pair: pair[0] in free and pair[0].says(pair[1]), after)
        self._parts = [column for column, _ in parts]
        ends = (own.index + len(self._parts) + 1, own.index - 1)
        beside = [column for end in ends for column in free if column.index == end]
        others = (*beside, *(column for column in records.every if column in free))
        self._letters = next((c for c in others if self._holds_letters(c, c in beside)), None)
        # "Latitude (N/S)" names both sides, and so neither.
        signs = {_SIDES[key].get(word) for word in words(own.heading)} - {None}
        self._negative = signs == {-1} and not self._letters
        self.columns = [own, *self._parts, self._letters]
        for column in filter(None, self.columns[1:]):
            column.adds_to = key
        # As a GPS logs them: 2115.900,S,05521.660,E
        logged = self._letters and all(_LOGGED[key].fullmatch(as_text(c)) for c in own.filled())
        self._packing = packing_named(own.heading) or ("DDMM.MMM" if logged else "")
        if self._packing:
            records.note(msg("{column} is read as {form}.", column=own.label, form=self._packing))
        if self._parts:
            said = msg("the minutes and seconds beside {column} are added.", column=own.label)
            records.note(said)
        if self._negative and key == "lat":
            records.note(msg("{column} is taken as south of the equator.", column=own.label))
        elif self._negative:
            records.note(msg("{column} is taken as west of Greenwich.", column=own.label))

    def _holds_letters(self, column: Column, beside: bool) -> bool:
        """Whether it is this coordinate's N or S, and not a no or the aspect of a slope."""
        name = "".join(column.words)
        telling = re.search(f"{self._key}|hemis|^(ns|ew|eo)$", name) or (beside and not name)
        cells = {folded(as_text(cell)) for cell in column.filled()} if telling else ()
        return bool(cells) and all(map(self._side, cells))

    def _side(self, text: str) -> int:
        """1 or −1, from S, south or the SW of both coordinates. Otherwise 0."""
        if re.fullmatch("[ns][ewo]", text):
            text = text[self._key == "lon"]
        return _SIDES[self._key].get(text, 0)

    def read(self, row: Row) -> float | None:
        if is_blank(text := self._column.text(row)):
            return None
        value = self._unpacked(row, text) if self._packing else self._plain(row)
        sign = -1 if value < 0 or text.lstrip().startswith("-") else 1
        size = abs(value) + sum(self._part(row, c) / 60**i for i, c in enumerate(self._parts, 1))
        if self._letters and not is_blank(letter := self._letters.text(row)):
            sign = min(sign, self._side(folded(letter)))
        elif self._negative and not ((written := angle(text, self._packing)) and written.axis):
            sign = -1
        return float(sign * size)

    def _unpacked(self, row: Row, text: str) -> float:
        if not (written := angle(text, self._packing)) or written.axis not in (None, self._key):
            cause = msg("{value} is no angle in {form}.", value=shown(text), form=self._packing)
            raise self._column.fault(row, cause)
        return written.degrees

    def _plain(self, row: Row) -> float:
        try:
            return self._records.value(row, self._key)
        except InputError as error:
            if not is_number(self._column.cell(row)):
                raise
            both = (self._records.columns[key].text(row) for key in _SIDES)
            lost = any(re.fullmatch(r"\W?(\d{4,}|\d{1,3}(\W\d{3}){2,})", text) for text in both)
            raise InputError(joined([error.message, _LOST_SIGN if lost else _MEND])) from None

    def _part(self, row: Row, column: Column) -> float:
        if is_blank(column.cell(row)):
            return 0
        try:
            value = self._records.numbers.read(row, column.index, self._key, "small")
        except BadValue as error:
            raise column.fault(row, error.message) from None
        if not 0 <= value <= 60:
            cause = msg("minutes and seconds run up to 60, not {value:g}.", value=value)
            raise column.fault(row, cause)
        return value
