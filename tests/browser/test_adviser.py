"""A growers' adviser goes from a spreadsheet to one page for the meeting."""

import csv
import datetime
import io

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import sitcore
from tests.browser.journeys import in_each_language, on_paper, on_the_map, one_total, pages_of
from tests.browser.looks import flaws
from tests.browser.user import User, number
from tests.networks import scenario, unequal_grid
from tests.sample_files import orchards

STILL_A_GUESS = "The wild density is still a guess, and the need follows it."


def import_orchards(user: User) -> None:
    user.upload(("Mango.xlsx", orchards()))
    user.type("Flight distance", 200)
    user.click("Import")
    expect(user.answer).to_be_visible()
    user.settle()


@in_each_language
def test_one_programme_from_the_spreadsheet_to_the_handout(visit, locale, tmp_path):
    user = visit(locale=locale)
    english = user.language == "en"
    user.upload(("Mango.xlsx", orchards()))
    counted = {"en": "12 patches, 2 forbidden", "fr": "12 parcelles, 2 interdites"}
    expect(user.page.get_by_role("dialog")).to_contain_text(
        counted.get(user.language, "12 parcelas, 2 prohibidas")
    )
    user.type("Flight distance", 200)
    # The sheet's own words.
    headings = {"orchard", "latitude", "longitude", "hectares", "consent", "yes"}
    assert set(flaws(user.page, user.language)) <= headings
    user.click("Import")
    expect(user.detail).to_contain_text(user.say(STILL_A_GUESS))
    if english:
        user.type("Wild males a hectare", 18)
        expect(user.detail).to_contain_text("Cambaie, Fontaine and 2 more: as few as 9 males")
    else:
        typed, asked = {
            "fr": ("1,500", "Est-ce 1500, ou 1,5 ?"),
            "es": ("1.500", "¿Es 1500, o 1.5?"),
        }[user.language]
        user.type("Wild males a hectare", typed)
        expect(user.page.locator(".inspector")).to_contain_text(asked)
    user.type("Wild males a hectare", "800,5")
    user.field("Start date").fill("2030-03-01")
    start = {"en": "1 March 2030", "fr": "1er mars 2030", "es": "1 de marzo de 2030"}
    expect(user.headline).to_contain_text(start[user.language])
    expect(user.button("Friday")).to_have_attribute("aria-pressed", "true")
    user.settle()
    expect(user.detail).not_to_contain_text(user.say(STILL_A_GUESS))
    assert number(user.cell("plan-grid", 0, "wild").inner_text()) == 6404
    found = sitcore.programme(user.saved())
    expect(user.answer).to_have_text(user.say("Yes: elimination by {date}", date=found.end_date))
    sites = on_the_map(user)
    assert sites == {name: count for name, count in found.batch.items() if count}
    assert (found.multiple, [count % 10 for count in sites.values()]) == (2, [0] * 10)
    user.traces("course")
    assert flaws(user.page, user.language, axe=not english) == []

    book = load_workbook(io.BytesIO(user.export("Calendar", "Excel").read_bytes()))
    header, *rows = book[user.say("Calendar")].values
    assert header == tuple(map(user.say, ("date", "patch", "insects", "note")))
    assert {row[1]: row[2] for row in rows[:10]} == sites

    assert one_total(user) == found.weekly_total
    user.type("Price of a million males", 500)
    user.type("Currency", "EUR")
    expect(user.sheet().locator(".cost").first).to_contain_text("EUR")
    bill = user.sheet().locator(".who tbody tr").last.locator("td").all_inner_texts()[-2:]
    assert [*map(number, bill)] == [pytest.approx(found.total_to_goal / 2000, abs=1)] * 2
    verdict = user.page.locator("#verdict .orders").inner_text()
    assert pages_of(user, user.download("Save as a file"), tmp_path) <= 2
    expect(user.page.locator(".orders")).to_have_text(verdict)
    assert on_paper(user.page.locator("body"))[user.say("Total")] == found.weekly_total
    assert flaws(user.page, user.language, axe=True) == []


