"""From releases that roughly meet a target to the cheapest near them.

The problem is smooth and not convex. Each step linearises what is left in every protected patch,
and takes the cheapest releases that then meet the target, held back by a penalty on the change in
each patch's sterile males. A patch whose steps turn back and forth is held back harder. Where such
bold steps do not settle, short ones follow, each of which is kept only if it saves something.
"""

import itertools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...dynamics.adjoint import Adjoint
from ...dynamics.course import Path
from ...dynamics.suppression import ROUGH, Runs
from ...numerics.arrays import Floats, Indices
from ...numerics.covering import cover
from ...numerics.progress import Progress, no_progress
from ...text import msg

_MOST_STEPS = 60
# A step that saves less than this share of the cost is the last.
_SETTLED = 1e-4
_PATIENCE = 14
# Shares of a patch's supply: the most that one step takes away, and a shortage that is a miss.
_STRIDE, _MISSED = 0.25, 0.004
_MEMORY = 8
# Past this many protected patches, those that lie far apart share one derivative.
_MOST_MEASURES, _SHARED_MEASURES = 300, 100
# A window of more days has two needs a patch: its worst day in the first quarter, and after it.
_SHORT_WINDOW = 14
# Short steps end when so many in a row save less than this share between them.
_FEW, _LITTLE = 4, 1e-3


@dataclass(frozen=True)
class Descended:
    """`releases` all but meet the target. `blame` is each patch's share in their cost."""

    releases: Floats
    blame: Floats
    # Their cost, with a penalty for any miss.
    cost: float


@dataclass(frozen=True)
class _Point:
    """Releases `x` at the sites, their cost, and what `Descent.linearised` gives for them."""

    x: Floats
    cost: float
    effect: Floats
    ask: Floats
    males: Floats
    # The share that the releases lack, by the slope, and by the size of the miss as well.
    short: float
    doubt: float


