"""Releases on days of the week, against a plain Floquet product and a run from day to day."""

import datetime

import numpy as np
import pytest

import sitcore
from sitcore.formats.programme_tables import calendar_table
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper
from tests.suppression import Open, case, changed

NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEDNESDAY = datetime.date(2030, 4, 3)


def release_dates(weekdays, start, days):
    dates = (start + datetime.timedelta(day) for day in range(days))
    return [date for date in dates if NAMES[date.weekday()] in weekdays]


def release_days(weekdays, plan):
    dates = release_dates(weekdays, plan.start_date, plan.end_day)
    return {(date - plan.start_date).days for date in dates}


@with_seeds(3, 16)
def test_the_least_batch_is_at_the_floquet_threshold_of_the_uneven_week(seeds):
    checked = 0
    for seed in seeds:
        days = np.sort(np.random.default_rng(seed).choice(7, 2 + seed % 3, replace=False))
        found, gaps = irregular(seed, 2 + seed % 4), np.diff([*days, days[0] + 7])
        plan = sitcore.programme(found, weekdays=[NAMES[day] for day in days], multiple=3)
        if plan.status != "optimal":
            continue
        m, checked = oracles.arrays(found), checked + 1
        least, batch = oracles.vector(m, plan.least_batch), oracles.vector(m, plan.batch)
        assert oracles.floquet_exponent(m, least, *gaps) <= -m.alpha, seed
        assert oracles.floquet_exponent(m, 0.999 * np.maximum(least - 1, 0), *gaps) > -m.alpha
        exponent = oracles.floquet_exponent(m, batch, *gaps)
        assert plan.growth_bound == pytest.approx(exponent, abs=2e-6), seed
        assert (len(days) * batch <= 7 * m.cap).all()
        assert plan.weekly_total == pytest.approx(len(days) * batch.sum())
    assert checked >= len(seeds) // 2


def test_a_short_lived_insect_needs_more_where_the_gaps_are_uneven():
    found = paper("triangle", sterile_death_rate=0.2)
    rhythms = [{"every": 3.5}, *({"weekdays": ["mon", day]} for day in ("thu", "tue")), {}]
    weekly = [sitcore.programme(found, multiple=3, **one).least_weekly for one in rhythms]
    assert np.diff(weekly).min() > 0
    assert sitcore.programme(found, multiple=3, weekdays=["fri"]).least_weekly == weekly[-1]


def test_the_end_and_the_calendar_follow_the_real_days():
    weekdays = ["mon", "tue", "sat"]
    settings = {"weekdays": weekdays, "start": str(WEDNESDAY), "confidence": 0.95, "multiple": 4}
    found = changed(paper("chain3", release="1", sterile_death_rate=0.2), programme=settings)
    plan = sitcore.programme(found)
    assert (plan.start_date, plan.weekdays) == (datetime.date(2030, 4, 6), ["sat", "mon", "tue"])
    states = Open(found).daily_states(plan.batch, release_days(weekdays, plan), plan.end_day)
    assert states[-1][0].sum() < -np.log(0.95) < states[-2][0].sum()

    dates = release_dates(weekdays, plan.start_date, plan.end_day)
    rows = calendar_table(plan, plan.start_date).rows
    assert [row[0] for row in rows] == dates
    assert (plan.release_count, plan.last_release_date) == (len(dates), dates[-1])
    assert sum(row[2] for row in rows) == plan.total_to_goal == len(dates) * plan.batch_total


@pytest.mark.parametrize(
    ("name", "multiple"), [("hub7-open", 1), ("hub7-open", 2), ("hub7-stages-open", 1.5)]
)
def test_a_target_holds_from_the_day_that_is_given_until_the_end(name, multiple):
    weekdays, end = ["tue", "thu"], WEDNESDAY + datetime.timedelta(420)
    settings = {"weekdays": weekdays, "start": str(WEDNESDAY), "end": str(end)}
    found = changed(case(name), programme=settings)
    plan, plain = sitcore.programme(found, multiple=multiple), Open(found)
    assert (plan.end_date, plan.last_release_date) == (end, end - datetime.timedelta(1))
    states = plain.daily_states(plan.batch, release_days(weekdays, plan), plan.end_day)
    worst = np.array([plain.removed_in(state)[plain.protected].min() for state in states])
    assert plan.suppression == pytest.approx(worst[int(found.target.by)], abs=2e-4)
    assert plan.holds_from == np.flatnonzero(worst < found.target.suppress).max() + 1
    assert plan.holds_from <= found.target.by
    assert plan.holds_from_date == plan.start_date + datetime.timedelta(plan.holds_from)


def test_a_rhythm_in_the_call_replaces_the_files():
    found = changed(paper("triangle"), programme={"weekdays": ["mon", "thu"], "multiple": 5})
    plan = sitcore.programme(found, every=10)
    assert (plan.every, plan.weekdays) == (10, None)
    with pytest.raises(sitcore.InputError, match="every or weekdays, not both"):
        sitcore.programme(found, every=10, weekdays=["mon"])
