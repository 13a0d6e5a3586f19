"""The results of planning a programme."""

import datetime
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, Literal

from ..plans.results import Obstacle, Status
from ..result import Result, plain
from ..scenario.rhythm import Rhythm
from ..scenario.season import Year
from ..scenario.timetable import Timetable

# Releases × patches in a `schedule`.
_MOST_ENTRIES = 2_000_000

# What ends a programme: the day when it is sure enough that no wild insect is left. Without a
# confidence, it is the paper's stop day or, where there is none, the day with under one left.
# With a target it is the user's end date, or the target's day.
Goal = Literal["confident", "stop", "below_one", "target"]


@dataclass(frozen=True)
class Effort(Result):
    """A multiple of the smallest batch, the days it takes, and the insects in all."""

    multiple: float
    days: float
    total: float


@dataclass(frozen=True)
class TradeOff(Result):
    """Duration against insects. `cheapest` and `for_deadline` keep within the factory's output.

    Up to the confident day, totals count whole batches. Otherwise they are days × the mean rate.
    """

    goal: Goal
    curve: list[Effort]
    cheapest: Effort
    # No multiple within the caps ends sooner than this.
    earliest_days: float
    deadline: float | None
    # The fewest insects that finish by then.
    for_deadline: Effort | None
    # Known once the scenario has a start date, and a factory.
    earliest_date: datetime.date | None = None
    factory_multiple: float | None = None
    # The least weekly output that would meet the deadline, where the factory's does not.
    output_for_deadline: float | None = None


@dataclass(frozen=True)
class Depth(Result):
    """The fewest insects a week that were found to remove this share in every protected patch."""

    share: float
    weekly: float


@dataclass(frozen=True)
class FactoryReach(Result):
    """What each weekly output can remove on day `by`. No output removes more than `limit`.

    The factory's own `output` goes out as `batch`, and removes `deepest`. `offer` is a round target
    within that.
    """

    by: float
    limit: float
    curve: list[Depth]
    output: float | None = None
    deepest: float | None = None
    offer: float | None = None
    batch: dict[str, int] | None = None


@dataclass(frozen=True)
class Swing(Result):
    """The exact daily total at each end of one parameter's range; None where out of reach."""

    key: str
    label: str
    low: float
    high: float
    at_low: float | None
    at_high: float | None


@dataclass(frozen=True)
class Sensitivity(Result):
    """Swings from the widest down, and the plan for all ranges but those `not_covered`."""

    daily_total: float | None
    swings: list[Swing]
    cautious_releases: dict[str, int] | None
    cautious_daily_total: int | None
    cautious_batch: dict[str, int] | None
    cautious_batch_total: int | None
    obstacles: list[Obstacle]
    not_covered: Sequence[str] = ("dispersal",)
    # False with a target, where the cautious plan is only that for each range's dearer end.
    guaranteed: bool = True


@dataclass(frozen=True)
class Bill(Result):
    """A programme's cost in money, up to its goal."""

    insects: float
    visits: float
    total: float


@dataclass(frozen=True)
class OwnerCost(Result):
    """The sums over one owner's patches of `cost_by_patch` and of `cost_by_area`."""

    patches: list[str]
    releases: float
    by_area: float | None


@dataclass(frozen=True)
class SiteBill(Result):
    """The programme on the best so many sites. `bill` is None where they cannot eliminate."""

    count: int
    sites: list[str]
    batch_total: int | None
    days: float | None
    bill: Bill | None
    proven: bool


@dataclass(frozen=True)
class SiteBills(Result):
    """`cheapest` is the `count` of the option that costs least."""

    options: list[SiteBill]
    cheapest: int | None


@dataclass(frozen=True)
class Phase(Result):
    """The same `batch` on each of these `days`, of which `date` is the first. It may be empty."""

    date: datetime.date | None
    days: list[float]
    batch: dict[str, int]
    batch_total: int


