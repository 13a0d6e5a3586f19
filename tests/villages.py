"""A village under releases, and catches in it from a plain simulation."""

import datetime
import functools

import numpy as np

import sitcore
from sitcore import Scenario
from tests.networks import scenario
from tests.simulated import FIRST, with_rows
from tests.staged import staged
from tests.suppression import changed
from tests.year import Dated

COLUMNS = (
    "date",
    "patch",
    "trap",
    "days",
    "wild_males",
    "sterile_males",
    "females",
    "eggs",
    "hatched",
)


def week(number):
    return FIRST + datetime.timedelta(7 * number)


def row(number, patch, trap, *counts, days=7):
    return dict(zip(COLUMNS, (str(week(number)), patch, trap, days, *counts), strict=True))


def village(**top):
    """One patch that meets its target with a little to spare."""
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98, "carrying_capacity": 1000})
    settings = {"start": str(FIRST), "own_rates": {"1": 400}}
    return changed(
        found, **{"target": {"suppress": 0.8, "by": 203, "until": 210}, "programme": settings} | top
    )


def counted(truth, weeks=16, bump=lambda number: 1):
    """Poisson counts from a plain run of the scenario `truth`, in six traps and six controls."""
    rng, plain = np.random.default_rng(5), Dated(truth)
    states = plain.under(sitcore.programme(truth).schedule, 7 * weeks)[:, :, 0]
    rows = []
    for number in range(-5, weeks + 1):
        there = states[7 * number - 6 : 7 * number + 1].mean(axis=0) if number > 0 else states[0]
        for trap in range(12):
            _, males, fertile, females, sterile = there if trap < 6 else states[0]
            more = bump(number) if trap < 6 else 1
            caught = rng.poisson(0.02 * np.array([males, sterile, more * females, 4 * females]))
            hatched = rng.binomial(caught[3], 0.85 * fertile / females)
            counts = *caught.tolist(), int(hatched)
            rows.append(row(number, "1" if trap < 6 else "control", f"T{trap}", *counts))
    return rows


def tracked(plan, rows, **options):
    return sitcore.track(Scenario.from_json(with_rows(plan.to_json(), rows)), **options)


@functools.cache
def crowded():
    """Catches from a village with four times the insects that its plan assumes."""
    return counted(changed(village(), {"carrying_capacity": 4000}))
