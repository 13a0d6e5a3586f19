"""The results of tracking a programme."""

import datetime
from dataclasses import dataclass, field
from typing import Literal

from ..outlook.forecast import Band, Range
from ..result import Result

Verdict = Literal["on_track", "off_track", "too_early", "does_not_fit"]


@dataclass(frozen=True)
class Seen(Result):
    """What the traps show with no model, pooled over `during`, with 95% intervals.

    `catch` is of the count `counted`, in a treated trap and day. `notes` say what to collect for
    an indicator that is None, and where one misleads.
    """

    during: tuple[datetime.date, datetime.date] | None
    before: tuple[datetime.date, datetime.date] | None
    counted: str | None
    catch: Range | None
    sterile_per_wild: Range | None
    induced_sterility: Range | None
    suppression: Range | None
    notes: dict[str, str]
    catch_before: float | None = None


@dataclass(frozen=True)
class Lag(Result):
    """The catch in these patches as a share of their baseline, and the same in the others."""

    patches: list[str]
    share: float
    elsewhere: float


@dataclass(frozen=True)
class Series(Result):
    """One indicator, period by period: what was seen, and what the plan expected."""

    dates: list[datetime.date]
    seen: list[Range | None]
    expected: list[float | None]


@dataclass(frozen=True)
class Moved(Result):
    """The factor on one of the scenario's values that the catches point to, with its 80% range."""

    name: str
    factor: Range


@dataclass(frozen=True)
class Replan(Result):
    """From `date` on, each release gives every site at least its `batch`.

    It is `enough` where that makes the goal likely. If not, it is the most that can be had, and
    `limit` says what holds it back.
    """

    date: datetime.date
    batch: dict[str, int]
    weekly_total: float
    weekly_before: float
    # How many releases grow, and whether the later ones were all alike and still are.
    raised: int
    even: bool
    more_in_all: int
    chance: float
    removed: Range
    band: Band
    enough: bool
    limit: Literal["factory", "caps", "time"] | None
    likely_target: float | None = None
    # What it adds to the bill, where there are prices.
    more_cost: float | None = None
    currency: str | None = None


@dataclass(frozen=True)
class Tracking(Result):
    """As of the date `on`. Where the model does not fit, there is no forecast."""

    on: datetime.date
    seen: Seen
    verdict: Verdict
    removed: Range | None = None
    chance: float | None = None
    band: Band | None = None
    # Why the model does not fit.
    misfit: list[str] = field(default_factory=list)
    moved: list[Moved] = field(default_factory=list)
    series: dict[str, Series] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    # Up to `on`: the males recorded as released, those since the last record that are taken to
    # have gone out, and all that were planned; and the planned releases that were missed.
    released: int | None = None
    assumed: int = 0
    missed: list[datetime.date] = field(default_factory=list)
    planned: int = 0
    effective_worlds: float | None = None
    # The target's first day, if that has passed.
    window_began: datetime.date | None = None
    # Whether the goal is less than likely even if the values hold.
    needs_more: bool = False
    # The target that the releases as they stand make likely, if the values hold.
    likely_target: float | None = None
    # The day that the forecast is for, unless it is the worst of several; and of an adopted plan.
    goal_date: datetime.date | None = None
    revised_from: datetime.date | None = None
    replan: Replan | None = None
    lagging: Lag | None = None
