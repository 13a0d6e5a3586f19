import copy
import datetime

import numpy as np
import pytest

import sitcore
from sitcore import api
from sitcore.formats.programme_tables import calendar_table
from sitcore.programmes.trade_off import effort_of
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper, reference, scenario

TRIANGLE = paper("triangle", allee=10)


@pytest.mark.parametrize("row", reference("pulses"), ids=lambda r: "/".join(r.values()))
def test_reference_pulses(row):
    rate = float(row["sterile_death_rate"])
    found = paper(row["network"], release=row["release_patches"], sterile_death_rate=rate)
    plan = sitcore.programme(found, every=float(row["every_days"]))
    assert plan.factor_over_daily == pytest.approx(float(row["factor_over_daily"]), abs=0.001)
    assert plan.batch_total == pytest.approx(float(row["batch_total"]), rel=0.001)
    assert (plan.days, plan.total_released, plan.goal) == (None, None, "below_one")
    assert "never stop" in plan.reason


def test_simulation_shows_that_less_would_do_for_a_short_lived_insect():
    found = paper("triangle", sterile_death_rate=0.2)
    plan = sitcore.programme(found, every=7, analyses=["simulation"])
    assert plan.simulated_factor == pytest.approx(1.17, abs=0.01)


def test_batches_tend_to_the_daily_plan():
    found = paper("hub7", release="1 2 3 4 7", density_death_rate=1e-6)
    daily = sitcore.solve(found).releases
    plans = [sitcore.programme(found, every=every) for every in (8, 2, 0.05)]
    extra = [plan.factor_over_daily - 1 for plan in plans]
    assert extra[0] > extra[1] > abs(extra[2])
    assert abs(extra[2]) < 1e-5
    assert plans[2].batch == pytest.approx({k: 0.05 * v for k, v in daily.items()}, abs=1.5)


@with_seeds(4, 14)
def test_irregular_networks_against_a_plain_simulation(seeds):
    checked = 0
    for seed in seeds:
        data = irregular(seed, 2 + seed % 4).to_json()
        for patch in data["patches"]:
            patch["allee"] = patch["allee"] or 30
        found, every = sitcore.Scenario.from_json(data), (3.5, 7, 14)[seed % 3]
        plan = sitcore.programme(found, every=every, multiple=1.3)
        if plan.status != "optimal":
            continue
        m, checked = oracles.arrays(found), checked + 1
        least, batch = oracles.vector(m, plan.least_batch), oracles.vector(m, plan.batch)
        assert oracles.floquet_exponent(m, least, every) <= -m.alpha, seed
        assert oracles.floquet_exponent(m, 0.999 * np.maximum(least - 1, 0), every) > -m.alpha
        assert plan.growth_bound == pytest.approx(
            oracles.floquet_exponent(m, batch, every), abs=2e-6
        )
        assert (batch <= m.cap * every).all()
        wild = oracles.treated_path(m, batch, plan.days + 1, every)
        assert not oracles.dies_out(m, wild(plan.days - 0.1)), seed
        assert oracles.dies_out(m, wild(plan.days + 0.1)), seed
        assert plan.total_released == np.ceil(plan.days / every) * batch.sum()
    assert checked >= 8 * len(seeds) // 14


def test_a_binding_cap_sends_the_extra_to_other_patches():
    found = paper("triangle", sterile_death_rate=0.2, patches={"1": {"max_release": 3500}})
    plan, m = sitcore.programme(found, every=7), oracles.arrays(found)
    assert plan.batch["1"] == 3500 * 7
    assert oracles.floquet_exponent(m, oracles.vector(m, plan.batch), 7) <= -m.alpha


def test_caps_that_suffice_daily_may_not_weekly():
    found = scenario([{"id": "A", "max_release": 3500, "sterile_death_rate": 0.2}])
    assert sitcore.solve(found).status == "optimal"
    plan = sitcore.programme(found, every=7)
    assert (plan.status, plan.blocking) == ("infeasible", ["A"])
    assert "Release more often" in plan.reason


@pytest.mark.parametrize("choice", [{"sites": 1}, {"only": ["4"]}])
def test_chosen_sites(choice):
    plan = sitcore.programme(paper("hub7"), every=1, **choice)
    assert {k: v for k, v in plan.batch.items() if v} == {"4": pytest.approx(4259, abs=2)}


def test_cheapest_multiple():
    curve = sitcore.programme(TRIANGLE, every=1, analyses=["trade_off"]).trade_off
    assert curve.cheapest.multiple == pytest.approx(1.19, abs=0.02)
    assert curve.cheapest.total == pytest.approx(1.037e6, rel=0.002)
    assert next(p.total for p in curve.curve if p.multiple == 2) == pytest.approx(1.379e6, 0.003)


