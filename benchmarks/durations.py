"""The 96 × 4 duration sweep against the paper's method."""

import numpy as np
from scipy.integrate import odeint

import sitcore
from tests import oracles
from tests.networks import every_third_forbidden, paper

from .measure import public_landscape, report, timed, versus

ALLEE, MULTIPLES = np.arange(1, 97) * 100 / 96, (2, 5, 10, 30)
_TURNS = 24
SITES = {"triangle": "2", "hub7": "2 3 7", "grid20": "6 8 10 16 18"}


def papers_method(m, base, allee):
    """odeint at its defaults, and bisection to 0.1 day with one run a trial."""
    n, loss, days = len(base), m.mu1 + m.rho, []
    times = np.arange(0, 1024, 0.0625)

    def untreated(x, t, a):
        return x * (m.b * x / (x + a) - m.mu1 - m.mu2 * x) + m.D @ x

    def treated(state, t, a, releases):
        x, s = state[:n], state[n:]
        wild = x * (m.b * x / (x + a + m.gamma * s) - loss - m.mu2 * x) + m.D @ x
        return np.concatenate([wild, releases + m.Js @ s])

    for a in allee:
        start = odeint(untreated, m.b / m.mu2, [0, 100], (a,))[-1]
        for multiple in MULTIPLES:
            path = odeint(treated, np.r_[start, np.zeros(n)], times, (a, multiple * base))
            low, high = 0, len(times)
            while high - low > 1:
                middle = (low + high) // 2
                end = odeint(untreated, path[middle, :n], np.linspace(0, 2000, 41), (a,))[-1]
                low, high = (low, middle) if end.max() < 1 else (middle, high)
            days.append(times[low] + 0.03125)
    return np.array(days)


def is_true(m, base, row):
    """Whether a tight solve_ivp run puts the stop day within 0.1 day of this row's."""
    m.a[:] = row.allee
    wild = oracles.treated_path(m, row.multiple * base, row.days + 1)
    return oracles.dies_out(m, wild(row.days + 0.1)) and not oracles.dies_out(
        m, wild(row.days - 0.1)
    )


def compare(name, sites):
    found = paper(name, release=sites)
    m, releases = oracles.arrays(found), sitcore.solve(found).releases
    base = oracles.vector(m, releases)

    def sweep():
        return sitcore.durations(found, allee=ALLEE, multiples=MULTIPLES, releases=releases)

    # In turns, so that both meet the same swings in the machine's speed.
    table, ours, parts = sweep(), 0, []
    for some in np.split(ALLEE, _TURNS):
        ours += timed(sweep, 3)[0] / _TURNS
        parts.append(timed(lambda some=some: papers_method(m, base, some)))
    baseline, days = sum(part[0] for part in parts), np.concatenate([part[1] for part in parts])
    apart = np.abs(days - [row.days for row in table.rows]).max()
    agrees = apart <= 0.1 and all(is_true(m, base, row) for row in table.rows[::19])
    check = f"within 0.1 day of it (at most {apart:.2f}) and of a tight run on 21 points"
    report(
        f"Durations, {name}", versus(ours, baseline), "500×", baseline >= 500 * ours, check, agrees
    )


def islands():
    """The baseline is our own sweep with every point worked out."""
    if not (found := public_landscape("STP_LatLonN.csv", "STP_MigrationN.csv")):
        return
    found = every_third_forbidden(found)

    def days(allee):
        return [row.days for row in sitcore.durations(found, allee=allee, releases=releases).rows]

    releases = sitcore.solve(found).releases
    ours, table = timed(lambda: sitcore.durations(found, allee=ALLEE), 3)
    baseline, each = timed(lambda: np.concatenate([days(some) for some in np.split(ALLEE, 8)]))
    apart = np.abs(each - [row.days for row in table.rows]).max()
    check = f"within 0.1 day of it (at most {apart:.2f})"
    report(
        "Durations, 265 real sites", versus(ours, baseline), "1 s", ours <= 1, check, apart <= 0.1
    )


def main():
    islands()
    for name, sites in SITES.items():
        compare(name, sites)
