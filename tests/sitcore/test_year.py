"""Seasons, windows and the best start, against the reference cases and a plain simulation."""

import datetime
import json
import math

import numpy as np
import pytest

import sitcore
from sitcore import InputError
from sitcore.api import planner
from sitcore.cli import main
from sitcore.dynamics.adjoint import Adjoint
from sitcore.dynamics.suppression import Runs
from sitcore.dynamics.untreated import Untreated
from sitcore.estimates.season import fitted_season
from sitcore.examples import example
from sitcore.model import Model
from sitcore.model.cautions import cautions
from sitcore.model.cells import Land, lay_out
from sitcore.programmes.dating import dated
from sitcore.programmes.doubts import doubts
from sitcore.programmes.starts import _Scan
from sitcore.programmes.summary import rebound
from sitcore.scenario.presets import PRESETS, with_preset, with_values
from sitcore.scenario.timetable import Timetable
from tests.effort import some_slow, with_seeds
from tests.networks import ROOT, paper, scenario
from tests.staged import staged
from tests.suppression import changed, irregular_open
from tests.year import SUMMER, TROPICS, YEAR, Dated

EXPECTED = json.loads((YEAR / "expected.json").read_text())
WINDOW = {"suppress": 0.8, "by": 91, "until": 197}
APRIL = {"start": "2029-04-01"}


def case(name):
    return sitcore.load(YEAR / f"{name}.json")


def pair(**top):
    """A protected patch behind a buffer that is open to the outside."""
    found = staged(scenario(["in", "out"], [("in", "out", 0.01), ("out", "in", 0.01)]))
    edge = {"out": {"protected": False, "outside_rate": 0.003}}
    return changed(found, {"eggs_per_day": 0.98}, edge, **top)


def test_own_rates_reach_the_reference_shares_and_day():
    town = sitcore.programme(case("town-own"))
    assert town.reached == pytest.approx(EXPECTED["town-own"]["reached"], abs=1e-4)
    assert (str(town.target_date), str(town.until_date)) == ("2029-07-01", "2029-10-15")
    assert sitcore.programme(case("hub7-own")).end_day == EXPECTED["hub7-own"]["end_day"]


def test_the_summer_town_costs_what_the_reference_does():
    answer = sitcore.programme(case("town-summer"))
    assert answer.total_to_goal == pytest.approx(EXPECTED["town-summer"]["cost"], rel=0.005)
    assert sum(sum(one.batch.values()) for one in answer.schedule) == answer.total_to_goal


@pytest.mark.parametrize(
    "dates",
    some_slow(
        [
            ("2031-10-01", SUMMER[6:] + SUMMER[:6]),
            ("2027-12-20", TROPICS),
            ("2029-03-10", SUMMER),
            ("2029-04-01", None),
        ],
        1,
    ),
)
def test_a_window_holds_over_new_year_and_a_leap_day(dates):
    start, season = dates
    target = {"suppress": 0.6, "by": 120, "until": 200}
    found = pair(season=season, target=target, programme={"start": start, "round_batches": True})
    answer, plain = sitcore.programme(found), Dated(found)
    assert list(answer.reached.values()) == pytest.approx(
        plain.least_removed(answer.schedule), abs=2e-5
    )
    assert 0.6 <= answer.suppression < 0.62
    assert [one.day for one in answer.schedule] == [
        day for day in range(0, 200, 7) if not plain.is_dormant(day)
    ]
    assert all((one.date - plain.first).days == one.day for one in answer.schedule)


def test_no_release_goes_out_in_a_dormant_month_and_elimination_allows_for_that():
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98}, season=SUMMER, programme=APRIL)
    answer = sitcore.programme(found, multiple=1.5)
    assert {one.date.month for one in answer.schedule} == set(range(4, 12))
    assert answer.release_count == len(answer.schedule) < answer.end_day / 7 - 10
    insects = Dated(found).insects(answer.schedule, answer.end_day)
    assert insects[-1] < -math.log(0.95) < insects[:-1].min()


