"""The links in a movement matrix."""

import re
from collections.abc import Callable, Collection, Sequence

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats, Mask
from ...scenario.parameters import PARAMETERS
from ...text import at, listed, msg, plural, shown
from ..grid import Grid
from ..request import Account, Dicts, Options, Question
from ..tables.square import find_square, match_labels, read_figures
from ..values.text import as_text
from .distances import LENGTHS, rates_from_distances
from .listed import as_links
from .matrix_meaning import Meaning, meaning_of, off_one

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


def read_matrix(
    grid: Grid,
    ids: Sequence[str] | None,
    size: int | None,
    traps: Collection[int],
    options: Options,
    account: Account,
) -> tuple[list[str], Dicts, set[int]]:
    """The patches' ids, their links, and the indexes of the patches that are traps.

    Without `ids`, the labels name the patches.
    """
    extra = _extra_traps(grid, size, options) if size else []
    square = find_square(grid, size and size + len(extra))
    names, row_order, column_order = match_labels(grid, square, ids and [*ids, *extra], account)
    # From here on, row and column i both belong to the patch of the file's row i.
    columns = np.argsort(column_order)[row_order]
    figures = read_figures(grid, square, options)[:, columns]

    def fault(row: int, column: int | None, cause: str) -> InputError:
        in_file = None if column is None else square.left + int(columns[column])
        return grid.fault(square.rows[row], in_file, cause)

    _check_range(figures, options, fault)
    meaning = meaning_of(grid.name, figures, options, account)
    figures = figures if meaning.by_row else figures.T
    left_out = np.isin(row_order, [*traps, *range(len(names) - len(extra), len(names))])
    if meaning.values in LENGTHS:
        metres = np.where(figures > 0, figures, figures.T) * LENGTHS[meaning.values]
        metres[(metres == 0) | left_out | left_out[:, None]] = np.inf
        rates = rates_from_distances(metres, grid.name, options, account)
    elif meaning.values == "rates":
        rates = figures - np.diag(figures.diagonal())
    else:
        chances = _chances(figures, meaning, fault)
        if not left_out.any():
            left_out = _dead_ends(grid.name, chances, names, row_order, options, account)
        rates = _as_rates(_without(chances, left_out, grid.name, account), fault)
    if meaning.values not in LENGTHS:
        account.note(_READ_AS[meaning.values != "rates", meaning.by_row], grid.name)
    if meaning.values == "probabilities" and meaning.whole != 1:
        account.note(msg("its figures add up to 100, so they are percentages."), grid.name)
    rates[left_out], rates[:, left_out] = 0, 0
    order = np.argsort(row_order)
    kept = len(names) - len(extra)
    links = as_links(rates[np.ix_(order, order)], names, grid.name)
    return names[:kept], links, {i for i in np.flatnonzero(left_out[order]).tolist() if i < kept}


def _extra_traps(grid: Grid, size: int, options: Options) -> list[str]:
    """Labels for the rows after the patches', if no insect leaves them: MGSurvE's traps."""
    try:
        square = find_square(grid, None)
    except InputError:
        return []

    def holds(index: int) -> bool:
        cells = map(as_text, square.rows[index].cells[square.left :])
        filled = {i: text for i, text in enumerate(cells) if not _ZERO.fullmatch(text)}
        return list(filled) == [index] and bool(_ONE.fullmatch(filled[index]))

    extra = range(size, len(square.rows))
    if not extra or options.trap_rows == "keep" or not all(map(holds, extra)):
        return []
    if options.trap_rows != "skip":
        doubt = plural(
            "the matrix has {count:,} more row than there are patches, which no insect leaves.",
            "the matrix has {count:,} more rows than there are patches, which no insect leaves.",
            len(extra),
        )
        raise Question(at(grid.name, doubt, msg("Are such rows traps?")), "trap_rows")
    labels = square.row_labels or square.column_labels
    return labels[size:] if labels else [f"\0{index}" for index in extra]


def _check_range(figures: Floats, options: Options, fault: Fault) -> None:
    between = figures - np.diag(figures.diagonal())
    most = PARAMETERS["rate"].high if options.values == "rates" else 1e12
    for row, column in np.argwhere((between < 0) | (np.abs(figures) > most))[:1]:
        if (value := figures[row, column]) < 0:
            raise fault(row, column, msg("movement cannot be negative: {value:g}.", value=value))
        raise fault(row, column, msg("movement cannot be so large: {value:g}.", value=value))


def _scaled(figures: Floats) -> Floats:
    sums = figures.sum(axis=1, keepdims=True)
    return figures / np.where(sums > 0, sums, 1)


def _chances(figures: Floats, meaning: Meaning, fault: Fault) -> Floats:
    if meaning.values == "shares":
        return _scaled(figures)
    sums = figures.sum(axis=1)
    for i in np.flatnonzero(off_one(sums / meaning.whole) & (sums != 0))[:1]:
        about = {"sum": sums[i], "whole": meaning.whole}
        cause = (
            msg(
                "this patch's row of probabilities sums to {sum:.4g}, not {whole}. Mend it, or "
                "take the figures as shares to be scaled.",
                **about,
            )
            if meaning.by_row
            else msg(
                "this patch's column of probabilities sums to {sum:.4g}, not {whole}. Mend it, or "
                "take the figures as shares to be scaled.",
                **about,
            )
        )
        raise fault(i, None if meaning.by_row else i, cause)
    return figures / meaning.whole


def _dead_ends(
    name: str,
    chances: Floats,
    ids: list[str],
    row_order: list[int],
    options: Options,
    account: Account,
) -> Mask:
    """Where insects arrive and never leave, if the user says that those are traps."""
    moves = chances - np.diag(chances.diagonal())
    found = moves.any(axis=0) & ~moves.any(axis=1)
    places = sorted(np.array(row_order)[found].tolist())
    if places and not options.trap_rows:
        doubt = plural(
            "insects enter {names} and never leave. Is it a trap?",
            "insects enter {names} and never leave. Are they traps?",
            len(places),
            names=listed([shown(ids[i]) for i in places]),
        )
        # MGSurvE puts its traps after the sites. Elsewhere, such a row is more likely a sink.
        if places[0] == len(ids) - len(places) > 1 and chances.diagonal().all():
            raise Question(at(name, doubt), "trap_rows")
        account.warn(doubt, name)
    return np.asarray(found & (options.trap_rows == "skip"))


def _without(chances: Floats, traps: Mask, name: str, account: Account) -> Floats:
    """The chances of the insects that no trap takes."""
    if not traps.any():
        return chances
    account.note(msg("without the traps, each patch's chances are scaled to add up to 1."), name)
    return _scaled(np.where(traps | traps[:, None], 0, chances))


def _as_rates(chances: Floats, fault: Fault) -> Floats:
    stay = chances.diagonal()
    between = chances - np.diag(stay)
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
