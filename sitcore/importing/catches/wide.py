"""Tables with their dates in the headings: in a row of their own, or one for the whole sheet."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from ..columns.dates import join_date_columns
from ..grid import Cell, Grid, Row
from ..request import Account, Options, Source
from ..tables.footer import drop_footer
from ..tables.headings import recognise
from ..tables.kinds import Kind
from ..tables.records import Records, read_records
from ..tables.reshaping import with_a_row_a_visit
from ..tables.sources import Opened
from ..values.dates import is_date
from ..values.numbers import is_number
from ..values.text import as_text

_TOP = 30
_DATED = re.compile(r"(.*?)\W*(\d{1,4}[-/. ]\w+[-/. ]\d{2,4})(?:[ T]00:00:00)?\W*(.*)")


def dated_records(
    source: Source, kind: Kind, counts: Sequence[str], options: Options, account: Account
) -> Records:
    """A row for each date and place. The first of the `counts` is meant where none is named."""
    grid = _with_one_header(Opened(source, options, account).grid(kind), kind, counts)
    grid = _with_its_date(with_a_row_a_visit(grid, kind, counts, account), kind, counts)
    records = read_records(grid, kind, source.columns, options, account)
    with records.settling():
        drop_footer(records)
        join_date_columns(records)
    return records


def _key(cell: Cell, kind: Kind) -> str | None:
    return found[0] if (found := recognise(as_text(cell), kind)) else None


def _filled_across(left: str, text: str) -> str:
    return text or left


def _with_one_header(grid: Grid, kind: Kind, counts: Sequence[str]) -> Grid:
    """A date above "Males" and "Females" goes into both."""
    for top, (upper, lower) in enumerate(pairwise(grid.rows[:_TOP])):
        keys = [_key(cell, kind) for cell in lower.cells]
        own = [column for column, key in enumerate(keys) if key in counts]
        texts = [as_text(upper[column]) for column in range(len(keys))]
        above = list(accumulate(texts, _filled_across))
        if own and "date" not in keys and is_date(upper[own[0]]):
            names: list[Cell] = [
                f"{lower[c]} {above[c]}" if is_date(above[c]) else lower[c] or upper[c]
                for c in range(len(keys))
            ]
            header = Row(lower.number, names, len(names))
            return replace(grid, rows=[*grid.rows[:top], header, *grid.rows[top + 2 :]])
    return grid


def _with_its_date(grid: Grid, kind: Kind, counts: Sequence[str]) -> Grid:
    """The one date that heads the counts becomes a column."""
    top = [(row, {_key(cell, kind) for cell in row.cells} - {None}) for row in grid.rows[:_TOP]]
    header, keys = max(top, key=lambda pair: len(pair[1]), default=(Row(0, []), set()))
    parts = (_DATED.fullmatch(as_text(cell)[:100]) for cell in header.cells)
    dated = {c: found for c, found in enumerate(parts) if found and is_date(found[2])}
    dates = {found[2] for found in dated.values()}
    if not keys or "date" in keys or len(dates) != 1 or any(map(is_number, header.cells)):
        return grid
    names = {c: found[1] or found[3] or counts[0] for c, found in dated.items()}
    cells = [*(names.get(c, cell) for c, cell in enumerate(header.cells)), "date"]
    below = [
        Row(row.number, [*row.cells, *[""] * (len(header.cells) - len(row.cells)), *dates])
        for row in grid.rows
        if row.number > header.number
    ]
    return replace(grid, rows=[Row(header.number, cells, len(cells)), *below])
