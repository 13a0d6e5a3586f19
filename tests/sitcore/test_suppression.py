"""Targets in an open landscape, against the reference cases and a plain simulation."""

import datetime
import itertools
import json

import numpy as np
import pytest

import sitcore
from sitcore import InputError
from sitcore.cli import main
from sitcore.model import Model
from sitcore.plans.readings import untreated_males
from sitcore.plans.target import descent
from tests import oracles
from tests.effort import some_slow, with_seeds
from tests.networks import ROOT, paper, scenario, unequal_grid
from tests.staged import staged
from tests.suppression import Open, case, changed, irregular_open

FIELD = ROOT / "tests" / "reference" / "field"
EXPECTED = json.loads((FIELD / "expected.json").read_text())
HALF_A_YEAR = {"suppress": 0.8, "by": 180}


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_cases(name):
    found, expected = case(name), EXPECTED[name]
    plan = sitcore.solve(found)
    assert (plan.lower_bound, plan.growth_bound) == (None, None)
    if "cost" not in expected:
        assert (plan.status, plan.blocking) == ("infeasible", expected["blocking"])
        assert plan.reachable == pytest.approx(expected["reachable"], abs=1e-3)
        assert [obstacle.cause for obstacle in plan.obstacles] == ["outside"]
        return
    assert plan.exact_cost == pytest.approx(expected["cost"], rel=1e-3)
    plain = Open(found)
    removed = plain.removed(plan.releases)
    assert removed[plain.protected].min() >= 0.8
    both = plan.reached | plan.reached_in_buffer
    assert oracles.vector(plain.m, both) == pytest.approx(removed, abs=1e-6)


@with_seeds(3, 60)
def test_irregular_networks_against_slsqp(seeds):
    for seed in seeds:
        found = irregular_open(seed + 21)
        plan, plain = sitcore.solve(found), Open(found)
        if plan.status == "infeasible":
            most = plain.removed(np.minimum(plain.m.cap, 1e13))[plain.protected]
            assert list(plan.reachable.values()) == pytest.approx(most.clip(0), abs=1e-3), seed
            assert plan.blocking == [
                k for k, v in plan.reachable.items() if v < found.target.suppress
            ]
            continue
        assert (oracles.vector(plain.m, plan.releases) <= plain.m.cap).all()
        assert plain.removed(plan.releases)[plain.protected].min() >= found.target.suppress, seed
        exact = oracles.vector(plain.m, plan.exact_releases)
        cheapest = plain.least_cost(np.minimum(1.1 * exact + 0.02 * exact.mean(), plain.m.cap))
        assert cheapest is None or plan.exact_cost < 1.01 * cheapest, seed


def test_one_closed_patch_has_a_closed_form():
    # Long after the start x is at its equilibrium, where b x/(x + γs) = μ₁ + μ₂x.
    b, mu1, mu2 = 6.6, 1 / 80.75, 0.001
    x = 0.4 * (b - mu1) / mu2
    need = (b * x / (mu1 + mu2 * x) - x) / 0.39 * 2 / 86.4
    plan = sitcore.solve(scenario(["1"], target={"suppress": 0.6, "by": 3000}))
    assert plan.exact_cost == pytest.approx(need, rel=3e-4)


def test_patches_that_share_a_derivative_find_the_same_plan(monkeypatch):
    line = changed(unequal_grid(1, 40, forbid_every=4), target=HALF_A_YEAR)
    cost = sitcore.solve(line).exact_cost
    monkeypatch.setattr(descent, "_MOST_MEASURES", 10)
    monkeypatch.setattr(descent, "_SHARED_MEASURES", 6)
    assert sitcore.solve(line).exact_cost == pytest.approx(cost, rel=1e-3)


@pytest.mark.parametrize("life", [lambda found: found, staged], ids=["adults", "stages"])
def test_the_outside_rules_out_elimination(life):
    chain = life(scenario(["a", "b", "c"], [("a", "b", 0.02), ("b", "c", 0.02)]))
    exposed = changed(chain, patches={"b": {"outside_rate": 1e-6}})
    plan = sitcore.solve(exposed)
    assert (plan.blocking, plan.obstacles[0].cause) == (["b", "c"], "outside")
    assert plan.rest.without == ["b", "c"]
    rates = dict.fromkeys("abc", 1e6)
    (row,) = sitcore.durations(exposed, allee=[10], multiples=[1], releases=rates).rows
    assert row.reason == "These releases do not eliminate the population."
    own = sitcore.programme(changed(exposed, programme={"own_rates": rates}))
    assert (own.status, own.guaranteed) == ("infeasible", False)

    half_full = changed(chain, {"outside_rate": 0.05, "outside_level": 0.5})
    males = Open(changed(half_full, target=HALF_A_YEAR)).start[-2 if life is not staged else 1]
    assert untreated_males(Model.of(half_full)) == pytest.approx(males, rel=1e-6)


