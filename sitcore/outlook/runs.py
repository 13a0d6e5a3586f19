"""Many worlds run side by side under dated releases, and what is read off each."""

import datetime
import math
from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from ..dynamics.course import Course, confident_total
from ..dynamics.stops import Stops
from ..dynamics.untreated import Untreated
from ..dynamics.varied import Factors
from ..errors import InputError
from ..model import Model
from ..numerics.arrays import Floats, Indices
from ..programmes.results import Programme
from ..scenario.limits import MAX_DAYS, MAX_YEARS
from ..text import msg
from .worlds import COMPETITIVENESS, DENSITY, FERTILITY, LIFESPAN, MOVEMENT

# The share left is then off by about 1% of itself.
_TOLERANCE = 0.03
# From the scenario's own untreated state, a world's settles within so many days.
_SETTLING, _SETTLING_WITH_A_SEASON = 150, 365
_CHART_DAYS, _WINDOW_DAYS = 60, 40
# Rows of a state × worlds in one run.
_MOST_ENTRIES = 60_000
# What a trap may take, in the order of `Outcomes.trapped`.
STERILE, MALES, PESTS, BREEDERS, MALES_ALONE, PESTS_ALONE = range(6)


@dataclass(frozen=True)
class Releases:
    """On each of the rising `days`, the batch that `which` picks, in males by patch."""

    days: Floats
    which: Indices
    batches: Floats

    @classmethod
    def of(cls, days: Floats, batches: Floats) -> Self:
        """From a batch for each day."""
        different, which = np.unique(batches, axis=0, return_inverse=True)
        return cls(days, which.ravel(), different)

    @classmethod
    def planned(cls, found: Programme) -> Self:
        parts = [(one.days, one.batch) for one in found.phases or ()]
        parts = parts or [([day for day, _ in found.releases()], found.batch)]
        days = np.concatenate([days for days, _ in parts])
        which = np.repeat(np.arange(len(parts)), [len(days) for days, _ in parts])
        return cls(days, which, np.array([list(batch.values()) for _, batch in parts], float))

    @property
    def by_day(self) -> Floats:
        return self.batches[self.which]


@dataclass(frozen=True)
class Outcomes:
    """Worlds run along the last axis. Shares are of the untreated pests of the same date."""

    worlds: Floats
    # By chart day: the share left in all protected land, and all wild insects.
    left: Floats
    insects: Floats
    # On the goal's worst day: that share, and the most that is left in one protected patch.
    left_at_worst: Floats
    worst_patch: Floats
    # By kind and trap day, weighted as the traps stand.
    trapped: Floats

    def joined(self, other: "Outcomes") -> "Outcomes":
        pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return Outcomes(*(np.concatenate(pair, axis=-1) for pair in pairs))


