"""The sentences that state a programme, shared by the terminal, the page and the report."""

import math

from ..scenario.rhythm import in_words
from ..text import joined, msg, plural, the_patches
from ..text.quantities import about, days, money, patches, percent, rounded, share, tenths_below
from .caveats import SAFE_MULTIPLE
from .results import FactoryReach, Programme, Sensitivity, Starts, TradeOff
from .time_course import NO_LOSS

GOAL_DAYS = {
    "confident": msg("Days until the end"),
    "stop": msg("Days until releases may stop"),
    "below_one": msg("Days until under one wild insect is left"),
}


def programme_headline(programme: Programme) -> str:
    sites = patches(len(programme.sites))
    every = in_words(programme.every, programme.weekdays)
    too_small = programme.shortfall and not programme.own_rates
    if too_small and not programme.release_count:
        return msg("The factory is too small")
    if too_small:
        return msg(
            "The factory is too small: release its {total:,} males {every}, in {patches}",
            every=every,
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
    if programme.phases:
        return msg(
            "Release up to {total:,} sterile males {every}, in {patches}",
            every=every,
            total=programme.batch_total,
            patches=sites,
        )
    return msg(
        "Release {total:,} sterile males {every}, in {patches}",
        every=every,
        total=programme.batch_total,
        patches=sites,
    )


def ending(programme: Programme) -> str:
    """When it is over, or why it never is."""
    if programme.end_day is None:
        return programme.reason or ""
    if programme.target:
        return joined(
            [_reached(programme, programme.target), programme.reason or "", _end(programme)]
        )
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


def _end(programme: Programme) -> str:
    if programme.end_date:
        return msg("It ends on {date}.", date=programme.end_date)
    return msg("It ends after {days}.", days=days(programme.end_day))


def _reached(programme: Programme, target: dict[str, float]) -> str:
    about = {"share": share(programme.suppression or 0), "by": target["by"]}
    if programme.until_date:
        return msg(
            "From {first} to {last}, it removes at least {share} in every protected patch.",
            first=programme.target_date,
            last=programme.until_date,
            **about,
        )
    if "until" in target:
        return msg(
            "From day {by:,g} to day {until:,g}, it removes at least {share} in every protected "
            "patch.",
            until=target["until"],
            **about,
        )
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
    if programme.rebound_days is None and (programme.suppression or 0) < NO_LOSS:
        return ""
    if programme.rebound_days is None:
        return msg("After the end, the population takes over three years to recover, if it does.")
    return msg(
        "After the end, the population makes good half of its loss in {days}.",
        days=days(programme.rebound_days),
    )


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
    if programme.phases:
        return plural(
            "It takes {count:,} release, and {total} males in all.",
            "It takes {count:,} releases, and {total} males in all.",
            programme.release_count,
            total=rounded(programme.total_to_goal or 0),
        )
    return plural(
        "It takes {count:,} release of {batch:,}, and {total} males in all.",
        "It takes {count:,} releases of {batch:,}, and {total} males in all.",
        programme.release_count,
        batch=programme.batch_total,
        total=rounded(programme.total_to_goal or 0),
    )


def saving(programme: Programme) -> str:
    """What phases save against one batch throughout."""
    steady, total = programme.steady_total, programme.total_to_goal
    if not (programme.phases and steady and total):
        return ""
    if (need := programme.steady_weekly or 0) > (programme.capacity or math.inf):
        return msg(
            "One batch throughout would need {need} a week, which your factory cannot make.",
            need=rounded(need),
        )
    if programme.saved_by_phases < 0.01:
        return msg("Phases save next to nothing here, against one batch throughout.")
    return msg(
        "Phases save {share:.0%} of the {total} males that one batch throughout would take.",
        share=programme.saved_by_phases,
        total=rounded(steady),
    )


def start_facts(found: Starts) -> list[str]:
    if not (best := next((one for one in found.options if one.date == found.best), None)):
        if any(one.total for one in found.options):
            return [msg("None of these starts meets the goal within your factory or deadline.")]
        return [msg("None of these starts meets the goal.")]
    cheapest = msg(
        "Of these starts, {date} takes the fewest males: about {total}.",
        date=best.date,
        total=about(best.total or 0),
    )
    last = next((one for one in found.options if one.date == found.last), None)
    if not last or last is best:
        return [cheapest, msg("No later start works.") if last else ""]
    latest = msg(
        "The last start that still works is {date}, and it takes about {total}.",
        date=last.date,
        total=about(last.total or 0),
    )
    return [cheapest, latest]


def standing(programme: Programme) -> str:
    """What is known of the batch: a proof, or only a simulation."""
    if programme.status != "optimal":
        return ""
    if programme.target:
        wanted = percent(programme.target["suppress"])
        known = msg("It meets the target of {share}, checked by simulation.", share=wanted)
    elif not programme.guaranteed:
        return msg("Your numbers eliminate in simulation, but with no guarantee.")
    elif programme.growth_bound is None:
        known = msg("It guarantees elimination in the model, checked by simulation.")
    else:
        known = msg("It is proved to eliminate in the model.")
    if programme.multiple is None or programme.revised_from or not programme.least_batch:
        return known
    if programme.capped_multiple:
        size = held_down(programme.capped_multiple)
    elif programme.multiple < 1.005:
        size = msg("It is the least that we found to work, and is not proved the cheapest.")
    else:
        size = msg(
            "Its safety factor is {p:.3g}: that many times the least that we found to work.",
            p=programme.multiple,
        )
    return joined([known, size])


def held_down(factor: float) -> str:
    return msg("The caps hold the safety factor down to {p:,g}.", p=tenths_below(factor))


def per_hectare(programme: Programme) -> str:
    if not programme.mean_per_hectare_week or programme.phases:
        return ""
    return msg(
        "Over all the land, that is {rate} males a hectare and week.",
        rate=rounded(programme.mean_per_hectare_week),
    )


def programme_facts(programme: Programme) -> list[str]:
    """What a manager should know of a programme besides its headline and its end."""
    facts = [
        joined([totals(programme), per_hectare(programme)]),
        saving(programme),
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
    total, insects, visits = (
        money(amount, programme.currency) for amount in (bill.total, bill.insects, bill.visits)
    )
    whole = (
        msg(
            "It costs {total} in all: {insects} for males and {visits} for site visits.",
            total=total,
            insects=insects,
            visits=visits,
        )
        if bill.visits
        else msg("It costs {total} in all, for the males alone.", total=total)
    )
    if programme.cost_per_hectare is None:
        return [whole]
    each = money(programme.cost_per_hectare, programme.currency)
    return [joined([whole, msg("That is {cost} a protected hectare.", cost=each)])]


def trade_off_facts(curve: TradeOff) -> list[str]:
    def lasting(value: float) -> str:
        return days(math.ceil(value) if curve.goal == "confident" else value)

    best, meets = curve.cheapest, curve.for_deadline
    fewest = msg(
        "{p:.3g} times the least that works takes the fewest males: {total} over {days}.",
        p=best.multiple,
        total=rounded(best.total),
        days=lasting(best.days),
    )
    risk = msg("So near the threshold, it leaves little room for error.")
    facts = [joined([fewest, risk]) if best.multiple < SAFE_MULTIPLE else fewest]
    deadline = days(curve.deadline)
    if meets == best:
        facts.append(msg("That also finishes within {days}.", days=deadline))
    elif meets:
        facts.append(
            msg(
                "To finish within {days}, the cheapest safety factor is {p:g}: {total} males in "
                "all.",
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
        facts.append(
            joined([msg("No number of males finishes within {days}.", days=deadline), earliest])
        )
    if curve.factory_multiple is not None and curve.factory_multiple < curve.curve[-1].multiple:
        facts.append(
            msg("Your factory allows a safety factor of up to {p:.3g}.", p=curve.factory_multiple)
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
