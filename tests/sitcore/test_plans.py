import numpy as np
import pytest

import sitcore
from sitcore.model import Model
from sitcore.plans import cheapest as planning
from sitcore.plans.optimise import interior, spread
from sitcore.plans.optimise.single import optimise
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, landscape, paper, published, reference, scenario, unequal_grid

B, MU1, MU2, MUS, GAMMA, ALPHA = 6.6, 1 / 80.75, 0.001, 2 / 86.4, 0.39, 1e-5


def one_patch_need(mu2=MU2, loss=MU1, sterile_loss=MUS, allee=0):
    return sterile_loss * ((np.sqrt(B) - np.sqrt(loss - ALPHA)) ** 2 / mu2 - allee) / GAMMA


def check(found, plan):
    """What must hold of every plan, by routes that the solver does not take."""
    m = oracles.arrays(found)
    releases = oracles.vector(m, plan.releases)
    bound = oracles.eigenvalue_bound(found, plan.releases)
    assert bound <= -m.alpha + 1e-12
    assert plan.growth_bound == pytest.approx(bound, abs=1e-9)
    assert (releases <= m.cap).all()
    assert plan.cost == pytest.approx(m.price @ releases)
    assert plan.lower_bound <= plan.exact_cost <= plan.lower_bound * (1 + 1e-6)
    assert plan.lower_bound <= plan.cost <= plan.exact_cost * (1 + 1e-8) + m.price @ (releases > 0)


@pytest.mark.parametrize("row", reference("published_plans"), ids=lambda r: "/".join(r.values()))
def test_published_plan(row):
    found = published(row)
    plan = sitcore.solve(found)
    check(found, plan)
    assert plan.exact_cost == pytest.approx(float(row["exact_total"]), rel=1e-5, abs=0.005)
    if row["split_is_unique"] == "yes" or row["network"] == "chain7":
        ours = [plan.releases[name] for name in row["release_patches"].split()]
        assert ours == pytest.approx(list(map(int, row["printed_releases"].split())), abs=1)


def test_a_site_that_is_not_needed_gets_no_insect():
    plan = sitcore.solve(paper("chain7", release="1 2 6"))
    assert [plan.releases[name] for name in "126"] == [0, 2673, 2673]


@pytest.mark.parametrize(
    ("patch", "need"),
    [
        ({}, one_patch_need()),
        ({"allee": 1000}, one_patch_need(allee=1000)),
        ({"trapped": True}, one_patch_need(loss=1.5 * MU1, sterile_loss=1.5 * MUS)),
        ({"carrying_capacity": 5e10}, one_patch_need(mu2=(B - MU1) / 5e10)),
        ({"carrying_capacity": 0.01}, one_patch_need(mu2=(B - MU1) / 0.01)),
    ],
)
def test_one_patch_closed_form(patch, need):
    plan = sitcore.solve(scenario([{"id": "A", **patch}]))
    assert plan.lower_bound <= need <= plan.exact_cost <= need * (1 + 1e-8)
    assert plan.releases["A"] == pytest.approx(np.ceil(need), rel=1e-8)


def test_a_tiny_release_that_is_needed_is_not_taken_for_a_trace():
    found = scenario(["Big", {"id": "Tiny", "carrying_capacity": 0.01}])
    assert sitcore.solve(found).releases == {"Big": 359, "Tiny": 1}


@with_seeds(45, 150)
def test_irregular_networks_agree_with_clarabel(seeds):
    compared, statuses = 0, set()
    for seed in seeds:
        found = irregular(seed)
        plan, cost = sitcore.solve(found), oracles.conic_cost(oracles.arrays(found))
        statuses.add(plan.status)
        if plan.status == "optimal":
            check(found, plan)
            if cost is not None:
                assert plan.exact_cost == pytest.approx(cost, rel=2e-5), seed
                compared += 1
        elif plan.status == "infeasible":
            m = oracles.arrays(found)
            flood = dict(zip(m.ids, np.minimum(m.cap, 1e12), strict=True))
            assert oracles.eigenvalue_bound(found, flood) > -m.alpha, seed
            assert plan.blocking
    assert compared > 80 / 150 * len(seeds)
    assert statuses >= {"optimal", "infeasible"}


@with_seeds(8, 25)
def test_sparse_and_dense_steps_give_the_same_optimum(monkeypatch, seeds):
    models = [Model.of(irregular(seed, 12)) for seed in seeds]
    plans = [(m, p) for m in models if (p := planning.cheapest_plan(m)).status == "optimal"]
    assert len(plans) > 8 / 25 * len(seeds)
    monkeypatch.setattr(spread, "is_dense", lambda model: False)
    for model, plan in plans:
        assert optimise(model).cost == pytest.approx(plan.exact_cost, rel=1e-7)


