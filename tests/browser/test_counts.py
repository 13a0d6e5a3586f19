"""Counts go in by hand, by pasting and from files, and are kept."""

import json

import pytest
from playwright.sync_api import expect

from sitcore.formats import sharing
from tests.networks import SHORT_LIVED, scenario
from tests.suppression import changed

FARMS = scenario(
    [{"id": "Mill", "x": 0, "y": 0}, {"id": "Ford", "x": 200, "y": 0}],
    [("Mill", "Ford", 0.02)],
    defaults=SHORT_LIVED,
    programme={"every": 7, "multiple": 2},
)
PASTED = "Fecha\tSitio\tTrampa\tConteo\n15/03/2030\tmill\tT1\t8\n15/03/2030\tLa Isla\tX\t{}\n"


def test_counts_are_typed_pasted_and_opened_and_outlive_a_reload(user):
    page, dialog = user.page, user.page.locator("#counts")
    summary, tally = page.locator("#counts-summary"), page.locator("#counts-tally")
    expect(page.locator("#tab-track")).to_be_hidden()
    user.open(FARMS)
    assert page.locator("[role=tab]:visible").count() == 5
    user.tab("Duration")
    user.keys.press("ArrowRight")
    expect(page.locator("#tab-what-if")).to_be_focused()
    user.tab("Sites")
    expect(page.locator("#tab-what-if")).to_have_attribute("aria-selected", "true")
    user.click("Back to What if")
    expect(page.locator("#panel-what-if")).to_be_visible()

    user.tab("Track")
    user.click("Add counts…")
    dialog.get_by_label("Date", exact=True).fill("2030-03-08")
    dialog.get_by_label("Females, row 2").click()
    user.keys.type("12\n-3\n30")
    expect(dialog.locator(".error")).to_contain_text('row 3, column "Females"')
    user.keys.press("Escape")
    user.click("Add counts…")
    expect(dialog.get_by_label("Females, row 4")).to_have_value("30")
    dialog.get_by_label("Females, row 3").fill("0")
    user.click("Add")
    expect(tally).to_contain_text("Give the date of the first release.")
    dialog.get_by_label("On which date was the first release").fill("2030-03-01")
    user.click("Add")
    expect(summary).to_have_text("3 visits of 3 traps, 8 March 2030.")

    user.click("Add counts…")
    expect(dialog.get_by_label("Date", exact=True)).to_have_value("2030-03-15")
    user.click("Paste")
    dialog.get_by_label("Pasted table").fill(PASTED.format("many"))
    expect(dialog.locator(".error")).to_contain_text('row 3, column "Conteo"')
    dialog.get_by_label("Pasted table").fill(PASTED.format(0))
    dialog.get_by_label("Where La Isla belongs").select_option(label="Treated land, wherever")
    expect(dialog.locator("#counts-preview")).to_contain_text("Ford")
    dialog.get_by_label("Where La Isla belongs").select_option(label="Untreated land (control)")
    expect(tally).to_contain_text("New rows: 2.")
    user.click("Add")
    expect(summary).to_contain_text("5 visits of 4 traps")

    weeks = b"Site;Trap;Females 2030-03-15;Females 2030-03-22\nMill;t1;9;4\nLa Isla;X;0;25\n"
    user.upload(("weeks.csv", weeks))
    expect(tally).to_have_text("New rows: 2. Replacing stored ones: 1. Unchanged: 1.")
    user.click("Add")
    expect(summary).to_contain_text("7 visits of 4 traps")
    user.click("Releases made…")
    expect(dialog.get_by_label("Date, row 5")).to_have_value("2030-03-22")
    weekly = dialog.get_by_label("Males released, row 2").input_value()
    dialog.get_by_label("Males released, row 3").fill("0")
    user.click("Add")
    expect(summary).to_contain_text("3 releases made.")
    assert user.saved().records.releases.males.tolist() == [int(weekly), 0, *[int(weekly)] * 2]
    assert user.weekly() == int(weekly)

    user.type("Safety factor", 3)
    expect(user.notice).to_contain_text("That changed the planned releases")
    assert user.weekly() > int(weekly)
    user.click("Keep the releases as they were")
    expect(user.headline).to_contain_text(f"{int(weekly):,} males a week")

    page.reload()
    expect(page.locator("#tracked")).to_contain_text("By your traps")
    user.settle()
    sent = []
    page.on("request", lambda request: sent.append(request.post_data or ""))
    user.mouse.click(*user.at("Mill"))
    user.keys.press("F2")
    user.keys.type("Old mill\n")
    user.settle()
    kept = user.saved()
    assert kept.records.catches.patch.tolist().count("Old mill") == 3
    assert sorted(kept.records.catches.counts["females"]) == [0, 0, 4, 9, 12, 25, 30]
    assert str(kept.programme.first_day) == "2030-03-01"
    user.share()
    expect(page.locator("#share-records")).to_be_visible()
    assert sharing.unpack(page.locator("#share-link").input_value().split("#")[1]).records is None
    user.keys.press("Escape")
    assert [body for body in sent if "Old mill" in body]
    assert [body for body in sent if "La Isla" in body] == []

    user.mouse.click(*user.at("Old mill"))
    user.keys.press("Delete")
    expect(user.notice).to_contain_text("3 rows of counts or releases were deleted too.")
    user.keys.press("Control+z")
    user.tab("Track")
    page.locator("#stored-counts summary").click()
    assert "La Isla" in user.download("Counts as CSV").read_text("utf-8")
    page.locator("#stored-counts summary").click()
    user.click("See or remove counts…")
    stored = page.locator("#stored")
    stored.get_by_label("Date").select_option("2030-03-15")
    user.click("Remove La Isla · X · 7 · 0")
    expect(stored.locator("tbody tr")).to_have_text(["Old millT179"])
    user.click("Remove this date")
    expect(summary).to_contain_text("5 visits")
    user.click("Remove all dates")
    expect(summary).to_contain_text("There are no counts yet.")
    user.button("Undo", stored).click()
    user.keys.press("Escape")
    assert sorted(user.saved().records.catches.counts["females"]) == [0, 4, 12, 25, 30]
    user.keys.press("Control+z")
    user.keys.press("Control+z")
    expect(summary).to_contain_text("7 visits")

    page.evaluate("() => { IDBTransaction.prototype.commit = IDBTransaction.prototype.abort; }")
    for day in (29, 30):
        user.upload(("a.csv", f"date,trap,days,females\n2030-03-{day},T1,7,0\n".encode()))
        user.click("Add")
        expect(dialog).to_be_hidden()
        expect(user.notice).to_contain_text("no room to keep your work and counts")
    page.reload()
    expect(summary).to_contain_text("7 visits")


