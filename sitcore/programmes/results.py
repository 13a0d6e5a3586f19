"""The results of planning a programme."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..plans.results import Obstacle, Status
from ..result import Result
from ..scenario.rhythm import Rhythm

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
class Programme(Result):
    """Equal batches, the first on day 0. None for days stands for never."""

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

    def release_day(self, index: int) -> int:
        """Whole days from the first release, number 0, to this one."""
        return math.floor(self.rhythm.day(index) + 1e-9)
