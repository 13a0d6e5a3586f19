"""Branch and bound over sets of sites.

A branch that holds few enough sets is listed. Its sets are solved in order of their lower bounds,
and each solve yields a cut that raises the bounds of the rest. A larger branch is split on the
sites that could meet one cut cheaply enough, since any good set must hold one of them.

Where that does not finish in its share of the time, the rest goes to finding good sets: by
annealing on a linear stand-in, and then by swapping sites.
"""

import itertools
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...numerics.arrays import Floats, Indices
from ...numerics.progress import Progress, checkpoint
from ...text import msg
from ..optimise.interior import Solutions
from ..optimise.single import Optimum, optimise
from .bound import summed_bounds
from .choices import Choices
from .cuts import Cuts, sites_needed
from .guesses import first_guesses, swaps
from .ranking import TIE, Chosen, Ranking
from .stand_in import StandIn, stand_in_for

_MOST_LISTED_ENTRIES = 600_000
# The relative gap within which a set's cost counts as known.
_SETTLED = TIE / 10
# Past this many sets a proof is unlikely, and gets less of the time.
_PROVABLE = 1e9
_MOST_ANNEALING_STEPS = 1_200


class _TimeShareUsed(Exception):
    pass


class StopSearch(Exception):
    """Raised by a progress callback to end the search with the best set found so far."""


@dataclass(frozen=True)
class Outcome:
    """`attempt` is a likely set, to explain a failure by. No set costs under `lower_bound`."""

    ranking: Ranking
    lower_bound: float
    finished: bool
    attempt: Chosen


@dataclass(frozen=True)
class _Branch:
    """The sets of `size` sites that hold all of `fixed` and otherwise draw on `free`."""

    size: int
    fixed: Chosen
    free: Indices
    bound: float

    @property
    def slots(self) -> int:
        return self.size - len(self.fixed)

    @property
    def count(self) -> int:
        return math.comb(len(self.free), self.slots)


