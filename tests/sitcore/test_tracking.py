"""Indicators, forecasts and new plans, against hand counts and a simulator of their own."""

import csv
import dataclasses
import datetime
import json
import math

import numpy as np
import pytest

import sitcore
from sitcore import InputError, Scenario
from sitcore.api import planner
from sitcore.outlook.ahead import outlook
from sitcore.outlook.runs import Releases, WorldRuns
from sitcore.scenario.records import Visits
from sitcore.tracking.dates import span
from sitcore.tracking.indicators import Indicators
from sitcore.tracking.summary import said
from sitcore.tracking.tracker import Tracker
from tests.effort import some_slow
from tests.networks import scenario, trial
from tests.simulated import FIRST, simulated, with_rows
from tests.staged import staged
from tests.suppression import changed
from tests.year import SUMMER, YEAR, Dated

COLUMNS = (
    "date",
    "patch",
    "trap",
    "days",
    "wild_males",
    "sterile_males",
    "females",
    "eggs",
    "hatched",
)


def week(number):
    return FIRST + datetime.timedelta(7 * number)


def visits(rows):
    return Visits.from_json(with_rows({}, rows)["records"]["catches"])


def row(number, patch, trap, *counts, days=7):
    return dict(zip(COLUMNS, (str(week(number)), patch, trap, days, *counts), strict=True))


def village(**top):
    """One patch that meets its target with a little to spare."""
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98, "carrying_capacity": 1000})
    settings = {"start": str(FIRST), "own_rates": {"1": 400}}
    return changed(
        found, **{"target": {"suppress": 0.8, "by": 203, "until": 210}, "programme": settings} | top
    )


def counted(truth, weeks=16, bump=lambda number: 1):
    """Poisson counts from a plain run of the scenario `truth`, in six traps and six controls."""
    rng, plain = np.random.default_rng(5), Dated(truth)
    states = plain.under(sitcore.programme(truth).schedule, 7 * weeks)[:, :, 0]
    rows = []
    for number in range(-5, weeks + 1):
        there = states[7 * number - 6 : 7 * number + 1].mean(axis=0) if number > 0 else states[0]
        for trap in range(12):
            _, males, fertile, females, sterile = there if trap < 6 else states[0]
            more = bump(number) if trap < 6 else 1
            caught = rng.poisson(0.02 * np.array([males, sterile, more * females, 4 * females]))
            hatched = rng.binomial(caught[3], 0.85 * fertile / females)
            counts = *caught.tolist(), int(hatched)
            rows.append(row(number, "1" if trap < 6 else "control", f"T{trap}", *counts))
    return rows


def tracked(plan, rows, **options):
    return sitcore.track(Scenario.from_json(with_rows(plan.to_json(), rows)), **options)


def test_the_indicators_are_those_of_pooled_counts():
    rows = [
        row(0, "1", "a", 9, 0, 40, 100, 90),
        row(0, "control", "c", 9, 0, 20, 100, 90),
        row(5, "1", "a", 3, 30, 6, 50, 10),
        row(6, "1", "a", 1, 10, None, 30, 6, days=14),
        row(6, "1", "b", None, 99, 4, None, None, days=3),
        row(6, "control", "c", 8, 0, 35, 200, 160),
    ]
    seen = Indicators(visits(rows), FIRST).seen()
    assert seen.catch.value == pytest.approx(10 / 10)
    assert seen.sterile_per_wild.value == pytest.approx(40 / 4)
    assert seen.induced_sterility.value == pytest.approx(1 - (16 / 80) / 0.8)
    assert seen.suppression.value == pytest.approx(1 - (1 / 5) / 2)
    assert seen.notes == {}
    unsure = Indicators(visits(rows[2:]), FIRST).seen()
    assert unsure.suppression.value == pytest.approx(1 - 1 / 5)
    assert "misleads" in unsure.notes["suppression"]


