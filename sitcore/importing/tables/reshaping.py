"""Tables that have their days, dates or months in the headings, turned into one record a row."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate, pairwise, product

from ...scenario.limits import MAX_TABLE_ROWS
from ...scenario.season import MONTHS
from ...text import listed, msg, shown
from ..grid import TOP_ROWS, Cell, Grid, Row, too_large
from ..request import Account
from ..values.dates import DAY_NUMBER, WEEK, is_date, month_of, week_of
from ..values.numbers import is_number
from ..values.text import as_text, folded
from .headings import key_of, keys_in
from .kinds import Kind

# The keys that say when a row's count was made.
_WHEN = {"date", "day", "month"}
_DAILY = re.compile(rf"(.*?)\W*{DAY_NUMBER}(?:[\W_]+(.*?)\W*)?")
_WEEKLY = re.compile(rf"(.*?)\W*({WEEK})(?:[\W_]+(.*?)\W*)?")
_DATE = r"\d{1,4}[-/. ]\w+[-/. ]\d{2,4}"
_DATED = re.compile(rf"(.*?)\W*({_DATE})(?:[\W_]+(.*?)\W*)?")
_AS_WRITTEN = re.compile(rf"(.*?)\W*({_DATE}|{WEEK})(?:[ T]00:00:00)?\W*(.*)", re.IGNORECASE)
_OF_A_VISIT = re.compile(r"(?<![a-z\d])\d\d?$|^(baseline|before|avant|antes|linea base|pre\b)")
_YEAR = re.compile(r"(19|20)\d\d")


def with_a_row_a_count(grid: Grid, kind: Kind, account: Account) -> Grid:
    """From whichever of the layouts below it has."""
    if "month" in kind.keys and (monthly := _by_month(grid, kind, account)):
        return monthly
    grid = _with_a_row_a_visit(_with_one_header(grid, kind), kind, account)
    return _with_its_date(grid, kind) if _of_a_programme(kind) else grid


def _of_a_programme(kind: Kind) -> bool:
    """A study of days, or a year of months, is never all of one date, nor numbered by week."""
    return _WHEN & set(kind.keys) == {"date"}


def _headed(grid: Grid, number: int, names: list[Cell], rows: list[Row]) -> Grid:
    return replace(grid, rows=[Row(number, names, len(names)), *rows])


def _visit(cell: Cell, weekly: bool) -> tuple[str, str, str] | None:
    """For a heading such as "Wild day 2": the key "day", its value, and the other words."""
    name = folded(as_text(cell)[:100]).strip()
    if (found := _DATED.fullmatch(name)) and is_date(found[2]):
        return "date", found[2], re.sub(WEEK, "", found[1] or found[3] or "").strip()
    if weekly and (found := _WEEKLY.fullmatch(name)):
        return "date", found[2], found[1] or found[3]
    if found := _DAILY.fullmatch(name):
        return "day", found[2], found[1] or found[3]
    return ("date", name, "") if is_date(name) else None


def _is_when(cell: Cell) -> bool:
    """A date, or a week that is more than a number or an S1."""
    return is_date(cell) or bool(week_of(cell) and len(as_text(cell)) > 4)


def _with_a_row_a_visit(grid: Grid, kind: Kind, account: Account) -> Grid:
    """Columns such as "Day 1", "Wild J+1", "Week 3" or a date become rows."""
    counts = kind.counts
    for top, header in enumerate(grid.rows[:TOP_ROWS]):
        visits: dict[str, dict[str, int]] = {}
        keys = {c: key_of(cell, kind) for c, cell in enumerate(header.cells)}
        # S1 and S2 are sites where the rows have dates, or have the same names, as a matrix does.
        sited = "date" in keys.values() or header[1] in (row[0] for row in grid.rows[:TOP_ROWS])
        weekly = _of_a_programme(kind) and not sited
        for column, found in enumerate(_visit(cell, weekly) for cell in header.cells):
            if found and (key := key_of(found[2], kind) if found[2] else counts[0]) in counts:
                when = found[0]
                visits.setdefault(found[1], {}).setdefault(str(key), column)
        taken = {column for columns in visits.values() for column in columns.values()}
        # A row of data may hold two dates as well, but then figures too, or no heading.
        if len(visits) < 2 or not any(keys.values()) or any(map(is_number, header.cells)):
            if set(keys.values()) & set(counts):
                break
            continue
        # Any other count is a total over the days.
        kept = [c for c in keys if c not in taken and keys[c] not in (*counts, "day", "date")]
        used = [key for key in counts if any(key in columns for columns in visits.values())]
        if len(grid.rows) * len(visits) > 2 * MAX_TABLE_ROWS:
            raise too_large(grid.name)
        rows = []
        for row, (visit, columns) in product(grid.rows[top + 1 :], visits.items()):
            caught = (row[columns[key]] if key in columns else "" for key in used)
            rows.append(Row(row.number, [*(row[c] for c in kept), visit, *caught]))
        said = msg(
            "each visit has its own column, taken as {key} unless it says otherwise.",
            key=kind.measures[counts[0]].label,
        )
        account.note(said, grid.name)
        undated = (as_text(header[c]) for c in kept if not keys[c])
        if left := listed([shown(name) for name in undated if _OF_A_VISIT.search(folded(name))]):
            doubt = msg(
                "no day, date or week is found in {names}, so those counts are left out. Head them "
                "as the others are: the week before the first is -1.",
                names=left,
            )
            account.warn(doubt, grid.name)
        return _headed(grid, header.number, [*(header[c] for c in kept), when, *used], rows)
    return grid


def _with_one_header(grid: Grid, kind: Kind) -> Grid:
    """A date or a week above "Males" and "Females" goes into both, as "Week" does into 1, 2."""
    for top, (upper, lower) in enumerate(pairwise(grid.rows[:TOP_ROWS])):
        keys = [key_of(cell, kind) for cell in lower.cells]
        weeks = [c for c, cell in enumerate(upper.cells) if week_of(f"{cell} 1")]
        numbers = lower.cells[weeks[0] :] if weeks and upper.filled == 1 else []
        if any(keys) and sum(map(bool, map(week_of, numbers))) > 1:
            named = (f"week {as_text(cell)}" if is_number(cell) else cell for cell in numbers)
            cells = [*lower.cells[: weeks[0]], *named]
            return _headed(grid, lower.number, cells, grid.rows[top + 2 :])
        own = [column for column, key in enumerate(keys) if key in kind.counts]
        if own and _WHEN.isdisjoint(keys) and _is_when(upper[own[0]]):
            texts = (as_text(upper[column]) for column in range(len(keys)))
            spread: Iterable[str] = accumulate(texts, lambda left, text: text or left)
            names: list[Cell] = [
                f"{lower[c]} {above}" if _is_when(above) else lower[c] or upper[c]
                for c, above in enumerate(spread)
            ]
            header = Row(lower.number, names, len(names))
            return replace(grid, rows=[*grid.rows[:top], header, *grid.rows[top + 2 :]])
    return grid


def _with_its_date(grid: Grid, kind: Kind) -> Grid:
    """The one date or week that heads the counts becomes a column."""
    top = [(row, keys_in(row.cells, kind)) for row in grid.rows[:TOP_ROWS]]
    header, keys = max(top, key=lambda pair: len(pair[1]), default=(Row(0, []), set()))
    parts = (_AS_WRITTEN.fullmatch(as_text(cell)[:100]) for cell in header.cells)
    dated = {c: found for c, found in enumerate(parts) if found and _is_when(found[2])}
    dates = {found[2] for found in dated.values()}
    if not keys or "date" in keys or len(dates) != 1 or any(map(is_number, header.cells)):
        return grid
    names = {c: found[1] or found[3] or kind.counts[0] for c, found in dated.items()}
    cells = [*(names.get(c, cell) for c, cell in enumerate(header.cells)), "date"]
    below = [
        Row(row.number, [*row.cells, *[""] * (len(header.cells) - len(row.cells)), *dates])
        for row in grid.rows
        if row.number > header.number
    ]
    return _headed(grid, header.number, cells, below)


def _by_month(grid: Grid, kind: Kind, account: Account) -> Grid | None:
    """Columns of months or of years become rows, and twelve bare figures get their months."""
    top, count = grid.rows[:TOP_ROWS], kind.counts[0]
    for start, header in enumerate(top, 1):
        months = {c: month for c, cell in enumerate(header.cells) if (month := month_of(cell))}
        named = {c: month for c, month in months.items() if not is_number(header[c])}
        in_order = list(months.values()) == list(range(1, MONTHS + 1))
        months = months if in_order else named if len(set(named.values())) > 2 else {}
        years = [c for c, cell in enumerate(header.cells) if _YEAR.fullmatch(as_text(cell))]
        keys = [key_of(cell, kind) for cell in header.cells]
        if spread := list(months) or (years if "month" in keys else []):
            when = "month" if months else "year"
            dropped = (*kind.counts, "month") if months else kind.counts
            kept = [c for c, key in enumerate(keys) if c not in spread and key not in dropped]
            rows = [
                Row(row.number, [*(row[c] for c in kept), months.get(c, header[c]), row[c]])
                for row, c in product(grid.rows[start:], spread)
            ]
            return _headed(grid, header.number, [*(header[c] for c in kept), when, count], rows)
    figures = [(row, cell) for row in top for cell in row.cells if is_number(cell)]
    lined = len({row.number for row, _ in figures}) == 1 or grid.width == 1
    if len(figures) != MONTHS or not lined or len(grid.rows) >= TOP_ROWS:
        return None
    account.note(msg("its twelve figures are taken as January to December."), grid.name)
    rows = [Row(row.number, [month, cell]) for month, (row, cell) in enumerate(figures, 1)]
    return _headed(grid, 0, ["month", count], rows)
