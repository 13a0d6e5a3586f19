"""The links in a movement matrix: what its figures are, which way it runs, and its traps."""

import re
from collections.abc import Callable, Collection

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats, Mask
from ...scenario.parameters import PARAMETERS
from ...text import joined, listed, msg, plural, shown
from ..request import Dicts
from ..tables.square import find_square, ids_of, match_labels, read_figures
from ..tables.table import Table
from ..values.text import as_text
from .rates import LENGTHS, as_links, rates_from_distances

# Rows of rounded probabilities miss 1 by about this much.
_ROUNDING = 0.0105
_ZERO = re.compile(r"(0([.,]0*)?(e[-+]0+)?)?", re.IGNORECASE)
_ONE = re.compile(r"1(00)?([.,]0*)?(e\+0+)?", re.IGNORECASE)
# The error for an entry, or for a whole row or column.
Fault = Callable[[int, int | None, str], InputError]
# By whether the figures are probabilities, and whether a row is where insects come from.
_READ_AS = {
    (True, True): msg("read as daily probabilities, from the row's patch to the column's."),
    (True, False): msg("read as daily probabilities, from the column's patch to the row's."),
    (False, True): msg("read as rates per day, from the row's patch to the column's."),
    (False, False): msg("read as rates per day, from the column's patch to the row's."),
}
_WHY_ASK_DIRECTION = {
    "probabilities": msg("its columns sum to 1, not its rows."),
    "shares": msg("either its rows or its columns are to be scaled."),
    "rates": msg("its figures are taken as rates a day, unless you say otherwise."),
}


def read_matrix(
    table: Table, ids: list[str] | None, size: int, traps: Collection[int]
) -> tuple[list[str], Dicts, set[int]]:
    """The patches' ids, their links, and the indexes of the patches that are traps.

    Without `ids`, the labels name the patches. Their number, `size`, is 0 if it is not known.
    """
    extra = _extra_traps(table, size) if size else []
    square = find_square(table.grid, size + len(extra) or None)
    names = [*ids, *extra] if ids else ids_of(table.grid, square)
    row_order, column_order = match_labels(table, square, names)
    # From here on, row and column i both belong to the patch of the file's row i.
    columns, kept = np.argsort(column_order)[row_order], len(names) - len(extra)
    figures = read_figures(table, square)[:, columns]

    def fault(row: int, column: int | None, cause: str) -> InputError:
        in_file = None if column is None else square.left + int(columns[column])
        return table.grid.fault(square.rows[row], in_file, cause)

    _check_range(table, figures, fault)
    # Probabilities add up to 1, or to 100 as percentages.
    whole = max((1, 100), key=lambda total: max(_shares_adding_up(figures / total)))
    values = table.options.values or _values(table, figures, whole)
    by_row = _runs_by_row(table, figures / whole, values)
    figures = figures if by_row else figures.T
    left_out = np.isin(row_order, [*traps, *range(kept, len(names))])
    if values in LENGTHS:
        metres = np.where(figures > 0, figures, figures.T) * LENGTHS[values]
        metres[(metres == 0) | left_out | left_out[:, None]] = np.inf
        rates = rates_from_distances(table, metres)
    elif values == "rates":
        rates = _between(figures)
    else:
        if values == "probabilities":
            _check_sums(figures, whole, by_row, fault)
        chances = _scaled(figures) if values == "shares" else figures / whole
        left_out = left_out if left_out.any() else _dead_ends(table, chances, names, row_order)
        if left_out.any():
            table.note(msg("without the traps, each patch's chances are scaled to add up to 1."))
            chances = _scaled(np.where(left_out | left_out[:, None], 0, chances))
        rates = _as_rates(chances, fault)
    if values not in LENGTHS:
        table.note(_READ_AS[values != "rates", by_row])
    if values == "probabilities" and whole != 1:
        table.note(msg("its figures add up to 100, so they are percentages."))
    rates[left_out], rates[:, left_out] = 0, 0
    order = np.argsort(row_order)
    links = as_links(table, rates[np.ix_(order, order)], names)
    return names[:kept], links, set(np.flatnonzero(left_out[order][:kept]).tolist())


def _between(figures: Floats) -> Floats:
    return figures - np.diag(figures.diagonal())


def _scaled(figures: Floats) -> Floats:
    sums = figures.sum(axis=1, keepdims=True)
    return figures / np.where(sums > 0, sums, 1)


def _check_range(table: Table, figures: Floats, fault: Fault) -> None:
    most = PARAMETERS["rate"].high if table.options.values == "rates" else 1e12
    for row, column in np.argwhere((_between(figures) < 0) | (np.abs(figures) > most))[:1]:
        if (value := figures[row, column]) < 0:
            raise fault(row, column, msg("movement cannot be negative: {value:g}.", value=value))
        raise fault(row, column, msg("movement cannot be so large: {value:g}.", value=value))


def _shares_adding_up(figures: Floats) -> list[float]:
    """To 1: of the rows, and of the columns."""
    return [(np.abs(figures.sum(axis=axis) - 1) <= _ROUNDING).mean() for axis in (1, 0)]


