"""Can it be done, with how many and for how long: what a programme opens with, anywhere."""

from dataclasses import dataclass

from ..result import Result
from ..scenario.rhythm import in_words
from ..text import figure, joined, msg, plural, the_patches
from ..text.quantities import days, percent, rounded, share, sites
from .results import Programme
from .summary import held_down

# Days between the last wild insect and the end, from which the chart shows a gap.
_WELL_BEFORE = 28


@dataclass(frozen=True)
class Verdict(Result):
    """`figures` are amounts with their units: a week, for how long, and in all."""

    answer: str
    figures: list[tuple[str, str]]
    orders: str
    # What the answer means, or why it is no.
    grounds: str
    # The safety factor, where the figures include one.
    margin: str


def verdict(programme: Programme, start_is_assumed: bool = False) -> Verdict:
    grounds = joined([_outcome(programme), against_the_factory(programme)])
    orders = _orders(programme, start_is_assumed) if programme.batch_total else ""
    orders = joined([orders, _changes(programme), _early_last_release(programme)])
    return Verdict(_answer(programme), _figures(programme), orders, grounds, _margin(programme))


def _answer(programme: Programme) -> str:
    if programme.status == "no_release_needed":
        return msg("No release needed")
    if programme.status == "optimal":
        return _target_is_met(programme) if programme.target else _eliminates(programme)
    causes = {obstacle.cause for obstacle in programme.obstacles}
    if "factory" in causes:
        return msg("No: the factory is too small")
    if "own_rates" in causes:
        return msg("No: your numbers fall short")
    if "time" in causes and programme.season and programme.target:
        return msg("No: this start is too late")
    if programme.target:
        return msg("No: the target is out of reach")
    return msg("No: elimination is out of reach")


def _eliminates(programme: Programme) -> str:
    if programme.end_date:
        return msg("Yes: elimination by {date}", date=programme.end_date)
    if programme.end_day is None:
        return msg("Elimination is too slow to give it a date")
    return msg("Yes: elimination in {days}", days=days(programme.end_day))


def _target_is_met(programme: Programme) -> str:
    wanted = percent((programme.target or {})["suppress"])
    if programme.until_date:
        dates = {"first": programme.target_date, "last": programme.until_date}
        return msg("Yes: {share} fewer from {first} to {last}", share=wanted, **dates)
    if programme.holds_from_date:
        return msg("Yes: {share} fewer from {date}", share=wanted, date=programme.holds_from_date)
    return msg("Yes: {share} fewer from day {day:,}", share=wanted, day=programme.holds_from or 0)


def _figures(programme: Programme) -> list[tuple[str, str]]:
    if not programme.batch_total:
        return []
    unit = msg("males a week at most") if programme.phases else msg("males a week")
    found = [(figure(programme.weekly_total or 0), unit)]
    if programme.release_count and programme.total_to_goal:
        # By the releases made, so that the first two figures multiply to the third.
        weeks = programme.release_count * programme.every / 7
        weeks = round(weeks, 1 if weeks >= 10 else 2)
        found += [
            (figure(weeks, ",.10g"), plural("week", "weeks", weeks)),
            (rounded(programme.total_to_goal), msg("males in all")),
        ]
    return found


def _sites_in_use(programme: Programme) -> str:
    counts = {sum(map(bool, phase.batch.values())) for phase in programme.phases or ()} - {0}
    if counts - {len(programme.sites)}:
        return msg("up to {sites}", sites=sites(max(counts)))
    return sites(len(programme.sites))


def _orders(programme: Programme, start_is_assumed: bool) -> str:
    told = {
        "every": in_words(programme.every, programme.weekdays),
        "sites": _sites_in_use(programme),
        "start": programme.first_release_date,
        "end": programme.end_date,
    }
    if not programme.end_date:
        return msg("Release {every} at {sites}.", **told)
    if start_is_assumed:
        return msg("Release {every} at {sites}. If it starts on {start}, it ends on {end}.", **told)
    return msg("Release {every} at {sites}. It starts on {start}, and ends on {end}.", **told)


def _margin(programme: Programme) -> str:
    if programme.capped_multiple:
        return held_down(programme.capped_multiple)
    factor = programme.multiple or 1
    if (
        programme.status != "optimal"
        or programme.revised_from
        or factor < 1.005
        or uses_all_output(programme)
    ):
        return ""
    p, busiest = float(f"{factor:.3g}"), factor * (programme.least_weekly or 0)
    if programme.phases and (programme.weekly_total or 0) < 0.95 * busiest:
        return msg(
            "The safety factor is {p:,g}, but less where the factory or a cap sets a limit.", p=p
        )
    return msg("The figures include a safety factor of {p:,g}.", p=p)


