"""The sentences that state a programme, shared by the terminal, the page and the report."""

import math

from ..text import joined, msg, plural, the_patches
from ..text.quantities import days, every, patches, percent, rounded, share
from .results import FactoryReach, Programme, Sensitivity, TradeOff

GOAL_DAYS = {
    "confident": msg("Days until the end"),
    "stop": msg("Days until releases may stop"),
    "below_one": msg("Days until under one wild insect is left"),
}
# Below this multiple, a small error in the parameters undoes a programme.
_SAFE_MULTIPLE = 1.5


def programme_headline(programme: Programme) -> str:
    sites = patches(sum(map(bool, programme.batch.values())))
    if programme.shortfall and not programme.release_count:
        return msg("The factory is too small")
    if programme.shortfall:
        return msg(
            "The factory is too small: release its {total:,} males {every}, in {patches}",
            every=every(programme.every),
            total=programme.batch_total,
            patches=sites,
        )
    if programme.status == "infeasible" and programme.target and not programme.release_count:
        return msg("The target is out of reach")
    if programme.status == "infeasible" and not programme.target:
        own = programme.own_rates and not programme.blocking
        return msg("Your numbers do not eliminate") if own else msg("Elimination is out of reach")
    if not programme.batch_total:
        return msg("No release needed")
    return msg(
        "Release {total:,} sterile males {every}, in {patches}",
        every=every(programme.every),
        total=programme.batch_total,
        patches=sites,
    )


def ending(programme: Programme) -> str:
    """When it is over, or why it never is."""
    if programme.end_day is None:
        return programme.reason or ""
    if programme.target:
        return joined([_reached(programme, programme.target), programme.reason or ""])
    if programme.status == "infeasible":
        return programme.reason or ""
    if programme.goal == "stop":
        return msg("Releases may stop after {days}.", days=days(programme.days))
    if programme.goal == "below_one":
        left = msg("Under one wild insect is left after {days}.", days=days(programme.goal_days))
        advice = msg("The figures and the calendar end there; a confidence gives a day to stop on.")
        return joined([programme.reason or "", left, advice])
    but = msg("It does not clear {names}.", names=the_patches(programme.left_out, 3))
    return joined([_sure_end(programme), but if programme.left_out else ""])


def _reached(programme: Programme, target: dict[str, float]) -> str:
    about = {"share": share(programme.suppression or 0), "by": target["by"]}
    if programme.target_date:
        return msg(
            "By {date}, day {by:,g}, it removes at least {share} in every protected patch.",
            date=programme.target_date,
            **about,
        )
    return msg("By day {by:,g} it removes at least {share} in every protected patch.", **about)


def rebound(programme: Programme) -> str:
    """For releases that end with wild insects left."""
    if not programme.release_count or not (programme.target or programme.status == "infeasible"):
        return ""
    ends = (
        msg("Releases end on {date}.", date=programme.end_date)
        if programme.end_date
        else msg("Releases end after {days}.", days=days(programme.end_day))
    )
    back = (
        msg("In simulation the population then takes over three years to recover, if it does.")
        if programme.rebound_days is None
        else msg(
            "The population then makes good half of its loss in {days}.",
            days=days(programme.rebound_days),
        )
    )
    return joined([ends, back])


def _sure_end(programme: Programme) -> str:
    about = {"days": days(programme.end_day), "sure": percent(programme.confidence)}
    if programme.end_date:
        return msg(
            "It ends on {date}, after {days}, when it is {sure} sure that no wild insect is left.",
            date=programme.end_date,
            **about,
        )
    return msg("It ends after {days}, when it is {sure} sure that no wild insect is left.", **about)


def totals(programme: Programme) -> str:
    if not programme.release_count:
        return ""
    return plural(
        "It takes {count:,} release, and {total} males in all.",
        "It takes {count:,} releases, and {total} males in all.",
        programme.release_count,
        total=rounded(programme.total_to_goal or 0),
    )


def standing(programme: Programme) -> str:
    """What is known of the batch: a proof, or only a simulation."""
    if programme.status != "optimal":
        return ""
    least = sum((programme.least_batch or {}).values())
    if programme.target:
        return _towards_target(programme, least)
    if not programme.guaranteed:
        return msg("Your numbers eliminate in simulation, but with no guarantee.")
    if programme.multiple is None:
        return msg("Your numbers guarantee elimination in the model.")
    if least == programme.batch_total:
        found = msg("This is the smallest batch that guarantees elimination in the model.")
    else:
        found = msg(
            "This is {p:.3g} times the smallest batch that guarantees elimination in the model, "
            "{least:,}.",
            p=programme.multiple,
            least=least,
        )
    if programme.growth_bound is None:
        found = joined(
            [
                found,
                msg("That batch was checked by simulation, and is not proved to be the cheapest."),
            ]
        )
    risk = msg("So near the threshold, it is slow and leaves little room for error.")
    return joined([found, risk]) if programme.multiple < _SAFE_MULTIPLE else found


def _towards_target(programme: Programme, least: int) -> str:
    wanted = percent((programme.target or {})["suppress"])
    if programme.multiple is None or not least:
        return msg("It meets the target of {share}, checked by simulation.", share=wanted)
    if least == programme.batch_total:
        return msg(
            "This is the smallest batch that we found to meet the target of {share}, checked by "
            "simulation. It leaves no room for error.",
            share=wanted,
        )
    return msg(
        "This is {p:.3g} times the smallest batch that we found to meet the target of {share}, "
        "{least:,}, checked by simulation.",
        p=programme.multiple,
        share=wanted,
        least=least,
    )


