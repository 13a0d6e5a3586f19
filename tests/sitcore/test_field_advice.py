"""Round batches, caps a hectare, shortfalls, costs, and what stands beside a verdict."""

import numpy as np
import pytest

import sitcore
from sitcore import api
from sitcore.examples import example
from sitcore.model.cells import Land, lay_out
from sitcore.programmes.caveats import caveats, refusals
from sitcore.programmes.doubts import doubts
from sitcore.programmes.verdict import verdict
from sitcore.scenario.presets import PRESETS, with_preset
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper, scenario
from tests.suppression import Open, case, changed


def is_round(count):
    """Tens, with two digits that are not 0, or with a third that is 5."""
    digits = str(count).rstrip("0")
    return count % 10 == 0 and (len(digits) <= 2 or digits[2:] == "5")


def weighed(found, **settings):
    """The programme, its doubts, and the caveats by topic."""
    plans = api.planner(found, settings)
    *_, last = doubts(found, plans.model, plans.settings, plans.plan, plans.programme)
    said = caveats(found, plans.model, plans.programme, last)
    return plans.programme, last, {caveat.topic: caveat.text for caveat in said}


def worst_removed(found, batch):
    """By weekly batches, on the target's day or when the next one is due."""
    plain, days = Open(found), (found.target.by, 7 * np.ceil(found.target.by / 7))
    return min(plain.pulsed(batch, 7, day)[plain.protected].min() for day in days)


@with_seeds(4, 24)
def test_round_batches_eliminate_within_the_caps_and_the_factory(seeds):
    checked = 0
    for seed in seeds:
        found, settings = irregular(seed, 2 + seed % 4), {"every": 7, "confidence": 0.95}
        exact = sitcore.programme(found, multiple=2, **settings)
        if exact.status != "optimal":
            continue
        m, checked = oracles.arrays(found), checked + 1
        free = sitcore.programme(found, multiple=2, round_batches=True, **settings)
        held = sitcore.programme(found, capacity=exact.weekly_total, round_batches=True, **settings)
        for plan in (free, held):
            batch = oracles.vector(m, plan.batch)
            exponent = oracles.floquet_exponent(m, batch, 7)
            assert exponent <= -m.alpha, seed
            assert plan.growth_bound == pytest.approx(exponent, abs=2e-6), seed
            assert (batch <= 7 * m.cap).all(), seed
            assert all(map(is_round, plan.batch.values())), (seed, plan.batch)
            assert plan.total_to_goal == plan.release_count * batch.sum()
        assert free.batch_total <= 1.06 * exact.batch_total + 10 * len(m.ids), seed
        assert 0.9 * exact.weekly_total < held.weekly_total <= exact.weekly_total, seed
    assert checked >= len(seeds) // 2


