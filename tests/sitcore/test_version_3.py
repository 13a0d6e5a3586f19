"""The keys and flags that version 3 adds, and the answers that older files must keep."""

import json

import pytest

import sitcore
from sitcore.cli import main
from sitcore.examples import example
from sitcore.formats import files, sharing
from sitcore.scenario.presets import GUESS, PRESETS, YOURS, sources, with_preset, with_values
from tests.networks import ROOT, paper
from tests.suppression import case, changed

PARCEL = {"id": "A", "x": 0, "y": 0, "area": 2}
BARE = {"format": "sit-scenario", "version": 3, "patches": [PARCEL]}


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """Gives a command's exit code, output and standard error."""
    monkeypatch.chdir(tmp_path)
    sitcore.save(paper("hub7", forbidden="4 5 6"), "hub.json")
    return lambda line: (main(line.split()), *capsys.readouterr())


# What release 2 printed: the daily plan; then the batch, the releases, the days and the total.
@pytest.mark.parametrize(
    ("name", "daily", "programme"),
    [
        ("stored/scenario-1.json", 1227, (6467, 99, 344, 640_233)),
        ("stored/scenario-2.json", 3723, (80_504, 74, 518, 5_957_296)),
        ("stored/scenario-2-stages.json", 19_588, (137_452, 254, 1775, 34_912_808)),
        ("stored/scenario-2-target.json", None, (None, None, None, None)),
        ("reference/field/hub7-open.json", 3969, (28_954, 26, 180, 752_804)),
    ],
)
def test_an_older_file_gives_the_answers_of_release_2(name, daily, programme):
    found = sitcore.load(ROOT / "tests" / name)
    plan = sitcore.programme(found)
    assert sitcore.solve(found).daily_total == daily
    assert (plan.batch_total, plan.release_count, plan.end_day, plan.total_to_goal) == programme


def test_the_new_keys_survive_a_file_and_a_link():
    new = {
        "flight_distance": 150,
        "surroundings": 0,
        "origins": {"density": "guess", "flight_distance": "yours"},
        "patches": [PARCEL | {"max_per_hectare": 0}],
        "programme": {"weekdays": ["mon", "thu"], "round_batches": True, "currency": "€"},
    }
    found = sitcore.Scenario.from_json(BARE | new)
    saved = files.loads(json.dumps(found.to_json()).encode(), "saved.json")
    for again in (saved, sharing.unpack(sharing.pack(found))):
        assert {key: again.to_json()[key] for key in new} == new


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"surroundings": 0}, "flight_distance is missing, and surroundings needs it"),
        ({"surroundings": 20, "flight_distance": 9}, "surroundings must be at most 1, not 20"),
        ({"surroundings": "some", "flight_distance": 9}, "surroundings must be a number"),
        ({"origins": ["density"]}, "origins must be an object in braces, not a list"),
        ({"origins": {"densty": "yours"}}, 'In origins: unknown key "densty". Did you mean'),
        ({"origins": {"density": "mine"}}, 'In origins: density must be "yours" or "guess"'),
        (
            {"patches": [PARCEL | {"max_per_hectare": -1}]},
            'Patch "A": max_per_hectare must be at least 0, not -1',
        ),
        ({"defaults": {"max_per_hectare": "x"}}, "In defaults: max_per_hectare must be a number"),
        ({"programme": {"weekdays": []}}, "In programme: weekdays must list one or more days"),
        ({"programme": {"weekdays": "mon"}}, "In programme: weekdays must list one or more days"),
        ({"programme": {"weekdays": ["Monday"]}}, 'fri, sat, sun, not "Monday"'),
        ({"programme": {"weekdays": [["mon"]]}}, "In programme: weekdays must be among mon"),
        ({"programme": {"weekdays": ["mon"], "every": 7}}, "In programme: give every or weekdays"),
        ({"programme": {"round_batches": 1}}, "In programme: round_batches must be true or false"),
        ({"programme": {"currency": 978}}, "In programme: currency must be up to 12 letters"),
        ({"programme": {"currency": "x" * 13}}, "In programme: currency must be up to 12 letters"),
    ],
)
def test_a_bad_value_is_named_with_its_place_and_cause(change, message):
    with pytest.raises(sitcore.InputError, match=r"^mine\.json: ") as raised:
        files.loads(json.dumps(BARE | change).encode(), "mine.json")
    assert message in str(raised.value)


