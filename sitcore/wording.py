"""The sentences that state a result, shared by the terminal, the page and the report."""

from .field.results import Programme, Sensitivity, TradeOff
from .model import Model
from .phrases import counted
from .plan import Plan, SitePlan

GOALS = {"stop": "until releases may stop", "below_one": "until under one wild insect is left"}


def headline(plan: Plan) -> str:
    if plan.status == "infeasible":
        undecided = isinstance(plan, SitePlan) and not plan.proven
        return "No plan found in time" if undecided else "Elimination is out of reach"
    if plan.status == "no_release_needed":
        return "No release needed: 0 a day, as the population dies out by itself"
    insects = counted(plan.daily_total or 0, "sterile insect")
    sites = counted(sum(map(bool, plan.releases.values())), "patch", "patches")
    return f"Release {insects} a day, in {sites}"


def cautions(model: Model) -> list[str]:
    """Values that are allowed, but more likely a percentage typed as a number."""
    found = []
    if model.competitiveness > 2:
        found.append(
            f"Check the competitiveness: {model.competitiveness:g} makes a sterile male that many "
            "times as successful as a wild one."
        )
    if model.flow.nnz and model.flow.max() >= 1:
        found.append(
            f"Check the movement rates: {model.flow.max():g} a day is {model.flow.max():.0%}."
        )
    return found


def proof(plan: SitePlan) -> str:
    if plan.proven:
        return "Proved to be the best."
    gap = f" A better set could cost up to {plan.gap:.1%} less." if plan.gap else ""
    return f"Not proved: the search stopped early.{gap}"


def days(value: float | None) -> str:
    """'638 days', '2.5 days', or 'never'."""
    return "never" if value is None else f"{value:,.{1 if 0 < value < 10 else 0}f} days"


def insects(count: float) -> str:
    """'7,635', '1.04 million'."""
    for size, word in ((1e15, ""), (1e12, " trillion"), (1e9, " billion"), (1e6, " million")):
        if count >= size * 0.9995:
            return f"{count / size:.3g}{word}" if word else f"{count:.3g}"
    return f"{count:,.0f}"


def programme_headline(programme: Programme) -> str:
    if programme.status == "infeasible":
        return "The factory is too small" if programme.shortfall else "Elimination is out of reach"
    if not programme.batch_total:
        return "No release needed"
    sites = counted(sum(map(bool, programme.batch.values())), "patch", "patches")
    interval = "day" if programme.every == 1 else f"{programme.every:g} days"
    return f"Release {programme.batch_total:,} sterile insects every {interval}, in {sites}"


def programme_facts(programme: Programme) -> list[str]:
    """What a manager should know of a programme, a sentence or two each."""
    facts = [programme.reason] if programme.reason else []
    if programme.release_count:
        end = (
            f"Releases may stop after {days(programme.days)}"
            if programme.goal == "stop"
            else f"Under one wild insect is left after {days(programme.days_below_one)}"
        )
        facts.append(
            f"{end}: {counted(programme.release_count, 'release')}, and "
            f"{insects(programme.total_to_goal or 0)} insects in all."
        )
        if programme.goal == "stop":
            facts.append(f"Under one wild insect is left after {days(programme.days_below_one)}.")
    if programme.factor_over_daily and programme.least_batch:
        least, factor = sum(programme.least_batch.values()), programme.factor_over_daily
        which = "is" if least == programme.batch_total else f"is {programme.multiple:.3g} times"
        facts.append(
            f"This {which} the smallest batch that guarantees elimination, {least:,}. That costs "
            f"{_beside(factor)} daily releases."
        )
        if (simulated := programme.simulated_factor) and simulated < factor:
            enough = insects(least * simulated / factor)
            facts[-1] += f" In simulation, with no guarantee, about {enough} would do."
    if programme.release_count and (programme.multiple or 0) < 1.5:
        facts.append("This is close to the threshold, so there is little room for error.")
    return facts + programme.notes


def bill_facts(programme: Programme) -> list[str]:
    if not (bill := programme.bill):
        return []
    parts = {"insects": bill.insects, "site visits": bill.visits}
    split = " and ".join(f"{value:,.0f} for {name}" for name, value in parts.items() if value)
    return [
        f"The programme costs {bill.total:,.0f} {GOALS[programme.goal]}{': ' * bool(split)}{split}."
    ]


def trade_off_facts(curve: TradeOff) -> list[str]:
    best = curve.cheapest
    facts = [
        f"A multiple of {best.multiple:.3g} needs the fewest insects: {insects(best.total)} over "
        f"{days(best.days)}."
        + " So near the threshold, it leaves little room for error."
        * (best.multiple < 1.5)
    ]
    if meets := curve.for_deadline:
        facts.append(
            f"To finish within {days(curve.deadline)}, the smallest multiple is "
            f"{meets.multiple:g}: {insects(meets.total)} insects in all."
        )
        if curve.factory_multiple is not None and curve.factory_multiple < meets.multiple:
            facts[-1] += f" Your factory allows only {curve.factory_multiple:.3g}."
    elif curve.deadline:
        date = f", on {curve.earliest_date}" if curve.earliest_date else ""
        facts.append(
            f"No multiple finishes within {days(curve.deadline)}. The earliest that any could is "
            f"{days(curve.earliest_days)}{date}."
        )
    return facts


def cautious_facts(found: Sensitivity) -> list[str]:
    if found.cautious_daily_total is None:
        plan = "No plan holds over all these ranges."
    else:
        batch = found.cautious_batch_total
        plan = (
            f"The cautious plan is {found.cautious_daily_total:,} a day"
            f"{'' if batch is None else f', or {batch:,} a release'}. It holds wherever the local "
            "parameters and competitiveness lie within their ranges."
        )
    limit = "Movement rates are not covered by that guarantee, as they act in no single direction."
    return [plan, *(obstacle.message for obstacle in found.obstacles), limit]


def _beside(factor: float) -> str:
    return f"{factor - 1:.1%} more than" if factor >= 1.0005 else "the same as"
