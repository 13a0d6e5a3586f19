"""Dates, weeks, months, and days after a release, as people write them."""

import datetime
import re
from functools import cache

from ...scenario.season import MONTHS
from ..grid import Cell
from .numbers import is_number
from .text import as_text, folded, undotted

ORDERS = ("day-first", "month-first", "year-first")
_TIME = re.compile(r"[ T,_]+(?:at |a |a las )?\d\d?[:h]\d\d.*", re.IGNORECASE)
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)
# The days from 1982 to 2091, as a spreadsheet counts them.
_SERIAL, _DAY_ZERO = re.compile(r"([3-6]\d{4})([.,]\d+)?", re.ASCII), datetime.date(1899, 12, 30)
# A pattern for "J+1", "Day 2" or "d3", whose group is the number.
DAY_NUMBER = r"(?<![a-z])(?:day|jour|dia|dpr|dar|d|j|[a-z](?= ?\+))[ _.]?\+? ?(\d{1,3})"
_DAYS = re.compile(
    rf"{DAY_NUMBER}|(\d{{1,3}})(?:st|nd|rd|th|er|e)? ?(?:days?|jours?|dias?|dpr|d|j)"
)
# A pattern for "Week 3", "2030-W12" or "S-1". A hyphen is a minus only after one letter or a space.
WEEK = (
    r"(?<![a-z\d])(?:(?:19|2\d)\d\d\W?)?(?:(?:week|wk|semaine|semana|sem)(?:-|[_.]? ?(?:no?\W* )?"
    r"(?: -)?)|(?:w|se?)[ _+-]?)\d{1,3}"
)
_NAMED = re.compile(r"([^\W\d_]+)\.?(?:(?: de |[\W_]*)(?:\d\d){1,2})?")
_NUMBERED = re.compile(r"(\d\d?)(?:[-/. ]\d{4})?|\d{4}[-/. ](\d\d?)", re.ASCII)
_LONGEST = 60


@cache
def _months() -> dict[str, int]:
    """By each start of a month's name, of three letters or more, that fits no other month."""
    from babel.dates import get_month_names

    found: dict[str, set[int]] = {"set": {9}}
    for language in ("en", "fr", "es", "pt", "it", "de"):
        for month, name in get_month_names(locale=language).items():
            for length in range(3, len(name) + 1):
                found.setdefault(folded(name)[:length], set()).add(month)
    return {start: min(months) for start, months in found.items() if len(months) == 1}


def date(text: str, order: str) -> datetime.date | None:
    """`order` is one of ORDERS. It counts only where the text itself does not show it."""
    text = _TIME.sub("", folded(text[:_LONGEST]).strip())
    if serial := _SERIAL.fullmatch(text):
        return _DAY_ZERO + datetime.timedelta(int(serial[1]))
    parts = re.findall("[0-9]+", _PACKED.sub(r"\1-\2-\3", text))
    # A weekday comes before the month, and "mar" may be either.
    named = [_months()[word] for word in re.findall("[a-z]+", text) if word in _months()][-1:]
    if len(parts) + len(named) != 3:
        return None
    if named:
        parts.insert(1, str(named[0]))
    if len(parts[0]) == 4 or (order == "year-first" and len(parts[2]) <= 2 and not named):
        parts.reverse()
    elif order == "month-first" and not named:
        parts[:2] = parts[1], parts[0]
    day, month, year = map(int, parts)
    try:
        found = datetime.date(year + (year < 100) * (2000 if year < 70 else 1900), month, day)
    except (ValueError, OverflowError):
        return None
    return found if len(parts[2]) in (2, 4) else None


def is_date(cell: Cell) -> bool:
    """Written as one, and not as a bare number."""
    return isinstance(cell, str) and not is_number(cell) and any(date(cell, o) for o in ORDERS)


def month_of(cell: Cell) -> int | None:
    """From "May", "mai 2030", "5" or "2030-05"."""
    text = as_text(cell).strip()[:40]
    if found := _NUMBERED.fullmatch(undotted(text)):
        return number if 0 < (number := int(found[1] or found[2])) <= MONTHS else None
    day = (named := _NAMED.fullmatch(text)) and date(f"1 {named[1]} 2001", "day-first")
    return day.month if day else None


def week_of(cell: Cell) -> tuple[int | None, int] | None:
    """Its year, if it has one, and its number. That may stand alone."""
    text = folded(undotted(as_text(cell)[:_LONGEST])).strip()
    if not re.fullmatch(rf"-?\d{{1,3}}|{WEEK}", text, re.ASCII):
        return None
    *year, number = map(int, re.findall(r"(?:(?<![a-z]{2})(?<!\d)-)?\d+", text))
    return (year[0] if year else None), number


def day_number(cell: Cell) -> str | None:
    """The 2 of "J+2", "Day 2" or "2 days"."""
    found = _DAYS.fullmatch(folded(as_text(cell)[:_LONGEST]).strip())
    return found and (found[1] or found[2])
