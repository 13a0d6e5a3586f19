"""The sentences that state a tracked programme, shared by the terminal, the page and the report."""

from dataclasses import dataclass
from statistics import fmean

from ..outlook.forecast import LIKELY, Band, Range
from ..outlook.summary import chance_and_range, removed_in_words
from ..scenario.programme import UNSURE
from ..scenario.records import COUNTS
from ..text import at, figure, joined, listed, msg, plural, quantities, the_patches
from .results import Moved, Replan, Seen, Tracking

_VERDICTS = {
    "on_track": msg("On track"),
    "off_track": msg("Off track"),
    "too_early": msg("Too early to tell"),
    "does_not_fit": msg("The model does not fit your catches"),
}
INDICATORS = {
    "catch": msg("Catch a trap and day"),
    "sterile_per_wild": msg("Sterile per wild"),
    "induced_sterility": msg("Induced sterility"),
    "suppression": msg("Suppression"),
}
SHARES = ("induced_sterility", "suppression")
HOW_FAR_TO_TRUST = msg(
    "The forecast is an estimate. Its ranges held on simulated programmes, but it was too hopeful "
    "on the one real programme that we could test."
)
_LIMITS = {
    "factory": msg("Your factory's output allows no more."),
    "caps": msg("Your caps allow no more."),
    "time": msg("More males would add little. A later date or a wider buffer may."),
}
# For a value that is higher than the plan's, or lower, where that works against the releases.
_REMEDIES = {
    ("density", True): msg("Traps, or fewer breeding sites, would lower it."),
    ("fertility", True): msg("Look for breeding sites to remove."),
    ("competitiveness", False): msg("Check the rearing, and the dose that sterilises the males."),
    ("sterile_lifespan", False): msg("Check their handling and transport, or release more often."),
    ("movement", True): msg("A wider buffer would keep more insects out."),
}


@dataclass(frozen=True)
class Indicator:
    """In words. `note` says what to collect, or why the value misleads."""

    title: str
    value: str
    interval: str
    note: str


def indicators(seen: Seen) -> list[Indicator]:
    def worded(name: str, value: float) -> str:
        if name in SHARES:
            return quantities.percent(round(value, 2 if value < 0.99 else 3))
        return figure(float(f"{value:.2g}"), ",.10g")

    found = []
    for name, title in INDICATORS.items():
        one: Range | None = getattr(seen, name)
        if name == "catch" and seen.counted:
            title = msg("{count} a trap and day", count=COUNTS[seen.counted])
        value = worded(name, one.value) if one else "–"
        ends = one and msg(
            "{low} to {high}", low=worded(name, one.low), high=worded(name, one.high)
        )
        note = seen.notes.get(name, "")
        if name == "catch" and one and seen.catch_before is not None:
            note = msg("It was {catch} in the baseline.", catch=worded(name, seen.catch_before))
        if name == "suppression" and one:
            note = note or msg("Against what the control traps say there would be.")
        found.append(Indicator(title, value, ends or "", note))
    return found


def pooled_over(seen: Seen) -> str:
    if not seen.during:
        return ""
    during = msg(
        "Counted from {first} to {last}, with 95% intervals and no model.",
        first=seen.during[0],
        last=seen.during[1],
    )
    before = seen.before and msg(
        "The baseline is {first} to {last}.", first=seen.before[0], last=seen.before[1]
    )
    return joined([during, before or ""])


def headline(found: Tracking) -> str:
    """The verdict, with whatever a good one leaves out."""
    if found.verdict == "on_track" and found.lagging:
        names = the_patches(found.lagging.patches)
        return msg("On track as a whole, but behind in {names}", names=names)
    if found.verdict == "on_track" and found.revised_from and found.revised_from > found.on:
        return msg("On track, if the new plan is carried out")
    return _VERDICTS[found.verdict]


def grounds(found: Tracking) -> str:
    """What the verdict rests on."""
    if found.chance is None or found.removed is None:
        advice = msg(
            "So there is no forecast. Go by the traps, and look for a cause: males of poor "
            "quality, missed releases, insects coming in, or a change of traps."
        )
        return joined([*found.misfit, advice, _against_the_plan(found), _lag(found)])
    share = removed_in_words(found.removed.value)
    best = (
        msg("The best guess is {share} fewer on {date}.", share=share, date=found.goal_date)
        if found.goal_date
        else msg("The best guess is {share} fewer, on the worst of the target's days.", share=share)
    )
    raised = found.revised_from and msg(
        "That counts on the new plan from {date}.", date=found.revised_from
    )
    past = (found.verdict == "off_track" and found.window_began and found.band) and msg(
        "The target's days began on {date}, and those that have passed count. By the end, the best "
        "guess is {share} fewer.",
        date=found.window_began,
        share=_at_the_end(found.band),
    )
    ahead = [chance_and_range(found.chance, found.removed), best, raised or "", past or ""]
    return joined([*ahead, _against_the_plan(found), _lag(found)])


def _lag(found: Tracking) -> str:
    if not (lag := found.lagging):
        return ""
    seen = msg(
        "Look for missed releases, or insects coming in, at {names}: the catch there is "
        "{share:.0%} of its baseline, against {elsewhere:.0%} in the other patches.",
        names=the_patches(lag.patches),
        share=lag.share,
        elsewhere=lag.elsewhere,
    )
    blind = msg("The forecast and any new plan do not allow for that, so the goal may fail there.")
    return joined([seen, blind if found.band else ""])


