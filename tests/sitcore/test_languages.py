"""French and Spanish: the catalogues, numbers and dates, the commands, and exports."""

import contextlib
import datetime
import json
import re

import pytest

import sitcore
from components.page import create_server
from sitcore.cli import main
from sitcore.formats import exports
from sitcore.formats.tables import to_csv
from sitcore.scenario.parameters import PARAMETERS
from sitcore.text import figure, languages, local, quantities, speaking, the_patches
from sitcore.text.catalogue import FOLDER
from tests import sample_files
from tests.browser.looks import english_in
from tests.networks import irregular, paper
from tests.suppression import changed
from tools.catalogue import collected, faults

OTHERS = ("es", "fr")


@pytest.fixture(scope="module")
def messages():
    return collected()


@pytest.mark.parametrize("language", languages()[1:])
def test_no_translation_is_missing_stale_or_short_of_a_placeholder(language, messages):
    assert list(faults(FOLDER / f"{language}.po", messages)) == []


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('msgstr "chaque jour"', 'msgstr ""', "missing"),
        ('msgid "every day"', '#, fuzzy\nmsgid "every day"', "missing"),
        ('msgid "every day"', 'msgid "each day"', "stale"),
        ("tous les {days:g} jours", "tous les {jours:g} jours", "placeholders differ"),
        ("tous les {days:g} jours", "tous les {days} jours", "placeholders differ"),
        ('msgstr[0] "{count:,} jour"', 'msgstr[0] "{n} jour"', "placeholders differ"),
    ],
)
def test_each_fault_of_a_catalogue_is_found(old, new, fault, messages, tmp_path):
    spoilt = tmp_path / "fr.po"
    spoilt.write_text((FOLDER / "fr.po").read_text("utf-8").replace(old, new), "utf-8")
    assert next(faults(spoilt, messages)).startswith(fault)


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "1,234.5|2.5 billion|0 days|1.5 days|every 1.5 days|12.5%|1 March 2030"),
        ("fr", "1 234,5|2 500 000 000|0 jour|1,5 jour|tous les 1,5 jours|12,5 %|1er mars 2030"),
        ("es-MX", "1,234.5|2,500,000,000|0 días|1.5 días|cada 1.5 días|12.5%|1 de marzo de 2030"),
        ("es-AR", "1 234,5|2 500 000 000|0 días|1,5 días|cada 1,5 días|12,5 %|1 de marzo de 2030"),
        ("es", "1 234,5|2 500 000 000|0 días|1,5 días|cada 1,5 días|12,5 %|1 de marzo de 2030"),
    ],
)
def test_numbers_plurals_and_dates(language, expected):
    said = [figure(1234.5, ",.1f"), quantities.rounded(2.5e9), *map(quantities.days, (0, 1.5))]
    said += [
        quantities.every(1.5),
        figure(0.125, ".1%"),
        quantities.date(datetime.date(2030, 3, 1)),
    ]
    with speaking(language):
        assert "|".join(local(said)).replace("\xa0", " ") == expected


@pytest.mark.parametrize(
    ("liked", "picked", "language"),
    [
        ("fr-RE,en;q=0.8", None, "fr"),
        ("de,es-419;q=0.7,en;q=0.3", None, "es"),
        ("de,fr;q=0", None, "en"),
        ("fr", "es", "es"),
        ("fr", "../de", "fr"),
    ],
)
def test_the_page_follows_the_browser_until_a_language_is_picked(liked, picked, language):
    client = create_server().test_client()
    if picked:
        client.set_cookie("sit-language", picked)
    page = client.get("/", headers={"Accept-Language": liked})
    assert f'<html lang="{language}">' in page.text
    assert {"Accept-Language", "Cookie"} <= set(page.vary)


@pytest.mark.parametrize(
    ("liked", "picked", "sign"),
    [
        ("es-MX,es;q=0.9", "", "."),
        ("es-ES", "", ","),
        ("en,es-419;q=0.5", "es", "."),
        ("es-MX", "fr", ","),
    ],
)
def test_the_page_writes_numbers_as_the_browsers_region_does(liked, picked, sign):
    client = create_server().test_client()
    client.set_cookie("sit-language", picked)
    assert f'"decimal": "{sign}"' in client.get("/", headers={"Accept-Language": liked}).text


def test_a_number_within_a_translation_follows_the_region():
    with speaking("es-MX"):
        assert "0.01 o 1" in local(PARAMETERS["residual_fertility"].help)


@pytest.fixture
def say(tmp_path, capsys, monkeypatch):
    """What a command prints. The file 1.json is at hand."""
    monkeypatch.chdir(tmp_path)
    sitcore.save(paper("chain3", forbidden="3", trapped="2", allee=10), "1.json")

    def run(command):
        with contextlib.suppress(SystemExit):
            main(command.split())
        return "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize("language", OTHERS)
def test_the_commands_leave_no_english(language, say):
    for command in (
        "solve 1.json --savings",
        "programme 1.json",
        "solve 2.json",
        "solve",
        "species",
    ):
        said = say(f"--language {language} {command}")
        assert english_in(said, language) <= {
            "solve",
            "file",
            "paper",
            "trial",
            "medfly",
            "field",
        }, command
        assert len(said) > 30
        assert "\\" not in said
    for command in ("", "solve", "duration", "programme", "import", "area", "estimate", "species"):
        assert "show" in english_in(say(f"{command} --help"), language)
        said = say(f"{command} --help --language={language}")
        assert not re.search(r"(?<![\w-])(the|show|usage|of|with|default)(?![\w-])", said)


def test_flags_and_json_are_the_same_in_every_language(say):
    english = say("programme 1.json --json --every 3.5")
    assert json.loads(english)["every"] == 3.5
    assert say("programme 1.json --json --e 3.5") == english
    assert say("programme 1.json --json --every 3,5 --language fr") == english
    assert "¿Es 500000, o 500.0000?" in say("programme 1.json --capacity 500.000 --language es")
    assert '--language must be one of en, es, fr, and not "de"' in say("solve 1.json --language de")


@pytest.fixture(scope="module")
def planned():
    could_be_thousands = {"1": {"area": 1.125, "price": 2.375}}
    with_target = changed(
        paper("chain3"), patches=could_be_thousands, target={"suppress": 0.8, "by": 365}
    )
    both = (with_target, irregular(1, 6, caps=False))
    return [(found, sitcore.solve(found), sitcore.programme(found)) for found in both]


@pytest.mark.parametrize("language", OTHERS)
@pytest.mark.parametrize("kind", ["csv", "xlsx", "geojson"])
def test_an_export_reads_back_in_any_language(planned, language, kind):
    for found, plan, programme in planned:
        with speaking(language):
            files = {"patches": exports.plan_file(found, plan, kind, programme)}
            if kind == "csv":
                files["links"] = to_csv(exports.link_table(found))
                assert b";" in files["links"]
        back = sample_files.read(**files)
        assert (back.local_values(), back.links) == (found.local_values(), found.links)


def test_a_column_is_known_by_its_label_in_any_language():
    (patch,) = sample_files.read(
        "Parcelle;Mâles sauvages par ha;Surface (ha);Piégée\nA;8,5;2;oui"
    ).patches
    assert (patch.density, patch.area, patch.trapped) == (8.5, 2, True)


def test_patches_that_are_numbers_get_their_noun():
    lists = [the_patches(ids) for ids in (["3"], ["3", "12"], ["3", "Mango"])]
    assert lists == ["patch 3", "patches 3 and 12", "3 and Mango"]
    with speaking("fr"):
        assert local(lists) == ["la parcelle 3", "les parcelles 3 et 12", "3 et Mango"]
