import itertools

import numpy as np
import pytest

import sitcore
from sitcore.model import Model
from sitcore.plans.cheapest import cheapest_plan
from sitcore.plans.sites import choices, search
from sitcore.plans.sites.answers import savings, site_curve
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper, reference, scenario, unequal_grid


def every_set(found, most, trap_rest):
    """The exact cost of each set that works, from the cheapest up."""
    model = Model.of(found)
    allowed = model.named(~model.forbidden)
    most = min(most, len(allowed))
    costs = {}
    for size in range(most + 1) if trap_rest else [most]:
        for sites in itertools.combinations(allowed, size):
            variant = model.releasing_only_in(sites)
            if trap_rest:
                trapped = np.where(model.forbidden, model.trapped, ~variant.chosen)
                variant = variant.replace(trapped=trapped)
            if (cost := cheapest_plan(variant).exact_cost) is not None:
                costs[sites] = cost
    return dict(sorted(costs.items(), key=lambda item: item[1]))


@pytest.mark.parametrize("row", reference("best_sites"), ids=lambda r: "/".join(r.values()))
def test_reference_best_sites(row):
    found = paper(row["network"], forbidden=row["forbidden_patches"])
    plan = sitcore.solve(found, sites=int(row["sites"]), trap_rest=row["trap_rest"] == "yes")
    assert plan.exact_cost == pytest.approx(float(row["exact_total"]), rel=1e-5)
    assert plan.ties == [sites.split() for sites in row["best_sets"].split("|")]
    assert (plan.proven, plan.sites) == (True, plan.ties[0])
    assert plan.lower_bound == pytest.approx(plan.exact_cost, rel=1e-6)
    chosen = paper(row["network"], trapped=" ".join(plan.trapped))
    assert oracles.eigenvalue_bound(chosen, plan.releases) <= -1e-5


def test_grid20():
    three, five = (sitcore.solve(paper("grid20"), sites=k) for k in (3, 5))
    assert (three.exact_cost, five.exact_cost) == pytest.approx((13237.48, 9871.61), abs=0.005)
    assert (three.sites, len(three.ties)) == (["3", "11", "14"], 4)
    assert [" ".join(sites) for sites in five.ties] == ["2 4 11 15 18", "3 6 10 17 19"]
    fixed = paper("grid20", release="6 8 10 16 18")
    assert sitcore.solve(fixed).exact_cost == pytest.approx(12279.25, abs=0.01)
    row = sitcore.durations(fixed, allee=[100], multiples=[30]).rows[0]
    assert row.days_bound / row.days - 1 == pytest.approx(0.68, abs=0.005)


def test_choosing_with_the_traps_in_place_beats_the_papers_choice():
    plan = sitcore.solve(paper("hub7", forbidden="4 5 6"), sites=1, trap_rest=True)
    assert plan.daily_total == 9023
    assert (plan.traps_added_after.sites, plan.traps_added_after.daily_total) == (["1"], 9705)


@pytest.mark.parametrize("trap_rest", [False, True])
@pytest.mark.parametrize("route", ["listed", "branched", "one at a time"])
@with_seeds(3, 10)
def test_search_agrees_with_trying_every_set(route, trap_rest, monkeypatch, seeds):
    if route == "branched":
        monkeypatch.setattr(search, "_MOST_LISTED_ENTRIES", 1)
    if route == "one at a time":
        monkeypatch.setattr(choices, "is_dense", lambda model: False)
    first, solved = {"listed": 0, "branched": 10}.get(route, 20), 0
    for seed in (first + step for step in seeds):
        found, most = irregular(seed, 8), 2 + seed % 2
        plan = sitcore.solve(found, sites=most, trap_rest=trap_rest)
        costs = every_set(found, most, trap_rest)
        assert plan.proven
        if not costs:
            assert plan.status == "infeasible", seed
            continue
        solved += 1
        best = min(costs.values())
        ties = {sites for sites, cost in costs.items() if cost <= best * (1 + 1e-6)}
        assert plan.exact_cost == pytest.approx(best, rel=1e-7), seed
        assert set(map(tuple, plan.ties)) == {
            s for s in ties if not any(set(s) < set(t) for t in ties)
        }
        others = list(costs.values())[len(ties) :][:5]
        assert [other.exact_cost for other in plan.runners_up] == pytest.approx(others, rel=1e-7)
    assert solved >= len(seeds) / 5


def test_with_traps_a_smaller_set_can_beat_a_larger_one():
    found = scenario(["A", {"id": "B", "trap_rate": 10}])
    plan = sitcore.solve(found, sites=2, trap_rest=True)
    assert (plan.sites, plan.trapped, plan.daily_total) == (["A"], ["B"], 359)