def _like_distances(figures: Floats) -> bool:
    """Whether every pair has one figure, in a mirrored matrix or in one half of it."""
    above, below = (own[np.triu_indices_from(figures, 1)] for own in (figures, figures.T))
    mirrored = np.allclose(above, below, rtol=0.2) and above.any()
    halved = len(figures) > 2 and (above.all() != below.all()) and not (above.any() and below.any())
    return bool(halved or (mirrored and above.all()))


def _values(table: Table, figures: Floats, whole: int) -> str:
    """What the figures are. Asks unless they add up as probabilities, or can only be rates."""
    by_rows, by_columns = _shares_adding_up(figures / whole)
    staying, most = (figures.diagonal() > 0).any(), figures.max()
    if staying and max(by_rows, by_columns) >= 0.5:
        return "probabilities"
    if staying:
        doubt = msg("the diagonal is positive, as for probabilities, but the rows do not sum to 1.")
    elif by_rows == 1:
        doubt = msg("the rows sum to 1, as probabilities do, but no insect ever stays.")
    elif most > 1:
        doubt = msg("as rates a day, figures up to {most:g} are huge.", most=most)
    elif _like_distances(figures):
        doubt = msg("it has one figure for each pair of patches, as a table of distances has.")
    else:
        return "rates"
    # Only rates need a direction, so to give one is to say that they are.
    if staying or by_rows == 1 or not table.options.direction or most > 10:
        raise table.question("values", doubt, msg("What are its figures?"))
    table.warn(doubt, msg("If these are distances, say so."))
    return "rates"


def _runs_by_row(table: Table, figures: Floats, values: str) -> bool:
    """Whether a row is where insects come from. Asks where the figures leave a doubt."""
    if table.options.direction:
        return table.options.direction == "row-from"
    by_rows, by_columns = _shares_adding_up(figures)
    mirrored = np.array_equal(figures, figures.T)
    if values in LENGTHS or mirrored or (values == "probabilities" and by_rows >= by_columns):
        return True
    doubt = msg("Which way do the insects move?")
    raise table.question("direction", _WHY_ASK_DIRECTION[values], doubt)


def _check_sums(figures: Floats, whole: int, by_row: bool, fault: Fault) -> None:
    sums = figures.sum(axis=1)
    for i in np.flatnonzero((np.abs(sums / whole - 1) > _ROUNDING) & (sums != 0))[:1]:
        about = {"sum": sums[i], "whole": whole}
        cause = (
            msg("this patch's row of probabilities sums to {sum:.4g}, not {whole}.", **about)
            if by_row
            else msg(
                "this patch's column of probabilities sums to {sum:.4g}, not {whole}.", **about
            )
        )
        advice = msg("Mend it, or take the figures as shares to be scaled.")
        raise fault(i, None if by_row else i, joined([cause, advice]))


def _as_rates(chances: Floats, fault: Fault) -> Floats:
    stay, between = chances.diagonal(), _between(chances)
    moves = between.any(axis=1)
    for i in np.flatnonzero(moves & (stay <= 0))[:1]:
        cause = msg(
            "the chance of staying is {chance:g}, which no finite rate of leaving gives. Give the "
            "share that stays, or take the figures as rates.",
            chance=stay[i],
        )
        raise fault(i, i, cause)
    # −ln(p)/(1 − p) tends to 1 as p does, which rounding of the diagonal can reach.
    p = np.where(moves & (stay < 1), stay, 0.5)
    return between * np.where(stay < 1, -np.log(p) / (1 - p), 1)[:, None]


def _extra_traps(table: Table, size: int) -> list[str]:
    """Labels for the rows after the patches', if no insect leaves them: MGSurvE's traps."""
    try:
        square = find_square(table.grid, None)
    except InputError:
        return []

    def holds(index: int) -> bool:
        cells = map(as_text, square.rows[index].cells[square.left :])
        filled = {i: text for i, text in enumerate(cells) if not _ZERO.fullmatch(text)}
        return list(filled) == [index] and bool(_ONE.fullmatch(filled[index]))

    extra = range(size, len(square.rows))
    if not extra or table.options.trap_rows == "keep" or not all(map(holds, extra)):
        return []
    if table.options.trap_rows != "skip":
        doubt = plural(
            "the matrix has {count:,} more row than there are patches, which no insect leaves.",
            "the matrix has {count:,} more rows than there are patches, which no insect leaves.",
            len(extra),
        )
        raise table.question("trap_rows", doubt, msg("Are such rows traps?"))
    labels = square.row_labels or square.column_labels
    return labels[size:] if labels else [f"\0{index}" for index in extra]


def _dead_ends(table: Table, chances: Floats, ids: list[str], row_order: list[int]) -> Mask:
    """Where insects arrive and never leave, if the user says that those are traps."""
    moves = _between(chances)
    found = moves.any(axis=0) & ~moves.any(axis=1)
    places = sorted(np.array(row_order)[found].tolist())
    if places and not table.options.trap_rows:
        doubt = plural(
            "insects enter {names} and never leave. Is it a trap?",
            "insects enter {names} and never leave. Are they traps?",
            len(places),
            names=listed([shown(ids[i]) for i in places]),
        )
        # MGSurvE puts its traps after the sites. Elsewhere, such a row is more likely a sink.
        if places[0] == len(ids) - len(places) > 1 and chances.diagonal().all():
            raise table.question("trap_rows", doubt)
        table.warn(doubt)
    return np.asarray(found & (table.options.trap_rows == "skip"))
