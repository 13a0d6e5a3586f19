"""Yes and no, as people write them."""

import re
from functools import lru_cache

from ...declarations.parameter import BadValue
from ...text import msg, shown
from ..grid import Cell, Shown
from .text import as_text, folded, is_blank

_YES = {"1", "1.0", "1,0", "x", "y", "yes", "true", "t", "vrai", "oui", "o", "si", "sim", "ja"}
_YES |= {"wahr", "verdadero", "verdadeiro", "vero", "s", "✓", "✔", "☑", "✅"}
_NO = {"0", "0.0", "0,0", "n", "no", "false", "f", "faux", "non", "nao", "nein", "falsch", "falso"}

# Answers that only a column of consent can have.
_AGREED = {"ok", "agreed", "agrees", "accepted", "allowed", "granted", "accord", "d'accord"}
_AGREED |= {"accepte", "autorise", "acepta", "aceptado", "autorizado", "permitido"}
_AGREED |= {"signed", "signe", "firmado"}
_REFUSED = {"refused", "refuses", "declined", "denied", "forbidden", "refus", "refuse", "interdit"}
_REFUSED |= {"rechaza", "rechazado", "denegado", "prohibido", "❌"}
_UNDECIDED = {"pending", "unknown", "undecided", "maybe", "?", "en attente", "inconnu", "pendiente"}


def consent_word(cell: Cell) -> bool | None:
    word = folded(as_text(cell)).strip()
    return word in _AGREED if word in _AGREED | _REFUSED else None


def is_answer(cell: Cell) -> bool:
    """Whether it is a yes or a no, such as a column of consent holds."""
    lettered = folded(as_text(cell)) in set("ynos")
    return is_mark_word(cell) or consent_word(cell) is not None or lettered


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


@lru_cache(maxsize=4096, typed=True)
def is_mark_word(cell: Cell) -> bool:
    return isinstance(cell, bool) or (
        cell in ("x", "X") or folded(str(cell)) in (_YES | _NO) - set("xynftos")
    )