class WorldRuns:
    """For one programme. `traps` weigh each patch's insects in the catch, by day from 1 on."""

    def __init__(self, model: Model, found: Programme, traps: Floats | None = None) -> None:
        self.model, self.target, self.level = model, model.target, confident_total(found.confidence)
        self._traps = np.zeros((0, model.size)) if traps is None else traps
        end = max(found.end_day or 0, 1)
        first, last = (self.target.by, self.target.last) if self.target else (end, end)
        self.last = float(max(math.ceil(last), end, len(self._traps)))
        if self.last > MAX_DAYS:
            raise InputError(msg("A forecast covers {years} years at most.", years=MAX_YEARS))
        self.window = np.unique(np.ceil(np.linspace(first, last, _WINDOW_DAYS)))
        self.chart = np.unique(np.ceil(np.linspace(1, self.last, _CHART_DAYS)))
        self._trap_days = np.flatnonzero(self._traps.any(axis=1)) + 1.0
        self._days = np.union1d(np.union1d(self.window, self.chart), self._trap_days)
        self._year = model.timetable.year if model.timetable else None
        self._start = Untreated(model).start

    def under(self, releases: Releases, worlds: Floats, batches: Floats | None = None) -> Outcomes:
        """`worlds` are rows. `batches` may give each its own, along a last axis."""
        count = min(len(worlds), 1 + len(worlds) * len(self._start) // _MOST_ENTRIES)
        found = None
        for some in np.array_split(np.arange(len(worlds)), count):
            own = releases.batches[..., None] if batches is None else batches[..., some]
            part = self._under(releases, worlds[some], own)
            found = found.joined(part) if found else part
        assert found
        return found

    def _under(self, releases: Releases, worlds: Floats, batches: Floats) -> Outcomes:
        """The equations scale with the density, which like the competitiveness scales a batch."""
        model, life, rows, days = self.model, self.model.life, len(self._start), self._days
        scale = np.exp(worlds.T)
        factors = Factors(scale[FERTILITY], scale[MOVEMENT], 1 / scale[LIFESPAN])
        allee, none = model.allee[:, None] / scale[DENSITY], np.zeros((model.size, len(worlds)))
        alone, floor = model.replace(trapped=False), 1e-4 * self._start + 1e-12

        def run(of: Model, wild: Floats, stops: Stops, sent: Floats, floor: Floats) -> Course:
            return Course(of, allee, sent, wild, floor, stops, None, _TOLERANCE, factors=factors)

        start, year = np.tile(self._start, len(worlds)), self._year
        settling = _SETTLING_WITH_A_SEASON if year else _SETTLING
        before = year and replace(year, origin=year.origin - datetime.timedelta(settling))
        course = run(alone, start.copy(), Stops.idle(before, settling), none, floor)
        for _, cases, states in course.passing(np.array([settling], float)):
            start[:, cases] = states[:rows]

        trap_day = np.isin(days, self._trap_days)
        weights = np.zeros((len(days), model.size))
        weights[trap_day] = self._traps[days[trap_day].astype(int) - 1]
        in_window = np.where(np.isin(days, self.window), self.window.searchsorted(days), -1)
        trapped = np.zeros((6, len(days), len(worlds)))
        full, pests, insects = np.zeros((3, len(days), len(worlds)))
        by_patch = np.zeros((len(self.window) + 1, len(worlds), model.protected.sum()), np.float32)
        worst = np.zeros(len(worlds))

        def caught(at: Indices, values: Floats) -> Floats:
            return np.asarray(np.einsum("cp,pc->c", weights[at], values))

        course = run(alone, start.copy(), Stops.idle(year, self.last), none, floor)
        for at, cases, states in course.passing(days):
            there = life.pests(states[:rows])
            full[at, cases], by_patch[in_window[at], cases] = (
                model.protected @ there,
                there[model.protected].T,
            )
            trapped[MALES_ALONE, at, cases] = caught(at, life.males(states[:rows]))
            trapped[PESTS_ALONE, at, cases] = caught(at, there)

        kept = releases.days < self.last
        stops = Stops.dated(releases.days[kept], releases.which[kept], year, self.last)
        sent = batches * (scale[COMPETITIVENESS] / scale[DENSITY])
        finest = floor if self.target else np.minimum(floor, 1e-3 * self.level / rows)
        for at, cases, states in run(model, start, stops, sent, finest).passing(days):
            wild, rivals = states[:rows], states[rows:]
            there = life.pests(wild)
            pests[at, cases], insects[at, cases] = model.protected @ there, life.counts @ wild
            if (judged := in_window[at] >= 0).any():
                untreated = by_patch[in_window[at[judged]], cases[judged]]
                share = there[model.protected][:, judged].T / np.where(
                    untreated > 0, untreated, np.inf
                )
                np.maximum.at(worst, cases[judged], share.max(axis=1, initial=0))
            if trap_day[at].any():
                breeders = life.breeders(wild, rivals, allee[:, cases])
                for kind, values in enumerate((rivals, life.males(wild), there, breeders)):
                    trapped[kind, at, cases] = caught(at, values)
        trapped[STERILE] /= model.competitiveness * scale[COMPETITIVENESS]
        left, chart = pests / np.where(full > 0, full, np.inf), np.isin(days, self.chart)
        by_day = np.zeros((6, len(self._traps), len(worlds)))
        by_day[:, days[trap_day].astype(int) - 1] = trapped[:, trap_day]
        return Outcomes(
            worlds.T,
            left[chart],
            np.vstack([insects[chart], insects[days == self.window[-1]]]) * scale[DENSITY],
            left[in_window >= 0].max(axis=0),
            worst,
            by_day,
        )
