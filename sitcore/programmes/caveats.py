"""Whatever changes the decision, as the sentences that stand beside a verdict."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..life_cycles import LIFE_CYCLES
from ..model import Model
from ..model.cautions import cautions, unsure_population
from ..plans.other_life_cycle import OtherPlan
from ..result import Result
from ..scenario import Scenario
from ..scenario.origins import origin_of
from ..text import joined, msg, plural, the_patches
from ..text.quantities import about, ratio, tenths_below
from .doubts import Doubts, Trial, heaviest
from .results import Programme

Topic = Literal[
    "other",
    "room",
    "caps",
    "taper",
    "guess",
    "population",
    "unsourced",
    "flight",
    "unlinked",
    "islands",
    "load",
    "capped",
    "refused",
    "buffer",
    "end",
    "slip",
]
# Below this safety factor, a small error in the parameters undoes a programme.
SAFE_MULTIPLE = 1.5
# Refusals change the decision where they take this share of the males.
_DEAR_REFUSALS = 0.5


@dataclass(frozen=True)
class Caveat(Result):
    """`topic` tells a page which way on to offer. One that `warns` is against the programme."""

    topic: Topic
    text: str
    warns: bool = True


def caveats(
    scenario: Scenario, model: Model, programme: Programme, doubts: Doubts | None = None
) -> list[Caveat]:
    """The weightiest first."""
    doubts, found = doubts or Doubts(), list[Caveat]()
    if doubts.other:
        found.append(_other(scenario.model, doubts.other, doubts.other_weekly, programme))
    found += _of_the_releases(scenario, programme, doubts)
    found += _of_the_refusals(model, programme, doubts)
    found += _of_the_population(scenario, model)
    found += _of_the_land(scenario, model)
    return found + [Caveat("slip", text) for text in cautions(scenario, model)]


def _other(own: str, other: OtherPlan, weekly: float | None, programme: Programme) -> Caveat:
    supposing = msg(
        "If crowding limits {these}, not {those} (trials do not say)",
        these=LIFE_CYCLES[other.model].words.crowded,
        those=LIFE_CYCLES[own].words.crowded,
    )
    if other.status == "no_release_needed":
        text = msg("{supposing}, no release is needed.", supposing=supposing)
        return Caveat("other", text, warns=False)
    if not (other.times and weekly):
        return Caveat("other", msg("{supposing}, the goal is out of reach.", supposing=supposing))
    need = programme.needed_weekly if programme.status == "optimal" else programme.least_weekly
    told = {
        "supposing": supposing,
        "weekly": about(weekly),
        "factor": ratio(max(other.times, 1 / other.times)),
        "need": need,
    }
    fewer = other.times < 1
    if math.isclose(weekly / other.times, programme.weekly_total or 0, rel_tol=0.02):
        text = (
            msg("{supposing}: about {weekly} a week, {factor} times fewer.", **told)
            if fewer
            else msg("{supposing}: about {weekly} a week, {factor} times as many.", **told)
        )
    elif fewer:
        text = msg(
            "{supposing}: about {weekly} a week, {factor} times fewer than the {need:,.0f} that "
            "the goal needs.",
            **told,
        )
    else:
        text = msg(
            "{supposing}: about {weekly} a week, {factor} times the {need:,.0f} that the goal "
            "needs.",
            **told,
        )
    return Caveat("other", text, warns=not fewer)


def costing(trial: Trial) -> str:
    """What a change does to the males a week."""
    told = {"count": about(abs(trial.more_weekly), 3), "share": ratio(100 * abs(trial.more_share))}
    if abs(trial.more_share) < 0.005:
        return msg("about as many males")
    if trial.more_weekly > 0:
        return msg("{count} more males a week ({share}%)", **told)
    return msg("{count} fewer males a week ({share}%)", **told)


def _over_all(trial: Trial) -> str:
    """Where the males a week would mislead."""
    if trial.more_in_all and trial.more_in_all > max(trial.more_share, 0) + 0.05:
        told = {"weeks": trial.weeks, "share": ratio(100 * trial.more_in_all)}
        return msg("It then lasts {weeks:,.0f} weeks, and takes {share}% more in all.", **told)
    if not (trial.more_cost and trial.more_share < 0 < trial.more_cost - 0.005):
        return ""
    told = {"weeks": trial.weeks, "share": ratio(100 * trial.more_cost)}
    if (trial.more_in_all or 0) > max(trial.more_share + 0.01, 0):
        return msg("It then lasts {weeks:,.0f} weeks, and costs {share}% more.", **told)
    return msg("At your prices it costs {share}% more.", **told)


def tiny_sites(programme: Programme, doubts: Doubts) -> str:
    if not doubts.tiny_sites:
        return ""
    tiny = plural(
        "{count:,} site gets only {most:,} males a release.",
        "{count:,} sites get at most {most:,} males a release.",
        len(doubts.tiny_sites),
        most=max(programme.batch[name] for name in doubts.tiny_sites),
    )
    if not doubts.without_tiny_sites:
        return joined([tiny, msg("The goal cannot do without such sites.")])
    cost = costing(doubts.without_tiny_sites)
    return joined([tiny, msg("Without such sites it takes {cost}.", cost=cost)])


def _if_none_refused(trial: Trial) -> str:
    return msg("If no one refused, it would take {cost}.", cost=costing(trial))


def _factory_suffices(found: Programme, trial: Trial) -> str:
    need = (found.least_weekly or 0) * (1 + trial.more_share)
    cures = found.shortfall and found.capacity and need < found.capacity
    return msg("Your factory would then be enough.") if cures else ""


def _the_catch(found: Programme, trial: Trial) -> str:
    """What else a cap does."""
    need = (found.least_weekly or 0) * (1 + trial.more_share)
    if found.status == "optimal" and need > (found.capacity or math.inf):
        return msg("Your factory would then be too small.")
    if left := trial.capped_multiple:
        return msg("It would hold the safety factor down to {p:,g}.", p=tenths_below(left))
    return ""


def _is_decisive(found: Programme, trial: Trial) -> bool:
    return trial.more_share <= -_DEAR_REFUSALS or bool(_factory_suffices(found, trial))


def refusals(programme: Programme, doubts: Doubts) -> str:
    """What the forbidden patches cost all together, where that is too little for a caveat."""
    trial = doubts.without_refusals
    return _if_none_refused(trial) if trial and not _is_decisive(programme, trial) else ""


def _of_the_refusals(model: Model, found: Programme, doubts: Doubts) -> Iterator[Caveat]:
    if (trial := doubts.without_refusals) and _is_decisive(found, trial):
        names = the_patches(model.named(model.forbidden & model.chosen), 3)
        where = msg("Releases are refused in {names}.", names=names)
        text = joined([where, _if_none_refused(trial), _factory_suffices(found, trial)])
        yield Caveat("refused", text)


def _of_the_releases(scenario: Scenario, found: Programme, doubts: Doubts) -> Iterator[Caveat]:
    if found.status == "optimal" and found.least_weekly and not found.revised_from:
        if not found.guaranteed:
            yield Caveat(
                "room", msg("Your numbers eliminate in simulation, but with no guarantee.")
            )
        elif found.phases and (found.multiple or 1) < SAFE_MULTIPLE:
            yield Caveat(
                "room", msg("A plan that tapers has no slack: taper only while the traps agree.")
            )
        elif found.phases:
            yield Caveat("taper", msg("Taper only while the traps agree."))
        elif (found.capped_multiple or math.inf) < 0.97 * SAFE_MULTIPLE:
            yield Caveat(
                "caps", msg("The caps leave little room for error. Raise them if you can.")
            )
        elif (found.weekly_total or 0) < 1.1 * found.least_weekly:
            yield Caveat("room", msg("This is the least that works: it leaves no room for error."))
        elif (found.weekly_total or 0) < 0.97 * SAFE_MULTIPLE * found.least_weekly:
            yield Caveat("room", msg("This is near the least that works: little room for error."))
    if load := heaviest(found):
        heavy = msg(
            "Heavy load: {name} gets about {rate} males a hectare and week.",
            name=the_patches([load[0]]),
            rate=about(load[1]),
        )
        if capped := doubts.capped:
            cure = msg("A cap of {cap:,.0f} takes {cost}.", cap=doubts.cap, cost=costing(capped))
            heavy = joined([heavy, cure, _over_all(capped), _the_catch(found, capped)])
        cap = scenario.defaults.given().get("max_per_hectare")
        if cap and not capped and load[1] <= cap:
            yield Caveat("capped", joined([heavy, msg("That is within your cap.")]), warns=False)
        else:
            yield Caveat("load", heavy)
    if doubts.wider_buffer:
        wider = msg("A wider buffer takes {cost}.", cost=costing(doubts.wider_buffer))
        enough = _factory_suffices(found, doubts.wider_buffer)
        yield Caveat("buffer", joined([wider, enough, _over_all(doubts.wider_buffer)]))
    end = scenario.programme and scenario.programme.end
    if end and found.end_date and str(found.end_date) != end:
        unused = msg(
            "Your end date, {date}, is not used: releases go on until no wild insect is left.",
            date=datetime.date.fromisoformat(end),
        )
        yield Caveat("end", unused)


def _of_the_population(scenario: Scenario, model: Model) -> Iterator[Caveat]:
    guessed, unsourced = unsure_population(scenario)
    if guessed and "density" not in scenario.defaults.given():
        yield Caveat(
            "population",
            msg("Each patch's wild population, its carrying capacity, is still a guess.")
            if len(guessed) == model.size
            else msg(
                "The wild population, or carrying capacity, is still a guess in {names}.",
                names=the_patches(guessed, 3),
            ),
        )
    elif len(guessed) == model.size:
        yield Caveat("guess", msg("The wild density is still a guess, and the need follows it."))
    elif guessed:
        names = the_patches(guessed, 3)
        yield Caveat("guess", msg("The wild density is still a guess in {names}.", names=names))
    elif unsourced:
        yield Caveat("unsourced", msg("The file does not say whether the wild density is a guess."))


def _of_the_land(scenario: Scenario, model: Model) -> Iterator[Caveat]:
    if scenario.flight_distance and origin_of(scenario.origins, "flight_distance") == "guess":
        metres = scenario.flight_distance
        yield Caveat(
            "flight", msg("The flight distance, {metres:,g} m, is a guess.", metres=metres)
        )
    parcels = all(patch.position() for patch in scenario.patches) and not np.isnan(model.area).any()
    if not parcels or scenario.cell_size or model.outside_rate.any():
        return
    if scenario.flight_distance and scenario.surroundings is None:
        yield Caveat("islands", msg("The patches count as islands: no insect comes from around."))
    elif model.size > 1 and not (model.flow.nnz or scenario.flight_distance):
        yield Caveat("unlinked", msg("With no flight distance, no insect moves between patches."))
