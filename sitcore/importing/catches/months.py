"""A year of untreated catches, as each month's mean: from dated visits, or from rows or columns
of months."""

import re
from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Mask
from ...scenario.season import MONTHS
from ...text import msg, shown
from ..request import OF_ANY_TABLE, Account, Options, Source
from ..tables.records import Records
from ..values.dates import is_date, month_of
from ..values.numbers import is_number
from ..values.text import is_blank
from . import dated
from .dated import MONTHLY, UNSAID
from .patches import is_control, names_in

# Those of CHOICES that such a table can raise.
QUESTIONS = ("dates", *OF_ANY_TABLE)
# The counts that show a season, the best first.
_OF_THE_WILD = ("females", "wild_males", "males", "eggs", UNSAID)
_A_MEAN = re.compile(r"/|\b(per|par|por|mean|average|avg|moy\w*|media|promedio)\b", re.I)


@dataclass(frozen=True)
class Monthly:
    """The arguments of `fitted_season`: January first, with None for a month with no catch."""

    caught: list[float | None]
    of_males: bool
    a_day: bool


def read_months(source: Source, options: Options, account: Account) -> Monthly:
    """Raises InputError, or a Question where the table is ambiguous."""
    records = dated.dated_records(source, MONTHLY, options, account)
    with records.settling():
        _settle_months(records)
        key = _settle_count(records)
    count, days = records.figures(key), records.figures("days")
    used, places = ~np.isnan(count), names_in(records, "patch")
    untreated = {place for place in set(places) if is_control(place)}
    if (control := used & [place in untreated for place in places]).any():
        used = control
        records.note(msg("only the rows of untreated land, the control, are used."))
    if not used.any():
        raise records.error(msg("no row has a count."))
    a_day = not np.isnan(days[used]).all()
    effort = np.nan_to_num(days, nan=float(np.nanmedian(days[used])) if a_day else 1)
    month = _months(records, used, effort * a_day)[used].astype(int)
    heading = records.columns[key].name.replace("_", " ")
    if "traps" in records.columns and not _A_MEAN.search(heading):
        effort = effort * np.nan_to_num(records.figures("traps"), nan=1)
        records.note(msg("each count is taken as a total, and divided by its number of traps."))
    caught, out = (np.bincount(month, own[used], MONTHS).tolist() for own in (count, effort))
    about = {"count": int(used.sum()), "column": records.columns[key].label}
    records.note(
        msg("each month has the catch a trap and day of {column}. Rows: {count:,}.", **about)
        if a_day
        else msg("each month has the mean of {column}. Rows: {count:,}.", **about)
    )
    means = [total / own if own else None for total, own in zip(caught, out, strict=True)]
    return Monthly(means, key in ("wild_males", "males"), a_day)


def _settle_months(records: Records) -> None:
    """Leaves "month" or "date", by what the cells hold."""
    columns = records.columns
    for column in [columns[k] for k in ("date", "month") if k in columns] or records.free:
        cells = set(column.filled())
        named = column in columns.values() or not any(map(is_number, cells))
        key = "month" if all(map(month_of, cells)) else "date" if any(map(is_date, cells)) else ""
        if cells and named and key:
            records.drop("date", "month")
            columns[key] = column
            return
    if not records.has("date", "month"):
        doubt = msg("no column is taken as the date or the month. Which is it?")
        raise records.question("columns", doubt, example="1=month")


def _settle_count(records: Records) -> str:
    """The one count that is used: the user's choice, or else the best that has any figure."""
    columns = records.columns
    dated.keep_true_counts(records)
    keys = [key for key in _OF_THE_WILD if key in columns and columns[key].filled()]
    key = max(keys, key=records.chosen, default=UNSAID)
    if not keys:
        dated.take_the_count(records, key)
    records.drop(*set(MONTHLY.counts) - {key})
    return key


def _months(records: Records, used: Mask, days: Floats) -> Floats:
    """From 0. A dated catch belongs to the middle of its days."""
    if "date" in records.columns:
        middle = dated.dates(records, used)[0] - (days // 2).astype(int)
        return np.asarray(middle.astype("M8[M]").astype(int) % MONTHS, float)
    cells = records.columns["month"].cells()
    months = {cell: month_of(cell) for cell in set(cells)}
    found = np.array([months[cell] for cell in cells], float)
    for row in np.flatnonzero(used & np.isnan(found))[:1]:
        cause = msg("{value} is not a month.", value=shown(cells[row]))
        cause = msg("the month is missing.") if is_blank(cells[row]) else cause
        raise records.fault(records.rows[row], "month", cause)
    return found - 1
