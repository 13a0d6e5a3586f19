"""Presets, and the estimators: against worked examples, and releases of simulated insects."""

import json

import numpy as np
import pytest

import sitcore
from sitcore import InputError
from sitcore.cli import main
from sitcore.estimates.whole import estimates
from sitcore.importing.catches.recaptures import read_catches
from sitcore.importing.request import Account, Options, Question, Source
from sitcore.model import Model
from sitcore.scenario.presets import PRESETS, sources, with_preset
from tests.networks import paper
from tests.sample_files import recaptures


def study(text, point=None, **figures):
    catches = read_catches(Source("mrr.csv", text.encode()), point, Options(), Account())
    return estimates(catches, figures)


def values(found):
    return {one.key: one for one in found.estimates}


def test_the_worked_mean_distance():
    """Le Goff et al. 2019, Table 2."""
    rings = zip((3, 4, 5, 3, 3, 2), (47, 51, 43, 4, 3, 4), strict=True)
    rows = [
        f"{ring}-{trap},{25 * ring + 5 + 4 * trap},1,{caught * (trap == 0)}"
        for ring, (traps, caught) in enumerate(rings)
        for trap in range(traps)
    ]
    found = study("\n".join(["Trap,Distance (m),Day,Marked", *rows]))
    assert [(one.key, round(one.value, 3)) for one in found.estimates] == [
        ("flight_distance", 66.826)
    ]
    assert "from one day" in found.notes[0]


def test_the_worked_population_and_competitiveness():
    """Both are examples of CIRAD's R package sit."""
    hatch = {"natural_hatch": 0.9, "observed_hatch": 0.71, "sterile_hatch": 0.05, "ratio": 0.3}
    found = study(
        "trap,distance,day,marked,wild\nA,20,1,15,5", released=10_000, survival=0.8, **hatch
    )
    assert found.wild_males == pytest.approx(3000)
    assert values(found)["competitiveness"].value == pytest.approx(0.959596)


def test_simulated_releases_are_recovered_and_the_intervals_cover():
    truth = {"sterile_lifespan": 4, "flight_distance": 60, "density": 800}
    runs = [values(study(recaptures(seed), released=20_000)) for seed in range(40)]
    for key, value in truth.items():
        assert np.mean([run[key].value for run in runs]) == pytest.approx(value, rel=0.05), key
        assert np.mean([run[key].low < value < run[key].high for run in runs]) >= 0.85, key
        assert np.mean([run[key].high / run[key].low for run in runs]) < 1.6, key


def test_the_interval_of_the_competitiveness_covers():
    rng, hatch = np.random.default_rng(0), 0.9 / (1 + 0.4 * 3)
    covered = []
    for _ in range(100):
        natural, observed = rng.binomial(500, [0.9, hatch]) / 500
        figures = {"natural_hatch": natural, "observed_hatch": observed, "ratio": 3, "eggs": 500}
        (found,) = estimates(None, figures).estimates
        covered.append(found.low < 0.4 < found.high)
    assert 0.89 <= np.mean(covered) < 1


