"""From a programme and its records to a verdict. Each part is worked out when it is asked for."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..numerics.progress import Progress, no_progress, stage
from ..numerics.threads import one_blas_thread
from ..outlook.ahead import prior
from ..outlook.forecast import LIKELY, NOISE, UNLIKELY, Forecast, Range
from ..outlook.runs import (
    BREEDERS,
    MALES,
    MALES_ALONE,
    PESTS,
    PESTS_ALONE,
    STERILE,
    Releases,
    WorldRuns,
)
from ..outlook.worlds import effective, quantiles
from ..programmes.results import Programme
from ..scenario.limits import MAX_DAYS, MAX_YEARS
from ..scenario.programme import UNSURE, ProgrammeSettings
from ..scenario.records import CONTROL, FieldRecords, Visits
from ..text import joined, msg, quantities, the_patches
from .guards import misfits
from .indicators import Indicators, Span
from .lagging import lagging
from .made import really_made
from .ratios import Periods
from .replan import replanned
from .results import Lag, Moved, Replan, Seen, Series, Tracking, Verdict
from .weighing import weighed

# A value has moved once its median lies so many of its first standard deviations away.
_MOVED = 0.5
_UNSEEN = 3
# With no marked males, the usual noise left the range too narrow on simulated programmes.
_NOISE_WITHOUT_MARKS = 0.3


def checked_visits(
    records: FieldRecords | None, ids: tuple[str, ...], on: datetime.date | None
) -> Visits:
    if not (visits := records and records.catches):
        raise InputError(msg("There are no catches yet."))
    if unknown := sorted(set(visits.patch.tolist()) - {CONTROL, *ids}):
        raise InputError(
            msg("The catches name {names}, which the scenario lacks.", names=the_patches(unknown))
        )
    if on and not (visits := visits.where(visits.date <= np.datetime64(on))):
        raise InputError(msg("No trap was emptied by {date}.", date=on))
    return visits


def first_release(settings: ProgrammeSettings) -> datetime.date:
    if not settings.first_day:
        raise InputError(msg("To track a programme, give the date of its first release."))
    return settings.first_day


class Tracker:
    """For the model and the programme of a Planner. Records after the date `on` are ignored."""

    def __init__(
        self,
        model: Model,
        settings: ProgrammeSettings,
        programme: Programme,
        records: FieldRecords | None,
        on: datetime.date | None = None,
        before: Span | None = None,
    ) -> None:
        self._model, self._settings, self._programme = model, settings, programme
        self._first, visits = first_release(settings), checked_visits(records, model.ids, on)
        if ((last := visits.date.max().item()) - self._first).days > MAX_DAYS:
            cause = msg(
                "A count is dated {date}, over {years} years after the first release. Remove it.",
                date=last,
                years=MAX_YEARS,
            )
            raise InputError(cause)
        made = records.releases if records else None
        self._made = made.where(made.date <= np.datetime64(on)) if made and on else made
        self.on: datetime.date = on or last
        self._today, self._seen = (
            (self.on - self._first).days,
            Indicators(visits, self._first, before),
        )

    def seen(self, during: Span | None = None) -> Seen:
        return self._seen.seen(during)

    @cached_property
    def _planned(self) -> Releases:
        if not self._programme.release_count:
            cause = self._programme.reason or msg("No release is needed.")
            advice = msg("Type the numbers that you release, to track those.")
            raise InputError(joined([msg("There is no programme to track."), cause, advice]))
        return Releases.planned(self._programme)

    @cached_property
    def _releases(self) -> Releases:
        return really_made(self._planned, self._made, self._model, self._first)

    @cached_property
    def _periods(self) -> Periods:
        return Periods(self._seen, self._model, np.datetime64(self._first))

    @cached_property
    def _runs(self) -> WorldRuns:
        return WorldRuns(self._model, self._programme, self._periods.traps)

    @property
    def _counted(self) -> tuple[int, int]:
        """What the traps count in a run, and the same with no releases."""
        males = self._seen.counted == "wild_males"
        return (MALES, MALES_ALONE) if males else (PESTS, PESTS_ALONE)

    @one_blas_thread()
    def series(self) -> dict[str, Series]:
        """Each indicator that the catches have, over what the plan as written expected."""
        seen, periods = self._seen, self._periods
        trapped = self._runs.under(self._planned, np.zeros((1, len(UNSURE)))).trapped
        by_period = (periods.mean_over(seen.treated) @ trapped)[:, :, 0]

        def share(kind: int, of: int, before: float) -> Floats:
            there, full = by_period[kind], by_period[of]
            return np.divide(there, full, out=np.full(len(full), before), where=full > 0)

        left = share(*self._counted, 1.0)
        measures: dict[str, tuple[Callable[[Mask], Range | None], Floats]] = {
            "catch": (seen.catch, left * self._untreated_catch()),
            "sterile_per_wild": (seen.sterile_per_wild, share(STERILE, MALES, 0.0)),
            "induced_sterility": (seen.induced_sterility, 1 - share(BREEDERS, PESTS, 1.0)),
            "suppression": (seen.suppression, 1 - left),
        }
        dates = [self._first + datetime.timedelta(day) for day in periods.ends.tolist()]
        found = {
            name: Series(
                dates,
                [measure(periods.of_row == period) for period in range(periods.count)],
                [value if value == value else None for value in expected.tolist()],
            )
            for name, (measure, expected) in measures.items()
        }
        return {name: one for name, one in found.items() if any(one.seen)}

    def _untreated_catch(self) -> Floats:
        """In a treated trap and day, by period: from the baseline, or else from the control."""
        seen, periods, visits = self._seen, self._periods, self._seen.visits
        usual, kind = periods.usual_level(), seen.counted or ""
        for rows in (seen.baseline & seen.treated, seen.control):
            rows = rows & seen.has(kind)
            if (effort := periods.total(rows, visits.days) @ usual) > 0:
                return usual * visits.count(kind)[rows].sum() / effort
        return np.full(periods.count, np.nan)

    def _least_that_shows(self) -> float:
        """The share left under which the traps of the last four weeks would catch nothing."""
        seen, periods = self._seen, self._periods
        effort = periods.total(seen.treated & seen.has(seen.counted or ""), seen.visits.days)
        latest = effort[periods.ends > periods.ends[-1] - 28].sum()
        catch = latest * np.nan_to_num(self._untreated_catch()).max()
        return min(_UNSEEN / catch, 0.1) if catch else 0.0

    @one_blas_thread()
    def tracking(
        self,
        during: Span | None = None,
        progress: Progress = no_progress,
        *,
        replan: bool = False,
        today: datetime.date | None = None,
    ) -> Tracking:
        """With `replan`, a programme that is not on track gets new releases too, after `today`."""
        releases, ratios, usual = (
            self._releases,
            self._periods.ratios(),
            prior(self._model, self._settings),
        )
        worlds = weighed(
            self._runs, releases, usual, ratios, stage(progress, 0, 0.6 if replan else 1)
        )
        low, middle, high = quantiles(worlds.outcomes.worlds, worlds.weights, (0.1, 0.5, 0.9))
        seen = self.seen(during)
        found = Tracking(
            self.on,
            seen,
            "does_not_fit",
            misfit=misfits(ratios, worlds, usual),
            series=self.series(),
            **self._so_far(),
            effective_worlds=effective(worlds.weights),
            lagging=self._lagging(seen.during, middle) if seen.during else None,
        )
        if found.misfit:
            return found
        marked = any(ratio.name == "sterile" for ratio in ratios)
        noise = NOISE if marked else _NOISE_WITHOUT_MARKS
        forecast = Forecast(self._runs, worlds.outcomes, worlds.weights, self._today, noise)
        chance, least = forecast.chance, self._least_that_shows()
        verdict: Verdict = (
            "on_track" if chance >= LIKELY else "off_track" if chance <= UNLIKELY else "too_early"
        )
        shift = np.abs(middle - usual.mean) / usual.root.diagonal()
        new: Replan | None = None
        steady = replace(forecast, since=None)
        needs_more, window = steady.chance < LIKELY, self._runs.window
        if replan and needs_more:
            report, past = stage(progress, 0.6, 1), self._last_past_day(today)
            new = replanned(forecast, releases, self._planned, self._settings, past, report)
            found = replace(found, window_began=self._window_began(past))
        return replace(
            found,
            verdict=verdict,
            chance=chance,
            removed=forecast.removed(least),
            band=forecast.band(),
            moved=[
                Moved(UNSURE[i].name, Range(*np.exp([middle[i], low[i], high[i]]).tolist()))
                for i in np.argsort(-shift).tolist()
                if shift[i] >= _MOVED
            ],
            notes=list(self._notes(forecast, least, bool(ratios))),
            needs_more=needs_more,
            likely_target=steady.likely_target,
            goal_date=self._programme.date_of(window[0]) if len(window) == 1 else None,
            revised_from=self._programme.revised_from,
            replan=new,
        )

    def _lagging(self, during: Span, world: Floats) -> Lag | None:
        model, rows = self._model, self._seen.within(during)
        kind, alone = self._counted

        def expected(names: list[str]) -> float:
            runs = WorldRuns(
                model, self._programme, self._periods.traps * np.isin(model.ids, names)
            )
            trapped = runs.under(self._releases, world[None]).trapped[:, :, 0]
            there, full = trapped[[kind, alone]] @ self._periods.mean_over(rows).sum(axis=0)
            return float(there / full) if full else 1.0

        return lagging(self._seen, rows, model.named(model.protected), expected)

    def _last_past_day(self, today: datetime.date | None) -> datetime.date:
        """Counts come in late, and releases go on. A programme that is over is a look back."""
        running = today and (today - self._first).days < self._runs.window[-1]
        recorded = self._made.date.max().item() if self._made else self.on
        return max(self.on, recorded, today if today and running else self.on)

    def _window_began(self, by: datetime.date) -> datetime.date | None:
        return begins if (begins := self._programme.target_date) and begins < by else None

    def _so_far(self) -> dict[str, Any]:
        planned, made = self._planned, self._made
        due, males = planned.days <= self._today, planned.by_day.sum(axis=1)
        days = (made.date - np.datetime64(self._first)).astype(float) if made else np.zeros(0)
        recorded = planned.days <= days.max(initial=-1)
        real = np.unique(days[made.males > 0]) if made else days
        near = np.abs(planned.days[:, None] - real).min(axis=1, initial=np.inf)
        missed = due & recorded & (males > 0) & (near > self._programme.every / 2)
        return {
            "released": int(made.males[days <= self._today].sum()) if made else None,
            "assumed": int(males[due & ~recorded].sum()),
            "missed": [self._programme.date_of(day) for day in planned.days[missed].tolist()],
            "planned": int(males[due].sum()),
            "window_began": self._window_began(self.on),
        }

    def _notes(self, forecast: Forecast, least: float, informed: bool) -> Iterator[str]:
        target = self._runs.target
        if target and forecast.chance < 0.5 and forecast.removed().value > target.suppress:
            yield msg(
                "The best guess is for all protected land together. The goal is for each patch, "
                "and the worst may lag behind."
            )
        if not informed:
            yield msg("No catch since the first release tells the worlds apart yet.")
        elif not self._seen.control.any():
            yield msg("With no control traps, weather can pass for the releases' effect.")
        if (drift := forecast.drift(self._runs.window[-1])) >= 0.1:
            yield msg(
                "The goal's date is a long way off. We assume a chance of {chance:.0%} that "
                "conditions change and undo some of the fall, as in the one real programme that we "
                "could test.",
                chance=drift,
            )
        if forecast.removed().high > 1 - least:
            yield msg(
                "Your traps cannot show a fall of over {share}, so the range claims no more.",
                share=quantities.share(1 - least),
            )
