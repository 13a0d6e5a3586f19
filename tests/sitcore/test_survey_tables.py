"""Tables from surveys and loggers, whose headings say how to read them."""

import datetime

import pytest

from sitcore.importing.request import Question
from sitcore.importing.values.dates import date
from tests.sample_files import read, told


def table(heading, *cells):
    rows = (
        f"{name},-21.26{i},55.36{i},{c}"
        for i, (name, c) in enumerate(zip("ABC", cells, strict=False))
    )
    return "\n".join([f"name,lat,lon,{heading}", *rows])


@pytest.mark.parametrize(
    "given",
    [
        ("consent (0=yes 1=no)", 0, 1, 0),
        ("consent (1=yes 2=no)", 1, 2, 1),
        ("Accord [oui=1 non=2]", 1, 2, 1),
        ("forbidden (1 = no; 2 = yes)", 1, 2, 1),
        ("consent", "granted", "pending", "yes"),
        ("consent_interview,consent_release", "no,yes", "yes,no", "yes,yes"),
    ],
)
def test_the_one_who_did_not_agree_is_forbidden(given):
    assert [bool(patch.forbidden) for patch in read(table(*given)).patches] == [False, True, False]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (("Photo consent", "yes", "no"), "who refuses, as forbidden"),
        (("Requiere permiso", "yes", "no"), "who refuses, as forbidden"),
        (("No consent", "yes", "no"), "who refuses, as forbidden"),
        (("consent", 2, 3), "write its answers as yes and no"),
    ],
)
def test_what_may_not_be_consent_is_left_out_with_a_warning(given, words):
    found, account = told(table(*given))
    assert not any(patch.forbidden for patch in found.patches)
    assert words in " ".join(account.warnings)


@pytest.mark.parametrize(
    "content",
    [
        "site,Latitude (DD.MMSS),Longitude (DD.MMSS)\nA,-21.1554,55.2136\nB,-21.16,55.22",
        "site,Latitude,N/S,Longitude,E/W\nA,2115.900,S,05521.600,E\nB,2115.840,S,05521.780,E",
    ],
)
def test_degrees_and_minutes_in_one_number(content):
    first = read(content).patches[0]
    assert (first.lat, first.lon) == pytest.approx((-21.265, 55.36))


def test_visits_a_few_metres_apart_and_one_without_a_fix():
    content = "id,site,lat,lon\n1,A,-21.265,55.361\n2,B,-21.264,55.363\n3,A,-21.26503,55.36102"
    with pytest.raises(Question, match="visits to one patch"):
        read(content)
    assert [patch.id for patch in read(content, repeats="visits").patches] == ["A", "B"]
    lost = "site,lat,lon\nA,-21.265,55.361\nB,-21.264,55.363\nB,0,0"
    assert read(lost, repeats="visits").patches[1].lat == -21.264


@pytest.mark.parametrize(
    ("heading", "cell", "key", "value"),
    [
        ("area (1000 m2)", 10, "area", 1),
        ("carrying_capacity (x1000)", 3, "carrying_capacity", 3000),
        ("grp-area_ha", 1.5, "area", 1.5),
        ("4_Area_ha", 1.5, "area", 1.5),
        ("max_release (per week)", 7000, "max_release", 1000),
    ],
)
def test_units_and_prefixes_in_a_heading(heading, cell, key, value):
    assert getattr(read(table(heading, cell, cell)).patches[0], key) == pytest.approx(value)


def test_a_density_gives_way_to_the_population_beside_it():
    found, account = told(table("area,carrying_capacity,density", "1,3000,400"))
    assert (found.patches[0].carrying_capacity, found.patches[0].density) == (3000, None)
    assert "gives the population" in " ".join(account.warnings)


@pytest.mark.parametrize(
    "text",
    ["1 Mar 2030", "March 1, 2030", "1er mars 2030", "1 de marzo de 2030", "01-Mar-30", "47543"],
)
def test_dates_in_words_or_as_a_spreadsheet_counts(text):
    assert date(text, "day-first") == datetime.date(2030, 3, 1)
