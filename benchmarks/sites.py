"""The proved best five sites."""

import math

import numpy as np

import sitcore
from tests import oracles
from tests.networks import paper, unequal_grid

from .measure import report, timed, versus

SAMPLE = 200


def clarabel_costs(found, sets):
    m = oracles.arrays(found)
    costs = []
    for sites in sets:
        m.cap = np.where(np.isin(m.ids, sites), np.inf, 0)
        costs.append(oracles.conic_cost(m) or np.inf)
    return costs


def main():
    rng = np.random.default_rng(0)
    for name, found in (("grid20", paper("grid20")), ("a 5 × 10 grid", unequal_grid(5, 10))):
        small = name == "grid20"
        ours, plan = timed(lambda found=found: sitcore.solve(found, sites=5), 3 if small else 1)
        sample = [rng.choice(found.ids, 5, replace=False) for _ in range(SAMPLE)]
        seconds, costs = timed(lambda found=found, sample=sample: clarabel_costs(found, sample))
        baseline = seconds / SAMPLE * math.comb(len(found.ids), 5)
        same = math.isclose(clarabel_costs(found, [plan.sites])[0], plan.exact_cost, rel_tol=1e-5)
        agrees = plan.proven and same and min(costs) >= plan.exact_cost * (1 - 1e-5)
        target, met = ("200×", baseline >= 200 * ours) if small else ("30 s", ours <= 30)
        check = f"proved, same cost as Clarabel, and none of {SAMPLE} sampled sets is cheaper"
        report(f"Best 5 of {name}", versus(ours, baseline), target, met, check, agrees)
