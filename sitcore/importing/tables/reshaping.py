"""Layouts that people keep their tables in, turned into one value a cell and one record a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from ...scenario.limits import MAX_TABLE_ROWS
from ...text import msg
from ..grid import Cell, Grid, Row, too_large
from ..request import Account
from ..values.dates import DAY_NUMBER, is_date
from ..values.numbers import is_number
from ..values.text import as_text, folded
from .headings import recognise
from .kinds import Kind

_MOST_TITLE_ROWS = 30
_DAILY = re.compile(rf"(.*?)\W*{DAY_NUMBER}(?:[\W_]+(.*?)\W*)?")
_DATED = re.compile(r"(.*?)\W*(\d{1,4}[-/. ]\w+[-/. ]\d{2,4})(?:[\W_]+(.*?)\W*)?")


def _key(name: str, kind: Kind) -> str | None:
    return found[0] if (found := recognise(name, kind)) else None


def _visit(cell: Cell) -> tuple[str, str, str] | None:
    """For a heading such as "Wild day 2": the key "day", its value, and the other words."""
    name = folded(as_text(cell)[:100]).strip()
    if found := _DAILY.fullmatch(name):
        return "day", found[2], found[1] or found[3]
    if (found := _DATED.fullmatch(name)) and is_date(found[2]):
        return "date", found[2], found[1] or found[3]
    return ("date", name, "") if is_date(name) else None


def with_a_row_a_visit(grid: Grid, kind: Kind, counts: Sequence[str], account: Account) -> Grid:
    """Columns such as "Day 1", "Wild J+1" or a date become rows.

    `counts` are the keys that they may hold. The first is meant where a heading names none.
    """
    for top, header in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        visits: dict[str, dict[str, int]] = {}
        for column, found in enumerate(map(_visit, header.cells)):
            if found and (key := _key(found[2], kind) if found[2] else counts[0]) in counts:
                when = found[0]
                visits.setdefault(found[1], {}).setdefault(str(key), column)
        taken = {column for columns in visits.values() for column in columns.values()}
        keys = {c: _key(as_text(cell), kind) for c, cell in enumerate(header.cells)}
        # A row of data may hold two dates as well, but then figures too, or no heading.
        if len(visits) < 2 or not any(keys.values()) or any(map(is_number, header.cells)):
            if set(keys.values()) & set(counts):
                break
            continue
        # Any other count is a total over the days.
        kept = [c for c in keys if c not in taken and keys[c] not in (*counts, "day", "date")]
        used = [key for key in counts if any(key in columns for columns in visits.values())]
        names = [*(header[c] for c in kept), when, *used]
        rows = [Row(header.number, names, len(names))]
        if len(grid.rows) * len(visits) > 2 * MAX_TABLE_ROWS:
            raise too_large(grid.name)
        for row, (visit, columns) in product(grid.rows[top + 1 :], visits.items()):
            caught = (row[columns[key]] if key in columns else "" for key in used)
            rows.append(Row(row.number, [*(row[c] for c in kept), visit, *caught]))
        said = msg(
            "each day has its own column, taken as {key} unless it says otherwise.",
            key=kind.measures[counts[0]].label,
        )
        account.note(said, grid.name)
        return replace(grid, rows=rows)
    return grid
