"""New plans from the catches, against a plain simulation of the truth."""

import pytest

import sitcore
from sitcore import Scenario
from sitcore.api import planner
from sitcore.tracking.summary import said
from sitcore.tracking.tracker import Tracker
from tests.simulated import FIRST, with_rows
from tests.suppression import changed
from tests.villages import crowded, tracked, village, week
from tests.year import Dated


def test_catches_find_the_wrong_value_and_a_plan_that_mends_it():
    plan = village(target={"suppress": 0.7, "by": 270, "until": 280})
    found = tracked(plan, crowded(), replan=True)
    truth = changed(plan, {"carrying_capacity": 4000})
    assert found.verdict == "off_track"
    assert found.removed.low < sitcore.programme(truth).suppression < found.removed.high
    assert found.moved[0].name == "density"
    assert found.moved[0].factor.low < 4 < 1.3 * found.moved[0].factor.high
    assert found == tracked(plan, crowded(), replan=True)

    new = found.replan
    assert (new.date, new.enough) == (week(17), True)
    revision = {"revisions": [{"date": str(new.date), "batch": new.batch}]}
    adopted = changed(truth, programme=truth.to_json()["programme"] | revision)
    programme = sitcore.programme(adopted)
    assert [one.batch["1"] for one in programme.schedule] == [2800] * 17 + [new.batch["1"]] * 23
    assert programme.total_to_goal == 2800 * 40 + new.more_in_all
    assert programme.raised_by == new.more_in_all
    assert Dated(adopted).least_removed(programme.schedule)[0] > 0.7
    again = tracked(changed(adopted, {"carrying_capacity": 1000}), crowded())
    assert again.chance == pytest.approx(new.chance, abs=0.06)


def test_a_new_plan_begins_after_the_releases_on_record_and_after_today():
    data = with_rows(
        village(target={"suppress": 0.7, "by": 270, "until": 280}).to_json(), crowded()
    )
    data["records"]["releases"] = {"date": [str(week(n)) for n in range(19)], "males": [2800] * 19}
    found = Scenario.from_json(data)
    plans = planner(found, {})
    tracker = Tracker(plans.model, plans.settings, plans.programme, found.records)
    for today, first in ((None, week(19)), (week(21), week(22)), (week(60), week(19))):
        assert tracker.tracking(replan=True, today=today).replan.date == first


def test_a_new_plan_keeps_within_the_factory():
    settings = {"start": str(FIRST), "own_rates": {"1": 400}, "capacity": 5000}
    plan = village(programme=settings | {"price_per_million": 300, "cost_per_visit": 9})
    found = tracked(plan, crowded(), replan=True)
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


def test_a_target_that_is_already_missed_says_what_the_end_may_bring():
    plan = village(target={"suppress": 0.8, "by": 100, "until": 210})
    found = tracked(plan, crowded(), replan=True)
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