def test_what_cannot_be_had_says_what_to_collect():
    rows = [{"date": str(week(n)), "patch": "1", "days": 7, "females": 0} for n in (1, 2)]
    seen = Indicators(visits(rows), FIRST).seen()
    assert dataclasses.astuple(seen.catch) == (0, 0, pytest.approx(3 / 14))
    assert (seen.sterile_per_wild, seen.induced_sterility, seen.suppression) == (None,) * 3
    assert seen.notes.keys() == {"sterile_per_wild", "induced_sterility", "suppression"}
    marked = [{"date": str(week(1)), "patch": "1", "days": 7, "sterile_males": 9}]
    assert Indicators(visits(marked), FIRST).seen().notes["catch"] == "Count the wild insects too."


def test_the_intervals_hold_with_weather_and_uneven_traps():
    rng, held = np.random.default_rng(0), []
    for _ in range(150):
        weather, luck = np.exp(rng.normal(0, 0.6, 12)), np.exp(rng.normal(0, 0.6, 16))
        rows = [
            {
                "date": str(week(w - 7)),
                "patch": "1" if t < 8 else "control",
                "trap": str(t),
                "days": 7,
            }
            | {
                "females": int(
                    rng.poisson(
                        rng.gamma(1, 12 * weather[w] * luck[t]) * (0.3 if t < 8 and w > 7 else 1)
                    )
                )
            }
            for w in range(12)
            for t in range(16)
        ]
        found = Indicators(visits(rows), FIRST).seen().suppression
        held.append(found.low < 0.7 < found.high)
    assert 0.91 < np.mean(held) < 1


@pytest.mark.parametrize("life", ["stages", "adults"])
def test_a_world_is_the_scenario_with_other_values(life):
    links = [("a", "b", 0.02), ("b", "a", 0.01)]
    top = {"season": SUMMER, "target": {"suppress": 0.5, "by": 91, "until": 150}}
    settings = {"start": str(FIRST), "own_rates": {"a": 300, "b": 100}}

    def made(density=1, fertility=1, mating=1, lifespan=1, movement=1):
        found = scenario(["a", "b"], [(a, b, movement * rate) for a, b, rate in links])
        found = staged(found, {"eggs_per_day": 1}) if life == "stages" else found
        offspring, dying = 1 + 5 * fertility, 0.0722
        values = {
            "death_rate": dying,
            "sterile_death_rate": dying / lifespan,
            "outside_rate": 0.002 * movement,
        }
        if life == "stages":
            daughters = 0.41 / (0.0453 * (1 + 0.026 * 10.4))
            values |= {"eggs_per_day": offspring / daughters, "carrying_capacity": 2000 * density}
        else:
            values |= {"birth_rate": offspring * dying}
            values |= {"density_death_rate": (offspring - 1) * dying / (5000 * density)}
        return changed(found, values, competitiveness=0.9 * mating, programme=settings, **top)

    plans, factors = planner(made(), {}), [1.5, 0.6, 0.7, 1.3, 2]
    outcomes = WorldRuns(plans.model, plans.programme).under(
        Releases.planned(plans.programme), np.log([[1] * 5, factors])
    )
    exact = [
        Dated(one).least_removed(plans.programme.schedule).min() for one in (made(), made(*factors))
    ]
    assert 1 - outcomes.worst_patch == pytest.approx(exact, abs=0.01)
    assert abs(exact[0] - exact[1]) > 0.05


def test_the_safer_releases_have_the_chance_that_is_promised():
    plans = planner(village(), {})
    ahead = outlook(plans.model, plans.settings, plans.programme)
    assert ahead.removed.low < plans.programme.suppression < ahead.removed.high
    assert 0.3 < ahead.chance < 0.7 < 0.8 <= ahead.safer_chance
    more = planner(
        village(programme={"start": str(FIRST), "own_rates": {"1": 400 * ahead.safer_times}}), {}
    )
    assert outlook(more.model, more.settings, more.programme).chance == pytest.approx(0.8, abs=0.06)


def test_own_ranges_replace_the_assumed_spreads():
    known = ("density_death_rate", "offspring_number", "competitiveness", "dispersal")
    plans = planner(village(), {"ranges": dict.fromkeys(known, (0.98, 1.02))})
    ahead = outlook(plans.model, plans.settings, plans.programme)
    assert ahead.measure == "sterile_lifespan"
    plans = planner(village(), {"ranges": dict.fromkeys((*known, "sterile_death_rate"), (1, 1))})
    sure = outlook(plans.model, plans.settings, plans.programme).removed
    assert sure.value == pytest.approx(plans.programme.suppression, abs=0.01)
    assert sure.high - sure.low < 0.25 * (ahead.removed.high - ahead.removed.low)