def test_a_multiplier_that_collapses_does_not_jam_the_solver(monkeypatch):
    monkeypatch.setattr(interior, "_MOST_STEPS", 30)
    found = irregular(649, 30)
    cost = oracles.conic_cost(oracles.arrays(found))
    assert sitcore.solve(found).exact_cost == pytest.approx(cost, rel=1e-5)
    assert all(sitcore.solve(irregular(seed, 30)).rest for seed in (1220, 2207, 2726))


def test_a_patch_that_feeds_all_others_makes_the_newton_system_dense():
    patches = [{"id": str(i)} for i in range(200)]
    links = [{"from": "0", "to": str(i), "rate": 1e-4} for i in range(1, 200)]
    assert spread.is_dense(Model.of(scenario(patches, links)))


def test_a_large_sparse_network():
    found = unequal_grid(15, 22, forbid_every=3)
    assert not spread.is_dense(Model.of(found))
    plan = sitcore.solve(found)
    check(found, plan)
    assert plan.exact_cost == pytest.approx(oracles.conic_cost(oracles.arrays(found)), rel=1e-5)


def test_a_cap_moves_releases_to_a_dearer_patch():
    patches = {"1": {"max_release": 500}, "2": {"price": 10}, "3": {"price": 10}}
    found = paper("triangle", patches=patches)
    plan = sitcore.solve(found)
    check(found, plan)
    assert plan.releases["1"] == 500


def test_worth_is_the_cost_that_a_free_insect_saves():
    plan = sitcore.solve(paper("chain3", release="1"))
    free = paper("chain3", release="1 3", patches={"3": {"max_release": 1, "price": 1e-6}})
    assert plan.worth["3"] == pytest.approx(plan.exact_cost - sitcore.solve(free).exact_cost, 1e-2)
    assert plan.worth["1"] == pytest.approx(1)
    assert plan.limiting == ["3"]


def test_no_release_is_needed_past_the_critical_allee_parameter():
    plan = sitcore.solve(paper("triangle", allee=6100))
    assert (plan.status, plan.cost, plan.daily_total) == ("no_release_needed", 0, 0)


@pytest.mark.parametrize(
    ("found", "blocking", "cause"),
    [
        (scenario(["A", {"id": "B", "forbidden": True}]), ["B"], "unreachable"),
        (scenario(["A", {"id": "B", "forbidden": True}], [("B", "A", 0.1)]), ["B"], "unreachable"),
        (
            scenario(
                ["A", {"id": "B", "forbidden": True}],
                [{"from": "A", "to": "B", "rate": 0.1, "sterile_rate": 0, "two_way": True}],
            ),
            ["B"],
            "unreachable",
        ),
        (scenario(["A", {"id": "B", "max_release": 358}]), ["B"], "caps"),
        (scenario([{"id": "A", "death_rate": 0.1}, "B"], margin=0.05), ["B"], "margin"),
    ],
)
def test_a_refusal_names_the_patches_and_the_cause(found, blocking, cause):
    plan = sitcore.solve(found)
    assert (plan.status, plan.blocking, plan.cost) == ("infeasible", blocking, None)
    assert [obstacle.cause for obstacle in plan.obstacles] == [cause]
    assert "B" in plan.obstacles[0].message


def test_an_unreached_patch_that_empties_itself_does_not_block():
    found = scenario(["A", {"id": "B", "forbidden": True}], [("B", "A", 7)])
    check(found, sitcore.solve(found))


def test_a_cap_that_just_suffices():
    assert sitcore.solve(scenario([{"id": "A", "max_release": 359}])).releases == {"A": 359}


def test_a_solver_that_stops_short_says_so(monkeypatch):
    monkeypatch.setattr(interior, "_MOST_STEPS", 3)
    with pytest.raises(sitcore.SolverError, match="did not converge"):
        sitcore.solve(paper("hub7"))


def test_a_plan_that_fails_its_check_is_never_shown(monkeypatch):
    monkeypatch.setattr(planning, "growth_bound", lambda *given: 0.001)
    with pytest.raises(sitcore.SolverError, match="failed its check"):
        sitcore.solve(paper("hub7"))


def test_principe():
    found = sitcore.load(landscape("principe.json"))
    plan = sitcore.solve(found)
    check(found, plan)
    assert plan.exact_cost == pytest.approx(18690.49, abs=0.005)
    row = sitcore.durations(found, allee=[10], multiples=[2]).rows[0]
    assert (row.days, row.days_bound) == pytest.approx((648.6, 914.4), abs=0.15)
