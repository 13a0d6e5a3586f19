"""The layout of a matrix: where its figures and its labels are, and which patch each names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_LINKS, MAX_PATCHES
from ...text import at, joined, msg, plural, quantities, shown
from ..grid import Cell, Grid, Row, repeats
from ..values.numbers import is_number
from ..values.text import as_text, is_blank, undotted
from .names import Names
from .table import Table

_MOVEMENT = msg("movement")
_COUNTING = re.compile(r"(?:[VX]|Var|Column ?)?(\d{1,5})(?:\.0)?")
_FRACTION = re.compile(r"^-*0|e-", re.IGNORECASE)
_PLAIN = re.compile(r"\d{1,3}(\.\d+)?", re.ASCII)
_NUMBERED = {
    "row": msg("its numbered rows are taken in the order of the patches."),
    "column": msg("its numbered columns are taken in the order of the patches."),
}


@dataclass(frozen=True)
class Square:
    """The figures of a matrix start in column `left` of `rows`. It may have no labels."""

    rows: list[Row]
    left: int
    column_labels: list[str]
    row_labels: list[str]


def looks_like_matrix(grid: Grid) -> bool:
    """Whether a table is square and all figures, apart from its labels."""
    try:
        square = find_square(grid, None)
    except InputError:
        return False
    cells = [cell for row in square.rows[:20] for cell in row.cells[square.left :]]
    figures = not any(map(_wordy, cells))
    fractions = sum(bool(_FRACTION.search(as_text(cell))) for cell in cells)
    hollow = all(as_text(row[square.left + i]) in ("0", "") for i, row in enumerate(square.rows))
    mirrored = bool(square.row_labels) and square.row_labels == square.column_labels
    texts = (map(as_text, row.cells[square.left :]) for row in square.rows[:20])
    hundreds = all(abs(sum(map(float, filter(_PLAIN.fullmatch, own))) - 100) < 1 for own in texts)
    telling = hollow or mirrored or hundreds or 2 * fractions > len(cells)
    return len(square.rows) > 1 and figures and telling


def _wordy(cell: Cell) -> bool:
    return not (is_number(cell) or is_blank(cell))


def find_square(grid: Grid, size: int | None) -> Square:
    rows = [row for row in grid.rows if row.filled]
    start = 0
    while start < len(rows) - 1 and rows[start].filled == 1 and _wordy(rows[start].cells[-1]):
        start += 1
    rows = rows[start:]
    if not rows:
        raise InputError(at(grid.name, msg("the file is empty.")))
    # Empty columns before the table are a margin.
    margin = min(next(c for c, cell in enumerate(row.cells) if cell != "") for row in rows)
    width = max(len(row.cells) for row in rows) - margin
    if size is None:
        corner, *above = (rows[0][margin + i] for i in range(width))
        beside = [as_text(row[margin]) for row in rows[1:]]
        mirrored = all(beside) and list(map(as_text, above)) == beside
        headed = any(map(_wordy, above)) or (mirrored and (_wordy(corner) or corner == ""))
        size = len(rows) - (headed or len(rows) > width)
    left, top = width - size, len(rows) - size
    if left not in (0, 1) or top not in (0, 1) or not 0 < size <= MAX_PATCHES:
        cause = msg(
            "{name} has {rows} and {columns}. For {patches} it needs as many of each, and at most "
            "one more for labels. Write 0 in empty cells.",
            name=grid.name,
            rows=plural("{count:,} row", "{count:,} rows", len(rows)),
            columns=plural("{count:,} column", "{count:,} columns", width),
            patches=quantities.patches(size),
        )
        raise InputError(cause)
    body = rows[top:]
    return Square(
        body,
        margin + left,
        # R leaves out the corner cell, so the labels are counted from the right.
        [as_text(cell) for cell in rows[0].cells[-size:]] if top else [],
        [as_text(row[margin]) for row in body] if left else [],
    )


def _counting(labels: list[str]) -> bool:
    numbers = [int(m[1]) if (m := _COUNTING.fullmatch(label)) else None for label in labels]
    return numbers in (list(range(len(labels))), list(range(1, len(labels) + 1)))


def ids_of(grid: Grid, square: Square) -> list[str]:
    """The patches' ids, where only the matrix can give them."""
    both = (square.row_labels, square.column_labels)
    numbered = [str(i + 1) for i in range(len(square.rows))]
    named = (own for own in both if own and not _counting(own) and set(own) != set(numbered))
    ids = next(named, numbered)
    # A column of figures beside the matrix would have the same look, but no twin above it.
    ids = list(map(undotted, ids)) if all(both) else ids
    if "" in ids or (all(map(is_number, ids)) and not all(map(str.isdigit, ids))):
        cause = msg("{name} has one row or column too many, or a label is missing.", name=grid.name)
        raise InputError(cause)
    return ids


def match_labels(table: Table, square: Square, ids: Sequence[str]) -> tuple[list[int], list[int]]:
    """The position among the ids of each row, and of each column."""
    grid, size = table.grid, len(square.rows)
    names, position = Names(ids), {name: i for i, name in enumerate(ids)}

    def fault(line: str, index: int, *sentences: str) -> InputError:
        column = joined([grid.name, msg("column {name}", name=square.left + index + 1)], ", ")
        place = grid.place(square.rows[index]) if line == "row" else column
        return InputError(at(place, *sentences))

    def positions(labels: list[str], line: str) -> list[int]:
        found = [names.find(label) for label in labels]
        if None in found and len(labels) == size and _counting(labels):
            table.note(_NUMBERED[line])
            return []
        if None in found:
            doubt = msg(
                "If this is no label, the matrix is too large for {patches}.",
                patches=quantities.patches(size),
            )
            raise fault(line, index := found.index(None), names.complaint(labels[index]), doubt)
        for _, index in repeats(found):
            raise fault(line, index, msg("{name} is there twice.", name=shown(found[index])))
        if labels and len(labels) != size:
            about = {"labels": len(labels), "columns": size}
            raise table.error(msg("the header has {labels} labels for {columns} columns.", **about))
        return [position[name] for name in found if name]

    rows, columns = positions(square.row_labels, "row"), positions(square.column_labels, "column")
    return rows or columns or list(range(size)), columns or rows or list(range(size))


def read_figures(table: Table, square: Square) -> Floats:
    grid, size = table.grid, len(square.rows)
    figures, known = np.zeros((size, size)), dict[Cell, float]({"": 0})
    for i, row in enumerate(square.rows):
        if grid.delimiter and row.span - square.left < size:
            raise grid.fault(row, row.span, msg("the row ends too soon. Write 0 in empty cells."))
        for j, cell in enumerate(row.cells[square.left :]):
            if cell in known:
                figures[i, j] = known[cell]
                continue
            if is_blank(cell) and (i == j or cell == "-"):
                continue
            try:
                figures[i, j] = table.numbers.read(row, square.left + j, _MOVEMENT)
                if not np.isfinite(figures[i, j]):
                    about = {"name": _MOVEMENT, "value": shown(cell)}
                    raise BadValue(msg("{name} must be a finite number, not {value}.", **about))
            except BadValue as error:
                raise grid.fault(row, square.left + j, error.message) from None
            if isinstance(cell, str) and len(known) < MAX_LINKS:
                known[cell] = float(figures[i, j])
    return figures