def _at_the_end(band: Band | None) -> str:
    return removed_in_words(1 - band.median[-1]) if band else ""


def _against_the_plan(found: Tracking) -> str:
    """Where the suppression in the traps lies clearly to one side of what the plan expected."""
    seen, during, series = (
        found.seen.suppression,
        found.seen.during,
        found.series.get("suppression"),
    )
    if not (seen and during and series):
        return ""
    pairs = zip(series.dates, series.expected, strict=True)
    due = [share for date, share in pairs if share is not None and during[0] <= date <= during[1]]
    if not due or seen.low <= (expected := fmean(due)) <= seen.high:
        return ""
    told = {"seen": removed_in_words(seen.value), "expected": removed_in_words(expected)}
    if seen.value < expected:
        return msg(
            "The traps are behind the plan: a suppression of {seen}, not {expected}.", **told
        )
    return msg("The traps are ahead of the plan: a suppression of {seen}, not {expected}.", **told)


def moved(one: Moved) -> str:
    label = next(value.label for value in UNSURE if value.name == one.name)
    times, low, high = map(quantities.ratio, (one.factor.value, one.factor.low, one.factor.high))
    size = msg("about {times} times the plan's ({low} to {high}).", times=times, low=low, high=high)
    return joined([at(label, size), _REMEDIES.get((one.name, one.factor.value > 1), "")])


def released(found: Tracking) -> str:
    told = {"date": found.on, "planned": quantities.rounded(found.planned)}
    if found.released is None:
        return msg("We take it that the {planned} males planned by {date} have gone out.", **told)
    sent, assumed = quantities.rounded(found.released), quantities.rounded(found.assumed)
    dates = listed(list(map(quantities.date, found.missed)))
    return joined(
        [
            msg("By {date}, {sent} males have gone out, of {planned} planned.", sent=sent, **told),
            msg("Missed releases: {dates}.", dates=dates) if dates else "",
            msg("We take it that {count} more have, since the last one on record.", count=assumed)
            if found.assumed
            else "",
        ]
    )


def _within_reach(share: float | None) -> str:
    if not share:
        return ""
    return msg(
        "If nothing else changes, a target of {share} would be likely.",
        share=quantities.percent(share),
    )


def replan_facts(new: Replan | None, found: Tracking) -> list[str]:
    if not new:
        if found.verdict == "does_not_fit":
            return [msg("With no forecast, there is no new plan.")]
        if found.needs_more:
            same = msg(
                "Within your caps and factory, more males would no longer change the outcome."
            )
            left = msg(
                "What may still help is a later or lower goal, more output, or fitter males. Check "
                "too that the releases reach the traps."
            )
            return [same, _within_reach(found.likely_target), left]
        return [msg("In the model, the releases as planned already make the goal likely.")]
    orders = msg(
        "From {date}, release {weekly:,.0f} a week in place of {before:,.0f}: {more} more males in "
        "all.",
        date=new.date,
        weekly=new.weekly_total,
        before=new.weekly_before,
        more=quantities.rounded(new.more_in_all),
    )
    if not new.even:
        orders = plural(
            "From {date}, raise {count:,} release to at least {least:,} males: {more} more in all.",
            "From {date}, raise {count:,} releases to at least {least:,} males each: {more} more "
            "in all.",
            new.raised,
            date=new.date,
            least=sum(new.batch.values()),
            more=quantities.rounded(new.more_in_all),
        )
        busiest = msg("The busiest week then takes {weekly:,.0f}.", weekly=new.weekly_total)
        orders = joined([orders, busiest])
    if new.more_cost:
        cost = quantities.money(new.more_cost, new.currency)
        orders = joined([orders, msg("At your prices, that adds {cost}.", cost=cost)])
    unsure = msg("The chance is still under the {chance:.0%} that we call likely.", chance=LIKELY)
    short = new.limit and joined([unsure, _LIMITS[new.limit], _within_reach(new.likely_target)])
    if new.limit == "time" and found.window_began:
        short = msg("The target's first days are missed, whatever is released.")
    if new.enough and new.chance < LIKELY:
        short = msg(
            "That would make the goal likely if conditions held. So far ahead they may change, "
            "and the chance allows for that."
        )
    return [orders, chance_and_range(new.chance, new.removed), _gain(new, found), short or ""]


def _gain(new: Replan, found: Tracking) -> str:
    """What the males buy, where the chance hardly shows it."""
    if new.enough or not found.removed:
        return ""
    if found.window_began:
        ends = {"old": _at_the_end(found.band), "new": _at_the_end(new.band)}
        return msg("By the end, the best guess rises from {old} to {new} fewer.", **ends)
    shares = {
        "old": removed_in_words(found.removed.value),
        "new": removed_in_words(new.removed.value),
    }
    return msg("The best guess rises from {old} to {new} fewer.", **shares)


def small_print(found: Tracking) -> list[str]:
    return [released(found), *found.notes, HOW_FAR_TO_TRUST if found.band else ""]


def said(found: Tracking) -> list[str]:
    """All of it, line by line."""
    seen = [
        joined([at(one.title, joined([one.value, one.interval and f"({one.interval})"])), one.note])
        for one in indicators(found.seen)
    ]
    verdict = joined([joined([headline(found), "."], ""), grounds(found)])
    lines = [pooled_over(found.seen), *seen, verdict, *map(moved, found.moved)]
    new = replan_facts(found.replan, found) if found.replan else []
    return [line for line in (*lines, *small_print(found), *new) if line]
