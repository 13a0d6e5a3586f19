"""The translations in `locale`, and which language the present reader has."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

ENGLISH = "en"
FOLDER = Path(__file__).parent / "locale"

_language = ContextVar("language", default=ENGLISH)


@cache
def languages() -> tuple[str, ...]:
    """English, and each language that has a .po file."""
    return (ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po")))


def language() -> str:
    return _language.get()


@contextmanager
def speaking(wanted: object) -> Iterator[None]:
    """Makes `local` give this language, or English if there is no such catalogue."""
    token = _language.set(str(wanted) if wanted in languages() else ENGLISH)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _entries(name: str) -> Any:
    # Imported here, since English needs none of Babel.
    from babel.messages.pofile import read_po

    with open(FOLDER / f"{name}.po", "rb") as file:
        return read_po(file, locale=name)


@cache
def translations(name: str) -> gettext.GNUTranslations:
    """Compiled on first use, so that a corrected .po file needs no build step."""
    from babel.messages.mofile import write_mo

    compiled = io.BytesIO()
    write_mo(compiled, _entries(name))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


@cache
def separators(name: str) -> dict[int, str]:
    """Turns the separators of an English number into the language's own."""
    from babel.numbers import get_decimal_symbol, get_group_symbol

    return {ord("."): get_decimal_symbol(name), ord(","): get_group_symbol(name)}


def whole_like(count: float, name: str) -> int:
    """A whole number that takes the same plural as `count`, since gettext knows no others."""
    if count == int(count):
        return int(count)
    from babel import Locale

    return 1 if Locale.parse(name).plural_form(count) == "one" else 2


@cache
def for_scripts(name: str) -> dict[str, Any]:
    """What assets/js/text.js needs: the scripts' messages, and the plural form of 0 to 199."""
    if name == ENGLISH:
        return {"language": name}
    entries = _entries(name)
    return {
        "language": name,
        "forms": list(map(gettext.c2py(entries.plural_expr), range(200))),
        "messages": {
            entry.id[0] if entry.pluralizable else entry.id: entry.string
            for entry in entries
            if not entry.fuzzy and any(file.endswith(".js") for file, _ in entry.locations)
        },
    }
