"""The solvers ask the life cycle, and know no biology of their own."""

import re
from dataclasses import dataclass

import cvxpy as cp
import numpy as np
import pytest

from sitcore.life_cycles import LIFE_CYCLES
from sitcore.life_cycles.adults import Adults
from sitcore.model import Model
from sitcore.plans.cheapest import cheapest_plan
from sitcore.plans.sites.answers import best_sites
from tests import oracles
from tests.networks import ROOT, irregular, paper


@dataclass
class Floored:
    """φ = b(ε + (√(1 − ε) − σ)²), which never falls to 0."""

    birth: np.ndarray
    kappa: np.ndarray
    share = 0.001
    flat = np.sqrt(1 - share)

    def at(self, sigma):
        return self.birth * (self.share + (self.flat - sigma) ** 2)

    def slope(self, sigma):
        return -2 * self.birth * (self.flat - sigma)

    def curvature(self, sigma):
        return 2 * self.birth

    def sigma_for(self, growth):
        return np.maximum(self.flat - np.sqrt(np.maximum(growth / self.birth - self.share, 0)), 0)

    def least(self, lam, nu):
        sigma = self.flat * nu * self.birth / (lam + nu * self.birth + 1e-300)
        return lam * sigma**2 + nu * self.at(sigma)


class Other(Adults):
    @property
    def peak(self):
        return Floored(self.model.birth_rate, 3 * super().peak.kappa)


def conic_cost(found):
    m = oracles.arrays(found)
    x, sigma, u = cp.Variable(3, nonneg=True), cp.Variable(3), cp.Variable(3)
    pressure = 3 * m.mu2[0] / m.b[0] * m.gamma * np.linalg.inv(-m.Js) @ (1000 * x)
    growth = m.b[0] * (Floored.share + cp.square(Floored.flat - sigma))
    inflow = cp.hstack([m.d[i] @ cp.exp(u - u[i]) for i in range(3)])
    room = m.mu1 + m.d.sum(axis=0) - m.alpha
    limits = [cp.square(sigma) <= pressure, growth + inflow <= room, x[m.cap == 0] == 0, u[0] == 0]
    return 1000 * cp.Problem(cp.Minimize(cp.sum(x)), limits).solve(solver=cp.CLARABEL)


def test_the_plan_and_the_best_sites_follow_another_peak_growth():
    found = paper("chain3", forbidden="2")
    model = Model.of(found).replace(life_cycle=Other)
    plan = cheapest_plan(model)
    assert plan.lower_bound == pytest.approx(conic_cost(found), rel=1e-5)
    best = best_sites(model, 1, False, 60)
    assert best.proven
    assert best.exact_cost == pytest.approx(conic_cost(paper("chain3", release="1")), rel=1e-5)


@pytest.mark.parametrize("seed", range(5))
def test_the_peak_growth_and_the_jacobian_are_those_of_the_rates(seed):
    model, rng = Model.of(irregular(seed, 4)), np.random.default_rng(seed)
    peak, z = model.life.peak, rng.uniform(10, 200, (4, 1))
    wild = model.life.equations(z, traps=True)

    def rate(x, sterile=0.0):
        return wild.rate(x, np.empty_like(x), sterile)

    x, change, shift = rng.uniform(10, 900, (4, 1)), rng.normal(size=(4, 1)), np.full(1, 50.0)
    along = (rate(x + 1e-4 * change) - rate(x - 1e-4 * change)) / 2e-4
    assert wild.resolvent(x, shift)(shift * change - along) == pytest.approx(change, rel=1e-5)
    in_z = (rate(x, 1e-4 * change) - rate(x, -1e-4 * change)) / 2e-4
    assert wild.response(x, 0 * z)(change) == pytest.approx(in_z, rel=1e-5)

    m, sizes = oracles.arrays(irregular(seed, 4)), np.geomspace(1, 1e5, 20_000)[:, None]
    best = (m.b * sizes / (sizes + z.T) - m.mu2 * sizes).max(axis=0)
    assert peak.at(np.sqrt(peak.kappa * z[:, 0])) == pytest.approx(best, rel=1e-6)


EXCUSED = {
    # The list of life cycles.
    "sitcore/life_cycles/__init__.py": {"Adults", "Stages", ".adults", ".stages"},
    # A file's crowding is read by the paper's birth rate, in any life cycle.
    "sitcore/life_cycles/population.py": {"birth_rate"},
    # Those of Runge and Kutta.
    "sitcore/numerics/integrator.py": {"stages", ".stages"},
    # A JSON key, which any life cycle's R fills.
    "sitcore/plans/other_life_cycle.py": {"offspring_number"},
}


@pytest.mark.parametrize("life", LIFE_CYCLES.values(), ids=LIFE_CYCLES)
def test_nothing_outside_a_life_cycle_names_it_or_its_parameters(life):
    """The plain English word for adult insects is free."""
    key, own = life.key, ROOT.joinpath(*life.__module__.split("."))
    words = [life.__name__, *(p.key for p in life.parameters), *[key] * (key != "adults")]
    naming = re.compile(
        rf"""["'`]{key}["'`]|[.-]{key}\b|(?i:{life.words.label})|\b(?:{"|".join(words)})\b"""
    )
    sources = ("sitcore/**/*.py", "components/**/*.py", "assets/**/*.js", "assets/**/*.css")
    found = {
        name: named
        for path in (path for pattern in sources for path in ROOT.glob(pattern))
        if own not in (path.with_suffix(""), *path.parents)
        for name in [path.relative_to(ROOT).as_posix()]
        if (named := set(naming.findall(path.read_text("utf-8"))) - EXCUSED.get(name, set()))
    }
    assert found == {}
