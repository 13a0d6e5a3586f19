"""The file, the link and the autosave all pass through the steps between versions."""

import json

import pytest

import sitcore
from sitcore.formats import autosave, sharing
from sitcore.scenario import versions
from sitcore.tracking.indicators import Indicators
from tests.networks import ROOT

STORED = ROOT / "tests" / "stored"
RECORD = json.loads((STORED / "autosave-1.json").read_text("utf-8"))["work"]


@pytest.fixture
def a_later_release(monkeypatch):
    def renamed(data):
        return data | {"name": f"{data['name']}, migrated"}

    def marked(record):
        return record | {"work": record["work"] | {"migrated": True}}

    monkeypatch.setitem(versions.STEPS, versions.FORMAT_VERSION, renamed)
    monkeypatch.setitem(autosave.STEPS, autosave.VERSION, marked)


def test_each_stored_thing_takes_each_step_once(a_later_release):
    file = sitcore.load(STORED / "scenario-1.json")
    link = sharing.unpack((STORED / "link-1.txt").read_text().strip())
    again = sitcore.Scenario.from_json(file.to_json())
    for found in (file, link, again):
        assert (found.name, found.version) == ("Every key, migrated", versions.FORMAT_VERSION + 1)

    record = autosave.restored(RECORD)
    work = record["work"]
    assert (record["version"], work["migrated"]) == (autosave.VERSION + 1, True)
    assert work["scenario"]["name"] == "Every key, migrated"
    assert work["pins"][0]["scenario"]["name"].endswith("linked, migrated")
    assert autosave.restored(record) == record


def test_a_browser_is_asked_for_its_work_at_each_new_version_of_the_scenario():
    assert autosave.VERSION >= versions.FORMAT_VERSION


def test_unfinished_work_is_kept_and_damaged_work_refused():
    empty = RECORD["work"]["scenario"] | {"patches": [], "links": []}
    work = autosave.restored({"version": 1, "work": {"scenario": empty}})["work"]
    assert work["scenario"]["patches"] == []
    with pytest.raises(sitcore.InputError, match="damaged"):
        autosave.restored({"version": 1, "work": []})


def test_the_class_itself_takes_version_1():
    assert sitcore.Scenario(format="sit-scenario", version=1, patches=[{"id": "A"}]).ids == ("A",)


def test_version_3_opens_whole_from_a_file_a_link_and_the_autosave():
    kept = json.loads((STORED / "scenario-3.json").read_text("utf-8"))
    file = sitcore.load(STORED / "scenario-3.json")
    newest = kept | {"version": versions.FORMAT_VERSION}
    assert {key: file.to_json()[key] for key in kept} == newest
    record = json.loads((STORED / "autosave-3.json").read_text("utf-8"))["work"]
    assert autosave.restored(record)["work"]["scenario"] == newest
    link = sharing.unpack((STORED / "link-3.txt").read_text().strip())
    assert link.to_json() | {"records": kept["records"]} == file.to_json()

    found = sitcore.programme(file)
    assert (found.status, len(found.phases), str(found.revised_from)) == (
        "optimal",
        7,
        "2030-04-01",
    )
    assert found.total_to_goal == pytest.approx(806_400, rel=0.03)
    # 350 sterile males for 25 wild ones on 25 March, and 160 for 14 the week before.
    seen = Indicators(file.records.catches, found.start_date).seen()
    assert seen.sterile_per_wild.value == pytest.approx(510 / 39)
