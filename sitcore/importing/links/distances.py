"""Links from a table of the distances between patches."""

import numpy as np

from ...errors import InputError
from ...model.movement import kernel_rates
from ...numerics.arrays import Floats
from ...scenario.network import Kernel
from ...scenario.parameters import in_scope
from ...text import at, msg
from ..request import Account, Options, Question

# The answers that say that figures are distances, each with its length in metres.
LENGTHS = {"metres": 1, "kilometres": 1000}


def rates_from_distances(metres: Floats, name: str, options: Options, account: Account) -> Floats:
    """From the row's patch to the column's. An infinite distance is no link."""
    given = options.kernel or {}
    if given.get("leave_rate") is None or given.get("mean_distance") is None:
        doubt = msg("distances make links once there is a leaving rate and a mean flight distance.")
        raise Question(at(name, doubt), "kernel")
    values = {
        p.key: p.check(given[p.key]) for p in in_scope("kernel") if given.get(p.key) is not None
    }
    kernel = Kernel.model_validate(values)
    known = np.isfinite(metres) & ~np.eye(len(metres), dtype=bool)
    if not known.any():
        raise InputError(at(name, msg("it holds no distance between two patches.")))
    longest = float(metres[known].max())
    within = kernel.model_copy(update={"max_distance": kernel.max_distance or longest + 1})
    rates = kernel_rates(within, np.where(known, metres, 2 * (within.max_distance or 0)))
    account.note(
        msg(
            "distances of {least:,.0f} to {most:,.0f} m make the links, which stay as they are if "
            "a patch is moved.",
            least=metres[known].min(),
            most=longest,
        ),
        name,
    )
    account.kernel_used = True
    # The tail of the kernel would fill the list with links that carry nothing.
    return np.where(rates > 1e-12 * kernel.leave_rate, rates, 0)
