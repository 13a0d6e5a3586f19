"""A good set of sites for a target. No bound is known there, so none is proved the best."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...dynamics.suppression import Runs
from ...errors import SolverError
from ...model import Model
from ...numerics.arrays import Floats
from ...numerics.progress import Progress, no_progress, stage
from ...numerics.threads import one_blas_thread
from ...text import joined, msg, plural
from ..results import Obstacle, Plan, SitePlan, SiteSet
from ..stating import refusal
from ..target.descent import Descent
from ..target.plan import target_plan
from .choices import Choices
from .ranking import RUNNERS_UP, Chosen
from .search import StopSearch
from .stand_in import StandIn

_MOST_ROUNDS = 4
_SETS_A_ROUND, _SETS_UNTIL_ONE_WORKS = 2, 12


class TargetFinder:
    """A linear stand-in ranks the sets, and only the few that it favours are solved.

    The stand-in is then made anew around the best of those, until that brings no better one.
    """

    def __init__(self, model: Model, trap_rest: bool) -> None:
        self.choices = Choices(model, trap_rest)
        self.tied: list[Chosen] = []
        self._plans: dict[Chosen, Plan] = {}

    @cached_property
    def _unlimited(self) -> Plan:
        return target_plan(self.choices.relaxed)

    @one_blas_thread()
    def best(self, most: int, seconds: float, progress: Progress) -> SitePlan:
        deadline, base = time.monotonic() + seconds, self.choices.base
        self.tied = []
        if self._unlimited.status != "optimal":
            trapped = base.named(base.trapped) if self._unlimited.status != "infeasible" else []
            return SitePlan(**vars(self._unlimited), trapped=trapped)
        with suppress(StopSearch):
            self._search(min(most, len(self.choices.sites)), deadline, progress)
        if not (ranked := self._ranked(most)):
            none = plural(
                "No choice of at most {count:,} release site was found that meets the target.",
                "No choice of at most {count:,} release sites was found that meets the target.",
                most,
            )
            obstacle = Obstacle([], "sites", joined([none, msg("Allow more sites.")]))
            plan = replace(refusal(base, [obstacle]), target=self._unlimited.target)
            return SitePlan(**vars(plan), proven=False, ties_complete=False)
        self.tied, best = ranked[:1], self.site_set(ranked[0])
        return SitePlan(
            **vars(self._plans[ranked[0]]),
            sites=best.sites,
            trapped=best.trapped,
            ties=[best.sites],
            runners_up=[self.site_set(chosen) for chosen in ranked[1 : 1 + RUNNERS_UP]],
            proven=False,
            ties_complete=False,
        )

    def site_set(self, chosen: Chosen) -> SiteSet:
        model, plan = self.choices.model_for(chosen), self._plan(chosen)
        names = model.named(model.chosen)
        releases = {name: plan.releases[name] for name in names}
        trapped = model.named(model.trapped)
        return SiteSet(names, trapped, releases, plan.daily_total, plan.cost, plan.exact_cost)

    def _plan(self, chosen: Chosen, progress: Progress = no_progress) -> Plan:
        if chosen not in self._plans:
            self._plans[chosen] = target_plan(self.choices.model_for(chosen), progress, quick=True)
        return self._plans[chosen]

    def _ranked(self, most: int) -> list[Chosen]:
        costs = {c: p.exact_cost for c, p in self._plans.items() if len(c) <= most}
        return sorted((c for c in costs if costs[c] is not None), key=lambda c: costs[c] or 0)

    def _search(self, size: int, deadline: float, progress: Progress) -> None:
        around, sites = self._unlimited, self.choices.sites
        used = np.flatnonzero(self._rates(around, "releases")[sites])
        if len(used) <= size and not self.choices.trap_rest:
            self._plans[tuple(used.tolist())] = around
            return
        for done in range(_MOST_ROUNDS):
            report = stage(progress, 1 - 0.5**done, 1 - 0.5**done, msg("Trying sets of sites"))
            lists = [one.good_sets(size, _SETS_UNTIL_ONE_WORKS) for one in self._stand_ins(around)]
            for rank, sets in enumerate(zip(*lists, strict=False)):
                for chosen in sets:
                    if self._ranked(size) and time.monotonic() > deadline:
                        return
                    with suppress(SolverError):
                        self._plan(chosen, report)
                if self._ranked(size) and rank + 1 >= _SETS_A_ROUND:
                    break
            best = [self._plans[chosen] for chosen in self._ranked(size)[:1]]
            if not best or best[0] is around or not best[0].daily_total:
                return
            around = best[0]

    @staticmethod
    def _rates(plan: Plan, key: str = "exact_releases") -> Floats:
        return np.array(list(getattr(plan, key).values()), float)

    def _stand_ins(self, around: Plan) -> list[StandIn]:
        """For the effect of that plan, and for the sterile males of the plan without a limit."""
        choices, descent = self.choices, Descent(Runs(self.choices.relaxed))
        effect, ask, *_ = descent.linearised(self._rates(around)[descent.sites])
        spread = descent.spread[descent.patches]
        males = spread @ self._rates(self._unlimited)[descent.sites] + 1e-200
        found = []
        for rows in (effect / (1 + ask.clip(-0.8, 0))[:, None], spread / males[:, None]):
            supply = np.zeros((len(rows), choices.base.size))
            supply[:, descent.sites] = rows
            reached = supply[supply.any(axis=1)][:, choices.sites]
            found.append(StandIn(reached / choices.price, choices.cap * choices.price))
        return found
