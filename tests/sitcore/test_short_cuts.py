"""Each short cut that large networks take gives what the long way does."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import eigvalsh_tridiagonal
from scipy.optimize import linprog

import sitcore
from sitcore.dynamics.smooth_sweep import smooth_sweep
from sitcore.dynamics.sweep import Sweep
from sitcore.model import Model
from sitcore.model.growth import parts_above
from sitcore.numerics.perron import perron
from sitcore.numerics.progress import no_progress
from sitcore.numerics.simplex import Bases
from sitcore.plans.optimise import spread
from sitcore.plans.sites import answers
from sitcore.plans.sites.bound import summed_bounds
from tests import oracles
from tests.effort import with_seeds
from tests.networks import every_third_forbidden, irregular, paper, scattered, unequal_grid


def least_cover(matrix):
    return linprog(np.ones(len(matrix)), -matrix.T, -np.ones(matrix.shape[1])).fun


@with_seeds(4, 40)
def test_the_simplex_method_agrees_with_highs_before_and_after_a_swap(seeds):
    for seed in seeds:
        rng = np.random.default_rng(seed)
        matrix, sources = np.exp(-6 * rng.random((2, 5, 30)))
        bases = Bases.slack(matrix[None])
        assert bases.solve()[0] == pytest.approx(least_cover(matrix), rel=1e-5)
        swapped = np.where(np.eye(5, dtype=bool)[:, :, None], sources, matrix)
        found = bases.with_sources(np.arange(5), sources).solve()
        assert found == pytest.approx(list(map(least_cover, swapped)), rel=1e-5)


@with_seeds(3, 30)
def test_the_summed_bound_is_under_every_set_and_over_each_single_cut(seeds):
    for seed in seeds:
        needs, sites = np.random.default_rng(seed).random((2, 8, 2))
        alone = np.exp(6 * np.linalg.norm(needs[:, None] - sites, axis=2))
        best = min(least_cover(1 / alone.T[list(s)]) for s in itertools.combinations(range(8), 2))
        assert alone.min(axis=1).max() < max(summed_bounds(alone, 2)) <= best


def test_a_dense_kernel_in_bands_and_in_single_precision(monkeypatch):
    found = every_third_forbidden(scattered(340, max_distance=120))
    assert spread.is_dense(Model.of(found))
    plan = sitcore.solve(found)
    assert plan.lower_bound <= plan.exact_cost <= plan.lower_bound * (1 + 1e-8)
    monkeypatch.setattr(spread, "is_dense", lambda model: False)
    assert plan.exact_cost == pytest.approx(sitcore.solve(found).exact_cost, rel=1e-7)


@pytest.mark.parametrize("lopsided", [1, 1000])
def test_the_eigenvalue_of_a_long_chain_is_that_of_its_symmetric_twin(lopsided):
    rng = np.random.default_rng(0)
    (up, down), own = 0.02 * 3 ** rng.uniform(-1, 1, (2, 399)), rng.normal(0, 0.02, 400)
    flow = sparse.diags_array([up, down / lopsided], offsets=[1, -1]).tocsr()
    twin = eigvalsh_tridiagonal(own, np.sqrt(up * down / lopsided))[-1]
    assert perron(flow, own).value == pytest.approx(twin, abs=1e-11)


@with_seeds(10, 60)
def test_column_sums_decide_as_the_eigenvalue_does(seeds):
    for found in (paper("hub7"), *map(irregular, seeds)):
        model, bound = Model.of(found), oracles.eigenvalue_bound(found, {})
        for shift in (-30, -1e-4, 1e-4, 30):
            assert parts_above(model, np.zeros(model.size), bound + shift).any() == (shift < 0)


@pytest.mark.parametrize(
    ("days", "most"),
    [
        (lambda a: 800 - 80 * np.log(a) + a / 3, 30),
        (lambda a: np.maximum(300 - 80 * np.log(a), 0), 60),
        (lambda a: np.where(a < 7, np.inf, 500 / a), 60),
        (lambda a: 700 - 2 * np.abs(a - 40), 60),
    ],
    ids=["smooth", "reaches 0", "never at first", "kink"],
)
def test_a_sweep_is_read_off_a_curve_only_where_that_is_right(days, most):
    values, asked = np.arange(1, 97) * 100 / 96, []

    def exact(some, progress):
        asked.extend(some)
        return Sweep(*[days(some)[:, None]] * len(Sweep.__dataclass_fields__))

    assert smooth_sweep(exact, values, no_progress).exact[:, 0] == pytest.approx(
        days(values), abs=0.1
    )
    assert len(asked) <= most


@pytest.mark.parametrize("seed", range(40))
def test_a_sweep_with_kinks_anywhere_is_within_a_tenth_of_a_day(seed):
    random, asked = np.random.default_rng(seed), []
    values = np.geomspace(0.1, 100, 96) if seed % 2 else np.arange(1, 97) * 100 / 96
    places, turns = np.log(random.choice(values, 2)) + 0.01, 10 ** random.uniform(-1.5, 1.5, 2)

    def days(some):
        logs = np.log(some)[:, None]
        return 900 - 80 * logs - some[:, None] / 9 + turns * np.maximum(logs - places, 0)

    def exact(some, progress):
        asked.extend(some)
        return Sweep(*[days(some)] * len(Sweep.__dataclass_fields__))

    assert smooth_sweep(exact, values, no_progress).exact == pytest.approx(days(values), abs=0.1)
    assert len(asked) < 55


def test_the_curve_of_sites_never_rises(monkeypatch):
    model, best = Model.of(paper("chain7")), answers.Finder.best

    def unlucky_at_3(finder, most, *rest):
        plan = best(finder, most, *rest)
        return replace(plan, exact_cost=3e6) if most == 3 else plan

    monkeypatch.setattr(answers.Finder, "best", unlucky_at_3)
    _, two, three = (point.plain for point in answers.site_curve(model, 3, 60))
    assert (three.exact_cost, three.releases, three.proven) == (two.exact_cost, two.releases, False)


def test_progress_starts_at_0_and_never_runs_backwards():
    shares = []
    sitcore.solve(unequal_grid(4, 5), sites=4, progress=lambda share, _: shares.append(share))
    assert len(set(shares)) > 5
    assert shares == sorted(shares)
    assert not np.signbit(shares).any()
