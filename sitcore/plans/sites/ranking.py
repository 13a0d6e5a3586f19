"""The best sets solved so far, and the cost above which a set is of no interest."""

import bisect
import sys

Chosen = tuple[int, ...]

# Costs this close, relatively, are a tie: well above the solver's error, well below one insect.
TIE = 1e-6
MOST_TIES = 1000
RUNNERS_UP = 5


class Ranking:
    """Sets in order of cost."""

    def __init__(self) -> None:
        self._sets: list[tuple[float, Chosen]] = []

    def add(self, cost: float, chosen: Chosen) -> None:
        bisect.insort(self._sets, (cost, chosen))

    @property
    def best(self) -> float:
        return self._sets[0][0] if self._sets else float("inf")

    @property
    def _tie_count(self) -> int:
        return bisect.bisect_right(self._sets, self.best * (1 + TIE), key=lambda entry: entry[0])

    @property
    def overflowing(self) -> bool:
        """Whether there are too many ties to go on looking for more."""
        return self._tie_count > MOST_TIES

    @property
    def cutoff(self) -> float:
        """Always finite, so that a set which cannot eliminate is above it."""
        if self.overflowing:
            return self.best * (1 - TIE)
        last = self._tie_count + RUNNERS_UP - 1
        return self._sets[last][0] if last < len(self._sets) else sys.float_info.max

    def leader(self, size: int) -> Chosen | None:
        """The cheapest set of this size."""
        return next((chosen for _, chosen in self._sets if len(chosen) == size), None)

    def ties(self) -> list[Chosen]:
        """The cheapest sets in the order of their sites, less any that lies within another."""
        tied = sorted(chosen for _, chosen in self._sets[: self._tie_count])
        members = [frozenset(chosen) for chosen in tied]
        return [
            c for c, own in zip(tied, members, strict=True) if not any(map(own.__lt__, members))
        ]

    def runners_up(self) -> list[Chosen]:
        """Those that tie come in the order of their sites, so that rounding does not decide it."""
        ranked, level = [], self.best
        for cost, chosen in self._sets[self._tie_count :]:
            level = cost if cost > level * (1 + TIE) else level
            ranked.append((level, chosen))
        return [chosen for _, chosen in sorted(ranked)[:RUNNERS_UP]]
