"""What the traps show, against hand counts and simulated ones."""

import dataclasses

import numpy as np
import pytest

from sitcore.scenario.records import Visits
from sitcore.tracking.indicators import Indicators
from sitcore.tracking.lagging import lagging
from tests.simulated import FIRST, with_rows
from tests.villages import row, week


def visits(rows):
    return Visits.from_json(with_rows({}, rows)["records"]["catches"])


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
    assert (seen.catch_before, seen.notes) == (pytest.approx(40 / 7), {})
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
    notes = Indicators(visits(marked), FIRST).seen().notes
    assert notes["catch"] == "Count the wild insects too."
    assert notes["sterile_per_wild"].startswith("Count the wild males too")


def lag_among(left, rng, traps=3, among=None, expected=lambda names: 1):
    """Uneven traps under shared weather, where each patch has this share of its insects left."""
    rows, usual = [], {(p, t): 30 * rng.lognormal(0, 0.5) for p in left for t in range(traps)}
    for number in (*range(-3, 1), *range(13, 17)):
        weather = rng.lognormal(0, 0.4)
        for (patch, trap), mean in usual.items():
            mean *= weather * (left[patch] if number > 0 else 1) * rng.gamma(3, 1 / 3)
            rows.append(
                row(number, patch, str(trap), None, None, int(rng.poisson(mean)), None, None)
            )
    seen = Indicators(visits(rows), FIRST)
    return lagging(seen, seen.within((week(13), week(16))), among or left, expected)


def test_a_patch_that_lags_is_named_and_chance_seldom_names_one():
    rng, even = np.random.default_rng(0), dict.fromkeys("abcdefgh", 0.3)
    found = [lag_among(even | {"c": 1.8}, rng) for _ in range(20)]
    named = [lag for lag in found if lag and lag.patches == ["c"]]
    assert len(named) >= 16
    assert np.median([lag.share / lag.elsewhere for lag in named]) == pytest.approx(6, rel=0.2)
    assert sum(bool(lag_among(even, rng, traps=1 + n % 3)) for n in range(90)) <= 4
    assert lag_among(dict.fromkeys("abcd", 0) | {"b": 1, "d": 1}, rng).patches == ["b", "d"]
    assert not lag_among(even | {"c": 3}, rng, among="abd")
    by_design = even | {"c": 3}
    assert not lag_among(by_design, rng, expected=lambda names: by_design[names[0]])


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