def test_a_value_is_yours_only_once_you_give_it():
    town = example("neighbourhood")
    assert sources(town)["density"] == GUESS
    assert YOURS not in sources(town).values()
    assert YOURS not in sources(changed(case("town"), competitiveness=0.123)).values()
    # The same number, typed in.
    given = with_values(town, {"density": 1000})
    assert (given.origins, sources(given)["density"]) == ({"density": "yours"}, YOURS)
    assert with_values(town, {"carrying_capacity": 5}).origins == {"carrying_capacity": "yours"}


def test_a_preset_takes_over_its_values_but_not_your_flight_distance():
    mine = with_values(example("neighbourhood"), {"competitiveness": 0.2, "flight_distance": 90})
    found = with_preset(mine, PRESETS["albopictus"])
    assert (found.competitiveness, found.flight_distance) == (0.9, 90)
    assert found.origins == {"density": "guess", "flight_distance": "yours"}


def test_the_programmes_new_flags(run):
    flags = "--weekdays Thu,mon --round-batches --currency EUR --price-per-million 400 --multiple 2"
    code, out, _ = run(f"programme hub.json {flags} --json")
    plan = json.loads(out)
    assert (code, plan["weekdays"], plan["currency"]) == (0, ["mon", "thu"], "EUR")
    assert [count % 50 for count in plan["batch"].values()] == [0] * 7
    said = run(f"programme hub.json {flags}")[1]
    assert f"Release {plan['batch_total']:,} sterile males every Monday and Thursday" in said
    assert f"{400e-6 * plan['total_to_goal']:,.0f}\N{NO-BREAK SPACE}EUR in all" in said
    code, _, err = run("programme hub.json --weekdays mon,jeudi")
    assert (code, 'not "jeudi"' in err) == (2, True)


def test_the_other_life_cycles_figure_is_this_networks_in_both_commands(run):
    other = json.loads(run("solve hub.json --other-model --json")[1])["other_model"]
    plan = json.loads(run("programme hub.json --multiple 2 --doubts --json")[1])
    assert plan["doubts"]["other"] == other
    assert plan["doubts"]["other_weekly"] == pytest.approx(other["times"] * plan["weekly_total"])
    assert "a week, 130 times as many" in run("programme hub.json --multiple 2 --doubts")[1]
    assert "145" not in run("solve hub.json")[1]


def test_an_import_asks_what_catches_and_surroundings_need(run, tmp_path):
    table = "name,x,y,area,ftd\nMill,0,0,1,4\nSchool,300,0,3,0\nFord,0,300,2,1\n"
    (tmp_path / "plots.csv").write_text(table)
    for flags, advice in (("", "--density"), ("--density 9 --surroundings 1", "--flight-distance")):
        code, _, err = run(f"import plots.csv {flags}")
        assert (code, f"Give {advice}" in err) == (2, True)
    line = "import plots.csv --density 500 --flight-distance 200"
    assert "count as islands" in run(line)[2]
    code, out, err = run(f"{line} --surroundings 0.2")
    data = json.loads(out)
    assert (code, data["surroundings"], data["origins"]["density"]) == (0, 0.2, "yours")
    assert [patch["trap_catch"] for patch in data["patches"]] == [4, 0.5, 1]
    assert 'nothing was caught in "School"' in err
    # 3,000 males in all, at 400 a hectare for a catch of 1.
    assert "200 to 1,600 wild males a hectare" in err


@pytest.mark.parametrize("zero", ["0", "0.00", "0.00E+00"])
def test_an_empty_trap_however_a_spreadsheet_writes_it(run, tmp_path, zero):
    (tmp_path / "plots.csv").write_text(f"name,area,ftd\nMill,1,4\nSchool,3,{zero}\n")
    patches = json.loads(run("import plots.csv --density 500")[1])["patches"]
    assert [patch["trap_catch"] for patch in patches] == [4, 2]
