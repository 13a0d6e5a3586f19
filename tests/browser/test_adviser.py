"""A growers' adviser goes from a spreadsheet to one page for the meeting."""

import csv
import datetime
import io
import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import sitcore
from tests.networks import scenario, unequal_grid
from tests.sample_files import orchards


def number(text):
    return int(text.replace(",", ""))


def pages_of(user, file, folder):
    """Opens a downloaded document, and counts the sheets that it prints on."""
    user.page.goto(file.rename(folder / f"{file.name}.html").as_uri())
    assert user.page.locator("img").first.bounding_box()["height"] > 150
    return len(re.findall(rb"/Type\s*/Page\b", user.page.pdf(format="Letter")))


def test_one_programme_from_the_spreadsheet_to_the_handout(user, tmp_path):
    user.upload(("Mango growers.xlsx", orchards()))
    expect(user.page.get_by_role("dialog")).to_contain_text("12 patches, 2 forbidden")
    user.type("Flight distance", 200)
    user.click("Import")
    expect(user.headline).to_contain_text("in 10 patches")
    expect(user.page.locator("#plan-detail")).to_contain_text("still an example value")
    user.type("Wild males a hectare", 18)
    expect(user.page.locator("#plan-detail")).to_contain_text(
        "Cambaie, Fontaine and 2 more: as few as 9 males"
    )
    user.type("Wild males a hectare", 800)
    user.field("First release").fill("2030-03-01")
    expect(user.page.locator("#programme-end")).to_contain_text("It ends on")
    user.settle()
    expect(user.page.locator("#plan-detail")).to_be_empty()
    expect(user.cell("plan-grid", 0, "wild")).to_have_text("6,400")
    expect(user.cell("plan-grid", 2, "wild")).to_have_text("400")

    headline = user.page.locator("#programme-headline").inner_text()
    ending = user.page.locator("#programme-end").inner_text()
    batch = number(re.match(r"Release ([\d,]+) sterile males every 7 days", headline)[1])
    end = datetime.datetime.strptime(re.search(r"on (.*?), after", ending)[1], "%d %B %Y")
    found = sitcore.programme(user.saved())
    assert (found.batch_total, found.end_date, found.multiple) == (batch, end.date(), 2)

    def on_the_map():
        labels = {name: re.search(r"[\d,]+", p["label"]) for name, p in user.patches().items()}
        return {name: number(figure[0]) for name, figure in labels.items() if figure}

    sites = on_the_map()
    assert sum(sites.values()) == batch
    expect(user.page.locator("#legend")).to_contain_text(f"every 7 days: {batch:,} in all")
    user.field("Show").select_option("Males a hectare and week")
    assert on_the_map()["Bellevue"] == pytest.approx(sites["Bellevue"] / 8, abs=0.5)

    calendar = load_workbook(io.BytesIO(user.download("Calendar").read_bytes()))
    book = load_workbook(io.BytesIO(user.download("Workbook").read_bytes()))
    for sheets in (calendar, book):
        _, *rows = sheets["Calendar"].values
        brief = {row[0]: row[1] for row in sheets["Programme"].values if len(row) > 1}
        assert {row[1]: row[2] for row in rows[:10]} == sites
        assert (brief["Males a release"], brief["End date"]) == (batch, end)
        assert sum(row[2] for row in rows) == brief["Males in all"] == found.total_to_goal
        assert datetime.timedelta(0) < end - rows[-1][0] <= datetime.timedelta(7)
        assert ending in rows[-1][3]
    course = list(
        csv.DictReader(io.StringIO(user.download("Over time as CSV").read_text("utf-8-sig")))
    )
    assert course[-1]["date"] == end.date().isoformat()
    assert sum(float(row["wild_males"]) for row in course[-12:]) == pytest.approx(0.0513, abs=1e-4)
    assert float(course[0]["sterile_after_release"]) == sites["Bellevue"]
    expect(user.tab("Tables")).to_contain_text("Distance makes the links: there are 132")

    handout, report = user.download("Export", "Handout"), user.download("Export", "Report")
    for file in (handout, report):
        assert (pages_of(user, file, tmp_path) == 1) == (file is handout)
        expect(user.page.locator(".headline").first).to_have_text(headline)
        expect(user.page.locator(".ending")).to_have_text(ending)
        cells = [row.split("\t") for row in user.page.locator(".who tbody tr").all_inner_texts()]
        assert {row[0]: number(row[1]) for row in cells} == sites | {"Total": batch}
    sources = {
        row.split("\t")[0]: row.split("\t")[2:3]
        for row in user.page.locator("tr").all_inner_texts()
    }
    assert [name for name, source in sources.items() if source == ["yours"]] == [
        "Wild males a hectare",
        "Flight distance",
    ]


@pytest.mark.slow
def test_a_handout_for_many_sites_is_still_one_page(user, tmp_path):
    data = unequal_grid(8, 10, forbid_every=9).to_json() | {"name": "A very long name " * 12}
    data["defaults"]["area"] = 2
    data["programme"] = {"multiple": 1.2, "price_per_million": 400}
    user.open(sitcore.Scenario.from_json(data))
    assert pages_of(user, user.download("Handout"), tmp_path) == 1
    assert "more sites" in user.page.locator(".who").inner_text()


def test_surveyed_positions_stay_put_until_they_are_unlocked(user):
    user.open(
        scenario([{"id": name, "lon": 55.3 + i / 500, "lat": -21} for i, name in enumerate("AB")])
    )
    x, y = user.at("B")
    user.drag((x, y), (x, y + 18))
    expect(user.notice).to_contain_text("Positions are locked")
    user.mouse.click(*user.at("B"))
    user.keys.press("ArrowDown")
    assert user.saved().patches[1].lat == -21
    user.click("Lock the positions")
    x, y = user.at("B")
    user.drag((x, y), (x, y + 18))
    assert user.saved().patches[1].lat < -21


def test_the_rest_can_be_planned_for(user):
    user.open(scenario(["A", {"id": "Hill", "forbidden": True}]))
    expect(user.page.locator("#plan-detail")).to_contain_text(
        "Without Hill, the rest can be cleared with 359 a day"
    )
    user.click("Plan for the rest")
    user.reads(359)
    expect(user.cell("plan-grid", 1, "marks")).to_have_text("left out, forbidden")
    user.click("Include all")
    expect(user.headline).to_have_text("Elimination is out of reach")


def test_a_trap_catch_needs_the_users_own_factor(user):
    user.unfold("More values")
    user.type("Trap catch", 4)
    expect(user.page.locator(".inspector")).to_contain_text("needs a value for")
    user.type("Males a hectare for a catch of 1", 250)
    user.type("Trap catch", 4)
    expect(user.field("Wild males a hectare")).to_have_value("1000")
    expect(user.cell("plan-grid", 0, "wild")).to_have_text("1,000")


def test_on_a_tablet_a_notice_covers_neither_the_menus_nor_the_headline(visit):
    user = visit(viewport={"width": 820, "height": 1180}, has_touch=True, is_mobile=True)
    user.upload(("bad.json", b"{"))
    expect(user.notice).to_contain_text("not valid JSON")
    headline = user.page.locator(".headline").bounding_box()
    assert user.notice.bounding_box()["y"] > headline["y"] + headline["height"]
