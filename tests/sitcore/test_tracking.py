"""Verdicts and forecasts from the catches, against a simulator of their own and a real trial."""

import csv
import json
import math
from dataclasses import replace

import pytest

import sitcore
from sitcore import Scenario
from sitcore.api import planner
from sitcore.tracking.dates import span
from sitcore.tracking.indicators import Indicators
from sitcore.tracking.summary import headline, said
from sitcore.tracking.tracker import Tracker
from tests.effort import some_slow
from tests.networks import scenario, trial
from tests.simulated import FIRST, simulated, with_rows
from tests.staged import staged
from tests.suppression import changed
from tests.villages import COLUMNS, counted, crowded, row, tracked, village, week
from tests.year import YEAR, Dated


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


def test_the_target_that_is_called_likely_is_the_deepest_that_is():
    def chance_of(share):
        programme = {"start": str(FIRST), "own_rates": {"1": 400}}
        programme["revisions"] = [{"date": str(week(17)), "batch": {"1": 20_000}}]
        plan = village(programme=programme, target={"suppress": share, "by": 270, "until": 280})
        return tracked(plan, crowded())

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


def test_the_verdict_names_a_protected_patch_that_lags():
    plan = scenario(["Mill", "Ford", "Hill", {"id": "Edge", "protected": False}])
    settings = {"start": str(FIRST), "multiple": 2}
    plan = changed(plan, target={"suppress": 0.3, "by": 120}, programme=settings)
    later = {"Mill": 40, "Ford": 110, "Hill": 40, "Edge": 300}
    rows = [
        row(number, patch, trap, None, None, count if number > 0 else 100, None, None)
        for number in (-1, 0, 9, 10)
        for patch, count in later.items()
        for trap in "ab"
    ]
    lag = "at Ford: the catch there is 110% of its baseline, against 40% in the other patches."
    found = tracked(plan, rows)
    assert lag in " ".join(said(found))
    good = replace(found, verdict="on_track")
    assert headline(good) == "On track as a whole, but behind in Ford"
    assert headline(replace(good, lagging=None)) == "On track"
