"""One module and one registration add a life cycle. The toy of tests/resting.py is the proof."""

import datetime
import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from tests.copies import add_toy_life_cycle, command_in, copy_of_the_product

R, REST, DEATHS, STERILE_DEATHS, GAMMA, MOVING = 9, 12, 0.05, 0.1, 0.39, 0.02
K = np.array([2000.0, 5000.0])
FIRST = datetime.date(2030, 2, 4)
SEASON = [0.2, 0.2, 0.3, 0.5, 0.8, 1, 1, 0.9, 0.7, 0.5, 0.3, 0.2]
ORCHARDS = {
    "format": "sit-scenario",
    "version": 3,
    "model": "resting",
    "defaults": {
        "brood": R,
        "resting_days": REST,
        "death_rate": DEATHS,
        "sterile_death_rate": STERILE_DEATHS,
    },
    "patches": [{"id": name, "carrying_capacity": k} for name, k in zip("AB", K, strict=True)],
    "links": [{"from": "A", "to": "B", "rate": MOVING, "two_way": True}],
}
THE_YEAR = ORCHARDS | {
    "season": SEASON,
    "target": {"suppress": 0.8, "by": 150, "until": 200},
    "programme": {"start": FIRST.isoformat(), "weekdays": ["mon"]},
}
_MIDDLES = [
    (datetime.date(year, month, 15) - FIRST).days
    for year in range(2025, 2033)
    for month in range(1, 13)
]


def rates(day, state, daily=0, allee=0, seasonal=False, gamma=GAMMA):
    pupae, fliers, sterile = state.reshape(3, 2)
    room = np.interp(day, _MIDDLES, SEASON * 8) if seasonal else 1
    mated = fliers / (fliers + allee + gamma * sterile)
    laid = DEATHS * R * fliers * mated / (1 + fliers * (R - 1) / (room * K))
    return np.concatenate(
        [
            laid - pupae / REST,
            pupae / REST - DEATHS * fliers + MOVING * (fliers[::-1] - fliers),
            daily - STERILE_DEATHS * sterile + MOVING * (sterile[::-1] - sterile),
        ]
    )


def after(state, first, last, **conditions):
    run = solve_ivp(
        lambda day, x: rates(day, x, **conditions), (first, last), state, rtol=1e-8, atol=1e-10
    )
    return run.y[:, -1]


def untreated(**conditions):
    return after(np.concatenate([K, K, [0, 0]]), -1500, 0, **conditions)


def by_day(schedule, first, last, **conditions):
    """The state at the start of each day of the year's programme."""
    batches = {one["day"]: [one["batch"].get(name, 0) for name in "AB"] for one in schedule}
    states = [after(np.concatenate([K, K, [0, 0]]), -1500, first, seasonal=True)]
    for day in range(first, last):
        state = states[-1] + [0, 0, 0, 0, *batches.get(day, (0, 0))]
        states.append(after(state, day, day + 1, seasonal=True, **conditions))
    return np.array(states)


@pytest.fixture(scope="module")
def product(tmp_path_factory):
    return add_toy_life_cycle(copy_of_the_product(tmp_path_factory.mktemp("product")))


@pytest.fixture(scope="module")
def ask(product):
    def answer(command, scenario, *flags):
        (product / "given.json").write_text(json.dumps(scenario))
        return json.loads(command_in(product, command, "given.json", "--json", *flags))

    return answer


@pytest.fixture(scope="module")
def programme(ask):
    return ask("programme", THE_YEAR, "--doubts")


def test_a_preset_is_saved_and_opens_again_to_the_plan_of_the_closed_form(product, ask):
    alone = {"format": "sit-scenario", "version": 3, "patches": ORCHARDS["patches"][:1]}
    (product / "alone.json").write_text(json.dumps(alone))
    command_in(product, "species", "moth", "--into", "alone.json", "-o", "saved.json")
    saved = json.loads((product / "saved.json").read_text())
    assert (saved["model"], saved["defaults"]["resting_days"]) == ("resting", REST)
    least = STERILE_DEATHS / GAMMA * K[0] * (R**0.5 - 1) / (R**0.5 + 1)
    assert ask("solve", saved)["exact_releases"]["A"] == pytest.approx(1.02 * least, rel=1e-3)