def test_positions_in_metres_or_degrees_give_the_same_as_distances():
    rows = [line.split(",") for line in recaptures(0).splitlines()[1:]]
    expected = [one.value for one in study(recaptures(0), released=20_000).estimates]
    metres = [
        f"{t};{500 + float(d)};900;{day};{m};{w}".replace(".", ",") for t, d, day, m, w in rows
    ]
    degrees = [f"{t},55.5,{-21 + float(d) / 111_195.08},{day},{m},{w}" for t, d, day, m, w in rows]
    for text, point in (
        (["Piège;x;y;Jour;Marqués;Sauvages", *metres], (500, 900)),
        (["trap,lon,lat,day,marked,wild", *degrees, "Release point,55.5,-21,,,"], None),
    ):
        found = study("\n".join(text), point, released=20_000)
        assert [one.value for one in found.estimates] == pytest.approx(expected)
    with pytest.raises(Question, match="where were the males released"):
        study("\n".join(["trap,lon,lat,day,marked,wild", *degrees]))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("A,10,1,4,2\nB,40,2,5,1", "Only 9 marked males were recaptured. That is too few"),
        ("A,10,1,40,2\nA,10,1,5,1", "row 3, column .day.: trap .A. on day 1 is also in row 2"),
        ("A,10,1,40,2\nA,15,2,5,1", "row 3, column .distance.: trap .A. is in another place"),
        ("A,10,1,40,2\nB,,2,5,1", "row 3, column .distance.: distance is missing"),
        ("A,10,1,-4,2", "row 2, column .marked.: Marked catch must be at least 0"),
        ("A,10,2030-03-01,40,2", "Day must be a number"),
        ("A,10,1,400,2", "400 marked males, but only 100 were released"),
        ("A,10,1,40,2\nTotal,,,40,2", "looks like a total"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(rows, words):
    with pytest.raises(InputError, match=words):
        study(f"trap,distance,day,marked,wild\n{rows}", released=100)


def test_catches_that_do_not_decline_give_no_lifespan():
    found = study("trap,distance,day,marked\nA,10,1,20\nA,,2,22\nA,,3,19\nA,,4,")
    assert (found.estimates, found.daily_survival) == ([], None)
    assert "no clear decline" in found.notes[0]


@pytest.mark.parametrize(
    ("key", "number"), [("medfly", 93), ("albopictus", 51), ("albopictus-7", 7), ("aegypti", 67)]
)
def test_a_preset_has_its_published_offspring_number_and_keeps_the_population(key, number):
    found = with_preset(with_preset(paper("triangle"), PRESETS["albopictus-7"]), PRESETS[key])
    model = Model.of(found)
    assert model.offspring_number == pytest.approx([number] * 3, abs=0.5)
    assert model.carrying_capacity == pytest.approx([6587.6] * 3, abs=0.1)
    assert sources(found) == {
        k: s for k, (_, s) in PRESETS[key].values.items() if k != "flight_distance"
    }
    assert sitcore.solve(with_preset(found, PRESETS["dorsalis"])).daily_total == 1077


def test_the_commands_write_a_scenario_only_when_asked(tmp_path, capsys):
    table, start, out = (str(tmp_path / name) for name in ("mrr.csv", "in.json", "out.json"))
    (tmp_path / "mrr.csv").write_text(recaptures(0))
    sitcore.save(paper("triangle"), start)
    assert main(["species", "aegypti", "--into", start, "-o", start]) == 0
    assert "MGDrivE" in capsys.readouterr().out
    estimate = ["estimate", table, "--released", "20000"]
    assert main([*estimate, "--json"]) == 0
    lifespan, _, density = json.loads(capsys.readouterr().out)["estimates"]
    assert main([*estimate, "--into", start, "-o", out]) == 2
    assert "area is missing" in capsys.readouterr().err
    assert (
        main([*estimate, "--into", start, "-o", out, "--accept", "sterile_lifespan", "--ranges"])
        == 0
    )
    assert "95% interval" in capsys.readouterr().out
    written = sitcore.load(out)
    assert (written.model, written.defaults.density) == ("stages", None)
    assert 1 / written.defaults.sterile_death_rate == pytest.approx(lifespan["value"], rel=2e-3)
    assert written.programme.ranges["sterile_death_rate"] == pytest.approx(
        (lifespan["value"] / lifespan["high"], lifespan["value"] / lifespan["low"]), rel=5e-3
    )
    assert density["low"] < 800 < density["high"]
    assert main(["solve", out, "--other-model"]) == 0
    said = capsys.readouterr().out
    assert "not proved to be the cheapest" in said
    assert "With adults only, the least daily plan is" in said


@pytest.mark.parametrize("form", ["2026-06-{:02}", "{:02}/06/2026", "6/{}/26", "wide"])
def test_dates_and_a_column_a_day_give_the_same(form):
    rows = [line.split(",") for line in recaptures(0).splitlines()[1:]]
    if form == "wide":
        lines = [
            ",".join(["Trap,Distance", *(f"Day {d},Wild (day {d})" for d in range(1, 9)), "Wild"])
        ]
        lines += [
            ",".join([*rows[i][:2], *(cell for row in rows[i : i + 8] for cell in row[3:]), "99"])
            for i in range(0, len(rows), 8)
        ]
    else:
        lines = ["Trap,Distance,Date,Marked,Wild"]
        lines += [f"{t},{d},{form.format(int(day) + 2)},{m},{w}" for t, d, day, m, w in rows]
    assert study("\n".join(lines), released=20_000) == study(recaptures(0), released=20_000)
