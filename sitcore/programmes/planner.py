"""Puts a programme together with the analyses around it."""

import math
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Literal

from ..model import Model
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.threads import one_blas_thread
from ..plans.cheapest import cheapest_plan
from ..plans.sites.answers import finder_for
from ..scenario.programme import ProgrammeSettings
from ..text import msg, quantities
from .batches import Batches, smallest_batches
from .chosen_batch import chosen_batch
from .factory import factory_reach
from .floquet import Cycle
from .ranges import sensitivity
from .results import Effort, FactoryReach, Programme, Sensitivity, TradeOff
from .schedule import Scheduled, schedule, with_stop_day
from .settling import simulated_least_scale
from .site_bills import site_bills
from .time_course import TimeCourse
from .trade_off import effort_of, trade_off

Analysis = Literal["simulation", "trade_off", "sensitivity", "site_bills", "factory"]


class Planner:
    """The programme for some settings, and the analyses around it, each worked out when asked.

    `seconds` limits each search for sites.
    """

    def __init__(
        self,
        model: Model,
        settings: ProgrammeSettings,
        seconds: float,
        progress: Progress = no_progress,
    ) -> None:
        self.model = self._everywhere = model
        self.settings, self._seconds, self._progress = settings, seconds, progress
        self._sites = (
            finder_for(model, False).best(settings.sites, seconds, progress)
            if settings.sites
            else None
        )
        if self._sites and self._sites.status != "infeasible":
            self.model = model.releasing_only_in(self._sites.sites)

    @cached_property
    def _least(self) -> Batches:
        every = self.settings.interval
        if self._sites and self._sites.status == "infeasible":
            return Batches(Cycle(self.model, every), self._sites, None, None, self._sites.obstacles)
        return smallest_batches(self.model, every, stage(self._progress, 0, 0.5))

    @cached_property
    def _scheduled(self) -> Scheduled:
        batches = self._least
        self._progress(0.5, msg("Simulating the releases"))
        scheduled = schedule(batches, self.settings, stage(self._progress, 0.5, 1))
        found = scheduled.programme
        return replace(
            scheduled, programme=replace(found, notes=[*found.notes, *self._on_the_sites()])
        )

    def _on_the_sites(self) -> Iterator[str]:
        if not self._sites:
            return
        few, free = self._sites.daily_total, cheapest_plan(self._everywhere).daily_total
        if few and free and few > 1.005 * free and self.settings.rates_in_use is None:
            yield msg(
                "Your limit of {sites} raises the need to {few:,} a day. The least daily plan, "
                "{free:,}, is without that limit.",
                sites=quantities.sites(self.settings.sites),
                few=few,
                free=free,
            )
        if self.model.target:
            yield msg("The sites are a good choice, and are not proved to be the best.")
        elif not self._sites.proven:
            yield msg("The search for sites ran out of time, so better ones may exist.")

    @property
    def programme(self) -> Programme:
        """Up to its goal. Where that is the confident day, the paper's days are not looked for."""
        return self._scheduled.programme

    @property
    def course(self) -> TimeCourse | None:
        return self._scheduled.course

    def simulated_factor(self) -> float | None:
        """As `factor_over_daily`, for the least that eliminates in simulation.

        With stages or a target there is none, as the smallest batch itself comes from simulation.
        """
        batches, factor = self._scheduled.batches, self.programme.factor_over_daily
        if batches.exact is None or not factor or not self.model.is_provable:
            return None
        self._progress(0.8, msg("Simulating smaller batches"))
        return factor * simulated_least_scale(batches.cycle, batches.exact, 0.2 / factor)

    def trade_off(self) -> TradeOff | None:
        if self.model.target or self._least.least is None or not self._least.least.any():
            return None
        return trade_off(self._least, self.settings, self._progress)

    def effort(self, curve: TradeOff) -> Effort | None:
        """The programme's point. One that the curve has already needs no simulation of its own."""
        settings = self.settings
        if settings.confidence and settings.capacity is None:
            multiple = chosen_batch(self._least, settings)[0]
            for point in curve.curve:
                if point.multiple == multiple:
                    return replace(point, days=math.ceil(point.days))
        return effort_of(self.programme)

    def factory(self) -> FactoryReach:
        return factory_reach(self.model, self.settings, self._progress)

    def sensitivity(self) -> Sensitivity:
        settings = self.settings
        if self._sites and self._sites.status == "infeasible":
            return Sensitivity(None, [], None, None, None, None, self._sites.obstacles)
        return sensitivity(self.model, settings.all_ranges(), settings.interval, self._progress)

    @one_blas_thread()
    def with_analyses(self, analyses: Collection[Analysis]) -> Programme:
        """The programme with all of its days, and with these. A deadline brings the trade-off."""
        found = self.programme
        if found.goal == "confident":
            found = with_stop_day(self._scheduled)
        if "simulation" in analyses:
            found = replace(found, simulated_factor=self.simulated_factor())
        if "trade_off" in analyses or self.settings.deadline:
            found = replace(found, trade_off=self.trade_off())
        if "sensitivity" in analyses:
            found = replace(found, sensitivity=self.sensitivity())
        if "factory" in analyses:
            found = replace(found, factory=self.factory())
        if "site_bills" in analyses:
            bills = site_bills(self._everywhere, self.settings, self._seconds, self._progress)
            found = replace(found, site_bills=bills)
        return found
