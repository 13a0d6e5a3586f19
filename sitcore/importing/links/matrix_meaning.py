"""What the figures of a matrix are, and which way it runs."""

from dataclasses import dataclass

import numpy as np

from ...numerics.arrays import Floats, Mask
from ...text import at, msg
from ..request import Account, Options, Question
from .distances import LENGTHS

# Rows of rounded probabilities miss 1 by about this much.
_ROUNDING = 0.0105
_WHAT = msg("What are its figures?")


@dataclass(frozen=True)
class Meaning:
    """`values` is one of that question's answers. `by_row`: a row is where insects come from."""

    values: str
    by_row: bool
    # What probabilities add up to: 1, or 100 for percentages.
    whole: float = 1


def off_one(sums: Floats) -> Mask:
    return np.asarray(np.abs(sums - 1) > _ROUNDING)


def _share_adding_up(figures: Floats, whole: float) -> tuple[float, float]:
    """Of the rows, and of the columns."""
    rows, columns = (1 - off_one(figures.sum(axis=axis) / whole).mean() for axis in (1, 0))
    return rows, columns


def _like_distances(figures: Floats) -> bool:
    """Whether every pair has one figure, in a mirrored matrix or in one half of it."""
    above, below = (
        figures[np.triu_indices_from(figures, 1)],
        figures.T[np.triu_indices_from(figures, 1)],
    )
    mirrored = np.allclose(above, below, rtol=0.2) and above.any()
    halved = len(figures) > 2 and (above.all() != below.all()) and not (above.any() and below.any())
    return bool(halved or (mirrored and above.all()))


def meaning_of(name: str, figures: Floats, options: Options, account: Account) -> Meaning:
    """Asks where the figures leave a doubt."""
    staying = bool((figures.diagonal() > 0).any())
    whole = max((1, 100), key=lambda total: max(_share_adding_up(figures, total)))
    by_rows, by_columns = _share_adding_up(figures, whole)
    if options.values:
        values = options.values
    elif staying and max(by_rows, by_columns) >= 0.5:
        values = "probabilities"
    else:
        _query_rates(name, figures, staying, by_rows == 1, options, account)
        values = "rates"
    if options.direction:
        return Meaning(values, options.direction == "row-from", whole)
    mirrored = np.array_equal(figures, figures.T)
    if values in LENGTHS or mirrored or (values == "probabilities" and by_rows >= by_columns):
        return Meaning(values, True, whole)
    doubt = {
        "probabilities": msg("its columns sum to 1, not its rows."),
        "shares": msg("either its rows or its columns are to be scaled."),
        "rates": msg("its figures are taken as rates a day, unless you say otherwise."),
    }[values]
    raise Question(at(name, doubt, msg("Which way do the insects move?")), "direction")


def _query_rates(
    name: str, figures: Floats, staying: bool, add_up: bool, options: Options, account: Account
) -> None:
    """Raises a Question unless the figures can hardly be anything but rates."""
    if staying:
        doubt = msg("the diagonal is positive, as for probabilities, but the rows do not sum to 1.")
    elif add_up:
        doubt = msg("the rows sum to 1, as probabilities do, but no insect ever stays.")
    elif (most := figures.max()) > 1:
        doubt = msg("as rates a day, figures up to {most:g} are huge.", most=most)
    elif _like_distances(figures):
        doubt = msg("it has one figure for each pair of patches, as a table of distances has.")
    else:
        return
    # Only rates need a direction, so to give one is to say that they are.
    if staying or add_up or not options.direction or figures.max() > 10:
        raise Question(at(name, doubt, _WHAT), "values")
    account.warn(at(name, doubt, msg("If these are distances, say so.")))