@pytest.mark.parametrize("season", [SUMMER, TROPICS], ids=["dormant", "lean"])
def test_the_need_for_elimination_is_what_the_year_takes_and_not_its_peak(season):
    found = changed(scenario(["1"]), season=season, programme=APRIL)
    small = sitcore.programme(found, capacity=100)
    need = small.least_weekly
    assert (small.status, small.shortfall) == ("infeasible", need - 100)
    assert need < 0.6 * sitcore.programme(changed(found, season=None)).least_weekly
    assert sitcore.programme(found, capacity=0.9 * need).status == "infeasible"
    enough = sitcore.programme(found, capacity=need)
    assert (enough.status, enough.growth_bound) == ("optimal", None)
    insects = Dated(found).insects(enough.schedule, enough.end_day)
    assert insects[-1] < -math.log(0.95) < insects[:-1].min()


def test_the_present_start_costs_what_the_verdict_says_within_a_factory():
    found = changed(scenario(["1"]), season=SUMMER, programme=APRIL | {"multiple": 5})
    output = 2 * sitcore.programme(found).least_weekly
    plans = planner(found, {"capacity": output})
    today = datetime.date(2028, 10, 10)
    scan = _Scan(Model.of(found), plans.settings, today)
    present = scan.planned(0)
    assert (present.works, present.total) == (True, plans.programme.total_to_goal)
    tried = [scan.date(shift) for shift in scan.for_elimination()]
    assert today == tried[0] < found.programme.first_day < tried[-1] < today.replace(2029)
    assert found.programme.first_day in tried
    mondays = _Scan(Model.of(found), plans.settings.changed(weekdays=["mon"]), None)
    assert {mondays.date(shift).month for shift in mondays.for_elimination()} == set(range(4, 12))


def test_the_other_life_cycle_follows_the_year_too():
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98}, season=SUMMER, programme=APRIL)
    plans = planner(found, {})
    said = next(doubts(found, plans.model, plans.settings, plans.plan, plans.programme))
    same = {"birth_rate": float(Model.of(found, "adults").birth_rate[0])}
    switched = sitcore.programme(changed(found, same, model="adults"))
    assert said.other_weekly == pytest.approx(switched.weekly_total, rel=0.02)


def test_a_slight_loss_is_made_good_in_months():
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98}, season=SUMMER, programme=APRIL)
    answer = sitcore.programme(found, capacity=100)
    assert 0 < answer.suppression < 0.05
    assert 0 < answer.rebound_days < 365
    assert "three years" not in rebound(sitcore.programme(found, capacity=1))


@pytest.mark.parametrize("target", [None, {"suppress": 0.8, "by": 150}], ids=["none", "fewer"])
@pytest.mark.parametrize("season", [[1] * 12, [1] * 11 + [1 - 1e-9]], ids=["ones", "all but"])
def test_a_season_of_ones_changes_no_answer(season, target):
    found = changed(paper("chain3"), target=target, programme=APRIL | {"confidence": 0.95})
    plain, seasonal = sitcore.programme(found), sitcore.programme(changed(found, season=season))
    assert seasonal.batch_total == pytest.approx(plain.batch_total, rel=3e-3)
    assert (seasonal.end_day, seasonal.release_count) == (plain.end_day, plain.release_count)


@with_seeds(4, 40)
def test_the_gradient_agrees_with_finite_differences(seeds):
    for seed in seeds:
        rng, found = np.random.default_rng(seed), irregular_open(seed + 21, 4)
        season = rng.uniform(0.1, 1, 12) * (np.arange(12) != rng.integers(12))
        start = datetime.date(2031, 1, 1) + datetime.timedelta(int(rng.integers(500)))
        target = {"suppress": 0.5, "by": 60, "until": 110}
        found = changed(found, season=list(season), target=target, programme={"start": str(start)})
        model = dated(Model.of(found), found.programme)
        model = model.replace(timetable=Timetable(**vars(model.timetable) | {"phase_days": 28}))
        runs = Runs(model)
        shape = (len(runs.stops.releases_by_phase), model.size)
        rates = rng.uniform(0.02, 0.2, shape) * model.life.males(runs.start).mean()
        days, weights = np.array([3, 50]), rng.uniform(0, 1, (2, model.size, 1))

        def measure(rates, runs=runs, days=days, weights=weights):
            return (runs.path(rates, 1e-8)[1][:, days].T * weights[:, :, 0]).sum()

        path = runs.path(rates, 1e-6)[0]
        gradient = Adjoint(model, 24).gradient(
            path, runs.stops, runs.days[days], runs.seeds(days, weights)
        )
        step = 1e-3 * rates * rng.uniform(0, 1, shape) ** 4
        difference = (measure(rates + step) - measure(rates - step)) / 2
        assert (gradient[:, :, 0] * step).sum() == pytest.approx(difference, rel=5e-3), seed


