"""How time and memory grow on grids of unequal patches, every third forbidden."""

import numpy as np

import sitcore
from tests.networks import unequal_grid

from .measure import alone, report, versus
from .releases import RELEASE_2, answer_and_seconds

ALLEE = [step * 100 / 96 for step in range(1, 97)]


def sweep(found, releases):
    return [row.days for row in sitcore.durations(found, allee=ALLEE, releases=releases).rows]


def against_release_2(found, releases, seconds, days):
    table = f"sitcore.durations(found, allee={ALLEE}, releases={releases})"
    before, baseline = answer_and_seconds(RELEASE_2, found, f"[row.days for row in {table}.rows]")
    agrees = np.abs(days.ravel() - before).max() <= 0.1
    check = "within 0.1 day of release 2"
    report("Its sweep", versus(seconds, baseline), "8 s", seconds < 8, check, agrees)


def main():
    for rows, columns in ((10, 20), (20, 25), (25, 40), (40, 50)):
        found = unequal_grid(rows, columns, forbid_every=3)
        plan_seconds, plan_memory, plan = alone(sitcore.solve, found)
        seconds, memory, days = alone(sweep, found, plan.releases)
        days = np.array(days, float).reshape(96, 4)
        falling = (np.diff(days, axis=0) < 0).all() and (np.diff(days, axis=1) < 0).all()
        figures = f"plan {plan_seconds:.2g} s, {plan_memory:.0f} MB; "
        figures += f"sweep {seconds:.3g} s, {memory:.0f} MB"
        check = "days fall with the Allee parameter and the multiple"
        report(f"{rows * columns:,} patches", figures, None, None, check, falling)
        if rows * columns == 1000:
            against_release_2(found, plan.releases, seconds, days)