@pytest.mark.parametrize(
    "settings",
    [{}, {"multiple": 2}, {"multiple": 2.2}, {"multiple": 5, "capacity": 30_000}],
    ids=str,
)
def test_the_programmes_point_on_the_curve_is_its_own_end_and_total(settings):
    plans = api.planner(TRIANGLE, {"confidence": 0.95, **settings})
    found = plans.programme
    point = effort_of(found)
    assert vars(point) == {
        "multiple": found.multiple,
        "days": found.end_day,
        "total": found.total_to_goal,
    }
    curve = plans.trade_off().curve
    drawn = np.interp(point.multiple, [p.multiple for p in curve], [p.days for p in curve])
    assert point.days == pytest.approx(drawn, rel=0.02)
    totals = {p.multiple: p.total for p in curve}
    assert totals.get(point.multiple, point.total) == point.total


def test_deadline():
    multiple = sitcore.programme(TRIANGLE, every=7, deadline=600).trade_off.for_deadline.multiple
    days = [
        sitcore.programme(TRIANGLE, every=7, multiple=p).days for p in (multiple, multiple - 0.02)
    ]
    assert days[0] <= 600 < days[1]


def test_a_deadline_that_no_multiple_meets():
    dated = sitcore.Scenario.from_json(TRIANGLE.to_json() | {"programme": {"start": "2030-01-01"}})
    curve = sitcore.programme(dated, every=7, deadline=400).trade_off
    assert curve.earliest_date == datetime.date(2031, 6, 9)
    # With no births at all, the population falls to the Allee threshold by its death rate alone.
    start, threshold, mu1, mu2 = 6577.6, 10 / (6.6 * 80.75 - 1), 1 / 80.75, 0.001
    earliest = np.log((1 / threshold + mu2 / mu1) / (1 / start + mu2 / mu1)) / mu1
    assert (curve.for_deadline, curve.earliest_days) == (None, pytest.approx(earliest, abs=0.5))


def test_a_factory_is_used_in_full_and_never_exceeded():
    plan = sitcore.programme(TRIANGLE, every=3.5, capacity=20_000)
    assert 19_990 <= plan.weekly_total <= 20_000
    assert plan.days < sitcore.programme(TRIANGLE, every=3.5, multiple=2).days
    assert sitcore.programme(TRIANGLE, every=3.5, capacity=20_000, multiple=9).batch == plan.batch


def test_what_a_cap_turns_away_goes_to_another_site():
    patches = [{"id": "A", "max_release": 530}, {"id": "B", "density_death_rate": 0.01}]
    found = scenario(patches, [("A", "B", 0.02), ("B", "A", 0.02)], defaults={"allee": 10})
    plan = sitcore.programme(found, every=7, capacity=100_000, deadline=600)
    assert (plan.least_batch["B"], plan.batch) == (0, {"A": 3710, "B": 96_290})
    assert plan.days < plan.trade_off.for_deadline.days <= 600
    alone = sitcore.programme(found, every=7, capacity=100_000, only=["A"])
    assert (alone.batch["A"], alone.batch["B"]) == (3710, 0)
    assert "keep part of the factory's output" in alone.notes[0]


def test_a_factory_that_is_too_small():
    plan, m = sitcore.programme(TRIANGLE, every=7, capacity=6000), oracles.arrays(TRIANGLE)
    assert (plan.status, plan.days) == ("infeasible", None)
    assert plan.shortfall == sum(plan.least_batch.values()) - 6000
    wild = oracles.treated_path(m, oracles.vector(m, plan.batch), 700, 7)
    mean = np.mean([wild(t).sum() for t in np.linspace(686, 693, 50)])
    assert plan.suppression == pytest.approx(1 - mean / wild(0).sum(), abs=0.005)


def test_a_factory_limit_gives_up_a_cheap_but_wasteful_site():
    found = paper("chain3", allee=10, patches={"2": {"price": 9}, "3": {"price": 9}})
    assert sitcore.programme(found, every=7).batch_total > 20_000
    assert sitcore.programme(found, every=7, capacity=10_000).status == "optimal"


@pytest.mark.slow
def test_bill_and_the_cheapest_number_of_sites():
    found = paper("hub7", allee=10)
    prices = {"every": 7, "multiple": 2, "price_per_million": 500, "cost_per_visit": 3}
    assert sitcore.programme(found, every=7).bill is None
    plans = [sitcore.programme(found, sites=k, **prices) for k in range(1, 8)]
    two = plans[1]
    assert two.bill.total == pytest.approx(two.total_released / 2000 + 3 * 2 * two.release_count)
    bills = sitcore.programme(found, analyses=["site_bills"], **prices).site_bills
    assert bills.cheapest == 1 + np.argmin([plan.bill.total for plan in plans]) == 2


def test_tornado_bars_are_the_plans_of_the_edited_scenarios():
    found = sitcore.programme(paper("chain3", release="1"), analyses=["sensitivity"]).sensitivity
    swings = {swing.key: swing for swing in found.swings}
    assert swings["dispersal"].at_low == pytest.approx(6184.65, abs=0.01)
    assert swings["competitiveness"].at_high == pytest.approx(3116.31 / 1.2, abs=0.01)
    assert found.swings[0].key == "dispersal"
    assert "trap_rate" not in swings


