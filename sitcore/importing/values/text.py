"""A cell as text."""

import re
import unicodedata
from functools import lru_cache

from ..grid import Cell, Shown

_BLANKS = {"", "na", "n/a", "#n/a", "#n/d", "n/d", "s/d", "nan", "null", "none", "-", "–", "—"}
_ERROR = re.compile(r"#[¡¿]?[^\W\d]+(?:/0)?[!?]|#N/?[ADV]|Err ?: ?\d+")
_WHOLE = re.compile(r"(0|[1-9]\d*)[.,]0+|\d\.\d+[eE]\+0?\d", re.ASCII)


@lru_cache(maxsize=4096)
def _without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def folded(text: str) -> str:
    """Lower case, without accents."""
    return text.lower() if text.isascii() else _without_accents(text[:1000].casefold())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _BLANKS


def as_text(cell: Cell) -> str:
    if isinstance(cell, Shown):
        return cell.text
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def without_decimals(text: str) -> str | None:
    """The id 7 that a program wrote as 7.0, or None for any other text."""
    if not (found := _WHOLE.fullmatch(text)):
        return None
    return found[1] or (as_text(float(text)) if float(text).is_integer() else None)


def undotted(text: str) -> str:
    """7 for 7.0, and any other text as it is."""
    return without_decimals(text) or text


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a formula that fails, in any of its languages."""
    return isinstance(cell, str) and cell[:1] in "#E" and bool(_ERROR.fullmatch(cell))
