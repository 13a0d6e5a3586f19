"""A column of dates, as days from the first."""

import datetime
import re

from ..errors import InputError
from ..text import at, msg, shown
from .records import Records
from .values import as_text, folded, is_blank

_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T].*)?", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?: .*)?", re.ASCII)
_MONTHS = (
    "jan ene", "feb fev", "mar", "apr avr abr", "may mai", "jun juin", "jul juil", "aug aou ago",
    "sep set", "oct", "nov", "dec dic",
)  # fmt: skip
# The days from 1982 to 2091, as a spreadsheet counts them.
_SERIAL, _DAY_ZERO = re.compile(r"[3-6]\d{4}", re.ASCII), datetime.date(1899, 12, 30)


def _with_a_name(text: str) -> datetime.date | None:
    """1 Mar 2030, March 1, 2030, 1er mars 2030 or 1 de marzo de 2030."""
    months = {
        month
        for word in re.findall("[a-z]+", folded(text))
        for month, starts in enumerate(_MONTHS, 1)
        if word.startswith(tuple(starts.split()))
    }
    figures = re.findall(r"\d+", text, re.ASCII)
    if (
        len(months) != 1
        or len(figures) != 2
        or len(figures[1]) not in (2, 4)
        or len(figures[0]) > 2
    ):
        return None
    day, year = map(int, figures)
    return datetime.date(year + 2000 * (year < 100), months.pop(), day)


def _date(text: str, day_first: bool) -> datetime.date | None:
    if _SERIAL.fullmatch(text):
        return _DAY_ZERO + datetime.timedelta(int(text))
    try:
        if found := _YEAR_FIRST.fullmatch(text):
            return datetime.date(*map(int, found.groups()))
        if found := _YEAR_LAST.fullmatch(text):
            day, month, year = (int(found[i]) for i in ((1, 2, 3) if day_first else (2, 1, 3)))
            return datetime.date(year + 2000 * (year < 100), month, day)
        return _with_a_name(text)
    except ValueError:
        return None


def dates_in(records: Records, key: str) -> dict[str, datetime.date]:
    """By their text. A study lasts days, so 01/06 and 02/06 are read the way that spans fewer."""
    column = records.columns[key]
    rows = {
        as_text(row[column]): row for row in reversed(records.rows) if not is_blank(row[column])
    }
    readings = [{text: _date(text, day_first) for text in rows} for day_first in (True, False)]
    whole = [
        {t: d for t, d in reading.items() if d} for reading in readings if all(reading.values())
    ]
    if whole:
        return min(
            whole,
            key=lambda dates: (
                max(dates.values()) - min(dates.values()) if dates else datetime.timedelta()
            ),
        )
    for text, row in reversed(rows.items()):
        if not any(reading[text] for reading in readings):
            cause = msg(
                "{name} must be a date such as 2030-03-01, not {value}.",
                name=key,
                value=shown(text),
            )
            raise records.fault(row, key, cause)
    raise InputError(
        at(records.grid.name, msg("some dates have the day first, and others the month."))
    )