@pytest.fixture(scope="module")
def crowded():
    """Catches from a village with four times the insects that its plan assumes."""
    return counted(changed(village(), {"carrying_capacity": 4000}))


def test_catches_find_the_wrong_value_and_a_plan_that_mends_it(crowded):
    plan = village(target={"suppress": 0.7, "by": 270, "until": 280})
    found = tracked(plan, crowded, replan=True)
    truth = changed(plan, {"carrying_capacity": 4000})
    assert found.verdict == "off_track"
    assert found.removed.low < sitcore.programme(truth).suppression < found.removed.high
    assert found.moved[0].name == "density"
    assert found.moved[0].factor.low < 4 < 1.3 * found.moved[0].factor.high
    assert found == tracked(plan, crowded, replan=True)

    new = found.replan
    assert (new.date, new.enough) == (week(17), True)
    revision = {"revisions": [{"date": str(new.date), "batch": new.batch}]}
    adopted = changed(truth, programme=truth.to_json()["programme"] | revision)
    programme = sitcore.programme(adopted)
    assert [one.batch["1"] for one in programme.schedule] == [2800] * 17 + [new.batch["1"]] * 23
    assert programme.total_to_goal == 2800 * 40 + new.more_in_all
    assert Dated(adopted).least_removed(programme.schedule)[0] > 0.7
    again = tracked(changed(adopted, {"carrying_capacity": 1000}), crowded)
    assert again.chance == pytest.approx(new.chance, abs=0.06)


def test_a_new_plan_begins_after_the_releases_on_record_and_after_today(crowded):
    data = with_rows(village(target={"suppress": 0.7, "by": 270, "until": 280}).to_json(), crowded)
    data["records"]["releases"] = {"date": [str(week(n)) for n in range(19)], "males": [2800] * 19}
    found = Scenario.from_json(data)
    assert sitcore.track(found, replan=True).replan.date == week(19)
    plans = planner(found, {})
    tracker = Tracker(plans.model, plans.settings, plans.programme, found.records)
    for today, first in ((week(21), week(22)), (week(60), week(19))):
        assert tracker.tracking(replan=True, today=today).replan.date == first


def test_a_trap_in_a_small_patch_counts_as_much_as_one_in_a_large():
    """Both hold 1,000 wild males a hectare, and the small one gets twenty times the load."""
    sizes = {"1": {"area": 1}, "2": {"area": 20, "carrying_capacity": 20_000}}
    land = staged(scenario(["1", "2"]), {"eggs_per_day": 0.98, "carrying_capacity": 1000})
    settings = {"start": str(FIRST), "own_rates": {"1": 400, "2": 400}}
    plan = changed(land, patches=sizes, target=village().target.to_json(), programme=settings)
    plans = planner(plan, {})
    rows = [row(n, patch, f"T{patch}", 5, 5, 5, 5, 5) for n in (9, 10) for patch in "12"]
    records = Scenario.from_json(with_rows(plan.to_json(), rows)).records
    series = Tracker(plans.model, plans.settings, plans.programme, records).series()
    week_ten = Dated(plan).under(plans.programme.schedule, 70)[64:].mean(axis=0) @ [1, 1 / 20]
    expected = series["sterile_per_wild"].expected[-1]
    assert expected == pytest.approx(week_ten[-1] / week_ten[1], rel=0.03)


def test_a_count_with_a_wrong_year_is_named():
    with pytest.raises(InputError, match=f"dated .* {week(1800).year}, over 20 years after"):
        tracked(village(), [row(n, "1", "T", 1, 1, 1, 1, 1) for n in (1, 1800)])