class Search:
    """Searches a model whose relaxation is feasible and needs releases.

    What one run learns speeds up the next, whatever its number of sites.
    """

    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.solutions: dict[Chosen, Solutions] = {}
        self._cuts = Cuts(choices)
        # The bounds of sets that were tried but not solved: beaten, infeasible or stalled.
        self._tried: dict[Chosen, float] = {}
        # The bounds of promising sets that the solver could not settle to within a tie.
        self._stalled: dict[Chosen, float] = {}
        # For each size searched to the end: every set of it that costs less than this is solved.
        self._cleared: dict[int, float] = {}

    @cached_property
    def _relaxed(self) -> Optimum:
        return optimise(self.choices.relaxed)

    @property
    def _least(self) -> float:
        """A cost above 0 that no set is under."""
        return self._relaxed.lower_bound * (1e-12 if self.choices.peak_varies else 1)

    def run(self, most: int, deadline: float, progress: Progress) -> Outcome:
        """The best sets of at most `most` sites. However late, it tries its first guesses."""
        count = len(self.choices.sites)
        most = min(most, count)
        # Without traps to lift, a further site never costs more.
        sizes = range(1 if self.choices.trap_rest else most, most + 1)
        self._ranking = Ranking()
        self._stalled = {c: bound for c, bound in self._stalled.items() if len(c) in sizes}
        for chosen, solution in self.solutions.items():
            if len(chosen) in sizes:
                self._ranking.add(float(solution.cost[0]), chosen)
        everything = np.arange(count)
        self._open = [
            _Branch(size, (), everything, self._least)
            for size in sizes
            if self._cleared.get(size, 0) < self._ranking.cutoff
        ]
        self._total, self._settled = sum(branch.count for branch in self._open), 0
        self._started, self._deadline, self._progress = time.monotonic(), deadline, progress
        self._listed_bound, self._listed_done = np.inf, 0

        guesses = first_guesses(self.choices, most, self._relaxed.releases)
        guesses = np.vstack([*self._one_more(most), guesses])
        self._may_stop, self._share_ends, self._summed = False, np.inf, 0.0
        try:
            for start in range(0, len(guesses), self.choices.batch_size):
                self._solve(guesses[start : start + self.choices.batch_size])
                if self._ranking.leader(most):
                    break
            self._may_stop = True
            self._search(most, guesses)
        except StopSearch:
            pass
        else:
            self._cleared |= dict.fromkeys(
                sizes, min([self._ranking.cutoff, *self._stalled.values()])
            )
        bound = min(
            self._ranking.best * (1 - _SETTLED), self._ranking.cutoff, *self._stalled.values()
        )
        if self._open:
            bound = min(bound, max(self._open_bound(), self._covering_bound(most), self._summed))
        doubts = any(value <= self._ranking.best * (1 + TIE) for value in self._stalled.values())
        return Outcome(self._ranking, bound, not (self._open or doubts), tuple(guesses[0].tolist()))

    def _search(self, size: int, guesses: Indices) -> None:
        if self._open and not (self._listable(self._open[-1]) and self.choices.batch_size > 8):
            self._solve_favourites(size, 1)
        if self._total <= _PROVABLE:
            self._exhaust(guesses)
        with self._until(0.7 if self._total <= _PROVABLE else 0.06):
            while self._open:
                self._explore()
        if not self._open:
            return
        for bound in summed_bounds(self._cuts.alone, size):
            self._summed = max(self._summed, bound)
            self._tick()
        with self._until(0.8):
            for done in itertools.count():
                self._stand_in.anneal(
                    size, min(150 << min(done, 9), _MOST_ANNEALING_STEPS), self._tick
                )
                self._solve_favourites(size, 1)
        self._solve_favourites(size, 8)
        self._exhaust(guesses)
        self._improve(size)
        while self._open:
            self._explore()

    @contextmanager
    def _until(self, share: float) -> Iterator[None]:
        """Ends the work inside once this share of the whole time has passed."""
        self._share_ends = self._started + share * (self._deadline - self._started)
        with suppress(_TimeShareUsed):
            yield
        self._share_ends = np.inf

    @cached_property
    def _stand_in(self) -> StandIn:
        return stand_in_for(self.choices, self._relaxed.releases)

    def _solve_favourites(self, size: int, count: int) -> None:
        if leader := self._ranking.leader(size):
            self._stand_in.consider(np.array([leader]))
        if sets := self._stand_in.good_sets(size, count, self._tick):
            self._exhaust(np.array(sets))

    def _one_more(self, size: int) -> list[Indices]:
        """The best smaller set so far, with the sites added that are worth most to it."""
        smaller = [chosen for chosen in self.solutions if len(chosen) < size]
        if not smaller:
            return []
        best = min(smaller, key=lambda chosen: self.solutions[chosen].cost[0])
        worth = self.solutions[best].lam[0] @ self.choices.pressure / self.choices.price
        worth[list(best)] = np.inf
        return [np.sort(np.argsort(-worth, kind="stable")[:size])]

    def _improve(self, size: int) -> None:
        """Swap sites of the leading set, near ones first, for as long as that helps."""
        for width in (3, 12):
            tried = None
            while (leader := self._ranking.leader(size)) and leader != tried:
                tried = leader
                self._exhaust(swaps(self.choices, leader, width), until_better=True)

    def _listable(self, branch: _Branch) -> bool:
        return branch.count * branch.size**2 <= _MOST_LISTED_ENTRIES or branch.slots <= 1

    def _explore(self) -> None:
        """Settle or split the newest branch. It stays open if the search stops meanwhile."""
        self._tick()
        branch, cutoff = self._open[-1], self._ranking.cutoff
        alone = self._cuts.alone
        unmet = alone[alone[:, list(branch.fixed)].min(axis=1, initial=np.inf) > cutoff]
        serves = unmet[:, branch.free] <= cutoff
        children: list[_Branch] = []
        if branch.bound > cutoff or sites_needed(serves, branch.slots + 1) > branch.slots:
            pass
        elif self._listable(branch):
            picks = branch.free[_combinations(len(branch.free), branch.slots)]
            fixed = np.tile(np.array(branch.fixed, np.intp), (len(picks), 1))
            self._exhaust(np.sort(np.hstack([fixed, picks]), axis=1), branch=branch)
        else:
            if len(serves):
                row = serves.sum(axis=1).argmin()
                costs = unmet[row, branch.free]
                order = np.argsort(costs, kind="stable")[: serves[row].sum()]
            else:
                costs, order = np.zeros(len(branch.free)), np.arange(len(branch.free))
            free = branch.free
            for site, cost in zip(free[order].tolist(), costs[order], strict=True):
                free = free[free != site]
                # No site left to this child meets the cut for less than this one.
                children.append(
                    _Branch(branch.size, (*branch.fixed, site), free, max(branch.bound, cost))
                )
        self._open[-1:] = [child for child in reversed(children) if child.count]
        self._settled += branch.count - sum(child.count for child in children)
        self._listed_bound, self._listed_done = np.inf, 0

    def _exhaust(
        self, sets: Indices, *, branch: _Branch | None = None, until_better: bool = False
    ) -> None:
        """Solve or rule out each of `sets`."""
        total, best, since = len(sets), self._ranking.best, 0
        bounds: Floats = np.full(total, self._least)
        while len(sets):
            cutoff = self._ranking.best if until_better else self._ranking.cutoff
            cutoff = min(cutoff, self._ranking.cutoff)
            sets, bounds = self._cuts.tighten(sets, bounds, cutoff, since)
            sets, bounds, since = sets[bounds <= cutoff], bounds[bounds <= cutoff], self._cuts.size
            if branch and len(sets):
                self._listed_bound, self._listed_done = bounds.min(), total - len(sets)
            self._tick()
            lowest = np.argsort(bounds, kind="stable")[: self.choices.batch_size]
            self._solve(sets[lowest])
            sets, bounds = np.delete(sets, lowest, axis=0), np.delete(bounds, lowest)
            if until_better and self._ranking.best < best * (1 - TIE):
                return

    def _solve(self, sets: Indices) -> None:
        cutoff = self._ranking.cutoff
        fresh = [
            chosen
            for chosen in dict.fromkeys(map(tuple, sets.tolist()))
            if chosen not in self.solutions and self._tried.get(chosen, 0) <= cutoff
        ]
        if not fresh:
            return
        found = self.choices.solve(np.array(fresh), cutoff, lambda _: self._tick())
        self._cuts.learn(found)
        for index, (chosen, solved) in enumerate(zip(fresh, found.solved, strict=True)):
            cost, bound = float(found.cost[index]), float(found.lower_bound[index])
            if solved:
                self.solutions[chosen] = found.take(np.array([index]))
                self._ranking.add(cost, chosen)
            else:
                self._tried[chosen] = bound
            if bound <= cutoff and bound < (1 - _SETTLED) * cost:
                self._stalled[chosen] = bound

    def _tick(self) -> None:
        checkpoint()
        if not self._may_stop:
            return
        now, best = time.monotonic(), self._ranking.best
        if now >= self._deadline:
            raise StopSearch
        if now >= self._share_ends:
            raise _TimeShareUsed
        ruled_out = (self._settled + self._listed_done) / max(self._total, 1)
        spent = (now - self._started) / (self._deadline - self._started)
        message = (
            msg(
                "{share:.1%} of the sets settled, best cost so far {best:,.0f}",
                share=ruled_out,
                best=best,
            )
            if best < np.inf
            else msg("{share:.1%} of the sets settled, none works so far", share=ruled_out)
        )
        # Most sets fall to the first few cuts, so the plain share would sit at 99% throughout.
        self._progress(max(ruled_out**20, spent), message)

    def _open_bound(self) -> float:
        bounds = [branch.bound for branch in self._open]
        if self._listed_bound < np.inf:
            bounds[-1] = max(bounds[-1], float(self._listed_bound))
        return min(bounds)

    def _covering_bound(self, most: int) -> float:
        """A cost below which more than `most` sites would be needed to meet all the cuts."""
        low, high = self._least, min(self._ranking.best, 1e100)
        while high > 1.002 * low:
            middle = math.sqrt(low * high)
            if sites_needed(self._cuts.alone <= middle, most + 1) > most:
                low = middle
            else:
                high = middle
        return low


@lru_cache(maxsize=64)
def _combinations(count: int, size: int) -> Indices:
    flat = itertools.chain.from_iterable(itertools.combinations(range(count), size))
    return np.fromiter(flat, np.int16).reshape(math.comb(count, size), size)
