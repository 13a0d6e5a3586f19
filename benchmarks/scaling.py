"""How time and memory grow on grids of unequal patches, every third forbidden."""

import numpy as np

import sitcore
from tests.networks import unequal_grid

from .measure import alone, report


def sweep(found, releases):
    allee = np.arange(1, 97) * 100 / 96
    return [row.days for row in sitcore.durations(found, allee=allee, releases=releases).rows]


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