def per_hectare(programme: Programme) -> str:
    if not programme.mean_per_hectare_week:
        return ""
    return msg(
        "Over all the land, that is {rate} males a hectare and week.",
        rate=rounded(programme.mean_per_hectare_week),
    )


def programme_facts(programme: Programme) -> list[str]:
    """What a manager should know of a programme besides its headline and its end."""
    facts = [
        joined([totals(programme), per_hectare(programme)]),
        standing(programme),
        rebound(programme),
    ]
    return [fact for fact in (*facts, *bill_facts(programme), *programme.notes) if fact]


def smallest_batch_facts(programme: Programme) -> list[str]:
    """How the smallest batch stands beside daily releases, and beside a simulation."""
    least, factor = sum((programme.least_batch or {}).values()), programme.factor_over_daily
    if not (least and factor):
        return []
    sentences = [
        msg(
            "Even the smallest batch, {least:,}, costs {more:.1%} more than daily releases "
            "at its sites over the same days, as the males ebb between releases.",
            least=least,
            more=factor - 1,
        )
        if factor >= 1.0005
        else msg(
            "The smallest batch, {least:,}, costs the same as daily releases at its sites over the "
            "same days.",
            least=least,
        )
    ]
    if (simulated := programme.simulated_factor) and simulated < factor:
        enough = rounded(least * simulated / factor)
        sentences.append(
            msg("In simulation, with no guarantee, about {count} would do.", count=enough)
        )
    return [joined(sentences)]


def bill_facts(programme: Programme) -> list[str]:
    if not (bill := programme.bill):
        return []
    return [
        msg(
            "It costs {total:,.0f}: {insects:,.0f} for insects and {visits:,.0f} for site visits.",
            **vars(bill),
        )
    ]


def trade_off_facts(curve: TradeOff) -> list[str]:
    def lasting(value: float) -> str:
        return days(math.ceil(value) if curve.goal == "confident" else value)

    best, meets = curve.cheapest, curve.for_deadline
    fewest = msg(
        "A multiple of {p:.3g} needs the fewest males: {total} over {days}.",
        p=best.multiple,
        total=rounded(best.total),
        days=lasting(best.days),
    )
    risk = msg("So near the threshold, it leaves little room for error.")
    facts = [joined([fewest, risk]) if best.multiple < _SAFE_MULTIPLE else fewest]
    deadline = days(curve.deadline)
    if meets == best:
        facts.append(msg("That also finishes within {days}.", days=deadline))
    elif meets:
        facts.append(
            msg(
                "To finish within {days}, the cheapest multiple is {p:g}: {total} males in all.",
                days=deadline,
                p=meets.multiple,
                total=rounded(meets.total),
            )
        )
    elif curve.output_for_deadline:
        facts.append(
            msg(
                "To finish within {days}, the factory would have to make {output:,} a week.",
                days=deadline,
                output=math.ceil(curve.output_for_deadline),
            )
        )
    elif curve.deadline:
        soonest = lasting(curve.earliest_days)
        earliest = (
            msg(
                "The earliest that any could is {days}, on {date}.",
                days=soonest,
                date=curve.earliest_date,
            )
            if curve.earliest_date
            else msg("The earliest that any could is {days}.", days=soonest)
        )
        facts.append(joined([msg("No multiple finishes within {days}.", days=deadline), earliest]))
    if curve.factory_multiple is not None and curve.factory_multiple < curve.curve[-1].multiple:
        facts.append(
            msg("Your factory allows a multiple of up to {p:.3g}.", p=curve.factory_multiple)
        )
    return facts


def factory_facts(found: FactoryReach) -> list[str]:
    limit = msg(
        "No output removes more than {share} in every protected patch by day {by:,g}.",
        share=share(found.limit),
        by=found.by,
    )
    if found.deepest is None:
        own = msg("Give the factory's output, to see the deepest target that it can meet.")
    else:
        own = msg(
            "With {output:,.0f} a week, the deepest target that we found is {share} in every "
            "protected patch by day {by:,g}, checked by simulation.",
            output=found.output,
            share=share(found.deepest),
            by=found.by,
        )
    return [own, limit if found.limit < 0.9999 else ""]


def cautious_facts(found: Sensitivity) -> list[str]:
    daily, batch = found.cautious_daily_total, found.cautious_batch_total
    if daily is None:
        plan = msg("No plan holds over all these ranges.")
    else:
        plan = joined(
            [
                msg("The cautious plan is {daily:,} a day.", daily=daily)
                if batch is None
                else msg(
                    "The cautious plan is {daily:,} a day, or {batch:,} a release.",
                    daily=daily,
                    batch=batch,
                ),
                msg(
                    "It holds wherever the local parameters and competitiveness lie within their "
                    "ranges."
                )
                if found.guaranteed
                else msg(
                    "It meets the target with every value at the dearer end of its range at once. "
                    "That it does so in between is likely, and not proved."
                ),
            ]
        )
    limit = msg(
        "Movement rates are not covered by that guarantee, as they act in no single direction."
    )
    if "death_rate" in found.not_covered:
        limit = msg(
            "Movement rates and the wild males' lifespan are not covered by that guarantee, as "
            "they act in no single direction."
        )
    return [plan, *(obstacle.message for obstacle in found.obstacles), *[limit] * found.guaranteed]
