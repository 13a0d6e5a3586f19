"""Whether elimination is within reach and, if not, which patches block it and why."""

import numpy as np

from .growth import downstream, part_bounds, sterile_supremum
from .model import Model
from .phrases import listed
from .plan import Cause, Obstacle

_MESSAGES: dict[Cause, str] = {
    "unreachable": "No sterile insect can reach {}. Allow releases there, or add a link from a "
    "patch that has them.",
    "caps": "The release caps are too low to clear {}. Raise a cap, or allow releases in more "
    "patches.",
    "margin": "The safety margin asks for a faster decline than the insects in {} would have with "
    "no births at all. Lower the margin.",
}


def obstacles(model: Model) -> list[Obstacle]:
    """One obstacle for each cause that keeps some part's growth bound from going below −α."""

    def failing(sterile: np.ndarray) -> np.ndarray:
        return part_bounds(model, sterile)[0] >= -model.margin

    blocked = failing(sterile_supremum(model))
    if not blocked.any():
        return []
    # A patch that only a cap of 0 keeps sterile insects from counts as reachable.
    allowed = downstream(model.sterile_flow, ~model.forbidden)
    without_births = failing(np.full(model.size, np.inf))
    without_caps = failing(np.where(allowed, np.inf, 0))

    blamed = {cause: np.zeros(model.size, bool) for cause in _MESSAGES}
    for index in np.flatnonzero(blocked):
        part = model.parts[index]
        if without_births[index]:
            blamed["margin"][part] = True
        elif without_caps[index]:
            blamed["unreachable"][part] = ~allowed[part]
        else:
            blamed["caps"][part] = True
    return [
        Obstacle(model.named(patches), cause, _MESSAGES[cause].format(listed(model.named(patches))))
        for cause, patches in blamed.items()
        if patches.any()
    ]
