"""A season from the monthly catches of untreated land.

The population lags its room to breed, so the twelve values are fitted: one patch of the scenario's
insect runs through the year, and its monthly means are matched to the catches.
"""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares

from ..dynamics.course import Course
from ..dynamics.equilibrium import wild_equilibrium
from ..dynamics.stops import Stops
from ..errors import InputError
from ..model import Model
from ..numerics.arrays import Floats, Mask
from ..result import Result
from ..scenario import Scenario
from ..scenario.season import MONTHS, Year
from ..text import listed, msg, quantities

# Any two years with no leap day. The last is compared with the catches.
_ORIGIN, _DAYS = datetime.date(2029, 1, 1), 2 * 365
_LENGTHS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_FEWEST_MONTHS = 3
# A month is dormant under this share of the peak catch, if a trap then takes under one a month.
_DORMANT_SHARE, _DORMANT_CATCH = 0.01, 1 / 30
_LEAST_ROOM = 1e-3
# The weight of a bend in the logarithms, which also fills in the months that have no catch.
_SMOOTHING = 0.02
_NUDGE = 0.01
# A fit that stays this many times above a catch has not followed it down.
_TOO_HIGH = 2
# Under this share of the full population, a peak is far from the density that users will give.
_SHORT_PEAK = 0.7


@dataclass(frozen=True)
class SeasonFit(Result):
    """Each list starts in January. `caught` and `fitted` are in the catches' own unit.

    `guessed` are the months, from 1, that had no catch to go by.
    """

    season: list[float]
    caught: list[float | None]
    fitted: list[float]
    peak_month: int
    guessed: list[int]
    notes: list[str]

    @property
    def headline(self) -> str:
        month = quantities.month_name(self.peak_month)
        return msg("There is most room to breed in {month}.", month=month)


def fitted_season(
    caught: Sequence[float | None], scenario: Scenario | None, *, of_males: bool, a_day: bool
) -> SeasonFit:
    """`caught` is each month's mean catch in one trap: in a day, or else in a visit or a month."""
    catches = np.array(caught, float)
    known = ~np.isnan(catches)
    if known.sum() < _FEWEST_MONTHS:
        raise InputError(
            msg(
                "A season needs catches from at least {least} months of the year, and these are "
                "from {count}. Pick a shape in its place.",
                least=_FEWEST_MONTHS,
                count=int(known.sum()),
            )
        )
    if not (peak := np.nanmax(catches)):
        raise InputError(msg("Every catch is 0, so the catches show no season."))
    dormant = _dormant(catches, min(_DORMANT_SHARE * peak, _DORMANT_CATCH if a_day else 1))
    patch, months = _one_patch(scenario), np.arange(MONTHS)
    wanted, seen = np.sqrt(catches / peak), known & ~dormant
    first = np.interp(months, months[seen], np.log((catches[seen] / peak).clip(0.01)), period=12)
    awake = ~dormant
    # A bend is judged in each month whose neighbours are awake too.
    bends = np.roll(np.eye(MONTHS), 1, 1) - 2 * np.eye(MONTHS) + np.roll(np.eye(MONTHS), -1, 1)
    bends = _SMOOTHING * bends[awake & np.roll(awake, 1) & np.roll(awake, -1)][:, awake]

    def means(logs: Floats) -> Floats:
        rooms = np.zeros((MONTHS, logs.shape[1]))
        rooms[awake] = np.exp(logs)
        return _monthly_means(patch, rooms, of_males) * awake[:, None]

    @lru_cache(maxsize=1)
    def misses(*point: float) -> tuple[Floats, Floats]:
        """With their slopes, since the nudged runs beside this one cost little more."""
        logs = np.array(point)[:, None] + _NUDGE * np.eye(len(point), len(point) + 1)
        found = np.vstack([(np.sqrt(means(logs)) - wanted[:, None])[seen], bends @ logs])
        return found[:, -1], (found[:, :-1] - found[:, -1:]) / _NUDGE

    best = least_squares(
        lambda logs: misses(*logs)[0],
        first[awake],
        lambda logs: misses(*logs)[1],
        bounds=(np.log(_LEAST_ROOM), np.log(30)),
        ftol=5e-3,
        max_nfev=15,
    ).x
    season = np.zeros(MONTHS)
    season[awake] = np.exp(best - best.max()).clip(_LEAST_ROOM)
    fitted = peak * means(best[:, None])[:, 0]
    too_high = seen & (fitted > _TOO_HIGH * catches + 0.005 * peak)
    reached = float(fitted.max() / peak / np.exp(best.max()))
    return SeasonFit(
        [float(f"{room:.2g}") for room in season.tolist()],
        list(caught),
        fitted.tolist(),
        int(season.argmax()) + 1,
        (months[~known] + 1).tolist(),
        list(_notes(~known, dormant & known, too_high, reached)),
    )


