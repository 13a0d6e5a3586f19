"""Plans for a target. The baseline is SLSQP with finite differences on a plain `odeint` model."""

import numpy as np

import sitcore
from tests import oracles
from tests.networks import ROOT, every_third_forbidden
from tests.staged import staged
from tests.suppression import Open, changed

from .measure import alone, public_landscape, report, timed, versus


def line(name, found, target, with_baseline=True):
    ours, megabytes, plan = alone(solved, found.to_json())
    plain = Open(found)
    one_run, removed = timed(lambda: plain.removed(plan.releases))
    agrees = removed[plain.protected].min() >= found.target.suppress
    if with_baseline:
        even = np.minimum(1.5 * plan.exact_cost / np.count_nonzero(plain.m.cap), plain.m.cap)
        baseline, cost = timed(lambda: plain.least_cost(even))
        figures, agrees = versus(ours, baseline), agrees and plan.exact_cost < 1.01 * cost
    else:
        gradient = one_run * np.count_nonzero(oracles.arrays(found).cap)
        figures = f"{ours:.3g} s, each step of the baseline {gradient:.3g} s"
    check = "meets its target by LSODA" + ", and SLSQP is not 1% cheaper" * with_baseline
    met = ours <= target and megabytes < 500
    report(name, f"{figures}, {megabytes:.0f} MB", f"{target} s, 500 MB", met, check, agrees)


def solved(data):
    return sitcore.solve(sitcore.Scenario.from_json(data))


def main():
    for name, target in (("hub7-open", 1), ("hub7-stages-open", 1), ("town", 1)):
        line(name, sitcore.load(ROOT / "tests" / "reference" / "field" / f"{name}.json"), target)
    if islands := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv"):
        found = changed(every_third_forbidden(islands), target={"suppress": 0.8, "by": 365})
        line("265 real sites", found, 10, with_baseline=False)
        line("265 real sites, with stages", staged(found), 10, with_baseline=False)