def test_the_daily_plan_and_its_durations(ask):
    table = ask("duration", ORCHARDS, "--allee", 30, "--multiples", 2)
    plan, (row,) = np.array([table["base"][name] for name in "AB"]), table["rows"]
    assert after(untreated(), 0, 20_000, daily=plan)[:4].sum() < 1e-3
    assert after(untreated(), 0, 20_000, daily=0.95 * plan)[:4].sum() > 100

    def on_day(day):
        return after(untreated(allee=30), 0, day, daily=2 * plan, allee=30)

    assert on_day(row["days_below_one"])[:4].sum() == pytest.approx(1, rel=0.01)
    early, late = (on_day(row["days"] + shift) * [1, 1, 1, 1, 0, 0] for shift in (-0.5, 0.5))
    assert after(early, 0, 5000, allee=30).sum() > 100
    assert after(late, 0, 5000, allee=30).sum() < 1e-3


def test_its_own_parameter_has_a_range_and_a_swing(ask):
    found = ask("programme", ORCHARDS, "--multiple", 2, "--sensitivity")["sensitivity"]
    swings = {swing["key"]: swing for swing in found["swings"]}
    assert not swings.keys() & {"birth_rate", "offspring_number"}
    edited = ORCHARDS | {"defaults": ORCHARDS["defaults"] | {"brood": 1.2 * R}}
    need = sum(ask("solve", edited)["exact_releases"].values())
    assert swings["brood"]["at_high"] == pytest.approx(need, rel=1e-3)


def test_a_seasonal_programme_just_meets_its_target(programme):
    treated, alone = (by_day(one, 0, 200)[150:, 2:4] for one in (programme["schedule"], []))
    removed = 1 - (treated / alone).max(axis=0)
    assert list(programme["reached"].values()) == pytest.approx(removed, abs=1e-3)
    assert 0.8 <= removed.min() < 0.81
    assert programme["doubts"]["other"]["offspring_number"] == pytest.approx(R)
    ahead = programme["outlook"]
    assert ahead["removed"]["low"] < 0.8 < ahead["removed"]["high"]
    assert 0.2 < ahead["chance"] < 0.8


@pytest.mark.parametrize(("times", "verdict"), [(1.5, "on_track"), (0.4, "off_track")])
def test_catches_move_the_forecast_to_the_truth(product, ask, programme, times, verdict):
    """The released males are so many times as competitive as the scenario says."""
    truth = by_day(programme["schedule"], -56, 200, gamma=times * GAMMA)
    rng, rows = np.random.default_rng(0), ["date,patch,days,wild_males,sterile_males,eggs,hatched"]
    for day in range(-49, 113, 7):
        date, week = FIRST + datetime.timedelta(day), truth[day + 49 : day + 57].mean(axis=0)
        for name, (_, wild, sterile) in zip("AB", week.reshape(3, 2).T, strict=True):
            hatched = rng.binomial(400, 0.9 * wild / (wild + times * GAMMA * sterile))
            caught = rng.poisson([wild / 10, sterile / 10])
            rows.append(f"{date},{name},7,{caught[0]},{caught[1]},400,{hatched}")
    (product / "catches.csv").write_text("\n".join(rows))
    found = ask("track", THE_YEAR, "--catches", "catches.csv")
    alone = by_day([], -56, 200)
    removed = 1 - (truth[206:, 2:4].sum(axis=1) / alone[206:, 2:4].sum(axis=1)).max()
    assert found["verdict"] == verdict
    assert found["removed"]["value"] == pytest.approx(removed, abs=0.02)