@pytest.mark.slow
def test_every_download_has_the_programme_that_is_on_the_page(user, tmp_path):
    import_orchards(user)
    user.field("Start date").fill("2030-03-01")
    expect(user.headline).to_contain_text("It starts on 1 March 2030")
    weekly, sites, found = user.weekly(), on_the_map(user), sitcore.programme(user.saved())
    end = datetime.datetime.combine(found.end_date, datetime.time())
    user.show("Males a hectare and week")
    assert on_the_map(user)["Bellevue"] == pytest.approx(sites["Bellevue"] / 8, abs=0.5)

    for what in ("Calendar", "The releases"):
        sheets = load_workbook(io.BytesIO(user.export(what, "Excel").read_bytes()))
        _, *rows = sheets["Calendar"].values
        brief = {row[0]: row[1] for row in sheets["Programme"].values if len(row) > 1}
        assert {row[1]: row[2] for row in rows[:10]} == sites
        assert (brief["Males a week"], brief["End date"]) == (weekly, end)
        assert sum(row[2] for row in rows) == brief["Males in all"] == found.total_to_goal
        assert datetime.timedelta(0) < end - rows[-1][0] <= datetime.timedelta(7)
        assert f"{end.day} {end:%B %Y}" in rows[-1][3]
    course = list(
        csv.DictReader(io.StringIO(user.export("Over time", "CSV").read_text("utf-8-sig")))
    )
    assert course[-1]["date"] == end.date().isoformat()
    assert sum(float(row["wild_males"]) for row in course[-12:]) == pytest.approx(0.0513, abs=1e-4)
    assert float(course[0]["sterile_after_release"]) == sites["Bellevue"]
    expect(user.tab("Tables")).to_contain_text("Distance makes the links: there are 132")

    answer = user.answer.inner_text()
    assert pages_of(user, user.download("Export", "Report, in full"), tmp_path) > 2
    expect(user.page.locator(".answer-line")).to_have_text(answer)
    assert on_paper(user.page.locator("body")) == sites | {"Total": weekly}
    cells = [row.split("\t") for row in user.page.locator("tr").all_inner_texts()]
    sources = {row[0]: row[2] for row in cells if len(row) == 4}
    assert [name for name, source in sources.items() if source == "yours"] == ["Flight distance"]
    assert sources["Wild males a hectare"] == "a guess"


@pytest.mark.slow
def test_a_handout_lists_every_one_of_many_sites(user, tmp_path):
    data = unequal_grid(8, 10, forbid_every=9).to_json() | {"name": "A very long name " * 12}
    data["defaults"]["area"] = 2
    data["programme"] = {"multiple": 1.2, "price_per_million": 400}
    user.open(sitcore.Scenario.from_json(data))
    found = sitcore.programme(user.saved())
    listed = on_paper(user.handout())
    refusing = {patch["id"] for patch in data["patches"] if patch.get("forbidden")}
    sites = {
        f"{name} (no consent)" if name in refusing else name: n for name, n in found.batch.items()
    }
    assert listed == sites | {"Total": found.weekly_total}
    assert pages_of(user, user.download("Save as a file"), tmp_path) == 2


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
    with user.map_menu():
        user.click("Unlock the positions")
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
    user.tab("Plan")
    expect(user.cell("plan-grid", 1, "marks")).to_have_text("left out, forbidden")
    user.click("Include all")
    expect(user.headline).to_contain_text("Elimination is out of reach")


def test_a_trap_catch_with_the_users_own_factor_gives_the_density(user):
    user.unfold("More values")
    user.type("Males a hectare for a catch of 1", 200)
    user.type("Trap catch", 4)
    expect(user.field("Wild males a hectare")).to_have_value("800")
    user.tab("Plan")
    expect(user.cell("plan-grid", 0, "wild")).to_have_text("800")


def test_on_a_tablet_a_notice_covers_neither_the_menus_nor_the_headline(visit):
    user = visit(viewport={"width": 820, "height": 1180}, has_touch=True, is_mobile=True)
    user.upload(("bad.json", b"{"))
    expect(user.notice).to_contain_text("not valid JSON")
    headline = user.page.locator(".headline").bounding_box()
    assert user.notice.bounding_box()["y"] > headline["y"] + headline["height"]
