"""What the traps show, with no model.

Each indicator is a product of pooled counts and their inverses. Its interval comes from the scatter
between weeks and between traps, by the delta method on its logarithm. So weather that moves all
traps together cancels, and so does a trap that always catches more.
"""

import datetime
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from ..numerics.arrays import Floats, Indices, Mask
from ..outlook.forecast import Range
from ..scenario.records import CONTROL, Visits
from ..text import msg
from .results import Seen

Span = tuple[datetime.date, datetime.date]
# Some rows' values, and the power to which their sum is taken.
Term = tuple[Mask, Floats, int]

_LAST_DAYS = 28
# The counts by which suppression is judged, the best first. Unmarked males hold sterile ones.
_OF_THE_WILD = ("females", "eggs", "wild_males")
# With no catch, this many is the most that is likely, with 95% confidence.
_UNSEEN = 3
_MOST_FREEDOM = 12


class Indicators:
    """Of some visits, for a programme whose first release was on the date `first`."""

    def __init__(self, visits: Visits, first: datetime.date, before: Span | None = None) -> None:
        self.visits, self.control = visits, visits.patch == CONTROL
        self.treated = ~self.control
        # A trap emptied on the day of the first release caught its insects before it.
        self.baseline = self.within(before) if before else visits.date <= np.datetime64(first)
        self.weeks = -((np.datetime64(first) - visits.date).astype(int) // 7)

    def within(self, span: Span) -> Mask:
        dates = self.visits.date
        return np.asarray((dates >= np.datetime64(span[0])) & (dates <= np.datetime64(span[1])))

    def has(self, *kinds: str) -> Mask:
        return np.asarray(np.all([~np.isnan(self.visits.count(kind)) for kind in kinds], axis=0))

    @cached_property
    def counted(self) -> str | None:
        """The best count that the treated traps have, and if possible the control ones too."""
        usable = [kind for kind in _OF_THE_WILD if (self.has(kind) & self.treated).any()]
        both = [kind for kind in usable if (self.has(kind) & self.control).any()]
        return next(iter(both + usable), None)

    @cached_property
    def _traps(self) -> Indices:
        """A row with no trap's name counts as a trap of its own."""
        numbers: dict[object, int] = {}
        names = zip(self.visits.patch.tolist(), self.visits.trap.tolist(), strict=True)
        return np.array(
            [
                numbers.setdefault(name if name[1] else row, len(numbers))
                for row, name in enumerate(names)
            ],
            int,
        )

    def _pooled(self, terms: list[Term]) -> Range | None:
        """The first term is the one that may be 0."""
        sums = [float(values[rows].sum()) for rows, values, _ in terms]
        if not (terms[0][0].any() and all(sums[1:])):
            return None
        rest = math.prod(
            total**power for total, (*_, power) in zip(sums[1:], terms[1:], strict=True)
        )
        if not sums[0]:
            return Range(0.0, 0.0, _UNSEEN * rest)
        used = np.flatnonzero(np.any([rows for rows, *_ in terms], axis=0))
        pull = np.sum(
            [
                power * np.where(rows[used], values[used], 0) / total
                for (rows, values, power), total in zip(terms, sums, strict=True)
            ],
            axis=0,
        )

        def scatter(groups: Indices) -> float:
            by_group = np.bincount(np.unique(groups, return_inverse=True)[1], pull)
            return float(by_group @ by_group) * len(by_group) / max(len(by_group) - 1, 1)

        by_row = scatter(used)
        crossed = scatter(self.weeks[used]) + scatter(self._traps[used]) - by_row
        freedom = int(np.clip(terms[0][0].sum() - 1, 2, _MOST_FREEDOM))
        variance = max(crossed, by_row, 1 / sums[0])
        width = math.exp(min(stdtrit(freedom, 0.975) * math.sqrt(variance), 20))
        return Range(sums[0] * rest, sums[0] * rest / width, sums[0] * rest * width)

    def _rate(self, rows: Mask, kind: str, power: int) -> list[Term]:
        rows = rows & self.has(kind)
        return [(rows, self.visits.count(kind), power), (rows, self.visits.days, -power)]

    def catch(self, rows: Mask) -> Range | None:
        return self._pooled(self._rate(rows & self.treated, self.counted or "males", 1))

    def sterile_per_wild(self, rows: Mask) -> Range | None:
        rows, count = (
            rows & self.treated & self.has("sterile_males", "wild_males"),
            self.visits.count,
        )
        return self._pooled([(rows, count("sterile_males"), 1), (rows, count("wild_males"), -1)])

    def induced_sterility(self, rows: Mask) -> Range | None:
        rows, (hatched, eggs) = (
            rows & self.has("hatched", "eggs"),
            map(self.visits.count, ("hatched", "eggs")),
        )
        here, there = rows & self.treated, rows & self.control
        if not eggs[here].any():
            return None
        terms = [(here, hatched, 1), (here, eggs, -1), (there, hatched, -1), (there, eggs, 1)]
        return _lost(self._pooled(terms))

    @cached_property
    def _in_the_baseline(self) -> list[Term]:
        kind, rows = self.counted or "", self.baseline
        terms = [
            *self._rate(rows & self.treated, kind, -1),
            *self._rate(rows & self.control, kind, 1),
        ]
        return terms if all(values[rows].any() for rows, values, _ in terms) else []

    def suppression(self, rows: Mask) -> Range | None:
        """Henderson and Tilton's, which is also Mulla's."""
        kind = self.counted or ""
        now = [
            *self._rate(rows & self.treated, kind, 1),
            *self._rate(rows & self.control, kind, -1),
        ]
        return _lost(self._pooled([*now, *self._in_the_baseline]))

    def against(self, rows: Mask, these: Mask, those: Mask) -> Range | None:
        """The share of their baseline that `these` traps catch, over that of `those`."""
        kind = self.counted or ""
        terms = [
            *self._rate(rows & these, kind, 1),
            *self._rate(self.baseline & these, kind, -1),
            *self._rate(rows & those, kind, -1),
            *self._rate(self.baseline & those, kind, 1),
        ]
        return self._pooled(terms)

    def seen(self, during: Span | None = None) -> Seen:
        dates = self.visits.date
        if not during and len(dates):
            last = dates.max().item()
            during = last - datetime.timedelta(_LAST_DAYS - 1), last
        rows = self.within(during) if during else self.treated
        before = dates[self.baseline]
        found = {
            "catch": self.catch(rows),
            "sterile_per_wild": self.sterile_per_wild(rows),
            "induced_sterility": self.induced_sterility(rows),
            "suppression": self.suppression(rows),
        }
        return Seen(
            during,
            (before.min().item(), before.max().item()) if len(before) else None,
            self.counted or ("males" if found["catch"] else None),
            **found,
            notes=dict(self._notes(rows, found)),
            catch_before=earlier.value if (earlier := self.catch(self.baseline)) else None,
        )

    def _notes(self, rows: Mask, found: dict[str, Range | None]) -> Iterator[tuple[str, str]]:
        here = rows & self.treated
        if not here.any():
            yield "catch", msg("No treated trap was emptied in these dates.")
        elif not found["catch"]:
            yield "catch", msg("Count the wild insects too.")
        if not found["sterile_per_wild"]:
            yield "sterile_per_wild", self._why_no_ratio(here)
        if not found["induced_sterility"]:
            yield (
                "induced_sterility",
                msg("Count the eggs laid and hatched, in treated land and in a control."),
            )
        if not self.counted:
            yield "suppression", msg("Count females or eggs: unmarked males include sterile ones.")
        elif not found["suppression"]:
            yield (
                "suppression",
                msg("Run the same traps in untreated land, and give their patch as control."),
            )
        elif not self._in_the_baseline:
            yield (
                "suppression",
                msg(
                    "With no catches from before the first release, this is only treated against "
                    "control. It misleads if the two always differed."
                ),
            )

    def _why_no_ratio(self, rows: Mask) -> str:
        if (rows & self.has("sterile_males", "wild_males")).any():
            return msg("No wild male was caught, so there is no ratio.")
        if (rows & self.has("sterile_males")).any():
            return msg("Count the wild males too, beside the marked ones.")
        return msg("Mark the sterile males, and count them apart from the wild ones.")


def _lost(share: Range | None) -> Range | None:
    return Range(1 - share.value, 1 - share.high, 1 - share.low) if share else None