def test_numbered_weeks_count_from_a_start_that_is_given_beside_them(user):
    dialog = user.page.locator("#counts")
    user.open(FARMS)
    user.upload(("weeks.csv", b"Site,Trap,Females week 1,Females week 2\nMill,T1,9,0\n"))
    expect(dialog.locator(".asking")).to_contain_text("it has weeks 1 to 2, and no dates")
    dialog.get_by_label("On which date was the first release").fill("2030-03-04")
    dialog.get_by_label("The programme's: week 1 starts on 4 March 2030").check()
    expect(dialog.locator("#counts-tally")).to_contain_text("New rows: 2.")
    user.click("Add")
    expect(dialog).to_be_hidden()
    assert user.saved().records.catches.to_json()["date"] == ["2030-03-10", "2030-03-17"]


@pytest.mark.slow
def test_from_monthly_catches_to_a_season(user):
    user.open(FARMS)
    user.click("Season…")
    months = "janv;févr;mars;avr;mai;juin;juil;août;sept;oct;nov;déc\n"
    table = (months + "6;6;18;80;400;670;480;200;100;50;;15\n").encode("cp1252")
    with user.page.expect_file_chooser() as chooser:
        user.click("Open my untreated catches…")
    chooser.value.set_files({"name": "mois.csv", "mimeType": "text/csv", "buffer": table})
    expect(user.page.locator("#season-notes")).to_contain_text("are guessed: November.")
    assert user.traces("season-fit")[1]["y"][5] == 670
    user.click("Use this season")
    season = json.loads(user.download("Save").read_text("utf-8"))["season"]
    assert season.index(1) in (4, 5)
    assert season[0] < 0.05


def test_traps_with_no_patch_are_all_placed_in_one_step(user):
    dialog = user.page.locator("#counts")
    user.open(changed(FARMS, programme={"start": "2030-03-01"}))
    rows = "".join(f"2030-03-15,{name},7,4\n" for name in ("School", "Church", "Far away"))
    user.upload(("traps.csv", f"date,trap,days,females\n{rows}".encode()))
    dialog.get_by_label("Where Far away belongs").select_option(label="Untreated land (control)")
    user.click("Add")
    expect(dialog.locator("#counts-tally")).to_contain_text("Settle what is marked above first.")
    user.click("The others are in treated land")
    expect(dialog.locator("#counts-tally")).to_contain_text("New rows: 3.")
    user.click("Add")
    expect(user.page.locator("#counts-summary")).to_contain_text("3 visits of 3 traps")
    catches = user.saved().records.catches
    assert dict(zip(catches.trap, catches.patch, strict=True)) == {
        "School": "Ford",
        "Church": "Mill",
        "Far away": "control",
    }
