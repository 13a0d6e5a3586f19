"""Batches that change, against the reference costs and a plain simulation of their schedule."""

import csv
import json
import math
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

import sitcore
from sitcore.cli import main
from sitcore.formats.exports import plan_file
from sitcore.formats.programme_tables import brief_table
from sitcore.importing.landscape import read_landscape
from sitcore.importing.request import Account, Options, Source
from sitcore.programmes.verdict import verdict
from tests import oracles
from tests.effort import some_slow, with_seeds
from tests.networks import SHORT_LIVED, paper, scenario
from tests.staged import staged
from tests.suppression import changed, irregular_open
from tests.year import SUMMER, TROPICS, YEAR, Dated

EXPECTED = json.loads((YEAR / "expected.json").read_text())
LEVEL = -math.log(0.95)


def passes(found, answer):
    plain = Dated(found)
    if found.target:
        return plain.least_removed(answer.schedule).min() >= found.target.suppress - 2e-5
    return plain.insects(answer.schedule, int(found.programme.deadline))[-1] <= LEVEL * 1.001


@pytest.mark.parametrize(
    "name", some_slow(["hub7-phases", "town-summer-phases", "hub7-stages-phases"], 2)
)
def test_the_reference_cases(name):
    found = sitcore.load(YEAR / f"{name}.json")
    answer = sitcore.programme(found)
    totals = [sum(one.batch.values()) for one in answer.schedule]
    assert sum(totals) == answer.total_to_goal < 1.01 * EXPECTED[name]["cost"]
    assert max(totals) == answer.batch_total <= (found.programme.capacity or math.inf)
    assert answer.total_to_goal < 0.76 * answer.steady_total
    assert passes(found, answer)


@pytest.mark.slow
@with_seeds(1, 6)
def test_irregular_networks_keep_their_limits_and_their_goal(seeds):
    for seed in seeds:
        rng, found = np.random.default_rng(seed), irregular_open(seed + 22, 4)
        settings = {"start": f"2030-{rng.integers(1, 13):02}-05", "phase_days": 42}
        settings |= {"round_batches": bool(seed % 3), "weekdays": ["mon", "thu"][: 1 + seed % 2]}
        target = {"suppress": min(found.target.suppress, 0.7), "by": 200, "until": 260}
        found = changed(found, season=TROPICS, target=target, programme=settings)
        steady = sitcore.programme(changed(found, programme=settings | {"phase_days": None}))
        answer, m = sitcore.programme(found), oracles.arrays(found)
        assert answer.status == steady.status, seed
        if answer.status != "optimal":
            continue
        batches = np.array([oracles.vector(m, one.batch) for one in answer.schedule])
        assert (batches <= m.cap * answer.every).all(), seed
        assert (batches @ m.price).sum() < 1.03 * steady.batch_cost * steady.release_count, seed
        assert passes(found, answer), seed


@pytest.mark.slow
def test_a_small_factory_clears_one_part_after_another():
    ids = [str(i) for i in range(12)]
    links = [(a, b, 0.01) for pair in pairwise(ids) for a, b in (pair, pair[::-1])]
    row = staged(scenario(ids, links))
    output = 0.7 * 7 * sitcore.solve(row).daily_total
    assert sitcore.programme(row, capacity=output).status == "infeasible"
    found = changed(row, programme={"phase_days": 56, "deadline": 1825, "capacity": output})
    answer = sitcore.programme(found)
    assert answer.weekly_total <= output
    assert passes(found, answer)
    heaviest = [
        max(answer.phases, key=lambda p, end=end: p.batch[end]).days[0] for end in ("0", "11")
    ]
    assert abs(heaviest[0] - heaviest[1]) > 300
    most = max(sum(count > 0 for count in release.batch.values()) for release in answer.schedule)
    assert f"at up to {most} sites" in verdict(answer).orders


@pytest.mark.slow
@pytest.mark.parametrize("stages", [False, True])
def test_a_loose_deadline_costs_no_more_than_a_tight_one(stages):
    short_lived = {"death_rate": 0.08, "sterile_death_rate": 0.15, "birth_rate": 1}
    found = changed(paper("triangle"), short_lived | {"allee": 0}, season=TROPICS)
    found = staged(found) if stages else found
    settings, totals = {"start": "2030-02-04", "phase_days": 28}, {}
    for deadline in (600, 1500):
        loose = changed(found, programme=settings | {"deadline": deadline})
        totals[deadline] = (answer := sitcore.programme(loose)).total_to_goal
        assert passes(loose, answer)
    assert totals[1500] < 1.03 * totals[600]


@pytest.mark.slow
def test_the_least_trace_of_an_insect_does_not_breed_back_by_the_deadline():
    values = {"birth_rate": 1.4, "death_rate": 0.05, "sterile_death_rate": 0.08, "allee": 0}
    settings = {"start": "2027-12-20", "every": 14, "phase_days": 30, "deadline": 1460}
    one = scenario([{"id": "1", "density_death_rate": 1.35 / 4000}], programme=settings)
    found = changed(one, values, season=TROPICS[6:] + TROPICS[:6])
    assert passes(found, sitcore.programme(found))


