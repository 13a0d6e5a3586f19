"""Whether the forecast's ranges and verdicts can be trusted, on simulated programmes at week 16."""

import os
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import sitcore
from tests.simulated import simulated, with_rows

from .measure import report

PROGRAMMES = int(os.environ.get("SIT_PROGRAMMES", "100"))
_PLACE = ("date", "patch", "trap", "days")
DESIGNS = {
    "all counts": lambda rows: rows,
    "females only": lambda rows: [{k: r[k] for k in (*_PLACE, "females")} for r in rows],
    "unmarked males": lambda rows: [
        {k: r[k] for k in (*_PLACE, "females")} | {"males": r["wild_males"] + r["sterile_males"]}
        for r in rows
    ],
    "no control": lambda rows: [r for r in rows if r["patch"] != "control"],
}


def tracked(seed):
    """Every other programme has a season."""
    truth = simulated(seed, seasonal=seed % 2)
    scenarios = {
        name: sitcore.Scenario.from_json(with_rows(truth.data, kept(truth.rows)))
        for name, kept in DESIGNS.items()
    }
    return {name: (truth.removed, truth.met, sitcore.track(one)) for name, one in scenarios.items()}


def line(name, results):
    fitted = [(removed, met, found) for removed, met, found in results if found.removed]
    held = np.mean([f.removed.low <= max(removed, 0) <= f.removed.high for removed, _, f in fitted])
    width = 100 * np.mean([f.removed.high - f.removed.low for *_, f in fitted])
    calls = [(f.verdict == "on_track") == met for _, met, f in fitted if f.verdict != "too_early"]
    withheld = 1 - len(fitted) / len(results)
    figures = (
        f"range holds {held:.0%}, width {width:.0f} points, {len(calls)} verdicts of which "
        f"{np.mean(calls):.0%} right, does not fit {withheld:.0%}"
    )
    met = 0.72 <= held <= 0.88 and width <= 45 and np.mean(calls) >= 0.9 and withheld <= 0.1
    target = "72 to 88%, 45 points, 90%, 10%" if name == "all counts" else None
    report(name, figures, target, met, "the range is not too narrow", held >= 0.72)


def main():
    with ProcessPoolExecutor() as pool:
        results = list(pool.map(tracked, range(PROGRAMMES)))
    for name in DESIGNS:
        line(name, [result[name] for result in results])
