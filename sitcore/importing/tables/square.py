"""The layout of a matrix: where its figures and its labels are, and which patch each names."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...declarations.parameter import BadValue
from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_LINKS, MAX_PATCHES
from ...text import at, joined, msg, plural, quantities, shown
from ..grid import Cell, Grid, Row
from ..request import Account, Options
from ..values.numbers import Numbers, is_number
from ..values.text import as_text, is_blank, without_decimals
from .names import Names

_MOVEMENT = msg("movement")
_COUNTING = re.compile(r"(?:[VX]|Var|Column ?)?(\d{1,5})(?:\.0)?")
_PLAIN = re.compile(r"\d{1,3}(\.\d+)?", re.ASCII)
_NUMBERED = {
    "row": msg("its numbered rows are taken in the order of the patches."),
    "column": msg("its numbered columns are taken in the order of the patches."),
}


@dataclass(frozen=True)
class Square:
    """The figures of a matrix start in column `left` of `rows`."""

    rows: list[Row]
    left: int
    column_labels: list[str] | None
    row_labels: list[str] | None


def looks_like_matrix(grid: Grid) -> bool:
    """Whether a table is square and all figures, apart from its labels."""
    try:
        square = find_square(grid, None)
    except InputError:
        return False
    cells = [cell for row in square.rows[:20] for cell in row.cells[square.left :]]
    figures = all(is_number(cell) or is_blank(cell) for cell in cells)
    fractions = sum(
        as_text(cell).lstrip("-").startswith("0") or "e-" in as_text(cell).lower() for cell in cells
    )
    hollow = all(as_text(row[square.left + i]) in ("0", "") for i, row in enumerate(square.rows))
    mirrored = square.row_labels is not None and square.row_labels == square.column_labels
    texts = (map(as_text, row.cells[square.left :]) for row in square.rows[:20])
    hundreds = all(abs(sum(map(float, filter(_PLAIN.fullmatch, own))) - 100) < 1 for own in texts)
    telling = hollow or mirrored or hundreds or 2 * fractions > len(cells)
    return len(square.rows) > 1 and figures and telling


def find_square(grid: Grid, size: int | None) -> Square:
    def wordy(cell: Any) -> bool:
        return not (is_number(cell) or is_blank(cell))

    rows = [row for row in grid.rows if row.filled]
    start = 0
    while start < len(rows) - 1 and rows[start].filled == 1 and wordy(rows[start].cells[-1]):
        start += 1
    rows = rows[start:]
    if not rows:
        raise InputError(at(grid.name, msg("the file is empty.")))
    # Empty columns before the table are a margin.
    margin = min(next(c for c, cell in enumerate(row.cells) if cell != "") for row in rows)
    width = max(len(row.cells) for row in rows) - margin
    if size is None:
        headed = any(map(wordy, rows[0].cells[margin + 1 :])) or len(rows) > width
        headed = headed or (
            len(rows) == width
            and (wordy(rows[0][margin]) or rows[0][margin] == "")
            and all(
                as_text(rows[0][margin + i]) == as_text(rows[i][margin]) != ""
                for i in range(1, width)
            )
        )
        size = len(rows) - headed
    left, top = width - size, len(rows) - size
    if left not in (0, 1) or top not in (0, 1) or not 0 < size <= MAX_PATCHES:
        raise InputError(
            msg(
                "{name} has {rows} and {columns}. For {patches} it needs as many of each, and at "
                "most one more for labels. Write 0 in empty cells.",
                name=grid.name,
                rows=plural("{count:,} row", "{count:,} rows", len(rows)),
                columns=plural("{count:,} column", "{count:,} columns", width),
                patches=quantities.patches(size),
            )
        )
    body = rows[top:]
    return Square(
        body,
        margin + left,
        # R leaves out the corner cell, so the labels are counted from the right.
        [as_text(cell) for cell in rows[0].cells[-size:]] if top else None,
        [as_text(row[margin]) for row in body] if left else None,
    )


def match_labels(
    grid: Grid, square: Square, ids: Sequence[str] | None, account: Account
) -> tuple[list[str], list[int], list[int]]:
    """The ids, and the position among them of each row and of each column."""
    size, both = len(square.rows), (square.row_labels, square.column_labels)

    def counting(labels: list[str]) -> bool:
        numbers = [int(m[1]) if (m := _COUNTING.fullmatch(label)) else None for label in labels]
        return numbers in (list(range(size)), list(range(1, size + 1)))

    if ids is None:
        numbered = [str(i + 1) for i in range(size)]
        named = (own for own in both if own and not counting(own) and set(own) != set(numbered))
        ids = next(named, numbered)
        # A column of figures beside the matrix would have the same look, but no twin above it.
        if square.row_labels and square.column_labels:
            ids = [without_decimals(label) or label for label in ids]
        if any(label == "" for label in ids) or (
            all(map(is_number, ids)) and not all(map(str.isdigit, ids))
        ):
            raise InputError(
                msg("{name} has one row or column too many, or a label is missing.", name=grid.name)
            )
    names, position = Names(ids), {name: i for i, name in enumerate(ids)}

    def place(line: str, index: int) -> str:
        if line == "row":
            return grid.place(square.rows[index])
        return joined([grid.name, msg("column {name}", name=square.left + index + 1)], ", ")

    def positions(labels: list[str] | None, line: str) -> list[int] | None:
        if labels is None:
            return None
        found = [names.find(label) for label in labels]
        if None in found and counting(labels):
            account.note(_NUMBERED[line], grid.name)
            return None
        for index, name in enumerate(found):
            if name is None:
                doubt = msg(
                    "If this is no label, the matrix is too large for {patches}.",
                    patches=quantities.patches(size),
                )
                raise InputError(at(place(line, index), names.complaint(labels[index]), doubt))
            if found.index(name) != index:
                raise InputError(
                    at(place(line, index), msg("{name} is there twice.", name=shown(name)))
                )
        if len(found) != size:
            cause = msg(
                "the header has {labels} labels for {columns} columns.",
                labels=len(found),
                columns=size,
            )
            raise InputError(at(grid.name, cause))
        return [position[name] for name in found if name]

    rows, columns = positions(both[0], "row"), positions(both[1], "column")
    return list(ids), rows or columns or list(range(size)), columns or rows or list(range(size))


def read_figures(grid: Grid, square: Square, options: Options) -> Floats:
    size, numbers = len(square.rows), Numbers(grid, options.decimal)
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
                figures[i, j] = numbers.read(row, square.left + j, _MOVEMENT)
                if not np.isfinite(figures[i, j]):
                    about = {"name": _MOVEMENT, "value": shown(cell)}
                    raise BadValue(msg("{name} must be a finite number, not {value}.", **about))
            except BadValue as error:
                raise grid.fault(row, square.left + j, error.message) from None
            if isinstance(cell, str) and len(known) < MAX_LINKS:
                known[cell] = float(figures[i, j])
    return figures