def test_the_one_batch_that_phases_are_set_against_ends_when_it_has_eliminated():
    one = scenario(["1"], programme={"phase_days": 182, "deadline": 728, "multiple": 3})
    answer = sitcore.programme(one)
    batch = 3 * round(answer.steady_weekly)
    steady = sitcore.programme(
        changed(one, programme={"own_rates": {"1": batch / 7}, "confidence": 0.95})
    )
    assert steady.end_day < 650
    assert answer.steady_total == pytest.approx(steady.total_to_goal, rel=0.02)
    assert f"sure after {answer.days_confident:.0f} days" in verdict(answer).grounds


def test_goals_that_phases_cannot_meet_say_why():
    soon = sitcore.programme(paper("triangle"), phase_days=28, deadline=200)
    assert (soon.status, soon.schedule) == ("infeasible", [])
    earliest = int(soon.reason.split("could is ")[1].split()[0])
    flood = sitcore.programme(paper("triangle"), multiple=1e5, confidence=0.95)
    assert earliest == pytest.approx(flood.end_day, abs=1)
    one = changed(scenario(["1"]), SHORT_LIVED)
    small = sitcore.programme(one, phase_days=91, deadline=182, capacity=1000)
    assert (small.status, small.obstacles[0].cause) == ("infeasible", "factory")


def test_the_calendar_workbook_and_bill_follow_the_schedule(tmp_path, capsys):
    two = scenario(["a", "b"], [("a", "b", 0.01)])
    settings = {"start": "2029-10-01", "phase_days": 28, "round_batches": True, "multiple": 1.5}
    target = {"suppress": 0.5, "by": 28, "until": 70}
    found = changed(two, SHORT_LIVED, season=SUMMER, target=target, programme=settings)
    sitcore.save(found, tmp_path / "in.json")
    files = ["--calendar", str(tmp_path / "days.csv"), "--export", str(tmp_path / "plan.xlsx")]
    prices = ["--price-per-million", "500", "--cost-per-visit", "2"]
    assert main(["programme", str(tmp_path / "in.json"), "--json", *files, *prices]) == 0
    answer = json.loads(capsys.readouterr().out)
    visits = [
        [one["date"], name, str(count)]
        for one in answer["schedule"]
        for name, count in one["batch"].items()
        if count
    ]
    with open(tmp_path / "days.csv", encoding="utf-8-sig") as file:
        assert [row[:3] for row in csv.reader(file)][1:] == visits
    assert all(int(count) % 10 == 0 for *_, count in visits)
    total = sum(int(count) for *_, count in visits)
    assert answer["bill"]["total"] == pytest.approx(total * 500 / 1e6 + 2 * len(visits))
    assert sum(answer["cost_by_patch"].values()) == pytest.approx(answer["bill"]["total"], abs=0.01)
    *_, last = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Who releases"].values
    batches = [phase["batch_total"] for phase in answer["phases"]]
    assert len(set(batches) - {0}) > 1
    assert list(last[1 : len(batches) + 2]) == [*batches, total]
    least = sitcore.programme(found, multiple=1, round_batches=False)
    assert total == pytest.approx(1.5 * least.total_to_goal, rel=0.05)


def test_map_files_give_each_sites_batch_in_each_phase():
    place = {"1": {"lon": 55.5, "lat": -21.1}}
    found = changed(staged(scenario(["1"]), {"eggs_per_day": 0.98}), patches=place)
    settings = {"start": "2029-04-01", "phase_days": 56}
    found = changed(found, target={"suppress": 0.5, "by": 112}, programme=settings)
    answer, plan = sitcore.programme(found), sitcore.solve(found)
    first, second = (phase.batch["1"] for phase in answer.phases)
    assert first != second
    layer = plan_file(found, plan, "geojson", answer)
    listed = json.loads(layer)["features"][0]["properties"]
    assert listed["males_by_phase"] == f"2029-04-01: {first}; 2029-05-27: {second}"
    assert (listed["males_in_all"], listed["release_per_day"]) == (8 * (first + second), None)
    for kind in ("kml", "gpx"):
        assert f"from 27 May 2029: {second:,}" in plan_file(found, plan, kind, answer).decode()
    read, account = {"patches": Source("plan.geojson", layer)}, Account()
    assert read_landscape(read, Options(), account).programme == found.programme
    assert list(account.unused()) == []


def test_phases_begin_with_the_first_release_that_is_stated_and_stop_at_the_end():
    """Clearing is cheapest from the lean months, and over long before this deadline."""
    settings = {"start": "2029-02-05", "phase_days": 56, "deadline": 900, "confidence": 0.95}
    quick = {"birth_rate": 1, "death_rate": 0.08}
    found = changed(scenario(["1"]), quick, season=TROPICS, programme=settings)
    answer = sitcore.programme(found)
    assert passes(found, answer)
    assert answer.phases[-1].date < answer.end_date < answer.date_of(800)
    brief = dict(row for row in brief_table(answer).rows if len(row) == 2)
    assert brief["First release"] == answer.schedule[0].date > answer.start_date
    assert "-0.0" not in json.dumps(answer.to_json())
