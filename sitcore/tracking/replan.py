"""The releases from today on that make the goal likely again, or else do the most.

Each later release gets at least some multiple of the programme's mean batch. So the split stays
the programme's, a taper is lifted first, and no release becomes smaller.
"""

import datetime
from dataclasses import replace
from typing import Literal

import numpy as np

from ..numerics.arrays import Floats
from ..numerics.progress import Progress
from ..outlook.forecast import LIKELY, Forecast
from ..outlook.runs import Releases
from ..plans.stating import whole
from ..programmes.chosen_batch import supply
from ..programmes.rounding import rounded_down, rounded_up
from ..programmes.totals import bill_for
from ..scenario.programme import ProgrammeSettings
from ..text import msg
from .results import Replan

_MOST_TIMES, _LEVELS, _WORLDS_A_LEVEL, _WORLDS_TO_CHECK = 50, 8, 32, 192
# The search aims above the mark, as it sees fewer worlds than the check.
_ABOVE = 0.03
# The mark allows for the drift of the values, up to this chance in the model alone.
_HIGHEST_MARK = 0.93
# Where the goal cannot be made likely, no more is released than gains all but this of the fall.
_NEARLY_ALL = 0.03


def replanned(
    forecast: Forecast,
    releases: Releases,
    planned: Releases,
    settings: ProgrammeSettings,
    on: datetime.date,
    progress: Progress,
) -> Replan | None:
    """None where no release is left to change, or raising them gains next to nothing."""
    assert settings.first_day
    runs, every, today = forecast.runs, settings.rhythm.every, (on - settings.first_day).days
    ahead = np.isin(releases.days, planned.days) & (releases.days > today)
    ahead &= releases.days < runs.window[-1]
    if not ahead.any() or not planned.batches.any():
        return None
    sent, usual = releases.by_day, planned.by_day.mean(axis=0)
    cap = np.floor(runs.model.cap * every)
    most = np.inf if settings.capacity is None else supply(settings)

    def raised(floor: Floats) -> Floats:
        return np.where(ahead[:, None], np.maximum(sent, floor), sent)

    def fits(floor: Floats) -> bool:
        return bool(raised(floor)[ahead].sum(axis=1).max() <= most)

    def floor_at(times: float) -> Floats:
        exact = np.minimum(times * usual, cap)
        up, down = (
            (rounded_up(exact, cap), rounded_down(exact))
            if settings.round_batches
            else (np.ceil(exact), np.floor(exact))
        )
        return up if fits(up) else down

    lowest = max(sent[ahead].sum(axis=1).min() / usual.sum(), 0.1)
    allowed = [
        t for t in np.geomspace(lowest, _MOST_TIMES, 400) if fits(np.minimum(t * usual, cap))
    ]
    if not allowed or raised(floor_at(allowed[-1])).sum() < 1.01 * sent.sum():
        return None

    def tried(levels: Floats, count: int) -> list[Forecast]:
        """In the model alone, for worlds drawn evenly by their weights."""
        picks = forecast.weights.cumsum().searchsorted((np.arange(count) + 0.5) / count)
        picks, copies = np.unique(picks.clip(max=len(forecast.weights) - 1), return_counts=True)
        options = np.stack([raised(floor_at(times)) for times in levels.tolist()], axis=-1)
        different, which = np.unique(options, axis=0, return_inverse=True)
        worlds = np.tile(forecast.outcomes.worlds.T[picks], (len(levels), 1))
        batches = np.repeat(different, len(picks), axis=-1)
        outcomes = runs.under(replace(releases, which=which.ravel()), worlds, batches)
        return [
            Forecast(runs, outcomes, np.kron(one, copies / count), None, forecast.noise)
            for one in np.eye(len(levels))
        ]

    # Once a target's days have begun, the worst of them may be past, so the end is what counts.
    begun = runs.target if today >= runs.window[0] else None

    def fall(one: Forecast) -> float:
        return 1 - one.band().median[-1] if begun else one.removed().value

    mark = min(LIKELY / (1 - forecast.drift(runs.window[-1])), _HIGHEST_MARK)
    progress(0, msg("Trying larger releases"))
    levels = np.geomspace(lowest, allowed[-1], _LEVELS)
    trials = tried(levels, _WORLDS_A_LEVEL)
    chances = np.maximum.accumulate([one.chance for one in trials])
    falls = np.maximum.accumulate(list(map(fall, trials)))
    scores, aim = (
        (chances, min(mark + _ABOVE, chances[-1]))
        if chances[-1] >= LIKELY
        else (falls, min(falls[-1] - _NEARLY_ALL, (1 + begun.suppress) / 2 if begun else 1))
    )
    times = float(np.exp(np.interp(aim, scores + 1e-9 * np.arange(_LEVELS), np.log(levels))))
    times = (
        levels[-1]
        if allowed[-1] < _MOST_TIMES and times > 0.8 * levels[-1] and chances[-1] < LIKELY
        else times
    )
    for done in range(4):
        progress(0.5 + done / 8, msg("Checking the new releases"))
        (checked,) = tried(np.array([times]), _WORLDS_TO_CHECK)
        if checked.chance >= mark or chances[-1] < mark or times >= levels[-1] or done == 3:
            break
        times = min(times * 1.25, levels[-1])
    floor, shown = floor_at(times), replace(checked, since=forecast.since)
    gains = shown.chance - forecast.chance, fall(shown) - fall(forecast)
    if (more := int(raised(floor).sum() - sent.sum())) <= 0 or max(gains) < _NEARLY_ALL:
        return None
    limit: Literal["factory", "caps", "time"] = "time"
    if times >= levels[-1] and allowed[-1] < _MOST_TIMES:
        limit = "factory"
    elif (floor >= cap)[usual > 0].mean() > 0.5:
        limit = "caps"
    visits = int(np.count_nonzero(raised(floor)) - np.count_nonzero(sent))
    bill = bill_for(settings, float((raised(floor) - sent).sum(axis=0) @ runs.model.price), visits)
    return Replan(
        settings.first_day + datetime.timedelta(int(releases.days[ahead][0])),
        whole(runs.model, floor),
        float(raised(floor)[ahead].sum(axis=1).max()) * 7 / every,
        float(sent[ahead].sum(axis=1).max()) * 7 / every,
        int((raised(floor) > sent).any(axis=1).sum()),
        not np.ptp(sent[ahead], axis=0).any(),
        more,
        shown.chance,
        shown.removed(),
        shown.band(),
        enough := checked.chance >= LIKELY,
        None if enough else limit,
        checked.likely_target,
        bill.total if bill else None,
        settings.currency,
    )
