"""Numbers and marks, as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property

from ..scenario.parameter import BadValue
from ..text import at, msg, shown
from .geometry.angles import angle
from .grid import Cell, Grid, Row, Shown
from .request import Question

_BLANKS = {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "–", "—"}
_YES = {"1", "1.0", "1,0", "x", "y", "yes", "true", "t", "vrai", "oui", "o", "si", "sim", "ja"}
_YES |= {"wahr", "verdadero", "verdadeiro", "vero", "s", "✓", "✔", "☑"}
_NO = {"0", "0.0", "0,0", "n", "no", "false", "f", "faux", "non", "nao", "nein", "falsch", "falso"}

_SIMPLE = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", re.ASCII)
# One separator before exactly three digits: a decimal sign, or a thousands sign.
_TWO_READINGS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?", re.ASCII)
_TIDY = str.maketrans({"−": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_TIDY |= {
    ord(wide): plain for wide, plain in zip("０１２３４５６７８９．－", "0123456789.-", strict=True)
}
# Answers that only a column of consent can have.
_AGREED = {"ok", "agreed", "agrees", "accepted", "allowed", "granted", "accord", "d'accord"}
_AGREED |= {"accepte", "autorise", "acepta", "aceptado", "autorizado", "permitido"}
_REFUSED = {"refused", "refuses", "declined", "denied", "forbidden", "refus", "refuse", "interdit"}
_REFUSED |= {"rechaza", "rechazado", "denegado", "prohibido"}
_UNDECIDED = {"pending", "unknown", "undecided", "maybe", "?", "en attente", "inconnu", "pendiente"}
_WHOLE = re.compile(r"(0|[1-9]\d*)[.,]0+|\d\.\d+[eE]\+0?\d", re.ASCII)
_LONGEST_NUMBER = 80


def folded(text: str) -> str:
    """Lower case, without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _BLANKS


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    text = cell.translate(_TIDY).strip().rstrip("%° ")
    return len(text) <= _LONGEST_NUMBER and bool(
        _SIMPLE.fullmatch(text) or _GROUPED.fullmatch(text)
    )


def as_text(cell: Cell) -> str:
    if isinstance(cell, Shown):
        return cell.text
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def without_decimals(text: str) -> str | None:
    """The id 7 that a program wrote as 7.0, or None for any other text."""
    if not (found := _WHOLE.fullmatch(text)):
        return None
    return found[1] or (as_text(float(text)) if float(text).is_integer() else None)


def is_angle(cell: Cell) -> bool:
    """Whether it is written in a way that only degrees are."""
    return isinstance(cell, str) and bool(re.search("[°º˚'′]", cell) and angle(cell))


def consent_word(cell: Cell) -> bool | None:
    word = folded(as_text(cell)).strip()
    return word in _AGREED if word in _AGREED | _REFUSED else None


def is_undecided(cell: Cell) -> bool:
    return folded(as_text(cell)).strip() in _UNDECIDED


def legend(header: str) -> dict[str, str]:
    """The codes that a heading such as "consent (1=yes 2=no)" gives to yes and to no."""
    text = folded(header)
    pairs = re.findall(r"(\d) ?[=:] ?([a-z]{2,})", text)
    if len(pairs) < 2:
        pairs = [(code, word) for word, code in re.findall(r"([a-z]{2,}) ?[=:] ?(\d)", text)]
    found = {code: "yes" if w in _YES else "no" for code, w in pairs if w in _YES | _NO}
    return found if len(set(found.values())) == 2 else {}


def as_mark(cell: Cell, name: str) -> bool | None:
    """True, False, or None for a blank. Raises a BadValue about `name`."""
    if is_blank(cell):
        return None
    word = folded(as_text(float(cell) if isinstance(cell, Shown) else cell)).strip()
    if word not in _YES and word not in _NO:
        raise BadValue(
            msg(
                "{name} must be yes or no (or x, 1, 0, true, false), not {value}.",
                name=name,
                value=shown(cell),
            )
        )
    return word in _YES


def is_mark_word(cell: Cell) -> bool:
    return isinstance(cell, bool) or (
        cell in ("x", "X") or folded(str(cell)) in (_YES | _NO) - set("xynftos")
    )


def _decimal_signs(cells: Iterable[Cell]) -> set[str]:
    """The decimal signs shown by the cells that can be read in only one way."""
    signs = set()
    for cell in cells:
        if not isinstance(cell, str) or len(cell) > _LONGEST_NUMBER:
            continue
        text = cell.translate(_TIDY).strip().rstrip("%° ")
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
            decimal = (
                self._decimal_sign(twofold[1], column, text, row, size == "count") == twofold[1]
            )
            return float(text.replace(twofold[1], "." if decimal else ""))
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
