"""Sexes and stages, and residual fertility: against closed forms, references and plain solvers."""

import itertools
import math

import numpy as np
import pytest

import sitcore
from sitcore import InputError, Scenario
from sitcore.model import Model
from sitcore.model.cautions import cautions
from sitcore.plans.other_life_cycle import other_plan
from sitcore.plans.sites.answers import savings
from tests import oracles
from tests.effort import some_slow
from tests.networks import paper, scenario
from tests.staged import MOSQUITO, Plain, R, irregular_staged, staged

ONE = scenario(["1"])
HUB = paper("hub7", forbidden="4 5 6")
TRAPPED = paper("hub7", forbidden="4 5 6", trapped="4 5 6")


def changed(found, **top):
    return Scenario.from_json(found.to_json() | top)


# The convex cost is Clarabel's. The least scale and the days are LSODA's, under the given releases.
CASES = {
    "one patch": (staged(ONE), 5002.05, 1.0, [10005], 462.7, 533.2),
    "fertile": (staged(ONE, residual_fertility=0.01), 6956.93, 1.0, [13914], 772.9, 935.9),
    "hub": (staged(HUB), 43032.77, 1.008, [7346, 18814, 18814, 41093], 510.7, 580.5),
    "male lure": (
        staged(TRAPPED, {"trap_rate": 0.1, "female_trap_rate": 0, "sterile_trap_rate": 0.01}),
        *(28536.9, 1.001, [7659, 13250, 13250, 22917], 500.3, 570.5),
    ),
    "larval control": (
        staged(TRAPPED, {"trap_rate": 0, "sterile_trap_rate": 0, "immature_trap_rate": 0.1}),
        *(29844.12, 1.013, [8377, 14935, 14935, 21443], 503.8, 573.6),
    ),
    "fertile adults": (
        changed(HUB, residual_fertility=0.001),
        *(2968.84, None, [700, 856, 856, 3527], 818.5, 1330.0),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_reference_cases(name):
    found, convex, scale, given, below_one, confident = CASES[name]
    plan = sitcore.solve(found)
    assert (plan.convex_cost or plan.exact_cost) == pytest.approx(convex, rel=1e-4)
    if scale:
        assert plan.least_scale == pytest.approx(scale, rel=3e-3)
        assert plan.exact_cost == pytest.approx(1.02 * scale * convex, rel=3e-3)
        assert (plan.lower_bound, plan.growth_bound) == (None, None)
    table = sitcore.durations(found, releases=dict(zip("1237", given, strict=False)), multiples=[1])
    (row,) = table.rows
    assert (row.days_below_one, row.days_confident) == pytest.approx(
        (below_one, confident), abs=0.2
    )


@pytest.mark.parametrize("number", [1.5, 7, 500])
def test_the_threshold_of_one_patch(number):
    plan = sitcore.solve(staged(ONE, {"offspring_number": number}))
    assert plan.exact_cost / 1.02 == pytest.approx(
        (number - 1) * 5000 * 0.0722 / (4 * 0.9), rel=5e-4
    )


@pytest.mark.parametrize("seed", some_slow(range(14), 7))
def test_a_plan_eliminates_and_95_percent_of_it_does_not(seed):
    found = irregular_staged(seed)
    plan, plain = sitcore.solve(found), Plain(found)
    if plan.status == "infeasible":
        assert plan.blocking
        assert plain.left_by(np.minimum(plain.m.cap, 1e10)) > 1
        return
    releases = oracles.vector(plain.m, plan.releases)
    assert (releases <= plain.m.cap).all()
    assert plain.left_by(releases) < 1e-6
    assert plain.left_by(0.95 * releases) > 1


@pytest.mark.parametrize("seed", some_slow(range(4), 2))
def test_each_day_on_an_irregular_network(seed):
    data = irregular_staged(seed, 4, caps=False).to_json()
    for patch in data["patches"]:
        patch |= {"allee": 30 * 4**seed, "forbidden": False}
    found = Scenario.from_json(data)
    table, plain = sitcore.durations(found, multiples=[2]), Plain(found)
    (row,), releases = table.rows, 2 * oracles.vector(plain.m, table.base)
    assert row.days_below_one == pytest.approx(plain.day_below(releases, 1), abs=0.1)
    assert row.days_confident == pytest.approx(plain.day_below(releases, -math.log(0.95)), abs=0.1)
    assert plain.dies_if_stopped(releases, row.days + 0.15)
    assert not plain.dies_if_stopped(releases, row.days - 0.15)
    assert (row.days_bound, table.has_bound) == (None, False)
    assert "no meaning in this life cycle" in table.notes[-1]


def test_weekly_batches_are_sized_by_simulating_the_pulses():
    found = staged(paper("chain3", forbidden="3"), {"sterile_death_rate": 0.25})
    weekly, plain = sitcore.programme(found, every=7, multiple=3, confidence=0.95), Plain(found)
    least, batch = (oracles.vector(plain.m, b) for b in (weekly.least_batch, weekly.batch))
    assert (weekly.growth_bound, weekly.guaranteed) == (None, True)
    assert plain.total(plain.pulsed(least, 7, 400)) < 1
    assert plain.total(plain.pulsed(0.95 * least, 7, 400)) > 1000
    whole, rest = divmod(weekly.days_confident, 7)
    state = plain.pulsed(batch, 7, int(whole), 1e-8)
    state[4] += batch
    left = plain.total(plain.run(state, rest, 0, True).y[:, -1])
    assert left == pytest.approx(-math.log(0.95), rel=5e-3)


@pytest.mark.parametrize(
    ("seed", "trap_rest"),
    [(1, True), *(pytest.param(*case, marks=pytest.mark.slow) for case in ((0, False), (2, True)))],
)
def test_the_best_sites_are_those_of_trying_every_set(seed, trap_rest):
    data = irregular_staged(seed, 5, caps=False).to_json()
    ids = [patch["id"] for patch in data["patches"]]
    data["links"] = [
        {"from": a, "to": b, "rate": 0.03, "two_way": True} for a, b in itertools.pairwise(ids)
    ]
    for patch in data["patches"]:
        patch["forbidden"] = False
    costs = {}
    for sites in (*itertools.combinations(ids, 2), *itertools.combinations(ids, 1)):
        patches = [
            p | {"trapped": p["id"] not in sites} if trap_rest else p for p in data["patches"]
        ]
        one = Scenario.from_json(data | {"patches": patches, "release_sites": sites})
        costs[sites] = sitcore.solve(one)
    best = sitcore.solve(Scenario.from_json(data), sites=2, trap_rest=trap_rest)
    expected = min(costs.values(), key=lambda plan: plan.convex_cost)
    assert (best.proven, best.lower_bound) == (True, None)
    assert best.convex_cost == pytest.approx(expected.convex_cost, rel=1e-6)
    assert best.exact_cost == pytest.approx(expected.exact_cost, rel=1e-3)


def test_allowing_a_patch_never_costs_more():
    assert all(one.saved > 0 for one in savings(Model.of(staged(HUB)), None, False, 60))


@pytest.mark.parametrize(("found", "most"), [(HUB, 1 / 80.75 / 6.6), (staged(HUB), 1 / R)])
def test_too_much_residual_fertility_gives_the_most_that_would_do(found, most):
    (obstacle,) = sitcore.solve(changed(found, residual_fertility=0.03)).obstacles
    assert (obstacle.cause, len(obstacle.patches)) == ("fertility", 7)
    assert obstacle.most_fertility == pytest.approx(most, rel=0.008)
    assert f"{100 * obstacle.most_fertility:.3g}%" in obstacle.message
    assert sitcore.solve(changed(found, residual_fertility=obstacle.most_fertility)).daily_total
    assert sitcore.solve(changed(found, residual_fertility=1.002 * most)).status == "infeasible"


def test_other_obstacles_are_named_beside_fertility():
    apart = staged(scenario(["A", {"id": "B", "forbidden": True}]), residual_fertility=0.5)
    assert [o.cause for o in sitcore.solve(apart).obstacles] == ["unreachable", "fertility"]
    threshold = (R - 1) * 5000 * 0.0722 / 3.6
    low, high = (staged(ONE, {"max_release": round(threshold * f)}) for f in (0.995, 1.005))
    assert [o.cause for o in sitcore.solve(low).obstacles] == ["caps"]
    assert sitcore.solve(high).daily_total == round(threshold * 1.005)


def test_larval_control_alone_can_be_enough():
    enough = (R - 1) * (1 / 10.4 + 0.026)
    statuses = [
        sitcore.solve(
            staged(ONE, {"trapped": True, "trap_rate": 0, "immature_trap_rate": f * enough})
        ).status
        for f in (0.99, 1.01)
    ]
    assert statuses == ["optimal", "no_release_needed"]


def test_the_rest_is_offered_with_stages_too():
    found = staged(
        scenario(
            ["A", {"id": "B", "forbidden": True}],
            [{"from": "A", "to": "B", "rate": 0.01, "sterile_rate": 0}],
        )
    )
    plan = sitcore.solve(found)
    assert (plan.blocking, plan.rest.without) == (["B"], ["B"])
    assert (
        Plain(found)
        .run(Plain(found).start, 20_000, np.array([plan.rest.daily_total, 0]), True)
        .y[0, -1]
        < 1e-6
    )


def test_the_other_life_cycle_differs_by_the_factor_of_one_patch():
    for found, number, estimated in ((ONE, 6.6 * 80.75, True), (staged(ONE), R, False)):
        other = other_plan(found, sitcore.solve(found))
        factor = (math.sqrt(number) + 1) ** 2 / 4
        assert other.estimated == estimated
        assert other.times == pytest.approx(factor if estimated else 1 / factor / 1.02, rel=5e-3)
    both = changed(staged(HUB), model="adults")
    other = other_plan(both, sitcore.solve(both))
    assert (other.estimated, other.daily_total) == (False, sitcore.solve(staged(HUB)).daily_total)


def test_the_offspring_number_has_a_bar_and_the_cautious_plan_covers_it():
    found = staged(ONE, residual_fertility=0.001)
    answer = sitcore.programme(found, multiple=30, analyses=["sensitivity"]).sensitivity
    swings = {swing.key: swing for swing in answer.swings}
    assert "birth_rate" not in swings
    assert {"residual_fertility", "density_death_rate"} < swings.keys()
    edited = staged(ONE, {"offspring_number": 1.2 * R}, residual_fertility=0.001)
    assert swings["offspring_number"].at_high == pytest.approx(
        sitcore.solve(edited).exact_cost, rel=1e-3
    )
    worst = staged(
        ONE,
        {
            "offspring_number": 1.2 * R,
            "carrying_capacity": 5000 / 0.8,
            "sterile_death_rate": 1.2 * 0.0722,
        },
        residual_fertility=0.0012,
        competitiveness=0.72,
    )
    assert 1 <= answer.cautious_daily_total / sitcore.solve(worst).daily_total < 1.02


@pytest.mark.parametrize(
    "key", sorted(MOSQUITO.keys() - {"death_rate", "sterile_death_rate", "carrying_capacity"})
)
def test_a_missing_stage_parameter_is_named(key):
    data = staged(ONE).to_json()
    del data["defaults"][key]
    with pytest.raises(InputError, match=f"Patch .1.: {key}.* is missing"):
        Scenario.from_json(data)


@pytest.mark.parametrize(
    ("top", "defaults", "words"),
    [
        ({"model": "larvae"}, {}, "model must be"),
        ({"model": ["stages"]}, {}, "model must be"),
        ({}, {"eggs_per_day": 0.1}, "offspring number of 0.71"),
        ({}, {"offspring_number": 7}, "not both"),
        ({"residual_fertility": 1}, {}, "at most 0.99"),
    ],
)
def test_bad_values(top, defaults, words):
    data = staged(ONE).to_json() | top
    with pytest.raises(InputError, match=words):
        Scenario.from_json(data | {"defaults": data["defaults"] | defaults})


@pytest.mark.parametrize("size", [3, 35])
@pytest.mark.parametrize("life_cycle", ["stages", "adults"])
def test_the_jacobian_is_that_of_the_rates(size, life_cycle):
    model, rng = Model.of(irregular_staged(1, size), life_cycle), np.random.default_rng(0)
    z, sterile, more = rng.uniform(10, 200, (3, size, 2))
    wild = model.life.equations(z, 3 * z, traps=True)
    x, change = rng.uniform(10, 900, (2, size * len(model.life.compartments), 2))

    def slope(dx, ds):
        ahead, behind = (
            wild.rate(x + h * dx, np.empty_like(x), sterile + h * ds) for h in (1e-6, -1e-6)
        )
        return (ahead - behind) / 2e-6

    shift = np.full(2, 50.0)
    assert wild.resolvent(x, shift, sterile)(shift * change - slope(change, 0)) == pytest.approx(
        change, rel=1e-5
    )
    assert wild.response(x, sterile)(more) == pytest.approx(slope(0, more), rel=1e-4, abs=1e-5)


@pytest.mark.parametrize("fertility", [0, 0.01])
def test_the_certificate_of_the_reduced_form_is_tight_and_never_too_high(fertility):
    peak = Model.of(staged(ONE, residual_fertility=fertility)).life.peak
    sigma = np.geomspace(1e-9, float(peak.flat[0]), 400_000)
    for lam in (1e-9, 1e-4, 1, 1e4):
        least = (lam * sigma**2 + peak.at(sigma)).min()
        assert (
            least * (1 - 1e-7) < peak.least(np.array([lam]), np.ones(1))[0] <= least * (1 + 1e-13)
        )


def test_larval_control_that_acts_nowhere_is_queried():
    for marks, queried in (({}, True), ({"trapped": True}, False)):
        found = staged(scenario([{"id": "A", "immature_trap_rate": 0.1} | marks, "B"]))
        assert (
            "Larval control in A has no effect" in str(cautions(found, Model.of(found)))
        ) == queried
