"""A sentence that is made once, and can be read in any language.

`msg` and `plural` mark a template for the catalogue, so each takes a literal string. What they
return is the English text, which also remembers its template and values. Results, errors and JSON
carry it as it is, and whatever shows it to a person calls `local`. Adding to a Message, or putting
it in an f-string, gives plain English: nest it as a value, or use `joined`.
"""

import datetime
import numbers
import string
from collections.abc import Iterable, Mapping
from typing import Any

from .catalogue import ENGLISH, in_region, language, locale, signs, translations, whole_like


class Message(str):
    """`forms` holds one template, or a singular and a plural that `count` chooses from."""

    forms: tuple[str, ...]
    values: Mapping[str, Any]

    def __new__(cls, forms: tuple[str, ...], values: Mapping[str, Any]) -> "Message":
        template = forms[len(forms) > 1 and values["count"] != 1]
        english = {
            key: f"{v.day} {v:%B %Y}" if isinstance(v, datetime.date) else v
            for key, v in values.items()
        }
        message = super().__new__(cls, template.format_map(english))
        message.forms, message.values = forms, values
        return message

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.forms, self.values)


def msg(template: str, /, **values: Any) -> str:
    """A whole sentence or label, with `str.format`'s named fields."""
    return Message((template,), values)


def plural(one: str, many: str, count: float, /, **values: Any) -> str:
    """As `msg`, in the form that suits `count`, which is also the field of that name."""
    return Message((one, many), {"count": count, **values})


def figure(value: float, spec: str = ",.0f") -> str:
    """A number on its own."""
    return Message((f"{{value:{spec}}}",), {"value": value})


class _Named(Message):
    """A large number, which only English gives by a name."""

    def __new__(cls, forms: tuple[str, ...], values: Mapping[str, Any]) -> "_Named":
        message = str.__new__(cls, values["english"])
        message.forms, message.values = forms, values
        return message


def named(english: str, value: float) -> str:
    """'2.5 billion' in English, and its digits in any other language.

    Elsewhere such a name changes the grammar around it, and a billion may be a million millions.
    """
    return _Named(("{value:,.0f}",), {"value": value, "english": english})


def joined(parts: Iterable[str], between: str = " ") -> str:
    """Sentences, or the items of a list, one after another. Empty ones are left out."""
    values = {f"p{index}": part for index, part in enumerate(parts) if part}
    return Message((between.join(f"{{{key}}}" for key in values),), values)


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, numbers.Real):
            return signs(locale()).written(format(value, format_spec))
        if isinstance(value, datetime.date):
            from babel.dates import format_date

            text = format_date(value, "long", language())
            # The locale data lack the French first of the month.
            return f"1er{text[1:]}" if language() == "fr" and value.day == 1 else text
        return format(local(value), format_spec)


def local(value: Any) -> Any:
    """`value` in the reader's language. Lists and dicts are gone through."""
    if language() == ENGLISH:
        return value
    if isinstance(value, Message):
        return _Formatter().vformat(_template(value), (), value.values)
    if isinstance(value, Mapping):
        return {key: local(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [local(item) for item in value]
    return value


def _template(message: Message) -> str:
    found, (one, *many) = translations(language()), message.forms
    if many:
        return found.ngettext(one, many[0], whole_like(message.values["count"], language()))
    # The empty template is the key of the catalogue's own header.
    return in_region(one, found.gettext(one), locale()) if one else ""