@with_seeds(3, 10)
def test_no_sample_from_the_ranges_defeats_the_cautious_plan(seeds):
    names = ("b", "mu1", "mu2", "rho", "a")
    checked = 0
    for seed in seeds:
        found, rng = irregular(seed, 4, caps=False), np.random.default_rng(seed)
        cautious = sitcore.programme(found, every=7, analyses=["sensitivity"]).sensitivity
        if cautious.cautious_batch is None:
            continue
        base, checked = oracles.arrays(found), checked + 1
        sterile_loss = -base.Js.sum(axis=0)
        for sample in range(30):
            m = copy.deepcopy(base)
            for name in names:
                setattr(m, name, getattr(m, name) * rng.choice([0.8, 0.9, 1.2], 4))
            m.gamma *= rng.choice([0.8, 1.2])
            m.Js -= np.diag(sterile_loss * rng.choice([-0.2, 0.2], 4))
            sterile = np.linalg.solve(-m.Js, oracles.vector(m, cautious.cautious_releases))
            assert np.linalg.eigvals(oracles.growth_matrix(m, sterile)).real.max() <= -m.alpha
            if sample < 2:
                batch = oracles.vector(m, cautious.cautious_batch)
                assert oracles.floquet_exponent(m, batch, 7) <= -m.alpha
    assert checked >= len(seeds) // 2


@pytest.mark.parametrize("birth", [0.5, 1, 1.05])
@pytest.mark.parametrize("death", [0.99, 1.5])
def test_cautious_plan_holds_when_crowding_follows_a_carrying_capacity(birth, death):
    ranges = {"birth_rate": [0.5, 1.05], "death_rate": [0.99, 1.5]} | {
        key: [1, 1] for key in ("density_death_rate", "sterile_death_rate", "competitiveness")
    }

    def orchard(b, mu1):
        patch = {"id": "A", "birth_rate": b, "death_rate": mu1, "carrying_capacity": 5000}
        return scenario([patch], programme={"ranges": ranges})

    cautious = sitcore.programme(orchard(1, 0.2), analyses=["sensitivity"]).sensitivity
    assert cautious.cautious_daily_total >= sitcore.solve(orchard(birth, 0.2 * death)).daily_total


def test_calendar():
    plan = sitcore.programme(paper("triangle", release="1 2", allee=10), every=3.5, multiple=2)
    rows = calendar_table(plan, datetime.date(2030, 3, 1)).rows
    assert [str(row[0]) for row in rows[:6:2]] == ["2030-03-01", "2030-03-04", "2030-03-08"]
    assert [row[1] for row in rows[:2]] == ["1", "2"]
    assert sum(row[2] for row in rows) == plan.total_released


def test_saved_settings_are_used_unless_overridden():
    found = sitcore.Scenario.from_json(
        TRIANGLE.to_json() | {"programme": {"every": 14, "multiple": 2}}
    )
    plan = sitcore.programme(found, multiple=3)
    assert (plan.every, plan.multiple) == (14, 3)


def test_deadline_advice_is_never_slower_and_dearer_nor_past_the_factory():
    def advice(**settings):
        return sitcore.programme(paper("triangle"), confidence=0.95, **settings).trade_off

    loose = advice(deadline=3000)
    assert loose.for_deadline == loose.cheapest
    small = advice(deadline=620, capacity=8100)
    assert small.cheapest.multiple <= small.factory_multiple < loose.cheapest.multiple
    assert small.for_deadline is None
    enough = sitcore.programme(
        paper("triangle"), confidence=0.95, capacity=small.output_for_deadline
    )
    assert 615 < enough.days_confident <= 620
    chosen = sitcore.programme(paper("triangle"), confidence=0.95, multiple=loose.cheapest.multiple)
    assert chosen.total_to_goal == loose.cheapest.total


def test_own_rates_are_the_programme_until_a_multiple_is_asked_for():
    settings = {"own_rates": {"1": 2000, "2": 2000}, "capacity": 10_000, "every": 3.5}
    data = paper("triangle", forbidden="2", max_release=1900).to_json() | {"programme": settings}
    own = sitcore.programme(sitcore.Scenario.from_json(data))
    assert (own.batch, own.multiple, own.guaranteed) == ({"1": 7000, "2": 0, "3": 0}, None, True)
    assert [
        word in note for word, note in zip(("forbidden", "cap", "factory"), own.notes, strict=True)
    ] == [True] * 3
    assert sitcore.programme(sitcore.Scenario.from_json(data), multiple=1).multiple == 1
    data["programme"] = settings | {"use_own_rates": False}
    assert not sitcore.programme(sitcore.Scenario.from_json(data)).own_rates
