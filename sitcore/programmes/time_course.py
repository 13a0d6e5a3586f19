"""The populations under a programme's batches, up to its end."""

import datetime
import math
from dataclasses import dataclass, replace

import numpy as np

from ..dynamics.course import Course, confident_total, count_floor
from ..dynamics.stops import Stops
from ..dynamics.untreated import Untreated
from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..numerics.integrator import falls_below, interpolate
from ..scenario.limits import MAX_DAYS
from ..scenario.rhythm import Rhythm
from ..scenario.timetable import Timetable
from .results import Programme

_MOST_SAMPLES = 1500
# How long a population is followed once releases have ended, at the least and at the most.
_REBOUND_DAYS = (60, 1095)
# A smaller share removed has no rebound to speak of.
NO_LOSS = 1e-3


@dataclass(frozen=True)
class TimeCourse:
    """One row a patch and one column for each of `days`.

    Where `released`, a batch goes out: `sterile` is just before it, and `topped_up` just after.
    The last day is `end`, on which it is sure enough that none is left, if there is such a day.
    Otherwise releases end on day `stop`, and the course goes on through the rebound. `left` is the
    share of each patch's untreated pests, and `insects` are all its wild ones, of any stage.
    """

    ids: tuple[str, ...]
    days: Floats
    released: Mask
    wild: Floats
    insects: Floats
    sterile: Floats
    topped_up: Floats
    end: float | None
    level: float
    left: Floats
    protected: Mask
    stop: float | None
    rebound: float | None
    # The share left of all the protected patches' pests.
    left_in_all: Floats
    # With a season: the untreated pests of the protected patches, and all untreated insects.
    untreated: Floats | None = None
    untreated_insects: Floats | None = None

    @property
    def total(self) -> Floats:
        return np.nansum(self.insects, axis=0)

    @property
    def worst(self) -> Floats:
        """The most that is left in any protected patch."""
        return np.nan_to_num(self.left[self.protected]).max(axis=0, initial=0)

    def holds_from(self, level: float, until: float | None = None) -> int:
        """The first whole day from which no protected patch is over `level`, up to the end."""
        during = self.days <= (until or self.stop or np.inf)
        days, worst = self.days[during], self.worst[during]
        last = int(np.flatnonzero(worst > level).max(initial=-1))
        if not 0 <= last < len(days) - 1:
            return 0 if last < 0 else math.ceil(days[-1])
        return math.ceil(np.interp(level, worst[[last + 1, last]], days[[last + 1, last]]))


def _batches(found: Programme, model: Model) -> Floats:
    """By phase and patch."""
    batches = [phase.batch for phase in found.phases] if found.phases else [found.batch]
    return np.array([model.release_vector(batch) for batch in batches])


def _stops(found: Programme, timetable: Timetable, last: float) -> Stops:
    if not found.phases:
        return Stops.of(timetable, last)
    days = [phase.days for phase in found.phases]
    which = np.repeat(np.arange(len(days)), list(map(len, days)))
    return Stops.dated(np.concatenate(days), which, timetable.year, last, found.every)