def test_a_factory_or_a_cap_with_no_room_to_round_keeps_the_goal():
    found = scenario([{"id": "A", "allee": 10}])
    least = sitcore.programme(found, multiple=3).least_batch["A"]
    assert not is_round(least)
    tight = sitcore.programme(found, capacity=least + 1, round_batches=True)
    capped = changed(found, {"max_release": least // 7 + 1})
    for plan in (tight, sitcore.programme(capped, round_batches=True)):
        assert plan.status == "optimal"
        assert least <= plan.batch["A"] <= least + 7
    assert tight.weekly_total <= least + 1


@pytest.mark.parametrize(("capacity", "status"), [(None, "optimal"), (9000, "infeasible")])
def test_a_targets_batches_are_checked_as_rounded(capacity, status):
    found = case("hub7-open")
    plan = sitcore.programme(found, round_batches=True, capacity=capacity)
    assert all(map(is_round, plan.batch.values()))
    assert plan.weekly_total <= (capacity or np.inf)
    removed = worst_removed(found, plan.batch)
    assert plan.suppression == pytest.approx(removed, abs=5e-4)
    assert (plan.status, removed >= found.target.suppress) == (status, status == "optimal")


def test_a_cap_a_hectare_is_a_cap_a_day_and_the_lower_one_holds():
    areas = {"1": {"area": 0.5}, "2": {"area": 4, "max_release": 400}, "3": {}}
    found = changed(paper("triangle"), {"max_per_hectare": 2800}, areas)
    same = paper("triangle", patches={"1": {"max_release": 200}, "2": {"max_release": 400}})
    plan = sitcore.solve(found)
    assert plan.exact_cost == pytest.approx(oracles.conic_cost(oracles.arrays(same)), rel=1e-5)
    assert plan.releases["1"] == 200
    weekly = sitcore.programme(found, weekdays=["mon", "thu"], multiple=4).weekly_batch
    assert (weekly["1"], weekly["2"]) == (0.5 * 2800, 7 * 400)


def test_a_heavy_load_is_named_and_the_cap_that_is_offered_costs_what_it_says():
    areas = {"1": {"area": 0.1}, "2": {"area": 5}, "3": {"area": 5}}
    found = changed(paper("triangle"), patches=areas)
    plan, more, said = weighed(found, multiple=3)
    assert "Heavy load: patch 1 gets" in said["load"]
    capped = sitcore.programme(changed(found, {"max_per_hectare": more.cap}), multiple=3)
    assert 10 * capped.batch["1"] <= more.cap < 10 * plan.batch["1"]
    assert more.capped.more_weekly == capped.weekly_total - plan.weekly_total
    assert more.capped.more_in_all == pytest.approx(capped.total_to_goal / plan.total_to_goal - 1)
    assert more.capped.weeks == capped.release_count
    assert more.capped.capped_multiple == capped.capped_multiple


def test_a_cap_is_offered_with_what_it_does_to_the_safety_factor_and_the_factory():
    found = changed(
        paper("chain3"), patches={"1": {"area": 0.1}, "2": {"area": 5}, "3": {"area": 5}}
    )
    assert "would hold the safety factor down" in weighed(found, multiple=3)[2]["load"]
    found = changed(found, patches={"1": {"area": 0.01}})
    output = 1.02 * sitcore.programme(found).weekly_total
    _, more, said = weighed(found, capacity=output)
    assert said["load"].endswith("Your factory would then be too small.")
    capped = changed(found, {"max_per_hectare": more.cap})
    assert sitcore.programme(capped, capacity=output).status == "infeasible"


def test_a_cap_that_binds_lowers_the_safety_factor_that_is_stated():
    """Patch 1 is fed by no other, so nothing stands in for the males that its cap turns away."""
    links = [{"from": "1", "to": "2", "rate": 0.02}]
    free = scenario(["1", "2"], links)
    least = sitcore.programme(free)
    found = changed(free, patches={"1": {"max_release": round(1.25 * least.batch["1"] / 7)}})
    plan, _, said = weighed(found, multiple=2)
    assert plan.weekly_total == pytest.approx(2 * least.weekly_total, rel=0.01)
    m = oracles.arrays(found)
    batch = oracles.vector(m, plan.batch) / plan.capped_multiple
    assert oracles.floquet_exponent(m, 1.01 * batch, 7) < 0
    assert oracles.floquet_exponent(m, 0.99 * batch, 7) > 0
    assert verdict(plan).margin == "The caps hold the safety factor down to 1.2."
    assert ("caps" in said, "room" in said) == (True, False)
    assert sitcore.programme(found, multiple=1.2).capped_multiple is None


def test_a_load_within_the_users_cap_is_no_warning():
    found = scenario(["A"], defaults={"area": 0.01, "max_per_hectare": 1e9})
    said = weighed(found)[2]
    assert "load" not in said
    assert "within your cap" in said["capped"]


def test_a_wider_buffer_that_saves_males_says_what_its_visits_cost():
    base = example("neighbourhood").to_json()
    narrow, wide = (lay_out(Land.square(1), 100, metres, 52, base, 200) for metres in (200, 300))
    prices = {"price_per_million": 1, "cost_per_visit": 8}
    plan, more, said = weighed(narrow, **prices)
    wider = sitcore.programme(wide, **prices)
    dearer = wider.bill.total / plan.bill.total - 1
    assert more.wider_buffer.more_cost == pytest.approx(dearer, rel=0.01)
    assert "fewer males a week" in said["buffer"]
    assert f"it costs {100 * dearer:.0f}% more" in said["buffer"]
    output = (plan.weekly_total + wider.weekly_total) / 2
    assert "Your factory would then be enough." in weighed(narrow, capacity=output)[2]["buffer"]


def test_dropping_a_tiny_site_costs_what_it_says():
    patches = [{"id": "A"}, {"id": "B"}, {"id": "C", "density_death_rate": 0.002}]
    links = [{"from": a, "to": b, "rate": 0.02, "two_way": True} for a, b in ("AB", "BC")]
    found = scenario(patches, links)
    plan, more, _ = weighed(found, multiple=3)
    assert more.tiny_sites == ["C"], plan.batch
    without = sitcore.programme(found, multiple=3, only=["A", "B"])
    assert more.without_tiny_sites.more_weekly == without.weekly_total - plan.weekly_total


def test_the_refusals_cost_what_is_said():
    plan, more, said = weighed(paper("chain7", forbidden="3 4 5"), multiple=3)
    free = sitcore.programme(paper("chain7"), multiple=3)
    assert more.without_refusals.more_weekly == free.weekly_total - plan.weekly_total < 0
    assert weighed(paper("chain7"), multiple=3)[1].without_refusals is None
    assert plan.weekly_total > 2 * free.weekly_total
    assert said["refused"].startswith("Releases are refused in patches 3, 4 and 5. If no one")
    assert refusals(plan, more) == ""


def test_a_cheap_refusal_is_a_caveat_only_if_the_factory_falls_short_by_it():
    one = paper("chain7", forbidden="4")
    plan, more, said = weighed(one)
    assert "refused" not in said
    assert "fewer males a week" in refusals(plan, more)
    free = sitcore.programme(paper("chain7")).least_weekly
    said = weighed(one, capacity=round((free + plan.least_weekly) / 2))[2]
    assert said["refused"].endswith("Your factory would then be enough.")


def test_the_least_that_works_leaves_no_room_for_error():
    assert "room" not in weighed(paper("chain3", release="1 2"), multiple=2)[2]
    assert "no room for error" in weighed(case("hub7-open"))[2]["room"]


def test_own_numbers_get_the_factor_at_which_they_eliminate():
    found = changed(paper("chain3"), programme={"own_rates": {"1": 300, "2": 100}})
    plan, m = sitcore.programme(found), oracles.arrays(found)
    batch, factor = oracles.vector(m, plan.batch), plan.own_factor
    assert verdict(plan).answer == "No: your numbers fall short"
    assert oracles.floquet_exponent(m, factor * batch, 7) <= -m.alpha
    assert oracles.floquet_exponent(m, (factor - 0.011) * batch, 7) > -m.alpha
    assert plan.shortfall == pytest.approx((factor - 1) * 2800)
    assert f"{plan.shortfall:,.0f} a week short" in plan.reason


def test_own_numbers_get_the_factor_at_which_they_meet_a_target():
    found = case("hub7-open")
    plan = sitcore.programme(changed(found, programme={"own_rates": dict.fromkeys("1237", 150)}))
    less, enough = (
        worst_removed(found, {k: share * plan.own_factor * v for k, v in plan.batch.items()})
        for share in (0.98, 1)
    )
    assert less < found.target.suppress <= enough


def test_own_numbers_that_cannot_reach_a_patch_get_no_factor():
    plan = sitcore.programme(scenario(["A", "B"], programme={"own_rates": {"A": 100}}))
    assert (plan.own_factor, plan.shortfall) == (None, sum(plan.least_batch.values()) - 700)
    assert "No amount at these sites would do" in plan.reason


def test_costs_add_up_by_site_and_by_area():
    patches = {
        "1": {"area": 0.7, "price": 1.1},
        "2": {"area": 2.3, "forbidden": True},
        "3": {"area": 9, "protected": False},
    }
    settings = {"price_per_million": 333.33, "cost_per_visit": 1.07, "currency": "EUR"}
    plan = sitcore.programme(changed(paper("chain3"), {}, patches, programme=settings), multiple=5)
    own = {
        name: plan.release_count * (price * plan.batch[name] * 333.33e-6 + 1.07)
        for name, price in (("1", 1.1), ("3", 1))
    }
    total = sum(own.values())
    assert (plan.bill.total, plan.cost_per_hectare) == pytest.approx((total, total / 3))
    assert plan.cost_by_patch == pytest.approx(own | {"2": 0}, abs=0.01)
    shares = {"1": total * 0.7 / 3, "2": total * 2.3 / 3, "3": 0}
    assert plan.cost_by_area == pytest.approx(shares, abs=0.01)
    for costs in (plan.cost_by_patch, plan.cost_by_area):
        assert sum(costs.values()) == pytest.approx(round(total, 2), abs=1e-6)
    assert plan.currency == "EUR"


def test_the_verdict_sets_the_need_against_the_factory():
    # Release 2 gives the town 127,886 a week at 1,000 males a cell, and the need follows them.
    plan = sitcore.programme(changed(case("town"), {"carrying_capacity": 1580}), capacity=400_000)
    assert plan.least_weekly == pytest.approx(1.58 * 127_886, rel=2e-3)
    said = verdict(plan)
    assert said.answer == f"Yes: 80% fewer from day {plan.holds_from}"
    assert f"needs {plan.least_weekly:,.0f} a week, and your factory makes 400,000" in said.grounds
    assert f"So {plan.weekly_total - plan.least_weekly:,.0f} more go out" in said.grounds


def test_the_verdict_gives_what_a_factory_has_to_spare_or_lacks():
    plan = sitcore.programme(paper("triangle"), multiple=3, capacity=50_000)
    assert f"so {50_000 - plan.batch_total:,} are spare" in verdict(plan).grounds
    small = verdict(sitcore.programme(paper("triangle"), capacity=5000))
    need = sum(plan.least_batch.values())
    assert small.answer == "No: the factory is too small"
    assert f"needs {need:,} a week, {need - 5000:,} more than your factory's" in small.grounds


@pytest.mark.parametrize(
    ("origins", "topics"),
    [(None, ["unsourced"]), ({"density": "guess"}, ["guess"]), ({"density": "yours"}, [])],
)
def test_the_density_is_queried_until_the_user_gives_it(origins, topics):
    found = changed(paper("triangle"), {"density_death_rate": None, "density": 700, "area": 1})
    found = changed(found, origins=origins)
    plans = api.planner(found, {"multiple": 5})
    said = [caveat.topic for caveat in caveats(found, plans.model, plans.programme)]
    assert [topic for topic in said if topic in ("guess", "unsourced")] == topics


@pytest.mark.parametrize(
    ("rhythm", "weeks"), [({"weekdays": ["mon", "thu"]}, "52.5"), ({"every": 10}, "52.9")]
)
def test_the_verdicts_three_figures_multiply(rhythm, weeks):
    found = changed(paper("triangle"), target={"suppress": 0.8, "by": 365})
    plan = sitcore.programme(found, **rhythm)
    assert verdict(plan).figures[1] == (weeks, "weeks")
    assert plan.weekly_total * float(weeks) == pytest.approx(plan.total_to_goal, rel=1e-3)


def test_the_need_is_one_figure_whether_or_not_the_spare_males_go_out():
    settings = {"capacity": 50_000, "round_batches": True}
    least, double, whole = (
        sitcore.programme(paper("triangle"), **settings, multiple=p) for p in (1, 2, None)
    )
    assert least.weekly_total > least.least_weekly
    for plan in (least, whole):
        assert f"needs {least.weekly_total:,.0f} a week" in verdict(plan).grounds
    assert "needs" not in verdict(double).grounds
    margins = [verdict(plan).margin for plan in (least, double, whole)]
    assert margins == ["", "The figures include a safety factor of 2.", ""]


def test_the_other_life_cycle_warns_only_of_more_males_and_names_its_yardstick():
    def other(found, **settings):
        plan, last, _ = weighed(found, **settings)
        return plan, caveats(found, api.planner(found, settings).model, plan, last)[0]

    _, said = other(paper("triangle"), multiple=2)
    assert said.warns
    assert said.text.startswith("If crowding limits larvae, not adults (trials do not say): about")
    assert said.text.endswith("a week, 145 times as many.")
    mosquito = with_preset(paper("triangle"), PRESETS["albopictus-7"])
    plan, said = other(mosquito, capacity=5e6)
    assert not said.warns
    assert said.text.startswith("If crowding limits adults, not larvae")
    assert said.text.endswith(f"fewer than the {plan.needed_weekly:,.0f} that the goal needs.")
