"""Dates for a table that only numbers its weeks."""

import datetime
import re
from itertools import accumulate, pairwise

from ...text import msg, shown
from ..tables.headings import words
from ..tables.records import Records
from ..tables.table import Column
from ..values.dates import is_date, week_of
from ..values.numbers import is_number
from ..values.text import is_blank, undotted

_OF_THE_PROGRAMME = "programme"
_HEADING = re.compile(
    r"((no?|num|numero|de|epi|iso|calendar|study|trial) ?)*(week|wk|semaine|semana|sem)"
    r"( (no?|num|number|numero|iso|epi\w*))?"
)
_YEAR_WORDS = {"year", "yr", "annee", "ano", "anio"}
# A step of so many weeks between neighbours is one over New Year.
_NEW_YEAR = 40
# Each week's year, if it has one, and its number.
Weeks = list[tuple[int | None, int]]


def names_weeks(heading: str) -> bool:
    return bool(_HEADING.fullmatch(" ".join(words(heading))))


def date_the_weeks(records: Records) -> None:
    """Puts a date in their place: the first day of a week of releases, or the last of catches."""
    if not (column := _of_weeks(records)):
        return
    years = next((c for c in records.free if c.says(_YEAR_WORDS)), None)
    beside = years.texts() if years else [""] * len(records.rows)
    cells = list(zip(column.texts(), beside, strict=True))
    weeks = {}
    for text, year in (cell for cell in dict.fromkeys(cells) if not is_blank(cell[0])):
        if not (found := week_of(text)):
            cause = msg("{value} is not the number of a week.", value=shown(text))
            raise column.fault(records.rows[cells.index((text, year))], cause)
        weeks[text, year] = found[0] or _year(year), found[1]
    shift = datetime.timedelta(6 * (records.kind.role == "catches"))
    days = dict(zip(weeks, _first_days(records, column, list(weeks.values())), strict=True))
    column.rewrite(str(days[cell] + shift) if cell in days else "" for cell in cells)
    records.columns["date"] = column
    if years:
        years.adds_to = "date"
    records.note(
        msg("each week's catch is dated on its last day.")
        if shift
        else msg("each week's release is dated on its first day.")
    )


def _of_weeks(records: Records) -> Column | None:
    """Bare numbers count only under such a heading, or where the user says that they are dates."""
    dated = records.columns.get("date")
    for column in [dated] if dated else [c for c in records.free if names_weeks(c.name)]:
        told = column.settled or names_weeks(column.name)
        cells = [cell for cell in column.sample() if told or not is_number(cell)]
        if any(map(week_of, cells)) and not any(map(is_date, cells)):
            return column
    return None


def _year(text: str) -> int | None:
    year = undotted(text)
    return int(year) if year.isdecimal() and len(year) == 4 and "1900" <= year < "3000" else None


def _first_days(records: Records, column: Column, weeks: Weeks) -> list[datetime.date]:
    start, answer = records.options.start, records.options.weeks or ""
    numbers, stated = [number for _, number in weeks], [year for year, _ in weeks]
    ways: dict[str, list[datetime.date]] = {}
    if start:
        # Without a week 0, week −1 comes right before week 1.
        before = (n - (n > 0 or 0 in numbers) for n in numbers)
        ways[_OF_THE_PROGRAMME] = [start + datetime.timedelta(weeks=n) for n in before]
    if 1 <= min(numbers) <= max(numbers) <= 53:
        now = (start or datetime.date.today()).year
        offered = [now - 1, now, now + 1, _year(answer)]
        for year in filter(None, stated[:1] if all(stated) else offered):
            ways[str(year)] = _mondays(weeks, year)
    # "2030-W12" leaves no doubt.
    if not answer and all((week_of(cell) or [None])[0] for cell in set(column.filled())):
        answer = str(stated[0])
    if answer in ways:
        return ways[answer]
    about = {"first": numbers[0], "last": numbers[-1]}
    doubt = msg("it has weeks {first} to {last}, and no dates. Which weeks are they?", **about)
    undated = "" if start else msg("If they are the programme's, give it a start date first.")
    choices = {
        way: msg("The programme's: week {first} starts on {date}", date=days[0], **about)
        if way == _OF_THE_PROGRAMME
        else msg("Those of {year}: week {first} starts on {date}", year=way, date=days[0], **about)
        for way, days in ways.items()
    }
    raise records.question("weeks", doubt, undated, choices=choices)


def _mondays(weeks: Weeks, year: int) -> list[datetime.date]:
    """As ISO 8601 counts them. `year` is the first one's."""
    steps = (later - earlier for (_, earlier), (_, later) in pairwise(weeks))
    years = accumulate(((s <= -_NEW_YEAR) - (s >= _NEW_YEAR) for s in steps), initial=year)
    return [
        datetime.date.fromisocalendar(own or counted, 1, 1) + datetime.timedelta(weeks=number - 1)
        for (own, number), counted in zip(weeks, years, strict=True)
    ]