def test_the_sea_only_takes_insects():
    at_sea = scenario(["1"], defaults={"outside_rate": 0.01, "outside_level": 0})
    deadlier = {"death_rate": 1 / 80.75 + 0.01, "sterile_death_rate": 2 / 86.4 + 0.01}
    assert sitcore.solve(at_sea).exact_cost == pytest.approx(
        sitcore.solve(scenario(["1"], defaults=deadlier)).exact_cost
    )


@pytest.mark.parametrize(
    ("cause", "changes"),
    [
        ("time", {"target": {"suppress": 0.999, "by": 30}}),
        ("caps", {"defaults": {"max_release": 50}}),
        ("fertility", {"residual_fertility": 0.3}),
        ("unreachable", {"release_sites": []}),
        ("outside", {"patches": {"1": {"outside_rate": 0.5}}}),
        (
            "neighbours",
            {
                "sterile_mobility": 0,
                "patches": {"2": {"forbidden": True, "protected": False}},
                "links": [{"from": "2", "to": "1", "rate": 0.5, "two_way": True}],
            },
        ),
    ],
)
def test_out_of_reach_names_its_cause_and_a_target_that_can_be_met(cause, changes):
    found = changed(changed(paper("chain3"), target=HALF_A_YEAR), **changes)
    plan = sitcore.solve(found)
    assert plan.obstacles[0].cause == cause
    assert (plan.reachable_target is None) == (cause == "unreachable")
    if plan.reachable_target:
        lower = changed(found, target=plan.target | {"suppress": plan.reachable_target})
        assert Open(lower).removed(sitcore.solve(lower).releases)[0] >= plan.reachable_target
        assert min(plan.reachable.values()) - plan.reachable_target < 0.02


def test_traps_alone_may_do():
    found = changed(paper("triangle", trapped="1 2 3", trap_rate=5), target={"suppress": 0.7})
    plan = sitcore.solve(found)
    assert (plan.status, plan.daily_total) == ("no_release_needed", 0)
    assert plan.reached["1"] == pytest.approx(5 / (6.6 - 1 / 80.75), rel=1e-6)
    assert sitcore.programme(found).release_count == 0


@pytest.mark.parametrize("name", some_slow(["hub7-open", "hub7-stages-open"], 1))
def test_batches_hold_the_target_until_the_next_release(name):
    found = changed(case(name), programme={"start": "2030-01-01", "end": "2031-02-01"})
    answer, plain, by = (
        sitcore.programme(found, every=7, price_per_million=100),
        Open(found),
        found.target.by,
    )
    days = (by, 7 * np.ceil(by / 7))
    least = min(plain.pulsed(answer.batch, 7, day).min() for day in days)
    assert answer.suppression == pytest.approx(least, abs=1e-5)
    assert least >= 0.8
    fewer = {name: 0.99 * count for name, count in answer.batch.items()}
    assert min(plain.pulsed(fewer, 7, day).min() for day in days) < 0.8
    assert (answer.release_count, answer.end_day) == (57, 396)
    assert answer.last_release_date == datetime.date(2031, 1, 28)
    assert answer.bill.total == pytest.approx(57 * answer.batch_total / 1e4)
    lost = plain.pulsed(answer.batch, 7, 396).mean()
    later = plain.pulsed(answer.batch, 7, 396 + answer.rebound_days, last=396).mean()
    assert later == pytest.approx(lost / 2, abs=1e-3)


def test_an_end_date_is_checked():
    for settings, words in (
        ({"end": "2030-03-01"}, "needs the date of the first release"),
        ({"start": "2030-03-01", "end": "2030-01-01"}, "must come after"),
        ({"start": "2030-01-01", "end": "2030-03-01"}, "59 days after the first release"),
    ):
        with pytest.raises(InputError, match=words):
            sitcore.programme(scenario(["1"], target=HALF_A_YEAR, programme=settings))


