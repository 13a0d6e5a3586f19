"""The results of planning."""

from dataclasses import dataclass, field
from typing import Literal

from ..result import Result

Status = Literal["optimal", "no_release_needed", "infeasible"]
Cause = Literal[
    "unreachable",
    "caps",
    "margin",
    "fertility",
    "sites",
    "interval",
    "factory",
    "own_rates",
    "outside",
    "neighbours",
    "time",
]


@dataclass(frozen=True)
class Obstacle(Result):
    """Why some patches cannot be cleared. `message` says so to the user, with what to try."""

    patches: list[str]
    cause: Cause
    message: str
    # Where the cause is residual fertility: the most of it that would do.
    most_fertility: float | None = None


@dataclass(frozen=True)
class Rest(Result):
    """The plan for the other patches, once those in `without` are no longer protected."""

    without: list[str]
    releases: dict[str, int]
    daily_total: int


@dataclass(frozen=True)
class Plan(Result):
    """The cheapest releases. Where `status` is infeasible they are all 0, and the costs None.

    `lower_bound` and `growth_bound` are None where they would prove nothing: with a target, or in
    a life cycle that is not `bounded`.
    """

    status: Status
    releases: dict[str, int]
    daily_total: int | None
    cost: float | None
    exact_cost: float | None
    lower_bound: float | None
    growth_bound: float | None
    exact_releases: dict[str, float]
    blocking: list[str] = field(default_factory=list)
    obstacles: list[Obstacle] = field(default_factory=list)
    # The patches whose needs set the cost, neediest first.
    limiting: list[str] = field(default_factory=list)
    # The cost that one more insect a day, released free in that patch, would save elsewhere.
    # It equals the price wherever the plan releases below a cap.
    worth: dict[str, float] = field(default_factory=dict)
    # Insects a hectare and week, in each patch whose area is known, and over all if all are.
    per_hectare_week: dict[str, float] | None = None
    mean_per_hectare_week: float | None = None
    # Where some patches cannot be cleared, and they do not feed all the others.
    rest: Rest | None = None
    # Where φ is no bound: the cost of the convex problem that gave the split, and the least
    # multiple of its optimum that eliminates.
    convex_cost: float | None = None
    least_scale: float | None = None
    # With a target: its share and day, and the share removed then in each protected patch and in
    # each of the buffer.
    target: dict[str, float] | None = None
    reached: dict[str, float] | None = None
    reached_in_buffer: dict[str, float] | None = None
    # Where it is out of reach: the most that each protected patch can lose, and a round share that
    # all of them can.
    reachable: dict[str, float] | None = None
    reachable_target: float | None = None


@dataclass(frozen=True)
class SiteSet(Result):
    """Some release sites, with the patches trapped beside them. Costs are None if they fail."""

    sites: list[str]
    trapped: list[str]
    releases: dict[str, int]  # at the sites only
    daily_total: int | None
    cost: float | None
    exact_cost: float | None


@dataclass(frozen=True)
class SitePlan(Plan):
    """The plan for the best set of at most k sites. `lower_bound` holds for every such set.

    Unless the life cycle is `bounded`, sets are ranked by their convex cost, to which `proven` and
    `gap` refer.
    """

    sites: list[str] = field(default_factory=list)
    trapped: list[str] = field(default_factory=list)
    ties: list[list[str]] = field(default_factory=list)
    # The first few ties after `sites`, with their releases.
    other_ties: list[SiteSet] = field(default_factory=list)
    runners_up: list[SiteSet] = field(default_factory=list)
    proven: bool = True
    # False if time ran out, or if the ties were too many to list.
    ties_complete: bool = True
    # (exact_cost − lower_bound) / exact_cost; None where no set was found.
    gap: float | None = None
    # With `trap_rest`: the sites that are best without traps, costed with the traps added after.
    traps_added_after: SiteSet | None = None


@dataclass(frozen=True)
class CurvePoint(Result):
    """The best plan with at most `sites` release sites, without and with traps in the rest."""

    sites: int
    plain: SitePlan
    trap_rest: SitePlan


@dataclass(frozen=True)
class Saving(Result):
    """What allowing releases in one forbidden patch would change.

    `exact_cost` and `daily_total` are None if elimination stays out of reach. `saved` is in exact
    cost and `fewer_insects` between the daily totals; both are None unless both plans exist.
    """

    patch: str
    daily_total: int | None
    exact_cost: float | None
    saved: float | None
    fewer_insects: int | None
    proven: bool = True
