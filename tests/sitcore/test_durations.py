import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import brentq

import sitcore
from sitcore.model import Model
from sitcore.numerics.integrator import Integrator
from sitcore.programmes.time_course import time_course
from tests import oracles
from tests.effort import with_seeds
from tests.networks import irregular, paper, reference, scenario


def own_programme(found, rates, **settings):
    data = found.to_json() | {"programme": {"own_rates": rates, **settings}}
    return sitcore.programme(sitcore.Scenario.from_json(data))


def confirm(found, table, row, keep_traps=False):
    """A plain simulation dies out from 0.1 day after the stop day, and not from 0.1 day before."""
    m = oracles.arrays(found)
    if row.allee is not None:
        m.a[:] = row.allee
    end = max(row.days or 0, row.days_confident) + 1
    wild = oracles.treated_path(m, row.multiple * oracles.vector(m, table.base), end)
    below_one = brentq(lambda t: wild(t).sum() - 1, 0, end)
    assert row.days_below_one == pytest.approx(below_one, abs=0.1)
    sure = brentq(lambda t: wild(t).sum() + np.log(0.95), 0, end)
    assert row.days_confident == pytest.approx(sure, abs=0.1)
    if row.days is None:
        assert not oracles.dies_out(m, np.full(len(m.ids), 1e-7), keep_traps)
    else:
        assert not oracles.dies_out(m, wild(row.days - 0.1), keep_traps)
        assert oracles.dies_out(m, wild(row.days + 0.1), keep_traps)
        assert row.days <= row.days_bound


@pytest.mark.parametrize(
    "row", reference("durations"), ids=lambda r: "/".join(list(r.values())[:6])
)
def test_reference_duration(row):
    found = paper(row["network"], release=row["release_patches"], trapped=row["trapped_patches"])
    table = sitcore.durations(
        found, allee=[float(row["allee"])], multiples=[float(row["multiple"])]
    )
    base = list(map(int, row["base_releases"].split()))
    assert [table.base[name] for name in row["release_patches"].split()] == base
    ours = table.rows[0]
    for key in ("days", "days_bound", "days_below_one"):
        assert getattr(ours, key) == pytest.approx(float(row[key]), abs=0.1)
    assert ours.total_released == pytest.approx(ours.days * ours.multiple * sum(base))


def test_a_whole_sweep_gives_what_each_case_gives_alone():
    found = paper("hub7", release="2 3 7")
    rows = sitcore.durations(found, allee=np.linspace(0, 100, 51)).rows
    assert [(row.allee, row.multiple) for row in rows[3:5]] == [(0, 30), (2, 2)]
    for row in rows[::29]:
        alone = sitcore.durations(found, allee=[row.allee], multiples=[row.multiple]).rows[0]
        assert row.days == pytest.approx(alone.days, abs=0.06)
        assert row.days_below_one == pytest.approx(alone.days_below_one, abs=0.01)


def drained(seed):
    """An irregular network in which the patches without an Allee effect cannot last alone."""
    data = irregular(seed).to_json()
    for patch in data["patches"]:
        if not patch["allee"]:
            patch["birth_rate"] = patch["death_rate"] * (0.8 if seed % 4 else 1.5)
    return sitcore.Scenario.from_json(data)


@pytest.mark.parametrize(
    ("make", "allee", "least_finite"),
    [(irregular, [7], 12), (irregular, None, 0), (drained, None, 8)],
)
@with_seeds(6, 24)
def test_irregular_networks_agree_with_solve_ivp(make, allee, least_finite, seeds):
    finite = 0
    for seed in seeds:
        found, keep = make(seed), seed % 2 == 1
        table = sitcore.durations(found, allee=allee, multiples=[1.1 + seed % 3], keep_traps=keep)
        if table.status == "optimal":
            confirm(found, table, table.rows[0], keep)
            finite += table.rows[0].days is not None
    assert finite >= least_finite * len(seeds) // 24


@pytest.mark.parametrize(
    "found",
    [
        paper("hub7", release="1", rate=500, allee=10, patches={"7": {"death_rate": 0.004}}),
        paper("chain3", allee=10, patches={"2": {"birth_rate": 3000, "density_death_rate": 0.5}}),
        # The first patch has no Allee effect, but drains into one that has.
        scenario(["A", {"id": "B", "allee": 20}], [("A", "B", 8), ("B", "A", 0.001)]),
        scenario([{"id": "A", "allee": 1e-3}, {"id": "B", "allee": 500, "death_rate": 0.3}]),
    ],
    ids=["fast movement", "fast breeding", "drained", "unlike parts"],
)
def test_stiff_and_uneven_networks(found):
    table = sitcore.durations(found, multiples=[2])
    assert table.rows[0].days
    confirm(found, table, table.rows[0])


