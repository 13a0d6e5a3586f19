"""The populations under a programme's batches, up to its end."""

import math
from dataclasses import dataclass

import numpy as np

from ..dynamics.course import Course, confident_total, count_floor
from ..dynamics.equilibrium import wild_equilibrium
from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..numerics.integrator import falls_below, interpolate
from ..scenario.rhythm import Rhythm

_MOST_SAMPLES = 1500
# How long a population is followed once releases have ended, at the least and at the most.
_REBOUND_DAYS = (60, 1095)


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

    @property
    def total(self) -> Floats:
        return np.nansum(self.insects, axis=0)

    @property
    def worst(self) -> Floats:
        """The most that is left in any protected patch."""
        return np.nan_to_num(self.left[self.protected]).max(axis=0, initial=0)

    def holds_from(self, level: float) -> int:
        """The first whole day from which no protected patch is over `level` before `stop`."""
        during = self.days <= (self.stop or np.inf)
        days, worst = self.days[during], self.worst[during]
        last = int(np.flatnonzero(worst > level).max(initial=-1))
        if not 0 <= last < len(days) - 1:
            return 0 if last < 0 else math.ceil(days[-1])
        return math.ceil(np.interp(level, worst[[last + 1, last]], days[[last + 1, last]]))


def time_course(
    model: Model, batch: Floats, rhythm: Rhythm, confidence: float, stop: float | None
) -> TimeCourse:
    """Without a day on which to `stop`, the batches must be known to eliminate."""
    start, counts = wild_equilibrium(model)[:, None], model.life.counts
    level, rows, allee = confident_total(confidence), len(start), model.allee[:, None]
    pulses = rhythm if batch.any() else None
    run = Course(model, allee, batch[:, None] / rhythm.every, start, count_floor(rows), pulses)
    samples, last_day = _Samples(), run.horizon if stop is None else stop
    samples.add(0, run.pulsed, np.vstack([start, 0 * run.rivals]), run.rivals)
    end = 0.0 if stop is None and counts @ start < level else None
    while end is None and run.time[0] < last_day:
        before, step = run.released, run.step(last_day)
        if not step.accepted[0]:
            continue
        if stop is None and counts @ run.wild < level:
            cubic = step.cubic(np.array([0]), len(step.after))
            share = falls_below(counts @ cubic[:, :rows], level)
            end, state = float((step.start + share * step.length)[0]), interpolate(cubic, share)
            samples.add(end, False, state, state[rows:])
        elif (day := float(run.time[0])) == stop:
            samples.add(day, False, step.after, step.after[rows:])
        else:
            samples.add(day, run.released > before, step.after, run.rivals)
    rebound = None if stop is None else _rebound(model, start, samples)
    days, released_on, states, rivals = zip(*samples.kept, strict=True)
    state, followed = np.maximum(np.hstack(states), 0), ~model.left_out[:, None]
    untreated, pests = model.life.pests(start), model.life.pests(state[:rows])
    insects = (counts[:, None] * state[:rows]).reshape(-1, model.size, len(days)).sum(axis=0)
    return TimeCourse(
        model.ids,
        np.array(days),
        np.array(released_on),
        np.where(followed, model.life.males(state[:rows]), np.nan),
        np.where(followed, insects, np.nan),
        state[rows:] / model.competitiveness,
        np.hstack(rivals) / model.competitiveness,
        end,
        level,
        pests / np.where(followed & (untreated > 0), untreated, np.nan),
        model.protected,
        stop,
        rebound,
        model.protected @ pests / (model.protected @ untreated[:, 0] or 1),
    )


def _rebound(model: Model, start: Floats, samples: "_Samples") -> float | None:
    """Adds the course after releases and traps end, and gives the days to regain half the loss."""
    stop, _, state, _ = samples.kept[-1]
    rows, (least, most) = len(start), _REBOUND_DAYS
    free, sterile = model.replace(trapped=False), state[rows:] / model.competitiveness
    run = Course(
        free, model.allee[:, None], 0 * sterile, state[:rows], count_floor(rows), None, sterile
    )

    def pests(wild: Floats) -> Floats:
        return model.protected @ model.life.pests(wild[:rows])

    full, low, half_way = pests(start), pests(state), None
    while run.time[0] < most and (run.time[0] < least or pests(run.wild) < 0.95 * full):
        step = run.step(most)
        if not step.accepted[0]:
            continue
        samples.add(stop + float(run.time[0]), False, step.after, run.rivals)
        if half_way is None and pests(run.wild) > (full + low) / 2 > low:
            cubic = np.stack([pests(part) for part in step.cubic(np.array([0]), rows)])
            half_way = float((step.start + step.length * falls_below(-cubic, -(full + low) / 2))[0])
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