def test_an_untreated_cycle_is_the_same_in_whatever_pieces_it_is_asked_for():
    found = pair(season=SUMMER, programme=APRIL)
    cycle, days = Untreated(dated(Model.of(found), found.programme)), [0, 30, 100, 101, 230, 420]
    pieces = np.array([cycle.at(np.array([day], float))[:, 0] for day in days])
    plain = Dated(found).days(0, 420, traps=False)[days, :-1]
    assert pieces == pytest.approx(plain.reshape(len(days), -1), rel=2e-4)


def moved(found, days):
    """The same window from a later first release."""
    start = found.programme.first_day + datetime.timedelta(days)
    window = {"by": found.target.by - days, "until": found.target.until - days}
    return changed(found, target=WINDOW | window, programme={"start": str(start)})


def test_a_late_start_is_out_of_reach_by_the_published_shares():
    for days, most in ((14, 0.799), (30, 0.73), (44, 0.59)):
        answer = sitcore.programme(moved(case("town-summer"), days))
        assert min(answer.reachable.values()) == pytest.approx(most, abs=0.01)
        assert (answer.status, answer.obstacles[0].cause) == ("infeasible", "time")
        assert "Start earlier" in answer.reason


def test_each_start_costs_what_its_own_programme_does(tmp_path, capsys):
    found = pair(season=SUMMER, target=WINDOW, programme=APRIL)
    sitcore.save(found, tmp_path / "in.json")
    assert main(["programme", str(tmp_path / "in.json"), "--starts", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    starts = answer["starts"]
    totals = {one["date"]: one["total"] for one in starts["options"]}
    assert min(totals) == "2029-04-01" == answer["schedule"][0]["date"]
    assert totals[starts["best"]] == min(filter(None, totals.values()))
    last = (datetime.date.fromisoformat(starts["last"]) - found.programme.first_day).days
    latest = sitcore.programme(moved(found, last))
    assert latest.total_to_goal == pytest.approx(totals[starts["last"]], rel=0.02)
    assert sitcore.programme(moved(found, last + 1)).status == "infeasible"


def test_a_factory_brings_the_last_start_forward():
    found = pair(season=SUMMER, target=WINDOW, programme=APRIL | {"weekdays": ["mon"]})
    output = 1.2 * sitcore.programme(found).weekly_total
    held = sitcore.programme(found, capacity=output, analyses=["starts"]).starts
    assert held.last < max(one.date for one in held.options if one.total)
    assert {one.date.weekday() for one in held.options} == {0}
    assert all(one.works == (one.weekly <= output) for one in held.options if one.total)


def test_the_daily_commands_answer_for_the_peak_and_say_so(tmp_path, capsys):
    sitcore.save(changed(paper("triangle"), season=SUMMER), tmp_path / "in.json")
    for command in (["solve"], ["duration", "--allee", "10", "--multiples", "2"]):
        assert main([*command[:1], str(tmp_path / "in.json"), *command[1:]]) == 0
        assert "peak season" in capsys.readouterr().out
    assert sitcore.solve(sitcore.load(tmp_path / "in.json")) == sitcore.solve(paper("triangle"))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"season": SUMMER[:11]}, "needs twelve numbers, January first, and has 11"),
        ({"season": "summer"}, "must list twelve numbers"),
        ({"season": [*SUMMER[:11], 80]}, "value for December must be at most 1, not 80"),
        ({"season": [0] * 12}, "is 0 in every month"),
        ({"programme": {}}, "needs the date of its first release"),
        ({"target": WINDOW | {"until": 60}}, "ends on day 60, before it begins on day 91"),
        ({"target": WINDOW | {"by": 280, "until": 330}}, "dormant all through the target's window"),
        ({"target": WINDOW | {"until": 9000}}, "the limit is 20 years"),
        ({"programme": APRIL | {"phase_days": 5}}, "5 days is shorter than the 7 days between"),
        ({"programme": APRIL | {"phase_days": 1, "every": 1}}, "197 phases, and the limit is 120"),
        ({"programme": APRIL | {"every": 0.01}}, "the limit is 10,000 releases"),
        ({"programme": APRIL | {"phase_days": 28}, "target": None}, "needs a deadline"),
        (
            {
                "programme": {"start": "2029-01-01", "end": "2029-03-01"},
                "target": WINDOW | {"by": 9},
            },
            "Every release would fall in a dormant month",
        ),
    ],
)
def test_bad_input_names_its_cause(changes, words):
    with pytest.raises(InputError, match=words):
        sitcore.programme(
            pair(**{"season": SUMMER, "target": WINDOW, "programme": APRIL} | changes)
        )