def _dormant(catches: Floats, limit: float) -> Mask:
    """A month with no catch to go by is dormant if the nearest known one on either side is."""
    months, known = np.arange(MONTHS), ~np.isnan(catches)
    return np.interp(months, months[known], 1.0 * (catches[known] < limit), period=MONTHS) > 0


def _one_patch(scenario: Scenario | None) -> Model:
    """The scenario's insect, as in its first patch, alone in closed land."""
    data = {"format": "sit-scenario", "version": 1, "patches": [{"id": "1"}]}
    if scenario:
        apart = {"allee": 0, "outside_rate": 0, "protected": True, "trapped": False}
        first = scenario.local_values()[0]
        values = {key: value for key, value in first.items() if key != "trap_catch"}
        data |= {"model": scenario.model, "patches": [{"id": "1", **values, **apart}]}
    return Model.of(Scenario.from_json(data))


def _monthly_means(patch: Model, rooms: Floats, of_males: bool) -> Floats:
    """For each column of twelve rooms, as a share of the population at full room."""
    count, full = rooms.shape[1], wild_equilibrium(patch)[:, None]
    counted = patch.life.males if of_males else patch.life.pests
    if not counted(full).any():
        raise InputError(msg("With these values the insect dies out, so no season can be fitted."))
    stops = Stops.side_by_side([Year(tuple(column), _ORIGIN) for column in rooms.T.tolist()], _DAYS)
    none, wild = np.zeros((1, count)), full * rooms.mean(axis=0)
    course = Course(patch, none, none, wild, 1e-6 * full, stops, None, 1e-4, _DAYS)
    daily = np.empty((365, count))
    for days, cases, states in course.passing(np.arange(_DAYS - 365, _DAYS) + 0.5):
        daily[days, cases] = counted(states[: len(full)])[0] / counted(full)[0]
    return np.add.reduceat(daily, _LENGTHS.cumsum() - _LENGTHS) / _LENGTHS[:, None]


def _notes(guessed: Mask, dormant: Mask, too_high: Mask, reached: float) -> Iterator[str]:
    def named(months: Mask) -> str:
        return listed(
            [quantities.month_name(n + 1) for n in np.flatnonzero(months).tolist()], MONTHS
        )

    if guessed.any():
        yield msg("These months have no catches, and are guessed: {months}.", months=named(guessed))
    if dormant.any():
        yield msg(
            "These months caught next to nothing, and are taken as dormant: {months}.",
            months=named(dormant),
        )
    if too_high.any():
        yield msg(
            "This insect lives too long to fall as fast as the catches do. The fit stays well "
            "above them in these months: {months}.",
            months=named(too_high),
        )
    if reached < _SHORT_PEAK:
        yield msg(
            "This peak is so short that the population reaches only {share:.0%} of the density "
            "that you give. If yours was measured at the peak, multiply it by {factor:.2g}.",
            share=reached,
            factor=1 / reached,
        )
