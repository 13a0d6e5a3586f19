"""A patch's owner, and the bill for each."""

import io
import json
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import sitcore
from sitcore import api
from sitcore.cli import main
from sitcore.formats import exports, sharing
from sitcore.programmes.costs import with_costs
from sitcore.programmes.results import Bill
from sitcore.scenario import Scenario
from tests.networks import paper
from tests.suppression import changed

FORMULA = "=1+1"


def owned(**settings: object) -> Scenario:
    patches = {"1": {"owner": FORMULA}, "2": {"owner": f" {FORMULA} ", "forbidden": True}}
    programme = {"price_per_million": 500, "currency": "EUR", "multiple": 2} | settings
    return changed(paper("triangle"), {"area": 2}, patches=patches, programme=programme)


def test_an_owner_is_text_that_files_and_links_keep():
    found = owned()
    assert found.owners == {"1": FORMULA, "2": FORMULA}
    assert Scenario.from_json(found.to_json()).owners == found.owners
    assert sharing.unpack(sharing.pack(found)).owners == found.owners
    assert changed(found, patches={"1": {"owner": " "}}).owners == {"2": FORMULA}
    with pytest.raises(sitcore.InputError, match="owner must be text"):
        changed(found, patches={"1": {"owner": ["Payet"]}})


def test_the_command_sums_each_owners_patches(tmp_path, capsys):
    (path := tmp_path / "owned.json").write_text(json.dumps(owned().to_json()))
    assert main(["programme", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    own, total = found["cost_by_patch"], found["bill"]["total"]
    assert found["cost_by_owner"] == {
        FORMULA: {
            "patches": ["1", "2"],
            "releases": own["1"],
            "by_area": pytest.approx(2 * total / 3, abs=0.01),
        },
        "": {"patches": ["3"], "releases": own["3"], "by_area": pytest.approx(total / 3, abs=0.01)},
    }
    assert sitcore.programme(owned(price_per_million=None)).cost_by_owner is None


def test_the_exports_hold_the_owners_as_text():
    found = owned()
    plan, programme = sitcore.solve(found), sitcore.programme(found)
    book = load_workbook(io.BytesIO(exports.plan_file(found, plan, "xlsx", programme)))
    _, first, rest, total = book["Cost by grower"].values
    assert first[:3] == (FORMULA, "2 (no consent) and 1", programme.cost_by_patch["1"])
    assert (rest[0], total[2]) == ("Not given", pytest.approx(first[2] + rest[2]))
    assert book["Cost by grower"]["A2"].data_type == book["Plan"]["B2"].data_type == "s"
    assert [cell.value for cell in book["Plan"]["B"]] == ["owner", FORMULA, FORMULA, None]
    features = json.loads(exports.plan_file(found, plan, "geojson"))["features"]
    assert [one["properties"]["owner"] for one in features] == [FORMULA, FORMULA, None]


def test_both_ways_to_share_a_bill_add_up_to_the_same_cent():
    found = owned()
    plans = api.planner(found, {})
    males = plans.programme.total_to_goal
    for cents in range(50_000, 50_040):
        total = (cents + 0.5) / 100
        billed = replace(plans.programme, bill=Bill(total, 0, total))
        settings = plans.settings.changed(price_per_million=1e6 * total / males)
        costs = with_costs(billed, plans.model, settings)
        for shares in (costs.cost_by_patch, costs.cost_by_area):
            assert sum(shares.values()) == pytest.approx(round(total, 2), abs=1e-6)
