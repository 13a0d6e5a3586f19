"""Large plans against CVXPY with Clarabel."""

import math

import sitcore
from tests import oracles
from tests.networks import every_third_forbidden, unequal_grid

from .measure import alone, public_landscape, report, timed, versus


def compare(name, found, times, runs, known=None):
    m = oracles.arrays(found)
    ours, plan = timed(lambda: sitcore.solve(found), runs)
    baseline, cost = timed(lambda: oracles.conic_cost(m), runs)
    memory = alone(sitcore.solve, found)[1]
    check = (
        "same cost as Clarabel"
        if cost
        else "Clarabel gave no clean optimum; same cost as published"
    )
    agrees = math.isclose(plan.exact_cost, cost or known or 0, rel_tol=1e-5)
    met = baseline >= times * ours and memory < 1024
    report(
        name, f"{versus(ours, baseline)}, {memory:.0f} MB", f"{times}×, 1 GB", met, check, agrees
    )


def main():
    if islands := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv"):
        compare("Plan, 265 real sites", every_third_forbidden(islands), 3, 5, 175605.48)
    compare("Plan, 40 × 50 grid", unequal_grid(40, 50, forbid_every=3), 1, 3)
    kernel = {"leave_rate": 0.1, "mean_distance": 54, "max_distance": 300}
    if town := public_landscape("YKN_LatLon.csv", kernel=kernel):
        seconds, memory, plan = alone(sitcore.solve, every_third_forbidden(town))
        agrees = math.isclose(plan.exact_cost, 386298, rel_tol=1e-3)
        met = seconds <= 15 and memory < 2048
        figures = f"{seconds:.3g} s, {memory:.0f} MB"
        report("Plan, 923 real sites", figures, "15 s, 2 GB", met, "same cost as published", agrees)
