"""The catches as ratios, period by period, and the same ratios in each world.

Weather moves all catches together, and leaves their ratios alone.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..dynamics.untreated import Untreated
from ..model import Model
from ..numerics.arrays import Floats, Indices, Mask
from ..outlook.runs import BREEDERS, MALES, MALES_ALONE, PESTS, PESTS_ALONE, STERILE
from .indicators import Indicators

# The standard deviations of the lasting offsets, in logits. They are assumed.
_OFFSETS = {"sterile": 0.3, "hatch": 0.2, "wild": 1.0, "males": 1.0}
# With no untreated eggs, their hatch is assumed, and known this much less well.
_USUAL_HATCH, _UNKNOWN_HATCH = 0.85, 0.7
# With no control, the season stands in for one. The traps' yield is then unknown, and the weather
# lasts for weeks, so each counts for this share of one.
_UNKNOWN_YIELD, _WEIGHT_WITHOUT_CONTROL = 3.0, 0.2
_STAND_IN_SIZE = 50
_LONGEST_EXPOSURE = 60
_LEAST_ODDS = 1e-4


@dataclass(frozen=True)
class Ratio:
    """`hits` among `tries` in some periods, which end on the days `ends`.

    `odds` gives each world's, by period and world, from its `Outcomes.trapped`.
    """

    name: str
    ends: Floats
    hits: Floats
    tries: Floats
    odds: Callable[[Floats], Floats]
    offset: float
    weight: float = 1

    def logits(self, trapped: Floats) -> Floats:
        return np.log(self.odds(trapped).clip(_LEAST_ODDS**2, 1 / _LEAST_ODDS**2))


class Periods:
    """Weeks, or else the fortnights or four weeks in which both kinds of trap were emptied."""

    def __init__(self, seen: Indicators, model: Model, first: np.datetime64) -> None:
        self._seen, self._model, visits = seen, model, seen.visits
        self._day = (visits.date - first).astype(int)
        for weeks in (1, 2, 4):
            number = -(-seen.weeks // weeks)
            shared = np.isin(np.unique(number[seen.treated]), number[seen.control])
            if not seen.control.any() or shared.sum() >= 0.7 * len(shared):
                break
        numbers, self.of_row = np.unique(number, return_inverse=True)
        self.count = len(numbers)
        self.ends: Floats = np.full(self.count, -np.inf)
        np.maximum.at(self.ends, self.of_row, self._day)

    def total(self, rows: Mask, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.of_row[rows], values[rows], self.count), float)

    def _exposure(self, rows: Mask, group: Indices, groups: int) -> Floats:
        """By group and by day from 1 on, how many of these traps were out."""
        last = self._day[rows].clip(0)
        out = np.ceil(self._seen.visits.days[rows].clip(1, _LONGEST_EXPOSURE)).astype(int)
        changes = np.zeros((groups, self._day.max(initial=0) + 1))
        np.add.at(changes, (group[rows], (last - out).clip(0)), 1)
        np.add.at(changes, (group[rows], last), -1)
        return changes.cumsum(axis=1)[:, :-1]

    @cached_property
    def traps(self) -> Floats:
        """By day and patch, the share of the treated traps that stood there, over its size.

        A trap catches by the insects a hectare. A patch with no area counts as one of the mean.
        """
        index = {name: i for i, name in enumerate(self._model.ids)}
        patches = np.array([index.get(name, -1) for name in self._seen.visits.patch.tolist()], int)
        out = self._exposure(self._followed(patches), patches, self._model.size).T
        area = self._model.area
        size = 1 if np.isnan(area).all() else np.nan_to_num(area / np.nanmean(area), nan=1)
        return out / np.maximum(out.sum(axis=1, keepdims=True), 1) / size

    def _followed(self, patches: Indices) -> Mask:
        return (patches >= 0) & ~self._model.left_out[patches]

    def mean_over(self, rows: Mask) -> Floats:
        """A matrix that takes values by day to their mean in each period, as these traps saw it."""
        out = self._exposure(rows, self.of_row, self.count)
        return out / np.maximum(out.sum(axis=1, keepdims=True), 1)

    def share_left(
        self, rows: Mask, kinds: tuple[int, ...], alone: int
    ) -> Callable[[Floats], Floats]:
        """Of the untreated level, by period and world. It is 1 before the first release."""
        mean = self.mean_over(rows)

        def left(trapped: Floats) -> Floats:
            there, full = mean @ trapped[list(kinds)].sum(axis=0), mean @ trapped[alone]
            return np.divide(there, full, out=np.ones(full.shape), where=full > 0)

        return left

    def ratios(self) -> list[Ratio]:
        found = [*self._sterile(), *self._hatch(), *self._against_the_control()]
        return [_where_tried(ratio) for ratio in found if (ratio.ends[ratio.tries > 0] > 0).any()]

    def _sterile(self) -> Iterator[Ratio]:
        seen = self._seen
        rows = seen.treated & seen.has("sterile_males", "wild_males") & (self._day > 0)
        sterile, wild = (
            self.total(rows, seen.visits.count(k)) for k in ("sterile_males", "wild_males")
        )
        mean = self.mean_over(rows)

        def odds(trapped: Floats) -> Floats:
            return mean @ trapped[STERILE] / (mean @ trapped[MALES] + 1e-100) + 10 * _LEAST_ODDS

        yield Ratio("sterile", self.ends, sterile, sterile + wild, odds, _OFFSETS["sterile"])

    def _hatch(self) -> Iterator[Ratio]:
        seen, (hatched, eggs) = self._seen, map(self._seen.visits.count, ("hatched", "eggs"))
        counted = seen.has("hatched", "eggs")
        rows, natural = (
            counted & seen.treated & (self._day > 0),
            counted & (seen.control | (self._day <= 0)),
        )
        known = eggs[natural].sum() >= 30
        usual = min(hatched[natural].sum() / eggs[natural].sum(), 0.99) if known else _USUAL_HATCH
        mean = self.mean_over(rows)

        def odds(trapped: Floats) -> Floats:
            share = usual * (mean @ trapped[BREEDERS] / (mean @ trapped[PESTS] + 1e-100)).clip(
                1e-3, 1
            )
            return share / (1 - share)

        offset = _OFFSETS["hatch"] if known else _UNKNOWN_HATCH
        yield Ratio(
            "hatch", self.ends, self.total(rows, hatched), self.total(rows, eggs), odds, offset
        )

    def _against_the_control(self) -> Iterator[Ratio]:
        if kind := self._seen.counted:
            kinds = ((MALES,), MALES_ALONE) if kind == "wild_males" else ((PESTS,), PESTS_ALONE)
            yield self._compared("wild", kind, *kinds)
        unmarked = self._seen.has("males") & self._seen.treated
        if unmarked.any() and not self._seen.has("sterile_males", "wild_males").any():
            yield self._compared("males", "males", (MALES, STERILE), MALES_ALONE)

    def _compared(self, name: str, kind: str, kinds: tuple[int, ...], alone: int) -> Ratio:
        seen, visits = self._seen, self._seen.visits
        here, there = seen.has(kind) & seen.treated, seen.has(kind) & seen.control
        hits, effort = self.total(here, visits.count(kind)), self.total(here, visits.days)
        others, other_effort = self.total(there, visits.count(kind)), self.total(there, visits.days)
        offset, weight = _OFFSETS[name], 1.0
        if not others.any():
            other_effort, usual = _STAND_IN_SIZE * effort, self.usual_level()
            others = other_effort * usual * hits.sum() / max(effort @ usual, 1e-9)
            offset, weight = _UNKNOWN_YIELD, _WEIGHT_WITHOUT_CONTROL
        left, both = self.share_left(here, kinds, alone), (effort > 0) & (other_effort > 0)
        times = (effort / np.maximum(other_effort, 1e-9))[:, None]
        tries = (hits + others) * both
        return Ratio(name, self.ends, hits, tries, lambda t: times * left(t), offset, weight)

    def usual_level(self) -> Floats:
        """The scenario's untreated pests in each period, and none while they are dormant."""
        timetable = self._model.timetable
        if not (timetable and timetable.year):
            return np.ones(self.count)
        # An earlier date is read off the same date of a later year.
        days = np.where(self.ends > 3, self.ends - 3, (self.ends - 3) % 365.25)
        pests = self._model.life.pests(Untreated(self._model).at(days)).sum(axis=0)
        return pests / (pests.max() or 1) * ~timetable.year.dormant(self.ends - 3)


def _where_tried(ratio: Ratio) -> Ratio:
    kept, odds = ratio.tries > 0, ratio.odds
    parts = {"ends": ratio.ends[kept], "hits": ratio.hits[kept], "tries": ratio.tries[kept]}
    return Ratio(
        ratio.name, **parts, odds=lambda t: odds(t)[kept], offset=ratio.offset, weight=ratio.weight
    )
