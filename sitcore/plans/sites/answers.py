"""The answers that a site search gives: the best plan, the curve over k, and savings."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...declarations.parameter import Parameter
from ...declarations.units import SECONDS
from ...model import Model
from ...numerics.progress import Progress, no_progress, stage
from ...numerics.threads import one_blas_thread
from ...text import joined, listed, msg, plural, quantities
from ..cheapest import cheapest_plan, checked_plan
from ..feasibility import needs_no_release, obstacles
from ..optimise.single import read_optimum
from ..results import CurvePoint, Obstacle, Plan, Saving, SitePlan, SiteSet
from ..stating import refusal
from .choices import Choices
from .for_target import TargetFinder
from .ranking import MOST_TIES, TIE, Chosen
from .search import Outcome, Search

SITES = Parameter(
    "sites",
    msg("Release sites"),
    msg("The most patches that the teams can release in."),
    symbol="k",
    default=3,
    low=1,
    whole=True,
)
TIME_LIMIT = Parameter(
    "time_limit",
    msg("Time limit"),
    msg("Past this, the search gives the best set so far, marked as not proved."),
    unit=SECONDS,
    default=120,
    high=1e9,
)

_TIES_IN_FULL = 12


class Finder:
    """Best plans on one model, for any number of sites."""

    def __init__(self, model: Model, trap_rest: bool) -> None:
        self.choices = Choices(model, trap_rest)
        self.tied: list[Chosen] = []

    @cached_property
    def _search(self) -> Search:
        return Search(self.choices)

    @cached_property
    def _regardless(self) -> SitePlan | None:
        """The answer, where it is the same for every number of sites."""
        base = self.choices.base
        if needs_no_release(base):
            plan = vars(cheapest_plan(base))
            return SitePlan(**plan, trapped=base.named(base.trapped), ties=[[]], gap=0.0)
        found = obstacles(self.choices.relaxed)
        return SitePlan(**vars(refusal(base, found))) if found else None

    @one_blas_thread()
    def best(self, most: int, seconds: float, progress: Progress) -> SitePlan:
        deadline = time.monotonic() + seconds
        if self._regardless:
            return self._regardless
        outcome = self._search.run(most, deadline, progress)
        ranking = outcome.ranking
        self.tied = ranking.ties()
        if not self.tied:
            return self._too_few(most, outcome)
        model, plan = self._plan(self.tied[0])
        if (cost := plan.convex_cost or plan.exact_cost) is None:
            # The set's caps leave too little for the sizing. Others are not ruled out.
            return SitePlan(**vars(plan), proven=False, ties_complete=False)
        bound = min(outcome.lower_bound, cost)
        gap = 1 - bound / cost
        return SitePlan(
            **vars(replace(plan, lower_bound=bound if model.life.bounded else None)),
            sites=self._names(self.tied[0]),
            trapped=model.named(model.trapped),
            ties=[self._names(chosen) for chosen in self.tied[:MOST_TIES]],
            other_ties=[self.site_set(chosen) for chosen in self.tied[1:_TIES_IN_FULL]],
            runners_up=[self.site_set(chosen) for chosen in ranking.runners_up()],
            proven=outcome.finished or gap <= 2 * TIE,
            ties_complete=outcome.finished and not ranking.overflowing,
            gap=gap,
        )

    def site_set(self, chosen: Chosen) -> SiteSet:
        model, plan = self._plan(chosen)
        names = self._names(chosen)
        releases = {name: plan.releases[name] for name in names}
        trapped = model.named(model.trapped)
        return SiteSet(names, trapped, releases, plan.daily_total, plan.cost, plan.exact_cost)

    def _names(self, chosen: Chosen) -> list[str]:
        return self.choices.base.named(self.choices.sites[list(chosen)])

    def _plan(self, chosen: Chosen) -> tuple[Model, Plan]:
        choices, model = self.choices, self.choices.model_for(chosen)
        solution = None if self._regardless else self._search.solutions.get(chosen)
        if solution is None:
            return model, cheapest_plan(model)
        optimum = read_optimum(choices.network, model, choices.sites[list(chosen)], solution)
        return model, checked_plan(model, optimum)

    def _too_few(self, most: int, outcome: Outcome) -> SitePlan:
        model = self.choices.model_for(outcome.attempt)
        left = [name for obstacle in obstacles(model) for name in obstacle.patches]
        message = _why_too_few(most, outcome.finished, self._names(outcome.attempt), left)
        plan = refusal(model, [Obstacle(left if outcome.finished else [], "sites", message)])
        return SitePlan(**vars(plan), proven=outcome.finished, ties_complete=outcome.finished)


AnyFinder = Finder | TargetFinder


def finder_for(model: Model, trap_rest: bool) -> AnyFinder:
    return (TargetFinder if model.target else Finder)(model, trap_rest)


def _why_too_few(most: int, proved: bool, tried: list[str], left: list[str]) -> str:
    if proved:
        advice, cause = (
            msg("Allow more sites."),
            plural(
                "No choice of at most {count:,} release site can eliminate the population.",
                "No choice of at most {count:,} release sites can eliminate the population.",
                most,
            ),
        )
    else:
        advice, cause = (
            msg("Allow more sites, or more time."),
            plural(
                "The search stopped before it found a choice of at most {count:,} release site "
                "that works.",
                "The search stopped before it found a choice of at most {count:,} release sites "
                "that works.",
                most,
            ),
        )
    example = msg(
        "Releasing in {tried}, for instance, does not clear {left}.",
        tried=listed(tried),
        left=listed(left),
    )
    return joined([cause, example if left else "", advice])


def _untrapped(model: Model) -> Model:
    return model.replace(trapped=model.trapped & model.forbidden)


def _with_traps_after(plan: SitePlan, trapping: AnyFinder, plain: AnyFinder) -> SitePlan:
    """Adds the paper's figure: the sites that `plain` just chose, with traps put in afterwards."""
    options = [trapping.site_set(chosen) for chosen in plain.tied[:_TIES_IN_FULL]]
    best = min(options, key=lambda s: round(s.exact_cost or np.inf, 3), default=None)
    return replace(plan, traps_added_after=best)


