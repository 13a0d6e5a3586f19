"""The links in a movement matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..limits import MAX_LINKS, MAX_PATCHES
from ..model import Floats
from ..parameters import PARAMETERS
from ..phrases import counted, shown
from .grid import Grid, Row
from .links import Names
from .request import Account, Options, Question
from .values import Numbers, as_text, is_blank, is_number

# Rows of rounded probabilities miss 1 by about this much.
_ROUNDING = 0.0105
_COUNTING = re.compile(r"(?:[VX]|Var|Column ?)?(\d{1,5})")


@dataclass(frozen=True)
class _Square:
    """The figures of a matrix start in column `left` of `rows`."""

    rows: list[Row]
    left: int
    column_labels: list[str] | None
    row_labels: list[str] | None


def read_matrix(
    grid: Grid, ids: Sequence[str] | None, size: int | None, options: Options, account: Account
) -> tuple[list[str], list[dict[str, Any]]]:
    """The patches' ids and their links. Without `ids`, the labels name the patches."""
    square = _square(grid, size)
    names, row_order, column_order = _order(grid, square, ids, account)
    # From here on, row and column i both belong to the patch of the file's row i.
    columns = np.argsort(column_order)[row_order]
    figures = _figures(grid, square, options)[:, columns]

    def fault(row: int, column: int | None, cause: str) -> InputError:
        at = None if column is None else square.left + int(columns[column])
        return grid.fault(square.rows[row], at, cause)

    between = figures - np.diag(figures.diagonal())
    for row, column in np.argwhere((between < 0) | (between > PARAMETERS["rate"].high))[:1]:
        cause = "cannot be negative" if between[row, column] < 0 else "cannot be so large"
        raise fault(row, column, f"movement {cause}: {between[row, column]:g}.")

    probabilities, by_row = _meaning(grid, figures, options)
    rates = between if by_row else between.T
    if probabilities:
        stay, moves = figures.diagonal(), rates.any(axis=1)
        sums = rates.sum(axis=1) + stay
        for i in np.flatnonzero(_off(sums) & (sums != 0))[:1]:
            line = "row" if by_row else "column"
            cause = f"this patch's {line} of probabilities sums to {sums[i]:.4g}, not 1."
            raise fault(i, None if by_row else i, cause)
        for i in np.flatnonzero(moves & (stay <= 0))[:1]:
            cause = f"the chance of staying is {stay[i]:g}, which no finite rate of leaving gives."
            raise fault(i, i, cause)
        # −ln(p)/(1 − p) tends to 1 as p does, which rounding of the diagonal can reach.
        p = np.where(moves & (stay < 1), stay, 0.5)
        rates = rates * np.where(stay < 1, -np.log(p) / (1 - p), 1)[:, None]
    account.note(
        f"{grid.name}: read as {'daily probabilities' if probabilities else 'rates per day'}, from "
        f"the {'row' if by_row else 'column'}'s patch to the {'column' if by_row else 'row'}'s."
    )
    if (count := np.count_nonzero(rates)) > MAX_LINKS:
        raise InputError(
            f"{grid.name}: {count:,} links are past the limit of {MAX_LINKS:,}. Set the smallest "
            "entries to 0, or make links from distance."
        )
    of_row = [names[i] for i in row_order]
    links = [
        {"from": of_row[i], "to": of_row[j], "rate": float(rates[i, j])}
        for i, j in sorted(
            np.argwhere(rates).tolist(), key=lambda e: (row_order[e[0]], row_order[e[1]])
        )
    ]
    return names, links


def looks_like_matrix(grid: Grid) -> bool:
    """Whether a table is square and all figures, apart from its labels."""
    try:
        square = _square(grid, None)
    except InputError:
        return False
    cells = [cell for row in square.rows[:20] for cell in row.cells[square.left :]]
    figures = all(is_number(cell) or is_blank(cell) for cell in cells)
    fractions = sum(
        as_text(cell).lstrip("-").startswith("0") or "e-" in as_text(cell).lower() for cell in cells
    )
    hollow = all(as_text(row[square.left + i]) in ("0", "") for i, row in enumerate(square.rows))
    return len(square.rows) > 1 and figures and (hollow or 2 * fractions > len(cells))


def _off(sums: Floats) -> np.ndarray:
    return np.abs(sums - 1) > _ROUNDING


