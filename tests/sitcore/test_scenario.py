import json
import subprocess
import sys

import pytest

import sitcore
from sitcore.formats import files, sharing
from sitcore.model import Model
from tests.networks import ROOT, irregular, scenario

STORED = ROOT / "tests" / "stored" / "scenario-1.json"
A_B = {"from": "A", "to": "B", "rate": 0.1}


def test_a_value_comes_from_the_patch_then_the_defaults_then_the_table():
    patches = ["A", {"id": "B", "density_death_rate": 0.5, "max_release": None, "trapped": False}]
    defaults = {
        "carrying_capacity": 100,
        "birth_rate": 2,
        "death_rate": 1,
        "max_release": 9,
        "trapped": True,
    }
    model = Model.of(scenario(patches, defaults=defaults))
    assert model.density_death_rate.tolist() == [0.01, 0.5]
    assert model.cap.tolist() == [9, float("inf")]
    assert model.sterile_loss == pytest.approx([3 / 86.4, 2 / 86.4])


def test_links_run_from_and_to_as_written():
    links = [A_B | {"sterile_rate": 0}, {"from": "C", "to": "B", "rate": 0.2, "two_way": True}]
    model = Model.of(scenario("ABC", links, sterile_mobility=0.5))
    assert model.flow.toarray().tolist() == [[0, 0, 0], [0.1, 0, 0.2], [0, 0.2, 0]]
    assert model.sterile_flow.toarray().tolist() == [[0, 0, 0], [0, 0, 0.1], [0, 0.1, 0]]


def test_a_saved_file_spells_out_its_defaults_and_reads_back(tmp_path):
    for found in (scenario(["A"]), irregular(3), sitcore.load(STORED)):
        sitcore.save(found, tmp_path / "saved.json")
        data = json.loads((tmp_path / "saved.json").read_text("utf-8"))
        assert {"birth_rate", "allee", "forbidden"} <= set(data["defaults"])
        assert "competitiveness" in data
        assert sitcore.load(tmp_path / "saved.json").to_json() == found.to_json()


def test_a_version_1_file_keeps_every_key():
    assert sitcore.load(STORED).to_json() == json.loads(STORED.read_text("utf-8")) | {"version": 3}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