@one_blas_thread()
def best_sites(
    model: Model, most: int, trap_rest: bool, seconds: float, progress: Progress = no_progress
) -> SitePlan:
    """The cheapest plan that releases in at most `most` patches."""
    if not trap_rest:
        return finder_for(model, False).best(most, seconds, progress)
    deadline = time.monotonic() + seconds
    plain, trapping = finder_for(_untrapped(model), False), finder_for(model, True)
    plain.best(most, seconds / 3, stage(progress, 0, 0.3, msg("Without traps")))
    left = deadline - time.monotonic()
    plan = trapping.best(most, left, stage(progress, 0.3, 1, msg("With traps")))
    return _with_traps_after(plan, trapping, plain)


def _no_dearer(plan: SitePlan, with_fewer: SitePlan | None) -> SitePlan:
    """A set of k is also one of at most k + 1, whatever a short search or a sizing has found."""
    if not (with_fewer and with_fewer.exact_cost):
        return plan
    if plan.exact_cost is not None and plan.exact_cost <= with_fewer.exact_cost * (1 + 10 * TIE):
        return plan
    bound = plan.lower_bound
    gap = bound and 1 - bound / with_fewer.exact_cost
    return replace(with_fewer, lower_bound=bound, gap=gap, proven=False, ties_complete=False)


def site_curve(
    model: Model,
    most: int,
    seconds: float,
    progress: Progress = no_progress,
    asked: tuple[int, bool] | None = None,
) -> Iterator[CurvePoint]:
    """The best plan for 1 to `most` sites, with the model's own traps and with all the rest.

    The search that was `asked` for, by its sites and `trap_rest`, gets most of the time.
    """
    deadline = time.monotonic() + seconds
    plain, trapping = finder_for(model, False), finder_for(model, True)
    marked = (model.trapped & ~model.forbidden).any()
    bare = finder_for(_untrapped(model), False) if marked else plain
    counts = range(1, max(1, min(most, len(trapping.choices.sites))) + 1)
    runs = [(k, finder) for k in counts for finder in dict.fromkeys([plain, bare, trapping])]
    chief = asked and (asked[0], trapping if asked[1] else plain)
    weights = [len(runs) if run == chief else 1 for run in runs]
    plans: dict[AnyFinder, SitePlan] = {}
    for done, (k, finder) in enumerate(runs):
        # Each run gets its share of what is left, so time saved early goes to the hard ones.
        share = (deadline - time.monotonic()) * weights[done] / sum(weights[done:])
        title = quantities.sites(k)
        if finder is trapping:
            title = plural("{count:,} site with traps", "{count:,} sites with traps", k)
        report = stage(progress, done / len(runs), (done + 1) / len(runs), title)
        plans[finder] = _no_dearer(finder.best(k, share, report), plans.get(finder))
        if finder is trapping:
            yield CurvePoint(k, plans[plain], _with_traps_after(plans[trapping], trapping, bare))


@one_blas_thread()
def savings(
    model: Model,
    most: int | None,
    trap_rest: bool,
    seconds: float,
    progress: Progress = no_progress,
) -> list[Saving]:
    """What each forbidden patch would save as one more release site. The largest comes first."""
    deadline, patches = time.monotonic() + seconds, np.flatnonzero(model.forbidden)

    def solve(variant: Model, runs_left: int) -> Plan:
        if most is None:
            return cheapest_plan(variant)
        share = (deadline - time.monotonic()) / runs_left
        return finder_for(variant, trap_rest).best(most, share, no_progress)

    found, now = [], solve(model, len(patches) + 1)
    for done, patch in enumerate(patches):
        name = model.ids[patch]
        progress(
            done / len(patches),
            msg("Forbidden patch {number} of {count}", number=done + 1, count=len(patches)),
        )
        # Where an insect is worth less than its price, the present plan's certificate still holds.
        idle = most is None and now.worth.get(name, np.inf) <= model.price[patch]
        this = np.arange(model.size) == patch
        allowed = model.replace(forbidden=model.forbidden & ~this, chosen=model.chosen | this)
        then = now if idle else solve(allowed, len(patches) - done)
        if (
            most is None
            and (then.convex_cost or model.target)
            and (now.exact_cost or np.inf) < (then.exact_cost or 0)
        ):
            # Such a plan is not proved the cheapest, and the present one is still allowed.
            then = now
        saved = fewer = None
        if now.exact_cost is not None and then.exact_cost is not None:
            saved = now.exact_cost - then.exact_cost
            saved = saved if abs(saved) > TIE * now.exact_cost else 0.0
            fewer = (now.daily_total or 0) - (then.daily_total or 0)
        proven = all(plan.proven for plan in (now, then) if isinstance(plan, SitePlan))
        found.append(Saving(name, then.daily_total, then.exact_cost, saved, fewer, proven))
    return sorted(found, key=lambda s: np.inf if s.exact_cost is None else round(s.exact_cost, 3))
