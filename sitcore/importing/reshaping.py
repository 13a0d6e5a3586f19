"""Layouts that people keep their tables in, turned into one value a cell and one record a row."""

import re
from dataclasses import replace

from ..text import msg
from .columns import CATCH_KEYS, recognise
from .grid import Cell, Grid, Row
from .request import Account
from .values import as_text, folded

_MOST_TITLE_ROWS = 30
_DAILY = re.compile(r"(.*?)\W*(?<![a-z])(?:day|jour|dia|d|j)[ _]?(\d{1,3})(?:[\W_]+(.*?)\W*)?")


def _name(cell: Cell) -> str:
    return folded(as_text(cell)[:100]).strip()


def _key(name: str, keys: tuple[str, ...]) -> str | None:
    return found[0] if (found := recognise(name, keys)) else None


def with_a_row_a_day(grid: Grid, account: Account) -> Grid:
    """Columns such as "Day 1", or "Marked day 1" and "Wild day 1", become rows."""
    for top, header in enumerate(grid.rows[:_MOST_TITLE_ROWS]):
        daily: dict[int, dict[str, int]] = {}
        for column, cell in enumerate(header.cells):
            if found := _DAILY.fullmatch(_name(cell)):
                word = found[1] or found[3]
                if (key := _key(word, CATCH_KEYS) if word else "marked") in ("marked", "wild"):
                    daily.setdefault(int(found[2]), {}).setdefault(str(key), column)
        if len(daily) < 2:
            continue
        taken = {column for columns in daily.values() for column in columns.values()}
        # Any other count is a total over the days.
        kept = [
            c
            for c, cell in enumerate(header.cells)
            if c not in taken
            and _key(as_text(cell), CATCH_KEYS) not in ("marked", "wild", "day", "date")
        ]
        rows = [
            Row(header.number, [*(header[c] for c in kept), "day", "marked", "wild"], len(kept) + 3)
        ]
        for row in grid.rows[top + 1 :]:
            for day, columns in daily.items():
                counts = (row[columns[key]] if key in columns else "" for key in ("marked", "wild"))
                rows.append(Row(row.number, [*(row[c] for c in kept), day, *counts]))
        account.note(
            msg("each day has its own column, which is taken as marked males unless it says wild."),
            grid.name,
        )
        return replace(grid, rows=rows)
    return grid