def _square(grid: Grid, size: int | None) -> _Square:
    def wordy(cell: Any) -> bool:
        return not (is_number(cell) or is_blank(cell))

    rows = grid.rows
    start = 0
    while start < len(rows) - 1 and rows[start].filled == 1 and wordy(rows[start].cells[-1]):
        start += 1
    rows = rows[start:]
    if not rows:
        raise InputError(f"{grid.name}: the file is empty.")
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
            f"{grid.name} has {counted(len(rows), 'row')} and {counted(width, 'column')}. For "
            f"{counted(size, 'patch', 'patches')} it needs as many of each, and at most one more "
            "for labels. Write 0 in empty cells."
        )
    body = rows[top:]
    return _Square(
        body,
        margin + left,
        # R leaves out the corner cell, so the labels are counted from the right.
        [as_text(cell) for cell in rows[0].cells[-size:]] if top else None,
        [as_text(row[margin]) for row in body] if left else None,
    )


def _order(
    grid: Grid, square: _Square, ids: Sequence[str] | None, account: Account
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
        if any(label == "" for label in ids) or (
            all(map(is_number, ids)) and not all(map(str.isdigit, ids))
        ):
            raise InputError(f"{grid.name} has one row or column too many, or a label is missing.")
    names, position = Names(ids), {name: i for i, name in enumerate(ids)}

    def positions(labels: list[str] | None, line: str) -> list[int] | None:
        if labels is None:
            return None
        found = [names.find(label) for label in labels]
        if None in found and counting(labels):
            account.note(
                f"{grid.name}: its numbered {line}s are taken in the order of the patches."
            )
            return None
        for index, name in enumerate(found):
            place = square.rows[index].number if line == "row" else square.left + index + 1
            if name is None:
                raise InputError(
                    f"{grid.name}, {line} {place}: {names.complaint(labels[index])} If this is no "
                    f"label, the matrix has more {line}s than the {size} patches."
                )
            if found.index(name) != index:
                raise InputError(f"{grid.name}, {line} {place}: {shown(name)} is there twice.")
        if len(found) != size:
            raise InputError(f"{grid.name}: the header has {len(found)} labels for {size} columns.")
        return [position[name] for name in found if name]

    rows, columns = positions(both[0], "row"), positions(both[1], "column")
    return list(ids), rows or columns or list(range(size)), columns or rows or list(range(size))


def _figures(grid: Grid, square: _Square, options: Options) -> Floats:
    size, numbers = len(square.rows), Numbers(grid, options.decimal)
    figures = np.zeros((size, size))
    for i, row in enumerate(square.rows):
        if grid.delimiter and row.span - square.left < size:
            raise grid.fault(row, row.span, "the row ends too soon. Write 0 in empty cells.")
        for j, cell in enumerate(row.cells[square.left :]):
            if cell in ("0", "") or (is_blank(cell) and (i == j or cell == "-")):
                continue
            try:
                figures[i, j] = numbers.read(
                    cell, square.left + j, f"{grid.name}, row {row.number}"
                )
                if not np.isfinite(figures[i, j]):
                    raise ValueError(f"must be a finite number, not {shown(cell)}")
            except Question:
                raise
            except ValueError as error:
                raise grid.fault(row, square.left + j, f"movement {error}.") from None
    return figures


def _meaning(grid: Grid, figures: Floats, options: Options) -> tuple[bool, bool]:
    """Whether the figures are probabilities, and whether a row is where insects come from."""
    by_rows, by_columns = (1 - _off(figures.sum(axis=axis)).mean() for axis in (1, 0))
    staying = (figures.diagonal() > 0).any()
    if options.values:
        probabilities = options.values == "probabilities"
    elif staying and max(by_rows, by_columns) >= 0.5:
        probabilities = True
    elif staying or by_rows == 1:
        raise Question(
            f"{grid.name}: "
            + (
                "the diagonal is positive, as for probabilities, but the rows do not sum to 1."
                if staying
                else "the rows sum to 1, as probabilities do, but no insect ever stays."
            )
            + " What are its figures?",
            "values",
        )
    else:
        probabilities = False
    if options.direction:
        return probabilities, options.direction == "row-from"
    if probabilities and by_rows >= by_columns:
        return True, True
    doubt = "its columns sum to 1, not its rows" if probabilities else "it holds rates"
    if figures.max() > 10:
        doubt = (
            f"as rates a day, figures up to {figures.max():g} are huge. If they are distances, "
            "give the patches' positions and make links from distance. Otherwise one thing is open"
        )
    raise Question(f"{grid.name}: {doubt}. Which way do the insects move?", "direction")