def test_a_patch_with_a_cap_of_0_can_be_chosen_to_keep_its_trap_out():
    patches = [{"id": "A", "max_release": 1200}, {"id": "B", "max_release": 0}]
    found = scenario(patches, [("A", "B", 0.02), ("B", "A", 0.02)])
    plan = sitcore.solve(found, sites=2, trap_rest=True)
    assert (plan.sites, plan.releases) == (["A", "B"], sitcore.solve(found).releases)


def test_the_first_guess_covers_every_part_though_some_patch_is_out_of_all_reach():
    patches = [*map(str, range(60)), {"id": "Sink", "forbidden": True, "birth_rate": 0.001}]
    links = [
        {"from": str(i), "to": str(i + 1), "rate": 0.02, "two_way": True}
        for i in range(59)
        if (i + 1) % 5
    ]
    plan = sitcore.solve(scenario(patches, links), sites=12, time_limit=0)
    assert plan.sites == [str(i) for i in range(2, 60, 5)]


def test_too_few_sites_is_said_and_proved():
    plan = sitcore.solve(scenario(["A", "B", "C"]), sites=2)
    assert (plan.status, plan.proven, plan.sites, len(plan.blocking)) == ("infeasible", True, [], 1)
    assert "No choice of at most 2 release sites" in plan.obstacles[0].message


@pytest.mark.parametrize("trap_rest", [False, True])
def test_out_of_time_gives_a_working_set_and_an_honest_gap(trap_rest):
    found = unequal_grid(4, 5)
    rushed, full = (
        sitcore.solve(found, sites=4, trap_rest=trap_rest, time_limit=limit) for limit in (0, None)
    )
    assert (rushed.status, rushed.proven, full.proven) == ("optimal", False, True)
    assert rushed.lower_bound <= full.exact_cost <= rushed.exact_cost * (1 + 1e-8)
    assert rushed.gap == pytest.approx(1 - rushed.lower_bound / rushed.exact_cost)


@pytest.mark.parametrize("reports", [1, 40, 150])
@pytest.mark.parametrize("listed", [600_000, 3_000])
def test_a_stopped_search_never_claims_too_much(reports, listed, monkeypatch):
    monkeypatch.setattr(search, "_MOST_LISTED_ENTRIES", listed)
    shares = []

    def progress(share, message):
        shares.append(share)
        if len(shares) >= reports:
            raise search.StopSearch

    plan = sitcore.solve(paper("grid20"), sites=5, progress=progress)
    assert not plan.proven
    assert plan.lower_bound <= 9871.62 <= plan.exact_cost + 0.01
    assert all(0 <= share <= 1 for share in shares)


def test_curve_over_the_number_of_sites():
    points = list(site_curve(Model.of(paper("chain7")), 3, 60))
    assert [p.plain.exact_cost for p in points] == pytest.approx([11846.40, 5324.88, 3286.03], 1e-5)
    with_traps = [p.trap_rest.exact_cost for p in points]
    assert with_traps == pytest.approx([24025.27, 8425.40, 4326.04], 1e-5)


def test_what_each_forbidden_patch_costs():
    found = savings(Model.of(paper("chain3", release="1")), None, False, 60)
    assert [s.patch for s in found] == ["3", "2"]
    assert [s.saved for s in found] == pytest.approx([3116.31 - 1424.57, 3116.31 - 1462.93], 1e-5)
    one_site = savings(Model.of(paper("chain3", release="1")), 1, False, 60)
    assert [s.saved for s in one_site] == pytest.approx([3116.31 - 1467.04, 0], 1e-5)


def test_a_forbidden_patch_that_would_make_elimination_possible():
    found = savings(Model.of(scenario(["A", {"id": "B", "forbidden": True}])), None, False, 60)
    assert (found[0].daily_total, found[0].saved) == (718, None)


def test_like_sites_fare_alike_in_a_set_that_has_one_to_spare():
    plan = sitcore.solve(paper("chain7", forbidden="3 4 5"), sites=3)
    assert {name: n for name, n in plan.releases.items() if n} == {"2": 2673, "6": 2673}


def test_runners_up_that_tie_come_in_the_order_of_their_sites():
    others = sitcore.solve(paper("hub7", forbidden="1 4"), sites=3).runners_up
    tied = [(a, b) for a, b in itertools.pairwise(others) if b.exact_cost < a.exact_cost * 1.000001]
    assert len(tied) >= 2
    assert all(a.sites < b.sites for a, b in tied)
