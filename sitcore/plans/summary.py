"""The sentences that state a plan, shared by the terminal, the page and the report."""

from ..text import joined, msg, plural, quantities, the_patches
from .results import Plan, SitePlan


def headline(plan: Plan) -> str:
    if plan.status == "infeasible":
        undecided = isinstance(plan, SitePlan) and not plan.proven
        if plan.target:
            return msg("No plan was found") if undecided else msg("The target is out of reach")
        return msg("No plan found in time") if undecided else msg("Elimination is out of reach")
    if plan.status == "no_release_needed":
        if plan.target:
            return msg("No release needed: 0 a day, as the target is met without any")
        return msg("No release needed: 0 a day, as the population dies out by itself")
    return plural(
        "Release {count:,} sterile insect a day, in {patches}",
        "Release {count:,} sterile insects a day, in {patches}",
        plan.daily_total or 0,
        patches=quantities.patches(sum(map(bool, plan.releases.values()))),
    )


def proof(plan: SitePlan) -> str:
    if plan.target:
        return msg("A good set, not proved to be the best.")
    if plan.proven and plan.convex_cost:
        return msg(
            "Proved to be the best in a simpler form of the model, which ranks the sets. Its "
            "releases were then checked in the full one."
        )
    if plan.proven:
        return msg("Proved to be the best.")
    gap = msg("A better set could cost up to {gap:.1%} less.", gap=plan.gap) if plan.gap else ""
    return joined([msg("Not proved: the search stopped early."), gap])


def standing(plan: Plan) -> str:
    """What is known of a plan that no growth bound proves."""
    if plan.target and plan.reached:
        return msg(
            "The least daily plan removes at least {share} in every protected patch by day "
            "{by:,g}, as a separate simulation has checked. It is the cheapest that we found, and "
            "is not proved to be the cheapest.",
            share=quantities.share(min(plan.reached.values())),
            by=plan.target["by"],
        )
    return (
        msg(
            "The least daily plan guarantees elimination in the model's equations: it is 2% above "
            "the least that does so in the same split. It is not proved to be the cheapest."
        )
        if plan.least_scale
        else ""
    )


def the_rest(plan: Plan) -> str:
    """What can still be done, where some patches cannot be cleared."""
    if not plan.rest:
        return ""
    return msg(
        "Without {names}, the rest can be cleared with {total:,} a day.",
        names=the_patches(plan.rest.without),
        total=plan.rest.daily_total,
    )


NO_SEASONS = msg("No season is given, so values for the peak season are the safe choice.")
AT_THE_PEAK = msg("This is for the peak season, held all year. A programme follows the year.")


def can_be_buffer(plan: Plan) -> bool:
    """Whether some protected patch is left once those that block the target are buffer."""
    return bool(plan.reachable) and len(plan.blocking) < len(plan.reachable or ())


def cures(plan: Plan) -> str:
    """For a target that is out of reach."""
    within = plan.reachable_target and msg(
        "A target of {share} can be met.", share=quantities.percent(plan.reachable_target)
    )
    buffer = can_be_buffer(plan) and msg(
        'The other patches can meet yours, if you give these "protected": false.'
    )
    return joined([within or "", buffer or ""])
