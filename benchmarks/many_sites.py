"""Thirty seconds' search for the best of the 265 real sites.

The baseline is the cheapest set known, from two minutes of annealing each.
"""

import math

import sitcore
from tests import oracles
from tests.networks import every_third_forbidden
from tests.suppression import changed

from .measure import public_landscape, report, timed

# For each number of sites: the cheapest known, and half the gap that release 1 proved.
KNOWN = {10: (545_516, 0.385), 20: (232_699, 0.315), 40: (184_038, 0.265)}


def holds(found, plan):
    alone = sitcore.solve(changed(found, release_sites=plan.sites))
    same = math.isclose(alone.exact_cost, plan.exact_cost, rel_tol=1e-6)
    return same and oracles.eigenvalue_bound(found, plan.releases) < 0


def main():
    if not (found := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv")):
        return
    check = "its sites alone cost the same, and eliminate by LAPACK"
    for count, (known, gap) in KNOWN.items():
        seconds, plan = timed(lambda k=count: sitcore.solve(found, sites=k, time_limit=30))
        figures = (
            f"{plan.exact_cost:,.0f} in {seconds:.0f} s, {plan.exact_cost / known - 1:+.1%} on the "
            f"best known, gap {plan.gap:.0%}"
        )
        met = plan.exact_cost <= 1.01 * known and plan.gap <= gap
        report(f"Best {count}", figures, f"+1%, gap {gap:.1%}", met, check, holds(found, plan))
    fewer = every_third_forbidden(found)
    short, long = (sitcore.solve(fewer, sites=20, time_limit=seconds) for seconds in (30, 90))
    ratio = short.exact_cost / long.exact_cost
    figures = f"{short.exact_cost:,.0f}, {ratio - 1:+.1%} on 90 s of search, gap {short.gap:.0%}"
    report("Best 20, a third forbidden", figures, "+1%", ratio <= 1.01, check, holds(fewer, short))
