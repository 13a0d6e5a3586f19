"""Links from a square of rates, and those from the distances between patches."""

from collections.abc import Sequence

import numpy as np

from ...model.movement import kernel_rates
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_LINKS
from ...scenario.network import Kernel
from ...scenario.parameters import in_scope
from ...text import msg
from ..request import Dicts
from ..tables.table import Table

# The answers that say that figures are distances, each with its length in metres.
LENGTHS = {"metres": 1, "kilometres": 1000}


def check_count(table: Table, count: int, *advice: str) -> None:
    if count > MAX_LINKS:
        cause = msg("{count:,} links are past the limit of {most:,}.", count=count, most=MAX_LINKS)
        raise table.error(cause, *advice)


def as_links(table: Table, rates: Floats, ids: Sequence[str]) -> Dicts:
    """From the row's patch to the column's."""
    advice = msg("Set the smallest entries to 0, or make links from distance.")
    check_count(table, int(np.count_nonzero(rates)), advice)
    pairs = np.argwhere(rates).tolist()
    return [{"from": ids[i], "to": ids[j], "rate": float(rates[i, j])} for i, j in pairs]


def rates_from_distances(table: Table, metres: Floats) -> Floats:
    """From the row's patch to the column's. An infinite distance is no link."""
    given = {key: v for key, v in (table.options.kernel or {}).items() if v is not None}
    if not given.keys() >= {"leave_rate", "mean_distance"}:
        doubt = msg("distances make links once there is a leaving rate and a mean flight distance.")
        raise table.question("kernel", doubt)
    values = {p.key: p.check(given[p.key]) for p in in_scope("kernel") if p.key in given}
    known = np.isfinite(metres) & ~np.eye(len(metres), dtype=bool)
    if not known.any():
        raise table.error(msg("it holds no distance between two patches."))
    kernel, longest = Kernel.model_validate(values), float(metres[known].max())
    reach = kernel.max_distance or longest + 1
    within = kernel.model_copy(update={"max_distance": reach})
    rates = kernel_rates(within, np.where(known, metres, 2 * reach))
    said = msg(
        "distances of {least:,.0f} to {most:,.0f} m make the links, which stay as they are if a "
        "patch is moved.",
        least=metres[known].min(),
        most=longest,
    )
    table.note(said)
    table.account.kernel_used = True
    # The tail of the kernel would fill the list with links that carry nothing.
    return np.where(rates > 1e-12 * kernel.leave_rate, rates, 0)