def test_a_new_plan_keeps_within_the_factory(crowded):
    settings = {"start": str(FIRST), "own_rates": {"1": 400}, "capacity": 5000}
    plan = village(programme=settings | {"price_per_million": 300, "cost_per_visit": 9})
    found = tracked(plan, crowded, replan=True)
    assert found.replan.more_cost == pytest.approx(300e-6 * found.replan.more_in_all)
    assert (found.replan.enough, found.replan.limit) == (False, "factory")
    assert 4900 < found.replan.weekly_total <= 5000
    assert found.replan.removed.value > found.removed.value
    words, shares = " ".join(said(found)), (found.removed.value, found.replan.removed.value)
    assert "factory's output allows no more" in words
    assert "The best guess rises from {:.0%} to {:.0%} fewer.".format(*shares) in words


@pytest.mark.parametrize(("capacity", "later"), [(20_000, 9000), (6000, 6000), (1000, 2800)])
def test_an_adopted_plan_keeps_within_a_factory_that_has_shrunk(capacity, later):
    settings = {"start": str(FIRST), "own_rates": {"1": 400}, "capacity": capacity}
    settings["revisions"] = [{"date": str(week(17)), "batch": {"1": 9000}}]
    sent = [one.batch["1"] for one in sitcore.programme(village(programme=settings)).schedule]
    assert sent == [2800] * 17 + [later] * 13


def test_a_target_that_is_already_missed_says_what_the_end_may_bring(crowded):
    plan = village(target={"suppress": 0.8, "by": 100, "until": 210})
    found = tracked(plan, crowded, replan=True)
    ends = [f"{1 - one.band.median[-1]:.0%}" for one in (found, found.replan)]
    assert f"By the end, the best guess is {ends[0]} fewer." in " ".join(said(found))
    revision = {"revisions": [{"date": str(found.replan.date), "batch": found.replan.batch}]}
    truth = changed(
        plan, {"carrying_capacity": 4000}, programme=plan.to_json()["programme"] | revision
    )
    plain = Dated(truth)
    left = plain.under(sitcore.programme(truth).schedule, 210)[-1, -2] / plain.start[-2]
    assert left[0] == pytest.approx(found.replan.band.median[-1], abs=0.06)
    assert left[0] < 0.25
    assert "By the end, the best guess rises from {} to {}".format(*ends) in " ".join(said(found))


def test_the_target_that_is_called_likely_is_the_deepest_that_is(crowded):
    def chance_of(share):
        programme = {"start": str(FIRST), "own_rates": {"1": 400}}
        programme["revisions"] = [{"date": str(week(17)), "batch": {"1": 20_000}}]
        plan = village(programme=programme, target={"suppress": share, "by": 270, "until": 280})
        return tracked(plan, crowded)

    share = chance_of(0.9).likely_target
    assert 0.1 <= share < 0.95
    assert not chance_of(share).needs_more
    assert chance_of(share + 0.05).needs_more


def test_missed_releases_count_and_later_rows_are_ignored():
    rows = counted(village(programme={"start": str(FIRST), "own_rates": {"1": 2000}}))
    plan = village(programme={"start": str(FIRST), "own_rates": {"1": 2000}})
    assert tracked(plan, rows).verdict == "on_track"
    data = with_rows(plan.to_json(), rows)
    data["records"]["releases"] = {
        "date": [str(week(n)) for n in (0, 1, 5)],
        "males": [900, 900, 50],
    }
    early = sitcore.track(Scenario.from_json(data), on=week(4))
    assert (early.on, early.seen.during[1]) == (week(4), week(4))
    assert (early.released, early.assumed, early.planned) == (1800, 3 * 14000, 5 * 14000)
    later = sitcore.track(Scenario.from_json(data), on=week(6))
    assert (later.released, later.assumed, later.missed) == (
        1850,
        14000,
        list(map(week, (2, 3, 4))),
    )


@pytest.mark.parametrize(
    ("bump", "words"),
    [
        (lambda number: 13 if number > 20 else 1, "In the last four weeks, the wild catch was"),
        (lambda number: math.exp(1.6 * math.sin(number / 2.5)), "For weeks on end, the wild catch"),
    ],
)
def test_catches_that_no_world_explains_get_no_forecast(bump, words):
    found = tracked(village(), counted(village(), 24, bump), replan=True)
    assert (found.verdict, found.chance, found.removed, found.replan) == (
        "does_not_fit",
        None,
        None,
        None,
    )
    assert words in " ".join(found.misfit)
    behind = f"behind the plan: a suppression of {found.seen.suppression.value:.0%}, not 77%."
    assert behind in " ".join(said(found))
    assert "The forecast is" not in " ".join(said(found))
    assert json.loads(json.dumps(found.to_json()))["seen"]["suppression"].keys() == {
        "value",
        "low",
        "high",
    }