def time_course(found: Programme, model: Model, stop: float | None) -> TimeCourse:
    """Without a day on which to `stop`, the batches must be known to eliminate."""
    rates, counts = _batches(found, model)[..., None] / found.every, model.life.counts
    when: Rhythm | Stops | None = found.rhythm if rates.any() else None
    last_day, runs_on = stop, stop is not None or bool(found.phases)
    if (timetable := model.timetable) or found.phases:
        if stop and model.target:
            stop = math.ceil(max(stop, model.target.last))
        last_day = stop or (found.end_day if found.phases else MAX_DAYS) or 0
        when = _stops(found, timetable or Timetable(found.rhythm), last_day)
    alone = Untreated(model)
    start, level = alone.start, confident_total(found.confidence)
    rows, floor = len(start), count_floor(len(start))
    run = Course(
        model,
        model.allee[:, None],
        rates if isinstance(when, Stops) else rates[0],
        start,
        floor,
        when,
    )
    samples, last_day, both = _Samples(), last_day or run.horizon, rows + model.size
    samples.add(0, run.released > 0, np.vstack([start, 0 * run.rivals]), run.rivals)
    end = 0.0 if not runs_on and counts @ start < level else None
    while end is None and run.time[0] < last_day:
        before, step = run.released, run.step(last_day)
        if not step.accepted[0]:
            continue
        after = step.after[:both]
        if not runs_on and counts @ run.wild < level:
            cubic = step.cubic(np.array([0]), both)
            share = falls_below(counts @ cubic[:, :rows], level)
            end, state = float((step.start + share * step.length)[0]), interpolate(cubic, share)
            samples.add(end, False, state, state[rows:])
        elif (day := float(run.time[0])) == last_day and runs_on:
            samples.add(day, False, after, after[rows:])
        else:
            samples.add(day, run.released > before, after, run.rivals)
    rebound = None if stop is None else _rebound(model, alone, samples)
    days, released_on, states, rivals = zip(*samples.kept, strict=True)
    state, followed = np.maximum(np.hstack(states), 0), ~model.left_out[:, None]
    without = alone.at(np.array(days))
    untreated, pests = model.life.pests(without), model.life.pests(state[:rows])
    insects = (counts[:, None] * state[:rows]).reshape(-1, model.size, len(days)).sum(axis=0)
    in_all = model.protected @ untreated
    return TimeCourse(
        model.ids,
        np.array(days),
        np.array(released_on),
        np.where(followed, model.life.males(state[:rows]), np.nan),
        np.where(followed, insects, np.nan),
        state[rows:] / model.competitiveness,
        np.hstack(rivals) / model.competitiveness,
        last_day if runs_on and stop is None else end,
        level,
        pests / np.where(followed & (untreated > 0), untreated, np.nan),
        model.protected,
        stop,
        rebound,
        model.protected @ pests / np.where(in_all > 0, in_all, 1),
        *((in_all, counts @ without) if found.season else ()),
    )


def _rebound(model: Model, alone: Untreated, samples: "_Samples") -> float | None:
    """Adds the course after releases and traps end, and gives the days to regain half the loss."""
    stop, _, state, _ = samples.kept[-1]
    rows, (least, most) = len(alone.start), _REBOUND_DAYS
    free, sterile = model.replace(trapped=False), state[rows:] / model.competitiveness
    year, when = model.timetable and model.timetable.year, None
    if year:
        when = Stops.idle(replace(year, origin=year.origin + datetime.timedelta(stop)), most)
    run = Course(
        free, model.allee[:, None], 0 * sterile, state[:rows], count_floor(rows), when, sterile
    )

    def left(wild: Floats, day: Floats) -> Floats:
        pests, full = (model.protected @ model.life.pests(x[:rows]) for x in (wild, alone.at(day)))
        return pests / np.where(full > 0, full, np.inf)

    now = low = float(left(state, np.array([stop]))[0])
    half_way, recovered = None, np.clip((1 + low) / 2, 0.95, 1 - NO_LOSS / 2)
    while run.time[0] < most and (run.time[0] < least or now < recovered):
        step = run.step(most)
        if not step.accepted[0]:
            continue
        samples.add(stop + float(run.time[0]), False, step.after[: len(state)], run.rivals)
        now = float(left(run.wild, stop + run.time)[0])
        if half_way is None and now > (1 + low) / 2 > low:
            shares = np.linspace(0, 1, 200)
            days = step.start + step.length * shares
            rising = left(interpolate(step.cubic(np.array([0]), rows), shares), stop + days)
            half_way = float(np.interp((1 + low) / 2, np.maximum.accumulate(rising), days))
    return half_way


class _Samples:
    """Every step of a run, or of a very long one an even selection, which favours release days."""

    def __init__(self) -> None:
        self.kept: list[tuple[float, bool, Floats, Floats]] = []

    def add(self, day: float, released: bool, state: Floats, rivals: Floats) -> None:
        if len(self.kept) >= 2 * _MOST_SAMPLES:
            releases = [i for i, sample in enumerate(self.kept) if sample[1]]
            kept = self.kept
            if len(releases) > 100:
                kept = [kept[i] for i in releases] + kept[releases[-1] + 1 :]
            wanted = np.linspace(0, kept[-1][0], _MOST_SAMPLES)
            nearest = np.unique(np.searchsorted([sample[0] for sample in kept], wanted))
            self.kept = [kept[index] for index in nearest]
        self.kept.append((day, released, state.copy(), rivals.copy()))
