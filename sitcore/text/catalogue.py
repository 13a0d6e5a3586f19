"""The translations in `locale`, and which language the present reader has."""

import gettext
import io
import re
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
_locale = ContextVar("locale", default=ENGLISH)


@cache
def languages() -> tuple[str, ...]:
    """English, and each language that has a .po file."""
    return (ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po")))


def own_name(name: str) -> str:
    """'Français' for fr."""
    from babel import Locale

    return str(Locale.parse(name).display_name).title()


def language() -> str:
    return _locale.get().partition("_")[0] if _locale.get() not in languages() else _locale.get()


def locale() -> str:
    """The language, with the reader's region if that writes numbers in another way: es_MX."""
    return _locale.get()


def locale_for(wanted: object) -> str | None:
    """As `locale` gives it, for a tag such as fr or es-MX. None if there is no such catalogue."""
    tag = str(wanted).replace("-", "_")
    if tag in languages():
        return tag
    name, _, region = tag.lower().partition("_")
    if name == ENGLISH or name not in languages():
        return name if name in languages() else None
    from babel import localedata

    tag = f"{name}_{region.upper()}"
    known = len(region) < 4 and region.isalnum() and localedata.exists(tag)
    return tag if known and signs(tag).decimal != signs(name).decimal else name


@contextmanager
def speaking(wanted: object) -> Iterator[None]:
    """Makes `local` give this language, or English if there is no such catalogue."""
    token = _locale.set(locale_for(wanted) or ENGLISH)
    try:
        yield
    finally:
        _locale.reset(token)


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
    """How a locale writes 0.5, 1,000 and 5%."""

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


def in_region(english: str, translated: str, tag: str) -> str:
    """A translation, with the numbers that stand in its text written as the locale `tag` does."""
    if tag in languages():
        return translated
    own, wanted = signs(tag.partition("_")[0]), signs(tag)
    for number in re.findall(r"\d+(?:[.,]\d+)+", english):
        translated = translated.replace(own.written(number), wanted.written(number))
    return translated


def whole_like(count: float, name: str) -> int:
    """A whole number that takes the same plural as `count`, since gettext knows no others."""
    if count == int(count):
        return int(count)
    from babel import Locale

    return 1 if Locale.parse(name).plural_form(count) == "one" else 2


@cache
def for_scripts(name: str, tag: str) -> dict[str, Any]:
    """What language/text.js needs: the scripts' messages, and the plural form of 0 to 199."""
    if name == ENGLISH:
        return {"language": name}
    entries = _entries(name)
    return {
        "language": name,
        "region": tag,
        "signs": vars(signs(tag)),
        "forms": list(map(gettext.c2py(entries.plural_expr), range(200))),
        "messages": {
            entry.id[0] if entry.pluralizable else entry.id: entry.string
            if entry.pluralizable
            else in_region(entry.id, entry.string, tag)
            for entry in entries
            if not entry.fuzzy and any(file.endswith(".js") for file, _ in entry.locations)
        },
    }
