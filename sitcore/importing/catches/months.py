"""A year of untreated catches, as each month's mean: from dated visits, or from rows or columns
of months."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ...numerics.arrays import Floats, Mask
from ...scenario.records import COUNTS
from ...scenario.season import MONTHS
from ...text import msg, shown
from ..columns.dates import join_date_columns
from ..grid import Cell, Grid, Row
from ..request import OF_ANY_TABLE, Account, Options, Source
from ..tables.footer import drop_footer
from ..tables.headings import recognise
from ..tables.records import Records, read_records
from ..tables.reshaping import with_a_row_a_visit
from ..tables.sources import Opened
from ..values.dates import date, is_date
from ..values.numbers import is_number
from ..values.text import as_text, is_blank, without_decimals
from . import dated
from .dated import MONTHLY, UNSAID
from .patches import is_control, names_in

# Those of CHOICES that such a table can raise.
QUESTIONS = ("dates", *OF_ANY_TABLE)
# The counts that show a season, the best first.
_OF_THE_WILD = ("females", "wild_males", "males", "eggs", UNSAID)
_NAMED = re.compile(r"([^\W\d_]+)\.?(?:(?: de |[\W_]*)(?:\d\d){1,2})?")
_NUMBERED = re.compile(r"(\d\d?)(?:[-/. ]\d{4})?|\d{4}[-/. ](\d\d?)", re.ASCII)
_A_MEAN = re.compile(r"/|\b(per|par|por|mean|average|avg|moy\w*|media|promedio)\b", re.I)
_YEAR = re.compile(r"(19|20)\d\d")


@dataclass(frozen=True)
class Monthly:
    """The arguments of `fitted_season`: January first, with None for a month with no catch."""

    caught: list[float | None]
    of_males: bool
    a_day: bool


def _month(cell: Cell) -> int | None:
    """From "May", "mai 2030", "5" or "2030-05"."""
    text = as_text(cell).strip()[:40]
    if found := _NUMBERED.fullmatch(without_decimals(text) or text):
        return number if 0 < (number := int(found[1] or found[2])) <= MONTHS else None
    day = (named := _NAMED.fullmatch(text)) and date(f"1 {named[1]} 2001", "day-first")
    return day.month if day else None


def _with_a_row_a_month(grid: Grid, account: Account) -> Grid:
    """Columns of months or of years become rows, and twelve bare figures get their months."""
    for top, header in enumerate(grid.rows[:30]):
        months = {c: month for c, cell in enumerate(header.cells) if (month := _month(cell))}
        named = {c: month for c, month in months.items() if not is_number(header[c])}
        in_order = list(months.values()) == list(range(1, MONTHS + 1))
        months = months if in_order else named if len(set(named.values())) > 2 else {}
        years = [c for c, cell in enumerate(header.cells) if _YEAR.fullmatch(as_text(cell))]
        keys = {c: (recognise(as_text(v), MONTHLY) or [""])[0] for c, v in enumerate(header.cells)}
        if spread := list(months) or (years if "month" in keys.values() else []):
            kept = [c for c in keys if c not in spread and keys[c] not in _OF_THE_WILD]
            kept = [c for c in kept if not (months and keys[c] == "month")]
            names = [*(header[c] for c in kept), "month" if months else "year", UNSAID]
            rows = [
                Row(row.number, [*(row[c] for c in kept), months.get(c, header[c]), row[c]])
                for row in grid.rows[top + 1 :]
                for c in spread
            ]
            return replace(grid, rows=[Row(header.number, names, len(names)), *rows])
    figures = [(row, cell) for row in grid.rows[:30] for cell in row.cells if is_number(cell)]
    lined = len({row.number for row, _ in figures}) == 1 or grid.width == 1
    if len(figures) == MONTHS and lined and len(grid.rows) < 30:
        account.note(msg("its twelve figures are taken as January to December."), grid.name)
        rows = [Row(row.number, [n, cell]) for n, (row, cell) in enumerate(figures, 1)]
        return replace(grid, rows=[Row(0, ["month", UNSAID], 2), *rows])
    return with_a_row_a_visit(grid, MONTHLY, (UNSAID, *COUNTS), account)


def read_months(source: Source, options: Options, account: Account) -> Monthly:
    """Raises InputError, or a Question where the table is ambiguous."""
    grid = _with_a_row_a_month(Opened(source, options, account).grid(MONTHLY), account)
    records = read_records(grid, MONTHLY, source.columns, options, account)
    with records.settling():
        drop_footer(records)
        _settle_months(records)
        key = _settle_count(records)
    count, days = dated.figures(records, key), dated.figures(records, "days")
    used, places = ~np.isnan(count), names_in(records, "patch")
    untreated = {place for place in set(places) if is_control(place)}
    if (control := used & [place in untreated for place in places]).any():
        used = control
        records.note(msg("only the rows of untreated land, the control, are used."))
    if not used.any():
        raise records.fault(None, None, msg("no row has a count."))
    a_day = not np.isnan(days[used]).all()
    effort = (
        np.nan_to_num(days, nan=float(np.nanmedian(days[used]))) if a_day else np.ones(len(days))
    )
    month = _months(records, used, effort * a_day)[used].astype(int)
    heading = records.label(records.columns[key]).replace("_", " ")
    if "traps" in records.columns and not _A_MEAN.search(heading):
        effort = effort * np.nan_to_num(dated.figures(records, "traps"), nan=1)
        records.note(msg("each count is taken as a total, and divided by its number of traps."))
    caught, out = (np.bincount(month, own[used], MONTHS).tolist() for own in (count, effort))
    about = {"count": int(used.sum()), "column": records.label(records.columns[key])}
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
    if "month" not in columns:
        join_date_columns(records)
    for column in [columns[k] for k in ("date", "month") if k in columns] or records.open_columns():
        cells = set(records.filled(column))
        named = column in columns.values() or not any(map(is_number, cells))
        key = "month" if all(map(_month, cells)) else "date" if any(map(is_date, cells)) else ""
        if cells and named and key:
            columns.pop("date", None)
            columns.pop("month", None)
            columns[key] = column
            return
    if not columns.keys() & {"date", "month"}:
        doubt = msg("no column is taken as the date or the month. Which is it?")
        raise records.question(doubt, "columns", example="1=month")


def _settle_count(records: Records) -> str:
    """The one count that is used: the user's choice, or else the best that has any figure."""
    columns = records.columns
    dated.keep_true_counts(records)
    keys = [key for key in _OF_THE_WILD if key in columns and records.filled(columns[key])]
    key = next((key for key in keys if columns[key] in records.settled), [*keys, UNSAID][0])
    if not keys:
        dated.take_the_count(records, key)
    for other in {*COUNTS, UNSAID} - {key}:
        columns.pop(other, None)
    return key


def _months(records: Records, used: Mask, days: Floats) -> Floats:
    """From 0. A dated catch belongs to the middle of its days."""
    if "date" in records.columns:
        middle = dated.dates(records, used)["date"] - (days // 2).astype(int)
        return np.asarray(middle.astype("M8[M]").astype(int) % MONTHS, float)
    cells = records.cells(records.columns["month"])
    months = {cell: _month(cell) for cell in set(cells)}
    found = np.array([months[cell] for cell in cells], float)
    for row in np.flatnonzero(used & np.isnan(found))[:1]:
        cause = msg("{value} is not a month.", value=shown(cells[row]))
        cause = msg("the month is missing.") if is_blank(cells[row]) else cause
        raise records.fault(records.rows[row], "month", cause)
    return found - 1