@dataclass(frozen=True)
class Release(Result):
    day: float
    date: datetime.date | None
    batch: dict[str, int]


@dataclass(frozen=True)
class Start(Result):
    """What the goal takes from this first release, or else the most that can be removed."""

    date: datetime.date
    total: int | None
    weekly: float | None = None
    end_date: datetime.date | None = None
    removed: float | None = None
    # False too where it takes more than the factory makes.
    works: bool = False


@dataclass(frozen=True)
class Starts(Result):
    """`best` takes the fewest males, and `last` is the latest first release that still works."""

    options: list[Start]
    best: datetime.date | None
    last: datetime.date | None


@dataclass(frozen=True)
class Programme(Result):
    """Batches from day 0 on: all equal, or in `phases`. None for days stands for never.

    With phases, `batch` and the figures for a week are those of the largest release.
    """

    status: Status
    every: float
    batch: dict[str, int]
    batch_total: int | None = None
    batch_cost: float | None = None
    growth_bound: float | None = None
    multiple: float | None = None
    weekly_total: float | None = None
    days: float | None = None
    days_below_one: float | None = None
    reason: str | None = None
    total_released: int | None = None
    # Up to the goal, which unlike the stop day is reached even without an Allee effect.
    goal: Goal = "stop"
    release_count: int | None = None
    total_to_goal: int | None = None
    bill: Bill | None = None
    # The smallest guaranteed batch, and its exact cost over that of daily releases.
    least_batch: dict[str, int] | None = None
    factor_over_daily: float | None = None
    simulated_factor: float | None = None
    # Where the factory or the user's numbers fall short: insects a week, and what remains.
    shortfall: float | None = None
    suppression: float | None = None
    settles_at: dict[str, float] | None = None
    trade_off: TradeOff | None = None
    sensitivity: Sensitivity | None = None
    site_bills: SiteBills | None = None
    blocking: list[str] = field(default_factory=list)
    obstacles: list[Obstacle] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    confidence: float = 0.95
    days_confident: float | None = None
    # The goal in whole days after the first release, and the dates if there is a start.
    end_day: int | None = None
    start_date: datetime.date | None = None
    last_release_date: datetime.date | None = None
    end_date: datetime.date | None = None
    # The user's own rates have no `multiple`, and may eliminate without being `guaranteed`.
    own_rates: bool = False
    guaranteed: bool = False
    per_hectare_week: dict[str, float] | None = None
    mean_per_hectare_week: float | None = None
    # The patches that it does not clear, as they are not protected and feed none that is.
    left_out: list[str] = field(default_factory=list)
    # As in a Plan. Here `reached` holds from the target's day until the next release is due, and
    # `suppression` is the least of it.
    target: dict[str, float] | None = None
    reached: dict[str, float] | None = None
    reached_in_buffer: dict[str, float] | None = None
    reachable: dict[str, float] | None = None
    target_date: datetime.date | None = None
    # Where releases end with wild insects left: the days until half of the loss is made good.
    rebound_days: float | None = None
    factory: FactoryReach | None = None
    # From that of the first release on. `every` is then the mean gap.
    weekdays: list[str] | None = None
    # The factory's weekly output, and the least that the goal needs.
    capacity: float | None = None
    least_weekly: float | None = None
    # How many times the user's own numbers would meet the goal, where they do not.
    own_factor: float | None = None
    # The first whole day from which a target holds until the end.
    holds_from: int | None = None
    holds_from_date: datetime.date | None = None
    # The bill for each patch's own releases, and shared by protected hectares.
    currency: str | None = None
    cost_by_patch: dict[str, float] | None = None
    cost_by_area: dict[str, float] | None = None
    cost_per_hectare: float | None = None
    reachable_target: float | None = None
    season: list[float] | None = None
    # The last date of the target's window.
    until_date: datetime.date | None = None
    phase_days: float | None = None
    phases: list[Phase] | None = None
    # What one batch throughout would take in place of the phases: at least a week, and in all.
    steady_weekly: float | None = None
    steady_total: int | None = None
    starts: Starts | None = None
    # From this date on, the releases were raised along the way.
    revised_from: datetime.date | None = None
    # Where any patch has an owner. Those that have none are under "".
    cost_by_owner: dict[str, OwnerCost] | None = None
    # As `least_weekly`, but in round batches where those are asked for.
    needed_weekly: float | None = None
    # Where caps keep a site from its `multiple`: how far the whole batch could be divided, and
    # still meet the goal.
    capped_multiple: float | None = None
    # The males that were added from `revised_from` on.
    raised_by: int | None = None

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"schedule": plain(self.schedule)}

    @property
    def rhythm(self) -> Rhythm:
        return Rhythm.weekly(self.weekdays) if self.weekdays else Rhythm.each(self.every)

    @property
    def weekly_batch(self) -> dict[str, float]:
        """Each patch's males a week."""
        return {name: round(count * 7 / self.every, 6) for name, count in self.batch.items()}

    @property
    def goal_days(self) -> float | None:
        by_goal = {"confident": self.days_confident, "stop": self.days, "target": self.days}
        return by_goal.get(self.goal, self.days_below_one)

    def releases(self, before: float | None = None) -> Iterator[tuple[float, dict[str, int]]]:
        """The day and the batch of each release: up to the end, or `before` another day."""
        if self.phases:
            return ((day, p.batch) for p in self.phases if p.batch_total for day in p.days)
        count = self.release_count or 0 if before is None else self.rhythm.count_before(before)
        days: Iterable[float] = map(self.rhythm.day, range(count))
        if self.season and self.start_date:
            timetable = Timetable(self.rhythm, Year(tuple(self.season), self.start_date))
            days = timetable.release_days(before or self.end_day or 0)[:count].tolist()
        return ((day, self.batch) for day in days)

    @property
    def first_release_date(self) -> datetime.date | None:
        """Later than the start where the first months are dormant, or the first phases empty."""
        return self.date_of(next(self.releases(), (0,))[0])

    def by_month(self) -> Iterator[tuple[list[datetime.date], int]]:
        """The dates of each month's releases, and their males. It needs a start date."""
        sent = ((self.date_of(day), sum(batch.values())) for day, batch in self.releases())
        dated = ((date, males) for date, males in sent if date)
        for _, some in groupby(dated, lambda one: one[0].replace(day=1)):
            dates, males = zip(*some, strict=True)
            yield list(dates), sum(males)

    def date_of(self, day: float) -> datetime.date | None:
        return self.start_date and self.start_date + datetime.timedelta(math.floor(day + 1e-9))

    @property
    def schedule(self) -> list[Release] | None:
        """Every release. None where that would list over two million batches of single patches."""
        if (self.release_count or 0) * len(self.batch) > _MOST_ENTRIES:
            return None
        return [
            Release(int(day) if day % 1 == 0 else day, self.end_date and self.date_of(day), batch)
            for day, batch in self.releases()
        ]

    def _in_all(self, of: Callable[[int], int]) -> dict[str, int]:
        parts = [(self.release_count or 0, self.batch)]
        if self.phases:
            parts = [(len(phase.days), phase.batch) for phase in self.phases]
        return {name: sum(count * of(batch[name]) for count, batch in parts) for name in self.batch}

    @property
    def males_by_patch(self) -> dict[str, int]:
        return self._in_all(int)

    @property
    def visits_by_patch(self) -> dict[str, int]:
        return self._in_all(bool)

    @property
    def saved_by_phases(self) -> float:
        """The share of the males that one batch throughout would take."""
        return 1 - (self.total_to_goal or 0) / self.steady_total if self.steady_total else 0

    @property
    def sites(self) -> list[str]:
        """The patches that get any release."""
        return [
            name for name, n in (self.males_by_patch if self.phases else self.batch).items() if n
        ]