def _changes(programme: Programme) -> str:
    """Where the releases are not the same from the first to the last."""
    if programme.revised_from:
        return msg(
            "It is raised from {date} on, by {more} males in all.",
            date=programme.revised_from,
            more=rounded(programme.raised_by or 0),
        )
    if programme.phases:
        length, saved = days(programme.phase_days), programme.saved_by_phases
        if saved < 0.01:
            return msg("The batch changes every {days}.", days=length)
        if not programme.target:
            return msg(
                "The batch changes every {days}: {saved:.0%} fewer males than one batch sized for "
                "the same deadline.",
                days=length,
                saved=saved,
            )
        return msg(
            "The batch changes every {days}, which saves {saved:.0%}.", days=length, saved=saved
        )
    end, count = programme.end_day or 0, programme.release_count
    if programme.season and count and count < programme.rhythm.count_before(end - 1):
        return msg("It pauses in dormant months.")
    return ""


def _early_last_release(programme: Programme) -> str:
    last, end = programme.last_release_date, programme.end_date
    if programme.phases and last and end and (end - last).days > 2 * programme.every:
        return msg("The last release is on {date}.", date=last)
    return ""


def _outcome(programme: Programme) -> str:
    if programme.status == "no_release_needed":
        if programme.target:
            return msg("The target is met without any.")
        return msg("The population dies out by itself.")
    if programme.status == "infeasible":
        instead = programme.target and programme.release_count
        removed = msg(
            "These releases remove {share} in the worst protected patch.",
            share=share(programme.suppression or 0),
        )
        return joined([programme.reason or "", removed if instead else ""])
    if programme.target and "until" in programme.target:
        return msg("That holds in every protected patch on each of those days, by simulation.")
    if programme.target and (programme.season or programme.phase_days):
        return msg(
            "Every protected patch gets there by the target's date, by simulation. The days after "
            "it are not planned for."
        )
    if programme.target and (programme.holds_from or 0) > (programme.end_day or 0) - 14:
        return msg(
            "Every protected patch gets there near the end, checked by simulation. It lasts only "
            "while releases go on."
        )
    if programme.target:
        return msg("That holds in every protected patch until the end, checked by simulation.")
    if programme.goal != "confident" or programme.end_day is None:
        return programme.reason or ""
    sure = msg(
        "If your values are right, it is then {sure} sure that no wild insect is left.",
        sure=percent(programme.confidence),
    )
    day = programme.days_confident or 0
    if programme.phases and day < programme.end_day - _WELL_BEFORE:
        sure = msg(
            "If your values are right, it is {sure} sure after {days} that no wild insect is "
            "left. The later releases only hold that until your deadline: an earlier one saves "
            "their visits.",
            sure=percent(programme.confidence),
            days=days(day),
        )
    but = msg("It does not clear {names}.", names=the_patches(programme.left_out, 3))
    return joined([sure, but if programme.left_out else ""])


def uses_all_output(programme: Programme) -> bool:
    """Whether the factory sets the releases, and they are more than the goal needs."""
    made, weekly = programme.capacity, programme.weekly_total or 0
    return bool(
        made and not programme.phases and weekly > 0.98 * made and (programme.multiple or 0) > 1.02
    )


def against_the_factory(programme: Programme) -> str:
    made, weekly = programme.capacity, programme.weekly_total
    if made is None or not weekly or programme.status != "optimal":
        return ""
    if weekly > made:
        return msg(
            "That is {over:,.0f} a week more than your factory's {made:,.0f}.",
            over=weekly - made,
            made=made,
        )
    if uses_all_output(programme) and (need := programme.needed_weekly):
        return msg(
            "The goal needs {need:,.0f} a week, and your factory makes {made:,.0f}. So "
            "{more:,.0f} more go out, as room for error.",
            need=need,
            made=made,
            more=max(weekly - need, 0),
        )
    if programme.own_rates or _margin(programme):
        return msg(
            "It takes {weekly:,.0f} a week of your factory's {made:,.0f}, so {spare:,.0f} are "
            "spare.",
            weekly=weekly,
            made=made,
            spare=made - weekly,
        )
    return msg(
        "It needs {need:,.0f} a week of your factory's {made:,.0f}, so {spare:,.0f} are spare.",
        need=weekly,
        made=made,
        spare=made - weekly,
    )
