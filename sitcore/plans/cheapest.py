"""From a model to a checked plan in whole insects."""

from dataclasses import replace

import numpy as np

from ..dynamics.equilibrium import wild_equilibrium
from ..errors import SolverError
from ..model import Model
from ..model.growth import growth_bound, sterile_equilibrium
from ..numerics.arrays import Floats
from ..numerics.progress import Progress, no_progress
from ..numerics.threads import one_blas_thread
from ..text import msg
from .feasibility import beyond_the_caps, clearable, has_an_optimum, needs_no_release, obstacles
from .optimise.single import Optimum, optimise
from .results import Plan, Rest
from .sizing import eliminates, sized
from .stating import needless, optimal, refusal
from .target.plan import target_plan

# A patch limits the plan if its need accounts for this share of what the neediest one does.
_LIMITING_SHARE = 0.1


@one_blas_thread()
def cheapest_plan(
    model: Model, progress: Progress = no_progress, near: Floats | None = None
) -> Plan:
    """The cheapest releases that meet the goal, or the reasons why none do.

    Releases `near` the answer shorten the search for a target's plan.
    """
    if model.target:
        return target_plan(model, progress, near)
    if needs_no_release(model):
        return needless(model)
    if found := obstacles(model):
        return refusal(model, found)
    if model.life.bounded or has_an_optimum(model):
        return checked_plan(model, optimise(model, progress))
    # On the edge of what is possible or needed, the reduced form may disagree, and offer no split.
    wild = model.life.males(wild_equilibrium(model))
    return _sized_plan(model, (wild + wild.mean()) * model.sterile_loss * (model.cap > 0))


def plan_or_rest(model: Model, progress: Progress = no_progress) -> Plan:
    """The cheapest plan. Where there is none, it comes with the plan for what can be cleared."""
    plan = cheapest_plan(model, progress)
    if plan.status != "infeasible" or model.target or not (kept := clearable(model)).any():
        return plan
    try:
        rest = cheapest_plan(model.protecting(kept), progress)
    except SolverError:
        # The refusal stands by itself.
        return plan
    without = model.named(model.protected & ~kept)
    return replace(plan, rest=Rest(without, rest.releases, rest.daily_total or 0))


def checked_plan(model: Model, optimum: Optimum) -> Plan:
    """An optimum rounded up and checked. Raises SolverError if it fails the check."""
    exact, rounded, bound = _round_up(model, optimum)
    share = optimum.multiplier * sterile_equilibrium(model, exact)
    share *= model.life.peak.kappa
    neediest = np.argsort(-np.round(share / share.max(), 3), kind="stable")
    limiting = model.named(neediest[share[neediest] >= _LIMITING_SHARE * share.max()])
    if model.life.bounded:
        # The factor covers rounding in the sums behind the bound.
        proved = {"lower_bound": optimum.lower_bound * (1 - 1e-11), "growth_bound": bound}
        plan = optimal(model, exact, rounded, exact_cost=optimum.cost, **proved)
    else:
        plan = _sized_plan(model, exact)
        if plan.status == "infeasible":
            return plan
        plan = replace(plan, convex_cost=optimum.cost)
    return replace(plan, limiting=limiting, worth=model.by_id(optimum.worth))


def _sized_plan(model: Model, shape: Floats) -> Plan:
    if not (found := sized(model, shape)):
        return refusal(model, [beyond_the_caps(model)])
    exact, scale = found
    rounded = np.minimum(np.ceil(exact), model.cap)
    if not eliminates(model, rounded[:, None])[0]:
        raise SolverError(msg("The plan failed its check in the model's equations."))
    unproved = {"lower_bound": None, "growth_bound": None}
    return optimal(
        model, exact, rounded, exact_cost=float(model.price @ exact), least_scale=scale, **unproved
    )


def _round_up(model: Model, optimum: Optimum) -> tuple[Floats, Floats, float]:
    """The optimum without its traces, that rounded up, and the growth bound which checks it.

    An interior method leaves a trace at each site that it does not use, and a trace must not become
    an insect. A release that is tiny but needed looks the same, so the check has the last word.
    """
    x = optimum.releases
    unused = (x < 0.05) | (optimum.worth < 0.999 * model.price)
    for share in (1e-5, 1e-7, 1e-9, 0):
        exact = np.where(unused & (model.price * x < share * optimum.cost), 0, x)
        # Rounding up is no help to a rate of many billions, which needs slack of its own.
        for slack in (0, 1e-10, 1e-8, 1e-6):
            rounded = np.minimum(np.ceil(exact * (1 + slack)), model.cap)
            bound = growth_bound(model, rounded, optimum.log_vector)
            if bound <= -model.margin:
                return exact, rounded, bound
    raise SolverError(
        msg(
            "The solver's plan failed its check: its growth bound is {bound:.3g} a day, where at "
            "most {needed:.3g} is needed. Try a larger safety margin.",
            bound=bound,
            needed=-model.margin,
        )
    )
