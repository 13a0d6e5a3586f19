"""Writes the scenario of the lesson on tracking, with its simulated counts.

They come from a world with more wild insects than the plan assumes.
"""

import datetime
import json
from pathlib import Path
from typing import Any

import numpy as np

from sitcore import Scenario
from sitcore.api import planner
from sitcore.examples import TRACKED
from sitcore.scenario.presets import PRESETS, with_preset, with_values

FIRST, BASELINE, WEEKS, TRAPS = datetime.date(2030, 3, 4), 4, 16, 6
DENSITY, TRUE_DENSITY = 500, 2_000
# Of the insects in a hectare, in a trap and week.
YIELD = 0.03


def villages() -> Scenario:
    names = ["A", "B", "C"]
    data = {
        "format": "sit-scenario",
        "version": 3,
        "defaults": {"area": 10, "density": DENSITY},
        "origins": {"density": "guess"},
        "patches": [{"id": name, "x": 500 * i, "y": 200 * (i % 2)} for i, name in enumerate(names)],
        "links": [{"from": "B", "to": end, "rate": 0.005, "two_way": True} for end in ("A", "C")],
        "target": {"suppress": 0.8, "by": 294, "until": 301},
        "programme": {
            "weekdays": ["mon"],
            "start": str(FIRST),
            "multiple": 1.5,
            "round_batches": True,
            "ranges": {"offspring_number": [0.7, 1.4]},
        },
    }
    return with_preset(Scenario.from_json(data), PRESETS["albopictus-7"])


def counts(plan: Scenario) -> dict[str, list[Any]]:
    rates = {name: count / 7 for name, count in planner(plan, {}).programme.batch.items()}
    course = planner(with_values(plan, {"density": TRUE_DENSITY}), {"own_rates": rates}).course
    assert course
    rng, rows = np.random.default_rng(1), []
    luck = np.exp(rng.normal(0, 0.3, 2 * TRAPS))
    for week in range(1 - BASELINE, WEEKS + 1):
        weather = np.exp(rng.normal(0, 0.25))
        for trap in range(2 * TRAPS):
            patch, day = trap % 3, 7 * week - 3.5 if trap < TRAPS and week > 0 else 0
            wild, sterile, left = (
                np.interp(day, course.days, one[patch])
                for one in (course.wild, course.sterile, course.left)
            )
            means = np.array([wild / 10, sterile / 10, left * TRUE_DENSITY]) * luck[trap] * weather
            caught = rng.poisson(rng.gamma(4, YIELD * means / 4)).tolist()
            where = plan.ids[patch] if trap < TRAPS else "control"
            rows.append(
                [str(FIRST + datetime.timedelta(7 * week)), where, f"T{trap + 1}", 7, *caught]
            )
    keys = ("date", "patch", "trap", "days", "wild_males", "sterile_males", "females")
    return dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))


if __name__ == "__main__":
    plan = villages()
    data = plan.to_json() | {"records": {"catches": counts(plan)}}
    lines = (f" {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    path = Path(__file__).parents[1] / "sitcore" / "examples" / f"{TRACKED}.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
