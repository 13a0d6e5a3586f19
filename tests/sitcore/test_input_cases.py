"""Small invented files in the forms that field teams have, each with its right result."""

import json
import math

import pytest

import sitcore
from sitcore.cli import main
from sitcore.importing.request import Question
from sitcore.importing.tables.sources import likely_role, source_at
from tests.sample_files import INPUTS, apart, rates, read, told

CASES = INPUTS / "cases"
THREE = [("Ash", 55.361, -21.265), ("Birch", 55.363, -21.264), ("Cedar", 55.365, -21.262)]
KERNEL = {"leave_rate": 0.1, "mean_distance": 200}


def case(name):
    return (CASES / name).read_bytes()


def placed(found):
    return [(patch.id, *patch.position().values()) for patch in found.patches]


def asked(*files, **options):
    with pytest.raises(Question) as question:
        read(*files, **options)
    return question.value.option


@pytest.mark.parametrize(
    "name",
    [
        "waypoints.gpx",
        "placemarks.kml",
        "shapefile.zip",
        "prefixed-lat-lon.csv",
        "wkt.csv",
        "unit-row.xlsx",
    ],
)
def test_three_patches_in_their_places(name):
    assert placed(read(case(name))) == THREE


@pytest.mark.parametrize(
    ("name", "ids"), [("trap-as-id.csv", "1 2 3"), ("empty-locality.tsv", "901 902 903")]
)
def test_the_right_column_is_the_id(name, ids):
    found = read(case(name))
    assert placed(found) == [(i, *own[1:]) for i, own in zip(ids.split(), THREE, strict=True)]
    assert not any(patch.trapped for patch in found.patches)


def test_loose_quotation_marks():
    assert placed(read(case("stray-quote.tsv"))) == [*THREE, ("Dale", 55.366, -21.261)]


def test_formulas_that_were_never_calculated():
    with pytest.raises(sitcore.InputError, match=r"no value yet. Open the workbook .* save it"):
        read(case("formulas.xlsx"))


def test_a_trap_row():
    files = case("trap-rows-sites.csv"), None, case("trap-rows-matrix.csv")
    assert asked(*files) == "trap_rows"
    totals = [sitcore.solve(read(*files, trap_rows=a)).daily_total for a in ("skip", "keep")]
    assert totals == [1087, 4564]


def test_conefor():
    files = case("conefor-nodes.txt"), case("conefor-distances.txt")
    answers = {}
    for option, answer in (("link_values", "metres"), ("pairs", "both-ways"), ("kernel", KERNEL)):
        assert asked(*files, **answers) == option
        answers[option] = answer
    found = read(*files, **answers)
    assert (placed(found), found.kernel) == ([("1",), ("2",), ("3",), ("4",)], None)
    weights = [math.exp(-metres / 200) for metres in (1210.2, 860, 390.7)]
    assert [rates(found)["4", to] for to in "123"] == pytest.approx(
        [0.1 * weight / sum(weights) for weight in weights]
    )
    assert ("4", "1") not in rates(read(*files, **answers | {"pairs": "one-way"}))
    assert likely_role(source_at(CASES / "conefor-distances.txt")) == "links"


def test_a_matrix_of_distances():
    files = case("three-sites.csv"), None, case("distance-matrix-km.csv")
    assert (asked(*files), asked(*files, values="kilometres")) == ("values", "kernel")
    found = rates(read(*files, values="kilometres", kernel=KERNEL))
    assert found["Ash", "Birch"] == pytest.approx(0.1 / (1 + math.exp(-230 / 200)))
    assert found["Ash", "Birch"] + found["Ash", "Cedar"] == pytest.approx(0.1)


def test_the_180th_meridian():
    found = read(case("antimeridian-polygon.geojson"))
    ash, birch = found.patches
    assert (abs(ash.lon), ash.area) == pytest.approx((180, 2 * birch.area), rel=1e-5)
    assert apart(found, "Ash", "Birch") == pytest.approx(2660, abs=10)


def test_two_utm_zones():
    assert apart(read(case("two-utm-zones.csv")), "Birch", "Cedar") == pytest.approx(190, abs=3)


def test_a_stray_position():
    assert told(case("stray-position.csv"))[1].warnings == [
        'Check the position of "Cedar": it lies 4,729 km from the rest. Is a minus sign lost?'
    ]


def test_feet():
    for columns in ({}, {"2": "x", "3": "y"}):
        assert placed(read(case("feet.csv"), columns=columns))[0] == ("Ash", 304.8, 609.6)
    assert apart(read(case("feet-crs.geojson")), "Ash", "Birch") == pytest.approx(305, abs=1)


def test_a_traps_number_is_no_mark():
    found, account = told(case("trap-number-one.csv"))
    assert (placed(found), any(patch.trapped for patch in found.patches)) == (THREE, False)
    assert 'column "Trap" seems to number or count traps' in account.warnings[0]
    assert read(case("trap-number-one.csv"), columns={"Trap": "trapped"}).patches[0].trapped


def test_degrees_minutes_and_seconds():
    ash = read(case("dms.csv")).patches[0]
    assert (ash.lon, ash.lat) == pytest.approx((55 + 21 / 60 + 40 / 3600, -21.265), abs=1e-12)


def test_repeated_visits():
    assert asked(case("repeated-visits.csv")) == "repeats"
    assert placed(read(case("repeated-visits.csv"), repeats="visits")) == THREE


def test_a_marxan_boundary_file(capsys):
    files = [str(CASES / "three-sites.csv"), "--links", str(CASES / "marxan-bound.dat")]
    columns = ["--link-column", "1=from", "--link-column", "2=to"]
    assert main(["import", *files, *columns, "--link-rate", "0.02", "--pairs", "both-ways"]) == 0
    written, said = capsys.readouterr()
    assert json.loads(written)["links"] == [
        {"from": "Ash", "to": "Birch", "rate": 0.02, "two_way": True},
        {"from": "Birch", "to": "Cedar", "rate": 0.02, "two_way": True},
    ]
    assert "row 2 links a patch to itself, and is skipped" in said


def test_percentages():
    found = rates(read(case("three-sites.csv"), matrix=case("percent-matrix.csv")))
    assert found["Ash", "Birch"] == pytest.approx(-0.8 * math.log(0.9))
    assert found["Cedar", "Birch"] == pytest.approx(-math.log(0.96))
    assert likely_role(source_at(CASES / "percent-matrix.csv")) == "matrix"


@pytest.mark.parametrize("columns", [{}, {"5": "allowed"}])
def test_consent(columns):
    found = read(case("consent.csv"), columns=columns)
    assert [(p.area, bool(p.forbidden)) for p in found.patches] == [
        (0.8, False),
        (7, True),
        (2.5, False),
    ]


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("trap-rows-sites.csv --matrix trap-rows-matrix.csv", "--trap-rows skip or keep"),
        ("repeated-visits.csv", "--repeats visits or separate"),
        ("conefor-nodes.txt --links conefor-distances.txt", "--link-values rates or"),
        ("--links conefor-distances.txt --link-values metres", "--pairs both-ways or one-way"),
        ("--matrix distance-matrix-km.csv --values kilometres", "--kernel LEAVE,MEAN"),
        ("feet.csv --flight-distance 200", "--area N"),
        ("feet.csv --crs EPSG:99999", "--crs CODE"),
        ("../orchards/written/layers.gpkg", "--layer NAME"),
    ],
)
def test_the_command_names_the_flag(command, flag, capsys, monkeypatch):
    monkeypatch.chdir(CASES)
    assert main(["import", *command.split()]) == 2
    assert f"Give {flag}" in capsys.readouterr().err