def test_a_goal_far_ahead_is_never_called_on_track():
    settings = {"start": str(FIRST), "own_rates": {"1": 4000}}
    far = village(programme=settings, target={"suppress": 0.8, "by": 500, "until": 520})
    found = tracked(far, counted(far))
    assert (found.verdict, found.needs_more) == ("too_early", False)
    assert found.removed.low < 0.5 < 0.95 < found.removed.value < 1


@pytest.mark.parametrize("name", some_slow(["tracked", "tracked-summer"], 1))
def test_the_reference_catches(name):
    with open(YEAR / f"{name}-catches.csv") as file:
        rows = [
            {k: v if k in COLUMNS[:3] else int(v) for k, v in r.items()}
            for r in csv.DictReader(file)
        ]
    found = tracked(sitcore.load(YEAR / f"{name}.json"), rows)
    truth = json.loads((YEAR / "expected.json").read_text())[name]["removed"]
    assert found.removed.low < truth < found.removed.high
    assert found.verdict == ("on_track" if truth > 0.8 else "off_track")


@pytest.mark.slow
def test_the_ranges_hold_most_simulated_truths():
    truths = [simulated(seed, seed % 2) for seed in range(16)]
    found = [sitcore.track(Scenario.from_json(with_rows(t.data, t.rows))).removed for t in truths]
    assert (
        sum(bool(f and f.low <= t.removed <= f.high) for f, t in zip(found, truths, strict=True))
        >= 10
    )


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hatched": 500}, "Row 2 of catches: hatched cannot be 500"),
        ({"females": -1}, "Row 2 of catches: females cannot be -1"),
        ({"date": "2029-13-01"}, "Row 2 of catches: date cannot be"),
        ({"days": 0}, "Row 2 of catches: days cannot be 0"),
        ({"patch": "elsewhere"}, "name elsewhere, which the scenario lacks"),
    ],
)
def test_bad_records_name_their_row_and_cause(change, words):
    rows = [row(1, "1", "a", 1, 1, 1, 9, 3), row(2, "1", "a", 1, 1, 1, 9, 3) | change]
    with pytest.raises(InputError, match=words):
        tracked(village(), rows)


def tetiaroa():
    """Honuea was treated with unknown numbers, and the other two islets are taken as controls."""
    with open(trial("tetiaroa-catches.csv")) as file:
        rows = [
            {"date": r["Date"][:10], "days": 1, "females": float(r["Nb_ind"])}
            | {"patch": r["Motu"] if r["Motu"] == "Onetahi" else "control"}
            for r in csv.DictReader(file)
            if r["Motu"] != "Honuea"
        ]
    with open(trial("tetiaroa-releases.csv")) as file:
        dates, males = zip(*list(csv.reader(file))[1:], strict=True)
    data = with_rows(sitcore.load(trial("tetiaroa.json")).to_json(), rows)
    data["records"]["releases"] = {"date": list(dates), "males": list(map(float, males))}
    return Scenario.from_json(data)


@pytest.mark.slow
def test_tetiaroa_is_never_called_on_track():
    real = tetiaroa()
    for year, share in ((2023, 0.837), (2024, 0.484)):
        seen = Indicators(real.records.catches, FIRST, span("2020-07-01/2021-06-30", "before"))
        during = span(f"{year}-01-01/{year}-12-31", "during")
        assert seen.seen(during).suppression.value == pytest.approx(share, abs=5e-4)
    for on in ("06-01", "06-30", "07-31", "08-31", "09-30", "10-31", "11-30", "12-31"):
        found = sitcore.track(real, on=f"2023-{on}")
        assert found.verdict == "does_not_fit" or (found.chance < 0.8 and found.removed.low < 0.5)