def test_a_scenario_saved_by_notepad(encoding):
    content = STORED.read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    assert files.loads(content, "notepad.json") == sitcore.load(STORED)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "format version 4"),
        ({"version": True}, "version must be 1"),
        ({"format": "other"}, "not a scenario"),
        ({"margn": 1}, 'unknown key "margn". Did you mean "margin"?'),
        ({"margin": 0}, "In the scenario: margin must be above 0"),
        ({"patches": []}, "at least one patch"),
        ({"patches": [{"id": str(i)} for i in range(2001)]}, "at most 2,000"),
        ({"patches": [{"id": "A"}, {"id": "A"}]}, 'number 1 and 2 have the same id, "A"'),
        ({"patches": [{"x": 1, "y": 1}]}, "Patch number 1: id is missing"),
        ({"patches": [{"id": "A", "allee": "10"}]}, 'Patch "A": allee must be a number, not "10"'),
        ({"patches": [{"id": "A", "price": float("nan")}]}, "price must be a finite number"),
        ({"patches": [{"id": "A", "max_release": 1.5}]}, "must be a whole number"),
        ({"patches": [{"id": "A", "trapped": "yes"}]}, "trapped must be true or false"),
        ({"patches": [{"id": "A", "x": 1}]}, "a position is x and y, or lon and lat"),
        ({"patches": [{"id": "A", "x": 1, "y": 1}, {"id": "B", "lon": 1, "lat": 1}]}, "one kind"),
        ({"defaults": {"carrying_capacity": 1, "density_death_rate": 1}}, "In defaults: give"),
        ({"defaults": {"carrying_capacity": 1, "death_rate": 7}}, "needs a birth_rate above"),
        ({"links": [A_B | {"to": "b"}]}, 'there is no patch "b". Did you mean "B"?'),
        ({"links": [A_B | {"rate": -1}]}, 'Link 1 (from "A" to "B"): rate must be at least 0'),
        ({"links": [A_B | {"to": "A"}]}, "two different patches"),
        (
            {"links": [A_B | {"two_way": True}, {"from": "B", "to": "A", "rate": 1}]},
            "link 1 already",
        ),
        ({"kernel": {"leave_rate": 1, "mean_distance": 1}}, 'Patch "A" has no position'),
        ({"backdrop": {"image": "https://a.example/b.png", "width": 1}}, "base64 data URL"),
        ({"defaults": {"density": 5}}, 'Patch "A": area is missing, and density needs it'),
        ({"defaults": {"area": 1, "trap_catch": 5}}, "catch_factor is missing, and trap_catch"),
        ({"defaults": {"area": 1, "density": 5, "carrying_capacity": 5}}, "not both"),
        ({"flight_distance": 100}, "area is missing, and flight_distance needs it"),
        ({"flight_distance": 100, "defaults": {"area": 1}}, 'Patch "A" has no position'),
        ({"flight_distance": 1, "kernel": {"leave_rate": 1, "mean_distance": 1}}, "not both"),
        ({"release_sites": ["a"]}, 'In release_sites: there is no patch "a". Did you mean "A"?'),
        ({"release_sites": "A"}, "release_sites must be a list"),
        ({"defaults": {"protected": False}}, "no patch is protected"),
        ({"programme": {"own_rates": {"C": 1}}}, 'In programme.own_rates: there is no patch "C"'),
        ({"programme": {"own_rates": {"A": -1}}}, 'release in patch "A" must be at least 0'),
        ({"programme": {"confidence": 95}}, "confidence must be at most 0.9999"),
        ({"programme": {"start": "1 March"}}, "In programme: start must be a date"),
        ({"programme": {"ranges": {"allee": [2, 3]}}}, "from at most 1 to at least 1"),
    ],
)
def test_a_fault_is_named_with_its_place(change, message):
    data = {"format": "sit-scenario", "version": 1, "patches": [{"id": "A"}, {"id": "B"}]} | change
    with pytest.raises(sitcore.InputError) as raised:
        files.loads(json.dumps(data).encode(), "mine.json")
    assert str(raised.value).startswith("mine.json: ")
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b'{\n"a": 1,,}', "line 2, column 8"),
        (b'{"id": "A", "x": 1, "x": 2}', 'the key "x" of "A" is given twice'),
        (b"[" * 100_000, "nested too deep"),
        (b" " * (25 * 2**20 + 1), "larger than 25 MB"),
    ],
    ids=range(5),
)
def test_a_file_that_is_no_json(content, message):
    with pytest.raises(sitcore.InputError, match=message):
        files.loads(content, "mine.json")


def test_a_link_reads_back_and_cannot_unpack_without_limit(monkeypatch):
    found = irregular(5)
    assert sharing.unpack(sharing.pack(found)).to_json() == found.to_json()
    with monkeypatch.context() as loose:
        loose.setattr(sharing, "MAX_UNPACKED_LINK_BYTES", 10**9)
        bomb = sharing.pack(scenario(["A"], name="a" * 20_000_000))
    with pytest.raises(sitcore.InputError, match="unpacks to over 2 MB"):
        sharing.unpack(bomb)


def test_the_library_imports_nothing_of_the_page():
    script = "import sys, sitcore.cli as c; c.main(['solve', sys.argv[1]]); print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", script, STORED], capture_output=True, text=True, check=True
    )
    assert "sitcore.cli.commands.solve" in run.stdout
    assert not {"dash", "plotly", "flask", "components"} & set(run.stdout.split())


@pytest.mark.parametrize(
    "name", ["scenario-2.json", "scenario-2-stages.json", "scenario-2-target.json"]
)
def test_a_version_2_file_keeps_every_key(name):
    sample = STORED.with_name(name)
    assert sitcore.load(sample).to_json() == json.loads(sample.read_text("utf-8")) | {"version": 3}
