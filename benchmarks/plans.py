"""Large plans against CVXPY with Clarabel, and dense ones against release 1."""

import math

import numpy as np

import sitcore
from tests import oracles
from tests.networks import every_third_forbidden, scattered, unequal_grid

from .measure import alone, public_landscape, report, timed, versus
from .releases import RELEASE_1, answer_and_seconds


def compare(name, found, times, runs, known=None):
    m = oracles.arrays(found)
    turns = [
        (timed(lambda: sitcore.solve(found)), timed(lambda: oracles.conic_cost(m)))
        for _ in range(runs)
    ]
    (_, plan), (_, cost) = turns[0]
    ours, baseline = np.median([(now[0], other[0]) for now, other in turns], axis=0)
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


def dense(name, found):
    cost = "sitcore.solve(found).exact_cost"
    runs = [
        (alone(sitcore.solve, found), answer_and_seconds(RELEASE_1, found, cost)) for _ in range(3)
    ]
    (_, memory, plan), (cost, _) = runs[0]
    ours, baseline = np.median([(now[0], before[1]) for now, before in runs], axis=0)
    agrees = math.isclose(plan.exact_cost, cost, rel_tol=1e-7)
    figures = f"{versus(ours, baseline)}, {memory:.0f} MB"
    report(name, figures, "3×", baseline >= 3 * ours, "same cost as release 1", agrees)


def main():
    if islands := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv"):
        compare("Plan, 265 real sites", every_third_forbidden(islands), 3, 5, 175605.48)
    compare("Plan, 40 × 50 grid", unequal_grid(40, 50, forbid_every=3), 6, 7)
    kernel = {"leave_rate": 0.1, "mean_distance": 54, "max_distance": 300}
    if town := public_landscape("YKN_LatLon.csv", kernel=kernel):
        dense("Plan, 923 real sites", every_third_forbidden(town))
    dense("Plan, 1,300 scattered sites", every_third_forbidden(scattered(1300)))
