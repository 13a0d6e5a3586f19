"""Whether elimination is within reach and, if not, which patches block it and why."""

import numpy as np

from ..dynamics.equilibrium import left_under
from ..model import Model
from ..model.growth import parts_above, sterile_supremum
from ..numerics.arrays import Floats, Mask, three_digits_below
from ..numerics.graphs import downstream
from ..text import msg, quantities, the_patches
from .results import Cause, Obstacle

# Fewer wild males than this are what is left of a part that is dying out.
_TRACE = 1e-7


def _message(model: Model, cause: Cause, patches: Mask) -> str:
    names = the_patches(model.named(patches))
    if cause == "unreachable" and downstream(model.sterile_flow, ~model.forbidden)[patches].all():
        return msg(
            "No sterile insect can reach {names} from the chosen sites. Choose more sites.",
            names=names,
        )
    if cause == "unreachable":
        return msg(
            "No sterile insect can reach {names}. Allow releases there, or add a link from a patch "
            "that has them.",
            names=names,
        )
    if cause == "outside":
        return msg(
            "Wild insects keep arriving from outside in {names}, so they can never all be gone. "
            "Aim to remove a share of them.",
            names=names,
        )
    if cause == "caps":
        return msg(
            "The release caps are too low to clear {names}. Raise a cap, or allow releases in more "
            "patches.",
            names=names,
        )
    return msg(
        "The safety margin asks for a faster decline than the insects in {names} would have with "
        "no births at all. Lower the margin.",
        names=names,
    )


def _unbounded(model: Model, sterile: Floats) -> Mask:
    """For each part, whether its growth bound stays above −α under these sterile males."""
    return parts_above(model, sterile, np.nextafter(-model.margin, -np.inf))


def _failing(model: Model, sterile: Floats) -> Mask:
    """For each part, whether these sterile males fall short of a guarantee."""
    if model.arrivals.any():
        return _parts_with(model, model.arrivals > 0) | _failing(_closed(model), sterile)
    if model.life.bounded:
        return _unbounded(model, sterile)
    left = left_under(model.with_parts_apart(), sterile[:, None])[:, 0]
    return _parts_with(model, (left > 0) & (left >= min(_TRACE, left.max())))


def _closed(model: Model) -> Model:
    return model.replace(outside_level=0)


def _parts_with(model: Model, patches: Mask) -> Mask:
    return np.array([patches[part].any() for part in model.parts])


def _patches_of(model: Model, parts: Mask) -> Mask:
    patches = np.zeros(model.size, bool)
    for index in np.flatnonzero(parts):
        patches[model.parts[index]] = True
    return patches


def needs_no_release(model: Model) -> bool:
    none = np.zeros(model.size)
    if model.is_provable:
        return not parts_above(model, none, -model.margin).any()
    return not _failing(model, none).any()


def has_an_optimum(model: Model) -> bool:
    """Whether the convex problem needs releases, and can be met."""
    if model.target or model.arrivals.any():
        return False
    needs_some = _unbounded(model, np.zeros(model.size)).any()
    return bool(needs_some and not _unbounded(model, sterile_supremum(model)).any())


def obstacles(model: Model) -> list[Obstacle]:
    """One obstacle for each cause that keeps some part from being cleared."""
    if (exposed := model.arrivals > 0).any():
        fed = model.named(downstream(model.flow, exposed))
        return [
            Obstacle(fed, "outside", _message(model, "outside", exposed)),
            *obstacles(_closed(model)),
        ]
    most, endless = sterile_supremum(model), np.full(model.size, np.inf)
    blocked = _failing(model, most)
    if not blocked.any():
        return []
    sterile = model.replace(residual_fertility=0.0)
    anyway = _failing(sterile, most) if model.residual_fertility else blocked
    # A patch that only a cap of 0 keeps sterile insects from counts as reachable.
    allowed = downstream(model.sterile_flow, model.open)
    without_births = _failing(sterile, endless)
    without_caps = _failing(sterile, np.where(allowed, np.inf, 0))
    blamed: dict[Cause, Mask] = {
        "unreachable": _patches_of(model, anyway & ~without_births & without_caps) & ~allowed,
        "caps": _patches_of(model, anyway & ~without_births & ~without_caps),
        "margin": _patches_of(model, anyway & without_births),
    }
    found = [
        Obstacle(model.named(patches), cause, _message(model, cause, patches))
        for cause, patches in blamed.items()
        if patches.any()
    ]
    # Where something else stands in the way too, fertility is judged as if that were mended.
    mended = np.where(_patches_of(model, anyway), np.inf, most)
    if model.residual_fertility and (fertile := _failing(model, mended) & ~without_births).any():
        found.append(_too_fertile(model, fertile, mended))
    return found


def _too_fertile(model: Model, parts: Mask, sterile: Floats) -> Obstacle:
    def under(fertility: float) -> Model:
        return model.replace(residual_fertility=fertility)

    low, high = 0.0, model.residual_fertility
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (
            (low, middle) if _unbounded(under(middle), sterile)[parts].any() else (middle, high)
        )
    # Where φ is no bound that is only its own limit, so the equations have the last word.
    trials = (
        three_digits_below(low * 0.99**step) for step in (0, 1, 2, 4, 8, 16, 32, 64, 128) if low
    )
    most = next((t for t in trials if not _failing(under(t), sterile)[parts].any()), 0.0)
    names = model.named(_patches_of(model, parts))
    message = msg(
        "With a residual fertility of {given}, the released males themselves father enough "
        "offspring to keep up the population in {names}. For elimination it can be at most {most}, "
        "so they must be sterilised more fully.",
        given=quantities.percent(model.residual_fertility),
        names=the_patches(names),
        most=quantities.percent(most),
    )
    return Obstacle(names, "fertility", message, most)


def clearable(model: Model) -> Mask:
    """The protected patches that can be cleared, and that no patch feeds which cannot."""
    lost = _patches_of(model, _failing(model, sterile_supremum(model)))
    return model.protected & ~downstream(model.flow, lost)


def beyond_the_caps(model: Model) -> Obstacle:
    """For releases that clear the patches in no size that the caps allow."""
    patches = ~model.left_out
    return Obstacle(model.named(patches), "caps", _message(model, "caps", patches))
