"""Puts a programme together with the analyses around it."""

import datetime
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from ..model import Model
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.threads import one_blas_thread
from ..plans.cheapest import cheapest_plan
from ..plans.results import Plan
from ..plans.sites.answers import finder_for
from ..plans.target.plan import target_plan
from ..scenario.programme import ProgrammeSettings
from ..text import msg, quantities
from .batches import Batches
from .chosen_batch import batches_for, capped_multiple
from .costs import with_costs, with_owners
from .dating import dated
from .factory import factory_reach
from .floquet import Cycle
from .ranges import sensitivity
from .results import FactoryReach, Programme, Sensitivity, Starts, TradeOff
from .revised import revised
from .schedule import schedule, with_stop_day
from .settling import simulated_least_scale
from .site_bills import site_bills
from .starts import best_start
from .stating import Scheduled, course_of, with_course
from .time_course import TimeCourse
from .trade_off import trade_off

Analysis = Literal["simulation", "trade_off", "sensitivity", "site_bills", "factory", "starts"]


@dataclass(frozen=True)
class Known:
    plan: Plan | None = None
    programme: Programme | None = None


NOTHING_KNOWN = Known()


class Planner:
    """The programme for some settings, and the analyses around it, each worked out when asked.

    `seconds` limits each search for sites. A caller that has the model's `plan`, or the programme
    itself, hands it in as `known`, and it is not solved again.
    """

    def __init__(
        self,
        model: Model,
        settings: ProgrammeSettings,
        seconds: float,
        progress: Progress = no_progress,
        known: Known = NOTHING_KNOWN,
        *,
        owners: Mapping[str, str] | None = None,
    ) -> None:
        self._owners = owners or {}
        self._at_the_peak, model = model, dated(model, settings)
        self.model = self._everywhere = model
        self.settings, self._seconds, self._progress = settings, seconds, progress
        self._known, self._sites = known, None
        if settings.sites and known.programme and known.programme.least_batch:
            used = [name for name, count in known.programme.least_batch.items() if count]
            self.model = model.releasing_only_in(
                known.programme.sites if settings.in_phases else used
            )
        elif settings.sites:
            self._sites = finder_for(model, False).best(settings.sites, seconds, progress)
            if self._sites.status != "infeasible":
                self.model = model.releasing_only_in(self._sites.sites)

    @cached_property
    def plan(self) -> Plan:
        """The least daily plan in the peak season, with no limit on the number of sites."""
        return self._known.plan or cheapest_plan(self._at_the_peak, stage(self._progress, 0, 0.3))

    @cached_property
    def _on_its_days(self) -> Plan:
        """As `plan`, but a target's follows the timetable."""
        if not (self.model.target and self.model.timetable):
            return self.plan
        progress = stage(self._progress, 0, 0.3)
        return target_plan(self._everywhere, progress)

    def plan_at_its_sites(self) -> Plan:
        return (
            cheapest_plan(self.model.replace(timetable=None)) if self.settings.sites else self.plan
        )

    @cached_property
    @one_blas_thread()
    def _least(self) -> Batches:
        cycle, known = Cycle(self.model, self.settings.rhythm), self._known.programme
        if known and known.least_batch:
            least = self.model.release_vector(known.least_batch)
            return Batches(cycle, self.plan, least, least, [])
        if self._sites and self._sites.status == "infeasible":
            return Batches(cycle, self._sites, None, None, self._sites.obstacles)
        daily = None if self._sites else self._on_its_days
        return batches_for(self.model, self.settings, stage(self._progress, 0.3, 0.5), daily)

    @cached_property
    @one_blas_thread()
    def _scheduled(self) -> Scheduled:
        batches = self._least
        if known := self._known.programme:
            return Scheduled(known, batches, course_of(known, self.model))
        self._progress(0.5, msg("Simulating the releases"))
        scheduled = schedule(batches, self.settings, stage(self._progress, 0.5, 1))
        if (raised := revised(scheduled.programme, self.model, self.settings)).revised_from:
            scheduled = Scheduled(raised, batches)
        scheduled = with_course(scheduled)
        found = with_costs(scheduled.programme, self.model, self.settings)
        found = with_owners(found, self._owners)
        found = replace(found, capped_multiple=capped_multiple(self.model, found))
        return replace(
            scheduled, programme=replace(found, notes=[*found.notes, *self._on_the_sites()])
        )

    def _on_the_sites(self) -> Iterator[str]:
        if not self._sites:
            return
        few, free = self._sites.daily_total, self._on_its_days.daily_total
        if few and free and few > 1.005 * free and self.settings.rates_in_use is None:
            yield msg(
                "Your limit of {sites} raises the need by {more:.1%}.",
                sites=quantities.sites(self.settings.sites),
                more=few / free - 1,
            )
        if self.model.target:
            yield msg("The sites are a good choice, and are not proved to be the best.")
        elif not self._sites.proven:
            yield msg("The search for sites ran out of time, so better ones may exist.")

    @property
    def programme(self) -> Programme:
        """Up to its goal. Where that is the confident day, the paper's days are not looked for."""
        return self._known.programme or self._scheduled.programme

    @property
    def course(self) -> TimeCourse | None:
        return self._scheduled.course

    def simulated_factor(self) -> float | None:
        """As `factor_over_daily`, for the least that eliminates in simulation.

        There is none where no bound decides the goal, as the smallest batch is itself simulated.
        """
        batches, factor = self._scheduled.batches, self.programme.factor_over_daily
        if batches.exact is None or not factor or not self.model.is_provable:
            return None
        self._progress(0.8, msg("Simulating smaller batches"))
        return factor * simulated_least_scale(batches.cycle, batches.exact, 0.2 / factor)

    def trade_off(self) -> TradeOff | None:
        if self.model.target or self.settings.in_phases:
            return None
        if self._least.least is None or not self._least.least.any():
            return None
        return trade_off(self._least, self.settings, self._progress)

    def starts(self, not_before: datetime.date | None = None) -> Starts:
        model = self.model.replace(timetable=None)
        return best_start(model, self.settings, self._progress, not_before)

    def factory(self) -> FactoryReach:
        return factory_reach(self.model, self.settings, self._progress)

    def sensitivity(self) -> Sensitivity:
        settings = self.settings
        if self._sites and self._sites.status == "infeasible":
            return Sensitivity(None, [], None, None, None, None, self._sites.obstacles)
        return sensitivity(self.model, settings.all_ranges(), settings.rhythm, self._progress)

    @one_blas_thread()
    def with_analyses(self, analyses: Collection[Analysis]) -> Programme:
        """The programme with all of its days, and with these. A deadline brings the trade-off."""
        found = self.programme
        if found.goal == "confident" and not self.model.timetable:
            found = with_stop_day(self._scheduled)
        if "simulation" in analyses:
            found = replace(found, simulated_factor=self.simulated_factor())
        if "trade_off" in analyses or self.settings.deadline:
            found = replace(found, trade_off=self.trade_off())
        if "sensitivity" in analyses:
            found = replace(found, sensitivity=self.sensitivity())
        if "starts" in analyses:
            found = replace(found, starts=self.starts())
        if "factory" in analyses:
            found = replace(found, factory=self.factory())
        if "site_bills" in analyses:
            bills = site_bills(self._everywhere, self.settings, self._seconds, self._progress)
            found = replace(found, site_bills=bills)
        return found
