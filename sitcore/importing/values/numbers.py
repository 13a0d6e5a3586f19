"""Numbers and shares, as people write them."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

from ...declarations.parameter import BadValue
from ...text import at, msg, shown
from ..grid import Cell, Grid, Row
from ..request import Question
from .angles import angle
from .text import as_text

# Most cells are like this, and have one reading.
_PLAIN = re.compile(r"-?\d{1,15}(\.(\d{1,2}|\d{4,20}))?", re.ASCII)
_SIMPLE = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
# One separator before exactly three digits: a decimal sign, or a thousands sign.
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_TIDY = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_TIDY |= {
    ord(wide): plain for wide, plain in zip("０１２３４５６７８９．－", "0123456789.-", strict=True)
}
_LONGEST_NUMBER = 80


def _figures(text: str) -> str:
    """Without a sign of per cent or degrees. Nothing, if it is too long for a number."""
    text = text.translate(_TIDY).strip().rstrip("%° ")
    return text if len(text) <= _LONGEST_NUMBER else ""


@lru_cache(maxsize=4096, typed=True)
def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    return bool(_SIMPLE.fullmatch(text := _figures(cell)) or _GROUPED.fullmatch(text))


def converted(number: float, cell: Cell, factor: float, in_percent: bool) -> float:
    """By its column's unit. A cell's own per cent sign is not counted again for its heading's."""
    if in_percent and as_text(cell).rstrip().endswith("%"):
        factor *= 100
    return number if factor == 1 else float(f"{number * factor:.14g}")


def _decimal_signs(cells: Iterable[Cell]) -> set[str]:
    """The decimal signs shown by the cells that can be read in only one way."""
    signs = set()
    for text in (_figures(cell) for cell in set(cells) if isinstance(cell, str)):
        if _TWO_READINGS.fullmatch(text):
            continue
        if _SIMPLE.fullmatch(text):
            signs |= {".", ","} & set(text)
        elif grouped := _GROUPED.fullmatch(text):
            signs |= {grouped[2] or {".": ",", ",": "."}.get(grouped[1], "")} - {""}
    return signs


class Numbers:
    """Reads the numbers of one table, telling 1,234 from 1,234 by what its other cells show."""

    def __init__(self, grid: Grid, decimal: str | None) -> None:
        self._grid, self._by_column = grid, dict[int, set[str]]()
        self._stated = {"point": ".", "comma": ",", None: None}[decimal]

    @cached_property
    def _in_table(self) -> set[str]:
        return _decimal_signs(cell for row in self._grid.rows for cell in row.cells)

    def read(self, row: Row, column: int, name: str = "", unit: str = "") -> float:
        """A cell's number. Raises a BadValue about `name`, or a Question.

        `unit` is "lon" or "lat" for degrees, and "count" for what often runs into thousands.
        """
        if (number := self._number(row, column, unit)) is None:
            about = {"name": name, "value": shown(row[column])}
            raise BadValue(msg("{name} must be a number, not {value}.", **about))
        return number

    def _number(self, row: Row, column: int, unit: str) -> float | None:
        cell = row[column]
        if not isinstance(cell, str):
            return None if isinstance(cell, bool) or abs(cell) > 1e300 else cell
        if _PLAIN.fullmatch(cell):
            return float(cell)
        text = cell.translate(_TIDY).strip()
        if len(text) > _LONGEST_NUMBER:
            return None
        if unit in ("lon", "lat"):
            if not _SIMPLE.fullmatch(text) and (found := angle(text)):
                return found.degrees if found.axis in (None, unit) else None
            return self._plain(text, column, row, "small")
        percent = text.endswith("%")
        parts = [
            self._plain(part.strip(), column, row, "small" if percent else unit)
            for part in (text[:-1] if percent else text).split("/")
        ]
        top, bottom = parts[0], parts[1] if len(parts) == 2 else 1
        if top is None or not bottom or len(parts) > 2:
            return None
        return top / bottom / (100 if percent else 1)

    def _plain(self, text: str, column: int, row: Row, size: str) -> float | None:
        if (twofold := _TWO_READINGS.fullmatch(text)) and size != "small":
            sign = self._decimal_sign(twofold[1], column, text, row, size == "count")
            return float(text.replace(twofold[1], "." if sign == twofold[1] else ""))
        if _SIMPLE.fullmatch(text):
            return float(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return float(text.replace(grouped[1], "").replace(",", "."))
        return None

    def _decimal_sign(self, sign: str, column: int, text: str, row: Row, count: bool) -> str:
        if self._stated:
            return self._stated
        if column not in self._by_column:
            self._by_column[column] = _decimal_signs(row[column] for row in self._grid.rows)
        if len(self._by_column[column]) == 1:
            return min(self._by_column[column])
        signs = self._by_column[column] or self._in_table
        usual = "," if self._grid.delimiter == ";" else "."
        # Other columns may have been typed another way, so they must agree with the delimiter.
        if signs == {usual}:
            return usual
        # 6.500 insects are more likely thousands, unless commas part the cells as English has it.
        if count and not signs and sign == "." and self._grid.delimiter == ",":
            return sign
        if not count and (signs == {sign} or (not signs and sign == usual == ".")):
            return sign
        doubt = msg(
            "{text} could be {large} or {small}. What is the decimal sign in this file?",
            text=text,
            large=text.replace(sign, ""),
            small=text.replace(sign, "."),
        )
        raise Question(at(self._grid.place(row), doubt), "decimal")
