"""The outlook before any catch: the chance of the goal, what would raise it, what to measure."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp

from ..model import Model
from ..numerics.arrays import Floats
from ..numerics.threads import one_blas_thread
from ..programmes.results import Programme
from ..result import Result
from ..scenario.programme import UNSURE, ProgrammeSettings
from .forecast import LIKELY, Band, Forecast, Range
from .runs import Releases, WorldRuns
from .worlds import COMPETITIVENESS, DENSITY, Normal, normalised

# More males act as more competitive ones do. So worlds with up to so many times the
# competitiveness also show what larger releases would do, with no run of their own.
_WORLDS, _WORLDS_A_STEP = 128, 32
MOST_TIMES = 20
_STEPS = np.log([2, 4, 9, MOST_TIMES])
_TIMES = np.geomspace(1, MOST_TIMES, 60)
_NEARLY = 0.04


@dataclass(frozen=True)
class Outlook(Result):
    """`safer_times` the releases would make the goal likely, whatever the caps.

    Where twenty times would not, it is those that gain nearly as much as twenty do. `measure` names
    the value whose spread does most to widen the range.
    """

    chance: float
    removed: Range
    band: Band
    safer_times: float
    safer_weekly: float
    safer_chance: float
    measure: str


def prior(model: Model, settings: ProgrammeSettings) -> Normal:
    offspring = float(np.median(model.life.vital(model.values)[0][~model.left_out]))
    return Normal.before_any_catch(settings.ranges or {}, offspring)


@one_blas_thread()
def outlook(model: Model, settings: ProgrammeSettings, found: Programme) -> Outlook:
    """For a programme that has releases and an end."""
    usual, runs = prior(model, settings), WorldRuns(model, found)
    # Wider than the prior, so that they cover the steps between them.
    wide = replace(usual, root=usual.root.copy())
    wide.root[COMPETITIVENESS, COMPETITIVENESS] = max(
        usual.root[COMPETITIVENESS, COMPETITIVENESS], 0.5
    )
    parts = [
        (usual, _WORLDS),
        *((wide.shifted(COMPETITIVENESS, by), _WORLDS_A_STEP) for by in _STEPS),
    ]
    worlds = np.vstack([normal.drawn(count, seed) for seed, (normal, count) in enumerate(parts)])
    drawn = logsumexp(
        [normal.log_density(worlds) + np.log(count) for normal, count in parts], axis=0
    )
    outcomes = runs.under(Releases.planned(found), worlds)

    def under(times: float, of: Normal = wide) -> Forecast:
        density = of.shifted(COMPETITIVENESS, np.log(times)).log_density(worlds)
        return Forecast(runs, outcomes, normalised(density - drawn))

    now = under(1, usual)
    chances = np.maximum.accumulate([now.chance, *(under(times).chance for times in _TIMES[1:])])
    enough = int(np.argmax(chances >= (LIKELY if chances[-1] >= LIKELY else chances[-1] - _NEARLY)))
    return Outlook(
        now.chance,
        now.removed(),
        now.band(),
        float(_TIMES[enough]),
        float(_TIMES[enough]) * (found.weekly_total or 0),
        float(chances[enough]),
        UNSURE[_most_telling(worlds, outcomes.left_at_worst, now.weights)].name,
    )


def _most_telling(worlds: Floats, left: Floats, weights: Floats) -> int:
    """The factor that explains most of the order of the outcomes."""
    order, rank = np.argsort(left), np.empty(len(left))
    rank[order] = weights[order].cumsum()
    centred = worlds - weights @ worlds
    standard = centred / np.sqrt(weights @ centred**2)
    root = np.sqrt(weights)[:, None]
    slopes = np.linalg.lstsq(standard * root, (rank - 0.5) * root[:, 0], rcond=None)[0]
    # The density and the competitiveness act alike, and the density is the easier to measure.
    return int((np.abs(slopes) * np.where(np.arange(len(slopes)) == DENSITY, 1.2, 1)).argmax())