class Descent:
    def __init__(self, runs: Runs) -> None:
        model = self.model = runs.model
        self.runs, self.sites = runs, np.flatnonzero(model.cap > 0)
        # γs in each patch, for one insect a day at each site.
        self.spread = model.competitiveness * model.settle(np.eye(model.size)[:, self.sites])
        self._watched, count = np.flatnonzero(runs.watched), len(runs.days)
        self._adjoint = Adjoint(model)
        self._groups = _far_apart(self.spread[runs.watched])
        self._parts = np.split(np.arange(count), [count // 4] if count > _SHORT_WINDOW else [])
        # The patch of each row that `linearised` gives.
        self.patches = np.tile(self._watched, len(self._parts))

    def from_releases(self, releases: Floats, progress: Progress = no_progress) -> Descended:
        steps = itertools.count()

        def at(x: Floats) -> _Point:
            progress(1 - 0.85 ** next(steps), msg("Looking for cheaper releases"))
            return self._point(x)

        found, settled = self._boldly(releases[self.sites], at)
        return found if settled else self._carefully(found, at)

    def _boldly(self, x: Floats, at: Callable[[Floats], _Point]) -> tuple[Descended, bool]:
        """The best step, and whether the steps have settled."""
        size = self.model.size
        needs, freedom = _Needs(), np.full(size, 0.5)
        blame: Floats = np.zeros(size)
        last_change: Floats = np.zeros(size)
        found: list[Descended] = []
        for step in range(_MOST_STEPS):
            here = at(x)
            asked = needs.after(x, here.effect, here.ask)
            x, change, blame, multiplier = self._step(here, *asked, blame, freedom)
            found.append(min([*found[-1:], self._judged(here, blame)], key=lambda one: one.cost))
            saving = 1 - self.model.price[self.sites] @ x / here.cost
            if step and here.doubt < 3 * _SETTLED and saving < _SETTLED:
                if multiplier[len(here.ask) :].sum() < 1e-4:
                    return found[-1], here.cost < (1 + _LITTLE) * found[-1].cost
                needs, freedom = _Needs(), np.maximum(freedom, 0.5)
            if (
                step > 2 * _PATIENCE
                and found[-1].cost > (1 - 5 * _SETTLED) * found[-_PATIENCE].cost
            ):
                break
            turn = np.sign(change * last_change) * (np.abs(change) > 1e-4)
            freedom = np.clip(freedom * np.choose(turn.astype(int) + 1, [0.5, 1, 2]), 0.01, 8)
            last_change = change
        return found[-1], False

    def _carefully(self, best: Descended, at: Callable[[Floats], _Point]) -> Descended:
        def merit(point: _Point) -> float:
            return point.cost * (1 + 1.5 * point.doubt)

        here, blame, freedom = at(best.releases[self.sites]), best.blame, 0.1
        merits = [merit(here)]
        while len(merits) < _MOST_STEPS:
            need = 1 + here.ask.clip(-_STRIDE, 2 * _STRIDE)
            x, _, blamed, _ = self._step(
                here, here.effect, need, np.arange(len(need)), blame, freedom
            )
            if merit(there := at(x)) < merits[-1]:
                here, blame, freedom = there, blamed, 1.5 * freedom
                best = min(best, self._judged(here, blame), key=lambda one: one.cost)
            else:
                freedom /= 3
            merits.append(merit(here))
            if len(merits) > _FEW and merits[-1] > (1 - _LITTLE) * merits[-1 - _FEW]:
                break
        return best

    def _point(self, x: Floats) -> _Point:
        effect, ask, excess, males = self.linearised(x)
        # Only sites below their caps can make up for what is short.
        free = x * (x < 0.9999 * self.model.cap[self.sites])
        short = (ask / (effect @ free + 1e-6)).max(initial=0)
        cost = float(self.model.price[self.sites] @ x)
        return _Point(x, cost, effect, ask, males, short, max(short, excess / 10))

    def _judged(self, point: _Point, blame: Floats) -> Descended:
        """The slope may promise too much, so a miss counts for more than its linear cure."""
        full = np.zeros(self.model.size)
        full[self.sites] = point.x * (1 + min(point.short, 1))
        repaired = point.cost * (1 + 3 * point.doubt + 300 * point.doubt**2)
        return Descended(np.minimum(full, self.model.cap), blame, repaired)

    def _step(
        self,
        here: _Point,
        rows: Floats,
        need: Floats,
        patches: Indices,
        blame: Floats,
        freedom: Floats | float,
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """The next releases, each patch's change in males and its blame, and the multipliers."""
        model, x = self.model, here.x
        # The unknowns are each site's share in the present cost.
        level, unit = self.spread @ x + here.males, here.cost / model.price[self.sites]
        relative = self.spread * unit / level[:, None]
        rooted = relative * np.sqrt(np.maximum(level / level.sum(), blame) / freedom)[:, None]
        cap = model.cap[self.sites] / unit
        shares, multiplier = cover(rows * unit, need, cap, x / unit, rooted.T @ rooted)
        blame = np.zeros(model.size)
        np.add.at(blame, self.patches[patches], multiplier / max(multiplier.sum(), 1))
        return shares * unit, relative @ (shares - x / unit), blame, multiplier

    def linearised(self, x: Floats) -> tuple[Floats, Floats, float, Floats]:
        """The effect of releases `x` at the sites, and of a change to them.

        First a row for each of `patches`, whose product with `x` is 1, and the share by which
        that product should grow. Then the worst patch's excess, and all patches' wild rivals.
        """
        model, runs, life = self.model, self.runs, self.model.life
        releases = np.zeros(model.size)
        releases[self.sites] = x
        path, left = runs.path(releases, ROUGH)
        days = np.concatenate([p[left[self._watched][:, p].argmax(axis=1)] for p in self._parts])
        # The root lies between the straight fall of a crowded patch and the steep one past it.
        root = np.sqrt(left[self.patches, days] / runs.allowed + 1e-12)
        near = self.spread[self.patches]
        near = near / (near @ x + 1e-200)[:, None]
        fall = self._fall(path, days, 1 / (2 * runs.allowed * root), near + 1e-200)
        # Where the run shows no effect yet, that of a patch's own sterile males stands in.
        fall += 1e-9 * near
        wild = path.at(runs.days[:1])[: len(runs.start)]
        males = life.males(wild + 0.05 * runs.start)[:, 0] + model.allee
        slope = fall @ x + 1e-200
        ask = np.clip((root - 1) / slope, -1e3, 1e3)
        return fall / slope[:, None], ask, float(root.max() ** 2 - 1), males + 1e-9 * males.max()

    def _fall(self, path: Path, days: Indices, weight: Floats, near: Floats) -> Floats:
        """By row and site, how fast the weighted share left on the row's day falls with releases.

        The rows of a group share its derivative as they are `near` each site.
        """
        count = self._groups.max() + 1
        groups = np.concatenate([self._groups + count * i for i in range(len(self._parts))])
        some, day = np.unique(days, return_inverse=True)
        weights = np.zeros((len(some), self.model.size, groups.max() + 1))
        weights[day, self.patches, groups] = weight
        runs = self.runs
        rise = self._adjoint.gradient(path, runs.stops, runs.days[some], runs.seeds(some, weights))
        fall = np.maximum(-rise[0, self.sites].T, 0)
        in_all = np.zeros(fall.shape)
        np.add.at(in_all, groups, near)
        return fall[groups] * (near / in_all[groups])


class _Needs:
    """What the next step must supply, as rows × releases ≥ need.

    A population can collapse over a narrow range of releases, which the slope on either side does
    not show. So a step that missed is remembered for a while, and later ones go at most part of
    the way from the last releases that were enough towards it.
    """

    def __init__(self) -> None:
        self._enough: Floats | None = None
        self._misses: list[tuple[Indices, Floats, Floats]] = []

    def after(self, x: Floats, effect: Floats, ask: Floats) -> tuple[Floats, Floats, Indices]:
        """The rows and needs, with the protected patch that each is for."""
        if self._enough is None:
            self._enough = np.zeros(effect.shape)
        enough, missed = self._enough, np.flatnonzero(ask > _MISSED)
        enough[ask <= _MISSED] = x

        def held(patches: Indices, rows: Floats, asks: Floats, otherwise: Floats | float) -> Floats:
            gap = (rows * enough[patches]).sum(axis=1) - 1
            return 1 + np.where(gap > 0, np.minimum(asks, 0.6 * gap + _MISSED / 4), otherwise)

        need = 1 + ask.clip(-_STRIDE, 2 * _STRIDE)
        need[missed] = held(missed, effect[missed], ask[missed], need[missed] - 1)
        parts: list[tuple[Floats, Floats, Indices]] = [(effect, need, np.arange(len(ask)))]
        parts += [(rows, held(i, rows, asks, -1), i) for i, rows, asks in self._misses]
        self._misses = [*self._misses[-_MEMORY:], (missed, effect[missed], ask[missed])]
        rows, need, patches = map(np.concatenate, zip(*parts, strict=True))
        return rows, need, patches


def _far_apart(spread: Floats) -> Indices:
    """A group for each row's patch, such that a site's males seldom reach two of a group."""
    if len(spread) <= _MOST_MEASURES:
        return np.arange(len(spread))
    groups, covered = np.zeros(len(spread), int), np.zeros((_SHARED_MEASURES, spread.shape[1]))
    for patch, reach in enumerate(spread / (spread.max(axis=1, keepdims=True) + 1e-200)):
        groups[patch] = patch if patch < _SHARED_MEASURES else (covered @ reach).argmin()
        covered[groups[patch]] += reach
    return groups