def test_a_fit_finds_the_season_that_made_the_catches():
    found = staged(scenario(["1"]), {"eggs_per_day": 0.98}, season=SUMMER)
    males = Dated(found, datetime.date(2029, 1, 1), 2).days(0, 365)[:-1, 1, 0]
    months = np.array(
        [(datetime.date(2029, 1, 1) + datetime.timedelta(d)).month for d in range(365)]
    )
    caught = [0.01 * males[months == m + 1].mean() * bool(SUMMER[m]) for m in range(12)]
    fit = fitted_season([None, *caught[1:]], found, of_males=True, a_day=True)
    assert fit.season == pytest.approx(SUMMER, abs=0.07)
    assert fit.fitted[3:11] == pytest.approx(caught[3:11], abs=0.03 * max(caught))
    assert (fit.peak_month, fit.guessed) == (8, [1])
    assert "guessed: January." in fit.notes[0]


def test_a_fit_says_where_a_long_life_cannot_follow_the_catches():
    medfly = with_preset(scenario(["1"]), PRESETS["medfly"])
    fit = fitted_season(
        [5, 5, 5, 50, 900, 1000, 60, 5, 5, 5, 5, 5], medfly, of_males=True, a_day=True
    )
    assert any("lives too long" in note and "August" in note for note in fit.notes)
    assert any("peak is so short" in note for note in fit.notes)


@pytest.mark.parametrize(
    ("caught", "words"), [([0] * 12, "Every catch is 0"), ([4, 5] + [None] * 10, "at least 3")]
)
def test_catches_that_show_no_season_are_refused(caught, words):
    with pytest.raises(InputError, match=words):
        fitted_season(caught, None, of_males=True, a_day=True)


def test_the_field_medfly_can_be_cut_where_the_laboratory_one_cannot():
    town = sitcore.load(ROOT / "tests" / "reference" / "field" / "town.json")
    plans = [sitcore.solve(with_preset(town, PRESETS[key])) for key in ("medfly", "medfly-field")]
    assert [plan.status for plan in plans] == ["infeasible", "optimal"]


def test_trap_rates_follow_the_preset_unless_they_are_the_users():
    trapped = paper("triangle", trapped="1")
    mosquito = with_preset(trapped, PRESETS["aegypti"])
    assert (mosquito.defaults.trap_rate, mosquito.defaults.sterile_trap_rate) == (0.045, 0.045)
    own = with_preset(with_values(trapped, {"trap_rate": 0.3}), PRESETS["aegypti"])
    assert own.defaults.trap_rate == 0.3
    older = changed(mosquito, {"trap_rate": 0.5 / 80.75})
    said = [" ".join(cautions(one, Model.of(one))) for one in (trapped, mosquito, older)]
    assert ["fruit fly's" in text for text in said] == [False, False, True]


@pytest.mark.slow
def test_in_a_wide_buffer_an_earlier_start_needs_no_more_a_week():
    """The buffer collapses in spring, so it seems to need nothing, and bold steps overshoot."""
    cells = lay_out(Land.square(9), 100, 300, 52, example("neighbourhood").to_json(), 200)
    season = [0, 0, 0, 0.016, 0.19, 0.62, 1, 0.99, 0.089, 0.007, 0.001, 0]
    early, late = (
        changed(
            cells,
            season=season,
            target={"suppress": 0.8, "by": by, "until": by + 76},
            programme={"start": start, "weekdays": ["thu"]},
        )
        for start, by in (("2027-04-08", 84), ("2027-04-15", 77))
    )
    assert sitcore.programme(early).weekly_total < sitcore.programme(late).weekly_total
