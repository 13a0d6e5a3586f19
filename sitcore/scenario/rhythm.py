"""When batches go out: every so many days, or on some days of each week."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from ..text import listed, msg, quantities

# In the order of `date.weekday`.
WEEKDAYS = {
    "mon": msg("Monday"),
    "tue": msg("Tuesday"),
    "wed": msg("Wednesday"),
    "thu": msg("Thursday"),
    "fri": msg("Friday"),
    "sat": msg("Saturday"),
    "sun": msg("Sunday"),
}


@dataclass(frozen=True)
class Rhythm:
    """The days from each release to the next, which then repeat. Release 0 is on day 0."""

    gaps: tuple[float, ...]

    @classmethod
    def each(cls, days: float) -> "Rhythm":
        return cls((float(days),))

    @classmethod
    def weekly(cls, weekdays: Sequence[str]) -> "Rhythm":
        """The first of these days has the first release."""
        numbers = [list(WEEKDAYS).index(day) for day in weekdays]
        offsets = sorted((number - numbers[0]) % 7 for number in numbers)
        return cls(tuple(float(b - a) for a, b in pairwise([*offsets, 7])))

    @property
    def period(self) -> float:
        return sum(self.gaps)

    @property
    def every(self) -> float:
        """The mean gap. A batch is this many days' worth of a daily rate."""
        return self.period / len(self.gaps)

    @property
    def offsets(self) -> list[float]:
        """The days of the releases in the first period."""
        return [0.0, *accumulate(self.gaps[:-1])]

    def day(self, release: int) -> float:
        periods, within = divmod(release, len(self.gaps))
        return periods * self.period + self.offsets[within]

    def count_before(self, day: float) -> int:
        """How many releases have gone out before this day."""
        return sum(math.ceil((day - offset) / self.period - 1e-9) for offset in self.offsets)


def next_of(weekdays: Sequence[str], date: datetime.date) -> datetime.date:
    """The first date from this one on that is one of these days."""
    wait = min((list(WEEKDAYS).index(day) - date.weekday()) % 7 for day in weekdays)
    return date + datetime.timedelta(wait)


def in_words(every: float, weekdays: Sequence[str] | None) -> str:
    """'every Monday and Thursday', 'every 10 days'."""
    if not weekdays or len(weekdays) == len(WEEKDAYS):
        return quantities.every(every)
    names = [name for day, name in WEEKDAYS.items() if day in weekdays]
    return msg("every {weekdays}", weekdays=listed(names))