def test_the_implicit_method_alone_meets_the_reference(monkeypatch):
    monkeypatch.setattr(Integrator, "_explicit_budget", lambda self: 0)
    row = sitcore.durations(paper("hub7", release="2 3 7"), allee=[10], multiples=[2]).rows[0]
    assert (row.days, row.days_bound, row.days_below_one) == pytest.approx(
        (631.97, 789.05, 468.76), abs=0.05
    )


def test_never_comes_with_its_reason():
    short, endless = sitcore.durations(paper("triangle"), multiples=[0.9, 2]).rows
    assert (short.days, short.days_below_one, short.total_released) == (None, None, None)
    assert "do not eliminate" in short.reason
    assert (endless.days, endless.days_bound) == (None, None)
    assert endless.days_below_one == pytest.approx(409.3, abs=0.1)
    assert "Allee" in endless.reason


def test_a_population_that_cannot_live_takes_no_days():
    row = sitcore.durations(paper("triangle"), allee=[7000], multiples=[2]).rows[0]
    assert (row.days, row.days_bound, row.days_below_one, row.total_released) == (0, 0, 0, 0)


def test_releases_just_short_of_the_guarantee_can_still_eliminate():
    found = paper("triangle", release="2", allee=10)
    table = sitcore.durations(found, multiples=[1], releases={"2": 1460})
    confirm(found, table, table.rows[0])
    verdict = own_programme(found, {"2": 1460}, every=1)
    assert (verdict.guaranteed, verdict.status) == (False, "optimal")
    assert verdict.days == pytest.approx(table.rows[0].days, rel=0.02)


def test_too_few_releases_settle_where_a_long_run_ends():
    found = paper("chain3", trapped="3")
    m, verdict = oracles.arrays(found), own_programme(found, {"1": 1000}, every=0.1)
    z = m.gamma * np.linalg.solve(-m.Js, [1000, 0, 0])
    assert verdict.status == "infeasible"
    assert list(verdict.settles_at.values()) == pytest.approx(oracles.settled(m, z, True), 2e-3)


def test_multiples_past_a_cap_are_pointed_out():
    table = sitcore.durations(paper("triangle", max_release=1000), allee=[10])
    assert table.notes == [
        "At 5 times the plan: The releases exceed the cap in patches 1, 2 and 3."
    ]


def course_under(found, batch, every, confidence):
    model = Model.of(found)
    programme = sitcore.Programme("optimal", every, model.by_id(batch), confidence=confidence)
    return time_course(programme, model, None)


def test_time_course_follows_solve_ivp_to_the_confident_day():
    found, batch = (
        paper("triangle", release="2", trapped="1 3", allee=10),
        np.array([0, 28_000, 0.0]),
    )
    course, m = (
        course_under(found, batch, 7, 0.99),
        oracles.arrays(found),
    )
    wild = oracles.treated_path(m, batch, course.end + 1, 7)
    assert wild(course.end).sum() == pytest.approx(-np.log(0.99), rel=1e-3)
    for index in (0, 10, 20, 100, -1):
        assert course.wild[:, index] == pytest.approx(wild(course.days[index]), rel=1e-3)
    assert course.days[course.released] == pytest.approx(np.arange(0, course.end, 7))
    added = (course.topped_up - course.sterile)[:, course.released]
    assert pytest.approx(np.tile(batch, (added.shape[1], 1)), abs=1e-6) == added.T
    settled = np.linalg.solve(np.eye(3) - expm(7 * m.Js), batch)
    assert course.topped_up[:, course.released][:, -1] == pytest.approx(settled, rel=1e-4)


def test_a_very_long_course_keeps_an_even_sample():
    course = course_under(paper("triangle"), np.full(3, 300.0), 0.26, 0.9999)
    assert len(course.days) <= 3000 < course.end / 0.26
    assert np.diff(course.days).max() < 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"allee": [-1]}, "Allee parameter must be at least 0"),
        ({"multiples": []}, "Multiple needs at least one value"),
        ({"releases": {"9": 1}}, 'no patch "9"'),
        ({"releases": {"2": float("nan")}}, 'patch "2" must be a finite number'),
        ({"releases": {"1": 5}}, 'forbidden in "1"'),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(sitcore.InputError, match=message):
        sitcore.durations(paper("triangle", release="2"), **arguments)
