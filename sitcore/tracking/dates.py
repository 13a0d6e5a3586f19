"""The dates that a caller gives, as objects or as text."""

import datetime
from typing import Any

from ..errors import InputError
from ..text import msg, shown
from .indicators import Span


def one_date(given: Any, name: str) -> datetime.date | None:
    if isinstance(given, datetime.datetime):
        return given.date()
    if given is None or isinstance(given, datetime.date):
        return given
    try:
        return datetime.date.fromisoformat(str(given).strip())
    except ValueError:
        about = {"name": name, "value": shown(given)}
        raise InputError(
            msg("{name} must be a date such as 2030-03-01, not {value}.", **about)
        ) from None


def span(given: Any, name: str) -> Span | None:
    """From two dates, or from "FROM/TO"."""
    if given is None:
        return None
    ends = given.split("/") if isinstance(given, str) else given
    paired = isinstance(ends, list | tuple) and len(ends) == 2
    first, last = (one_date(end, name) for end in (ends if paired else (None, None)))
    if not (first and last):
        about = {"name": name, "value": shown(given)}
        raise InputError(
            msg("{name} must be two dates such as 2030-03-01/2030-03-28, not {value}.", **about)
        )
    if last < first:
        raise InputError(msg("{name} ends before it begins.", name=name))
    return first, last