def test_a_small_factory_gets_its_deepest_target_and_a_calendar(tmp_path, capsys):
    buffered = {"1": {"protected": False, "outside_rate": 0.01}}
    found = changed(paper("chain3"), patches=buffered, target=HALF_A_YEAR)
    sitcore.save(found, tmp_path / "in.json")
    flags = ["--every", "1", "--capacity", "4200", "--start", "2030-01-01", "--factory", "--json"]
    command = ["programme", str(tmp_path / "in.json"), "--calendar", str(tmp_path / "days.csv")]
    assert main([*command, *flags]) == 3
    answer = json.loads(capsys.readouterr().out)
    factory, sites = answer["factory"], sum(map(bool, answer["batch"].values()))
    assert 597 <= answer["batch_total"] <= 600
    assert len((tmp_path / "days.csv").read_text().splitlines()) == 1 + 180 * sites
    plain = Open(found)
    least = plain.pulsed(answer["batch"], 1, 180)[1:].min()
    assert [answer["suppression"], factory["deepest"]] == pytest.approx([least] * 2, abs=1e-4)
    # No split of the same output removes a point more.
    deeper = Open(changed(found, target={"suppress": least + 0.015, "by": 180}))
    assert deeper.least_cost(np.array([10.0, 300, 300])) > 600
    offered = changed(found, target={"suppress": factory["offer"], "by": 180})
    assert sitcore.programme(offered, every=1, capacity=4200).status == "optimal"
    curve = {point["share"]: point["weekly"] for point in factory["curve"]}
    assert list(curve.values()) == sorted(curve.values())
    assert curve[0.8] == pytest.approx(4200 + answer["shortfall"], rel=0.01)


def test_a_factory_too_small_to_eliminate_counts_the_protected_patches_only():
    found = paper("chain3", release="1", patches={n: {"protected": False} for n in "23"})
    answer = sitcore.programme(found, capacity=1500)
    untreated = (6.6 - 1 / 80.75) / 0.001
    assert answer.suppression == pytest.approx(1 - answer.settles_at["1"] / untreated)
    assert (answer.status, answer.release_count) == ("infeasible", 53)


def test_days_to_the_target():
    found = case("hub7-stages-open")
    rates = {"1": 6610, "2": 16110, "3": 16110, "7": 38110}
    table, plain = sitcore.durations(found, multiples=[0.5, 1, 3], releases=rates), Open(found)
    assert (table.rows[0].days, table.rows[0].reason) == (
        None,
        "These releases never meet the target.",
    )
    for row in table.rows[1:]:
        given = row.multiple * oracles.vector(plain.m, rates)
        before, after = (plain.removed(given, row.days + d).min() for d in (-0.1, 0.1))
        assert before < 0.8 < after


@with_seeds(1, 6)
def test_a_good_set_of_sites_is_near_the_best_of_all(seeds):
    for seed in seeds:
        found = changed(unequal_grid(2, 2 + (seed > 0), seed=seed), target=HALF_A_YEAR)
        plan = sitcore.solve(found, sites=2)
        assert (plan.proven, plan.gap, len(plan.sites)) == (False, None, 2)
        assert Open(found).removed(plan.releases).min() >= 0.8
        sets = itertools.combinations(found.ids, 2)
        best = min(sitcore.solve(changed(found, release_sites=list(s))).exact_cost for s in sets)
        assert plan.exact_cost < 1.01 * best


def test_ranges_and_the_cautious_plan_follow_the_target():
    found = scenario(["1"], defaults={"outside_rate": 0.01}, target=HALF_A_YEAR)
    ranges = sitcore.programme(found, analyses=["sensitivity"]).sensitivity
    swings = {swing.key: swing for swing in ranges.swings}
    faster = sitcore.solve(changed(found, {"outside_rate": 0.02}))
    assert swings["dispersal"].at_high == pytest.approx(faster.exact_cost, rel=1e-3)
    assert swings["competitiveness"].at_low == pytest.approx(ranges.daily_total / 0.8, rel=1e-3)
    assert ranges.cautious_daily_total > max(max(s.at_low, s.at_high) for s in ranges.swings)
    assert not ranges.guaranteed
