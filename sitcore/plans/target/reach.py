"""The most that releases can remove, and why that is too little."""

import datetime
import math
from dataclasses import replace

import numpy as np

from ...dynamics.suppression import FINE, Runs
from ...model import Model
from ...numerics.arrays import Floats, Mask
from ...numerics.graphs import downstream
from ...text import joined, msg, quantities, the_patches
from ..results import Cause, Obstacle

_ENDLESS = 1e40
# Males a day at one site for each wild insect anywhere, which no factory comes near.
_VAST = 1e6
# A patch that would need to come closer than this to its limit counts as out of reach.
_NEAREST = 1e-4


def least_left(runs: Runs, flooded: Mask | None = None) -> Floats:
    """The share left in each patch on its worst day, with every site at its cap.

    Sterile males are endless wherever those of a site without a cap can fly, and where `flooded`.
    """
    model, uncapped = runs.model, np.isinf(runs.model.cap)
    endless = np.zeros(model.size, bool) if flooded is None else flooded
    rates = np.where(uncapped, 0, model.cap)
    if runs.stops:
        # No male is there before the first release, and they die out after the last.
        rates[uncapped] = _VAST * runs.start.sum()
    else:
        endless = endless | downstream(model.sterile_flow, uncapped)
    return runs.left(rates[:, None], FINE, _ENDLESS * endless[:, None])[:, 0]


def blocked(runs: Runs, least: Floats) -> Mask:
    return runs.watched & (least * (1 + _NEAREST) > runs.allowed)


def within_reach(left: float) -> float | None:
    """A round share to remove, clear of the limit `left`, near which the cost has no bound."""
    wanted = min(left * 1.05, left + 0.01)
    unit = min(10.0 ** math.floor(math.log10(max(wanted, 1e-6))), 0.01)
    share = round(1 - unit * math.ceil(wanted / unit), 6)
    return min(share, 0.999999) if share >= 0.01 else None


def obstacles(runs: Runs, least: Floats) -> list[Obstacle]:
    """Each blocked patch goes under the one change that would help it most."""
    model, stuck = runs.model, blocked(runs, least)
    unreached = ~downstream(model.sterile_flow, model.open)

    def eased(**changes: object) -> Floats:
        return least_left(Runs(model.replace(**changes)))

    left: dict[Cause, Floats] = {"time": eased(**_with_more_time(model))}
    if model.timetable:
        # A date is the easiest thing to change, so it is named wherever that is enough.
        left["time"] = left["time"] * (left["time"] > runs.allowed)
    if np.isfinite(model.max_release[model.open]).any():
        left["caps"] = eased(max_release=np.inf)
    if model.arrivals.any():
        left["outside"] = eased(outside_level=0)
    if model.residual_fertility:
        left["fertility"] = eased(residual_fertility=0.0)
    if unreached.any():
        left["neighbours"] = least_left(runs, unreached)
    causes: list[Cause] = [*left, "unreachable"]
    best = np.where(unreached, len(left), np.argmin(list(left.values()), axis=0))
    return [
        Obstacle(model.named(patches), cause, _message(model, cause, patches, 1 - least[patches]))
        for index, cause in enumerate(causes)
        if (patches := stuck & (best == index)).any()
    ]


def _with_more_time(model: Model) -> dict[str, object]:
    """On a timetable, the same dates a year later."""
    target = model.target
    assert target
    if not (timetable := model.timetable):
        return {"target": target.model_copy(update={"by": 10 * target.by + 3650, "until": None})}
    later = {"by": target.by + 365, "until": target.until and target.until + 365}
    stop = timetable.stop + 365
    return {"target": target.model_copy(update=later), "timetable": replace(timetable, stop=stop)}


def _message(model: Model, cause: Cause, patches: Mask, most: Floats) -> str:
    assert model.target
    low, high = (quantities.share(value) for value in (most.min(), most.max()))
    told = {
        "names": the_patches(model.named(patches)),
        "share": low if low == high else msg("{low} to {high}", low=low, high=high),
    }
    if not (year := model.timetable and model.timetable.year):
        by = model.target.by
        limit = msg(
            "The most that can be removed by day {day:,g} is {share} in {names}.", day=by, **told
        )
        return joined([limit, _WHY[cause]])
    date = year.origin + datetime.timedelta(math.ceil(model.target.by))
    limit = msg(
        "The most that can be removed from {date} is {share} in {names}.", date=date, **told
    )
    return joined([limit, _TOO_LATE if cause == "time" else _WHY[cause]])


_TOO_LATE = msg(
    "Sterile males only stop births, and the wild insects do not die out that soon. Start earlier."
)
_WHY: dict[Cause, str] = {
    "time": msg(
        "Sterile males only stop births, and the wild insects do not die out that soon. Allow more "
        "days."
    ),
    "caps": msg("The release caps are too low. Raise a cap, or allow releases in more patches."),
    "outside": msg("Wild insects keep arriving from outside. Treat a wider buffer around them."),
    "fertility": msg(
        "The released males father too many offspring themselves. Sterilise them more fully."
    ),
    "neighbours": msg(
        "Wild insects keep arriving from patches that no sterile male reaches. Release there too."
    ),
    "unreachable": msg(
        "No sterile male can get there. Allow releases there, or add a link from a release site."
    ),
}
