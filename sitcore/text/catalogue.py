"""The translations in `locale`, and which language the present reader has."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ENGLISH = "en"
FOLDER = Path(__file__).parent / "locale"

_SPACE = "\N{NO-BREAK SPACE}"
_language = ContextVar("language", default=ENGLISH)


@cache
def languages() -> tuple[str, ...]:
    """English, and each language that has a .po file."""
    return (ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po")))


def own_name(name: str) -> str:
    """'Français' for fr."""
    from babel import Locale

    return str(Locale.parse(name).display_name).title()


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


@dataclass(frozen=True)
class Signs:
    """How a language writes 0.5, 1,000 and 5%."""

    decimal: str = "."
    group: str = ","
    percent: str = "%"

    def written(self, english: str) -> str:
        return english.translate(str.maketrans(".,", self.decimal + self.group)).replace(
            "%", self.percent
        )


@cache
def signs(name: str) -> Signs:
    """With a decimal comma, thousands are parted by a space.

    A point there would be a decimal sign to many readers of Spanish.
    """
    if name == ENGLISH:
        return Signs()
    from babel import Locale, numbers

    decimal = numbers.get_decimal_symbol(name)
    spaced = _SPACE in Locale.parse(name).percent_formats[None].pattern
    group = _SPACE if decimal == "," else numbers.get_group_symbol(name)
    return Signs(decimal, group, _SPACE * spaced + "%")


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
        "signs": vars(signs(name)),
        "forms": list(map(gettext.c2py(entries.plural_expr), range(200))),
        "messages": {
            entry.id[0] if entry.pluralizable else entry.id: entry.string
            for entry in entries
            if not entry.fuzzy and any(file.endswith(".js") for file, _ in entry.locations)
        },
    }
