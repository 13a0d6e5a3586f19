"""A grower's table as it first comes: its headings, and how the import speaks of it."""

import pytest

import sitcore
from sitcore.formats.exports import plan_file
from sitcore.importing.landscape import describe
from sitcore.importing.request import Question
from sitcore.importing.starting import as_new_scenario
from sitcore.model.summary import in_brief
from sitcore.scenario.target import USUAL
from sitcore.text import local, speaking
from tests.networks import scenario
from tests.sample_files import read, told


def table(heading: str, first: object, second: object) -> str:
    return f"name;x;y;area;{heading}\nA;0;0;2;{first}\nB;300;0;3;{second}\n"


@pytest.mark.parametrize(
    "heading",
    [
        "Refuse les lâchers",
        "Refus du propriétaire",
        "Le producteur refuse-t-il les lâchers ?",
        "S'oppose aux lâchers (oui/non)",
        "Rechaza las liberaciones",
        "¿Se niega a la liberación?",
        "Liberaciones prohibidas",
        "Refuses releases",
        "Does the owner refuse?",
        "Grower declined",
    ],
)
def test_a_refusal_in_other_words(heading: str) -> None:
    assert [bool(p.forbidden) for p in read(table(heading, "oui", "no")).patches] == [True, False]


def test_a_refusal_holds_beside_a_consent() -> None:
    found = read(table("consent;Refuses releases", "yes;yes", "yes;no"))
    assert [bool(patch.forbidden) for patch in found.patches] == [True, False]


@pytest.mark.parametrize(
    "heading",
    ["Ne refuse pas", "No rechaza", "Refuse les pièges", "Refuse bins", "Accepts or refuses"],
)
def test_what_may_be_no_refusal_is_named_in_a_warning(heading: str) -> None:
    found, account = told(table(heading, "yes", "no"))
    assert not any(patch.forbidden for patch in found.patches)
    assert f'column "{heading}" holds yes and no' in account.warnings[0]


def test_a_column_is_taken_by_the_word_that_the_warning_has() -> None:
    assert read(table("OK?", "yes", "no"), columns={"OK?": "consent"}).patches[1].forbidden


@pytest.mark.parametrize(
    "heading",
    [
        "Captures par piège",
        "Mouches/piège/jour",
        "Capturas por trampa",
        "Moscas por trampa y día",
        "Catch per trap",
        "Males per trap per day",
    ],
)
def test_catches_in_other_words(heading: str) -> None:
    found = read(table(heading, 33, 0), density=500)
    assert [patch.trap_catch for patch in found.patches] == [33, 16.5]


def test_catches_give_way_to_a_density() -> None:
    found, account = told(table("males per ha;catch per trap", "400;3", "900;5"))
    assert (found.patches[0].density, found.patches[0].trap_catch) == (400, None)
    assert "gives the population" in account.warnings[0]


def test_a_question_names_columns_and_keys_as_the_page_does() -> None:
    with pytest.raises(Question, match="column 5 and column 6 could both be"):
        read(table("refused;refused", "yes;no", "no;no"))
    with pytest.raises(Question) as asked:
        read(table("Refuse les lâchers;Refus du propriétaire", "oui;non", "non;non"))
    with speaking("fr"):
        said = local(asked.value.message)
    assert "Refuse les lâchers" in said
    assert "Interdite" in said


@pytest.mark.parametrize(
    ("text", "options", "target"),
    [
        (table("note", "", ""), {"surroundings": 0.2, "flight_distance": 200}, USUAL),
        (table("note", "", ""), {"surroundings": 0, "flight_distance": 200}, None),
        (table("note", "", ""), {"flight_distance": 200}, None),
        (table("outside_rate", 0.01, 0), {}, USUAL),
    ],
)
def test_insects_from_outside_start_a_target(text: str, options: dict, target: object) -> None:
    found = as_new_scenario(*told(text, **options))
    assert (found.target, found.programme.multiple) == (target, 1 if target else 2)


@pytest.mark.parametrize(
    ("areas", "said"),
    [
        ((25.3213, 0.48027), "25.8 hectares in all, from 0.48 to 25.3 a patch."),
        ((12345.67, 99.99), "12,446 hectares in all, from 100 to 12,346 a patch."),
    ],
)
def test_areas_have_few_digits(areas: tuple[float, float], said: str) -> None:
    assert said in describe(*told("id,area\nA,{}\nB,{}".format(*areas)))


@pytest.mark.parametrize(
    "heading",
    ["Producteur", "Nom du propriétaire", "Grower", "Owner's name", "Propietario", "Dueño"],
)
def test_a_column_of_growers_gives_the_owners(heading: str) -> None:
    assert read(table(heading, "Payet", "#N/A")).owners == {"A": "Payet"}


def test_what_names_no_owner() -> None:
    assert not read(table("Owner?", "yes", "no")).owners
    assert not read(table("Grower phone", "0692", "0693")).owners
    assert read("Grower,x,y\nPayet,0,0\nHoarau,90,0").ids == ("Payet", "Hoarau")


@pytest.mark.parametrize("kind", ["xlsx", "geojson", "csv"])
def test_owners_read_back_from_an_export(kind: str) -> None:
    found = read(table("owner", "=1+1", ""))
    assert read(plan_file(found, sitcore.solve(found), kind)).owners == {"A": "=1+1"}


@pytest.mark.parametrize("other", ["cooperative du sud", "Coopérative\xa0du  Sud"])
def test_an_owner_in_two_spellings_gets_one_bill(other: str) -> None:
    found, account = told(table("Grower", "Coopérative du Sud", other))
    assert found.owners == dict.fromkeys("AB", "Coopérative du Sud")
    assert any("spelled another way" in note for note in account.notes)


def test_links_that_hardly_count_are_told_without_an_exponent():
    def brief(rate):
        links = [{"from": "a", "to": "b", "rate": rate}, {"from": "b", "to": "a", "rate": 1e-9}]
        return " ".join(in_brief(scenario(["a", "b"], links)))

    assert "Under 0.001% of the insects move" in brief(6e-9)
    assert "from a to b, 2% a day, and 0% back" in brief(0.02)
