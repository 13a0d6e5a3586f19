import csv
import io

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from openpyxl import load_workbook
from playwright.sync_api import expect

import sitcore
from tests import oracles
from tests.browser.test_editor import draw_triangle
from tests.browser.user import CY
from tests.networks import paper, scenario, unequal_grid

TABS = ("Plan", "Duration", "Over time", "Best sites", "My plan", "Compare", "Programme", "Tables")


def test_colouring_and_what_limits_the_plan(user):
    found = paper("chain3", release="1", patches={"2": {"density_death_rate": 0.0005}})
    m = oracles.arrays(found)
    wild, green = oracles.settled(m, m.a), np.linalg.inv(-m.Js)
    user.open(found)
    for choice, label in (
        ("Wild population", f"{wild[1]:,.0f}"),
        ("Releases", "0"),
        ("Sterile-to-wild ratio", f"{3123 * green[1, 0] / wild[1]:.3g}"),
        ("What one more insect buys", f"{sitcore.solve(found).worth['2']:.3g}"),
    ):
        user.field("Colour by").select_option(choice)
        drawn = user.patches()
        assert drawn["2"]["label"].split("\n")[0] == label
        assert drawn["1"]["fill"] != drawn["2"]["fill"]
    user.field("Light the hardest patches").check()
    assert (user.patches()["1"]["lit"], user.patches()["3"]["lit"]) == (False, True)
    expect(user.page.locator("#legend")).to_contain_text("Hardest to control")


def test_my_own_plan(user):
    user.open(paper("triangle", release="2"))
    panel = user.tab("My plan")
    user.type_in_cell("own-grid", 1, "mine", "2,936")
    expect(panel).to_contain_text("2,936 a day guarantees elimination")
    expect(panel).to_contain_text("may stop after 638 days")
    assert user.patches()["2"]["label"] == "2,936\n2"
    user.type_in_cell("own-grid", 1, "mine", 1000)
    expect(panel).to_contain_text("1,000 a day does not eliminate")
    m = oracles.arrays(paper("triangle"))
    level = oracles.settled(m, m.gamma * np.linalg.solve(-m.Js, [0, 1000, 0]))[0]
    expect(user.cell("own-grid", 0, "settles")).to_have_text(f"{level:,.0f}")
    user.type_in_cell("own-grid", 0, "mine", 5)
    expect(user.notice).to_contain_text("forbidden in 1")


def test_traps_against_no_traps_at_the_same_rates(user):
    user.open(paper("triangle", release="2", trapped="1 3"))
    user.tab("Compare")
    user.click("Traps against no traps")
    rows = user.page.locator("#compare-table tbody tr")
    expect(rows).to_have_count(2)
    slow = sitcore.durations(
        paper("triangle"), allee=[10], multiples=[2], releases={"2": 1989}
    ).rows[0]
    expect(rows.nth(0).locator("td")).to_contain_text(
        ["Without traps", "1,468", "3,978", f"{slow.days:.0f} days"]
    )
    expect(rows.nth(1).locator("td")).to_have_text(
        ["With traps", "1,989", "3,978", "500 days", "1.99 million"]
    )
    user.menu("Examples", "Three patches in a row")
    user.click("Pin this scenario")
    expect(rows).to_have_count(3)
    user.settle()
    assert [line["name"] for line in user.traces("compare-days")] == [
        "Without traps",
        "With traps",
        "Three patches in a row",
    ]


def test_best_sites_are_shown_and_applied(user):
    allowed = sitcore.solve(paper("hub7", forbidden="5 6")).daily_total
    refusal = user.page.locator("#savings tbody tr").filter(
        has=user.page.get_by_role("cell", name="4", exact=True)
    )
    expect(refusal.locator("td")).to_have_text(["4", f"{allowed:,}", f"{2882 - allowed:,}"])
    panel = user.tab("Best sites")
    expect(panel).to_contain_text("release in 2, 3 and 7: 3,075 insects a day. Proved")
    assert [line["y"][:2] for line in user.traces("sites-curve")] == [[6757, 3291], [9023, 3806]]
    user.type("Release sites", 1)
    user.field("Trap the other").check()
    expect(panel).to_contain_text("needs 9,705 a day")
    user.settle()
    panel.locator("tr", has_text="tie").get_by_role("button", name="Show").click()
    drawn = user.patches()
    assert (drawn["3"]["label"], drawn["7"]["shape"]) == ("9,023\n3", "round-rectangle")
    user.click("Apply to the scenario")
    user.reads("9,023")
    assert [user.patches()[name]["shape"] for name in "14"] == ["round-rectangle", "octagon"]
    user.settle()
    expect(panel).to_contain_text("2 sets tie for the best")
    expect(user.tab("Duration")).to_contain_text("multiples are of 9,023 insects")
    user.page.reload()
    user.click("Lift it")
    user.reads("2,882")


def test_a_long_search_shows_progress_and_can_be_cancelled_or_run_out(user):
    user.open(unequal_grid(8, 10))
    panel = user.tab("Best sites")
    user.type("Release sites", 9)
    user.click("Find the best sites")
    expect(panel.get_by_role("progressbar")).to_be_visible()
    user.button("Cancel", panel).click()
    expect(panel).to_contain_text("Cancelled")
    user.type("Release sites", 4)
    user.type("Time limit", 0)
    user.click("Find the best sites")
    expect(panel).to_contain_text("Not proved")
    expect(panel).to_contain_text("could cost up to")


def test_from_a_drawn_network_to_a_calendar(user):
    draw_triangle(user)
    panel = user.tab("Programme")
    expect(panel).to_contain_text("Release 7,635 sterile insects every 7 days")
    expect(panel).to_contain_text("can never stop")
    user.type("Allee parameter", 10)
    user.type("Deadline", 600)
    expect(panel).to_contain_text("the smallest multiple is 2.75")
    user.settle()
    assert len(user.traces("tornado")[0]["y"]) == 7
    expect(panel).to_contain_text("Movement rates are not covered")
    user.click("Use 2.75×")
    expect(panel).to_contain_text("may stop after 600 days: 86 releases")

    user.type("Price of a million", 1000)
    user.type("Cost of a site visit", 10)
    expect(panel).to_contain_text("2,580 for site visits")
    user.click("Find the cheapest number of sites")
    expect(panel).to_contain_text("1 site costs least")
    user.field("First release").fill("2030-03-01")
    rows = list(csv.reader(io.StringIO(user.download("Calendar as CSV").read_text("utf-8-sig"))))
    batch = str(sitcore.programme(user.saved()).batch["1"])
    assert rows[:2] == [["date", "patch", "insects"], ["2030-03-01", "1", batch]]
    assert (len(rows), rows[4][0]) == (1 + 86 * 3, "2030-03-08")
    sheet = load_workbook(io.BytesIO(user.download("Calendar as Excel").read_bytes())).active
    assert (sheet["A2"].is_date, sheet.max_row) == (True, len(rows))

    user.type("Factory output", "5,000")
    expect(panel).to_contain_text("The factory is too small")
    expect(panel).to_contain_text("lowers the wild population by")


def test_names_stay_text_everywhere(user, visit, tmp_path):
    names = ["<img src=x onerror=alert(1)>", "=1+1", "__proto__", "constructor"]
    links = [{"from": names[0], "to": other, "rate": 0.02, "two_way": True} for other in names[1:]]
    user.open(scenario([*names[:3], {"id": names[3], "forbidden": True}], links, name=names[0]))
    assert list(user.patches()) == names
    for tab in TABS:
        user.tab(tab)
    user.tab("Over time")
    expect(user.page.locator("#time-wild .legendtext")).to_have_text(names)
    user.tab("Plan")
    expect(user.cell("plan-grid", 0, "id")).to_have_text(names[0])
    assert user.page.locator("img[src=x]").count() == 0

    rows = list(
        csv.reader(io.StringIO(user.download("Export", "Plan as CSV").read_text("utf-8-sig")))
    )
    assert [row[0] for row in rows[1:3]] == [names[0], "'=1+1"]
    cell = load_workbook(io.BytesIO(user.download("Export", "Plan as Excel").read_bytes()))["Plan"][
        "A3"
    ]
    assert (cell.value, cell.data_type) == ("=1+1", "s")

    report = user.download("Export", "Report").rename(tmp_path / "report.html")
    user.page.goto(report.as_uri())
    expect(user.page.locator("h1")).to_have_text(names[0])
    expect(user.page.get_by_role("cell", name=names[0]).first).to_be_visible()
    assert user.page.locator("img[src=x], script").count() == 0


def test_what_is_taken_away(user, tmp_path):
    user.open(paper("triangle", release="2"))
    rows = list(
        csv.DictReader(
            io.StringIO(user.download("Export", "Durations as CSV").read_text("utf-8-sig"))
        )
    )
    assert (len(rows), float(rows[-1]["days"])) == (384, pytest.approx(351.66, abs=0.1))
    assert (
        load_workbook(
            io.BytesIO(user.download("Export", "Durations as Excel").read_bytes())
        ).active.max_row
        == 385
    )
    user.tab("Duration")
    user.traces("duration-days")
    for steps in (
        ["Save as an image: How long releases must last"],
        ["Export", "Network as an image"],
    ):
        content = user.download(*steps).read_bytes()
        assert (content[1:4], len(content) > 20_000) == (b"PNG", True)

    report = user.download("Export", "Report").rename(tmp_path / "report.html")
    user.context.set_offline(True)
    user.page.goto(report.as_uri())
    for text in (
        "Release 1,468 sterile",
        "Birth rate",
        "Assumptions",
        "Field programme",
        sitcore.__version__,
    ):
        expect(user.page.locator("main")).to_contain_text(text)
    widths = user.page.evaluate("[...document.images].map((image) => image.naturalWidth)")
    assert (len(widths), min(widths) > 500) == (7, True)


def test_lessons_quote_what_the_page_shows(user):
    lesson = user.page.locator("#lesson")
    user.menu("Learn", "A grower says no")
    for total in ("2,513", None, "5,346"):
        if total:
            user.reads(total)
            expect(lesson).to_contain_text(total)
        lesson.get_by_role("button").first.click()
    expect(lesson).to_be_hidden()

    user.menu("Learn", "Traps")
    for total in ("1,468", "1,989"):
        user.reads(total)
        expect(lesson).to_contain_text(total)
        user.click("Next")
    without, with_traps = (line["y"][4] for line in user.traces("compare-days"))
    assert 3 * 30.5 < without - with_traps < 4 * 30.5

    user.menu("Learn", "When more buys little")
    days, totals = user.traces("duration-days"), user.traces("duration-total")
    assert days[0]["y"][9] - days[3]["y"][9] == pytest.approx(100, abs=1)
    assert totals[3]["y"][9] > 10 * totals[0]["y"][9]
    user.menu("Learn", "Help")
    expect(user.page.get_by_role("dialog")).to_contain_text("Bliman, de la Tousche and Dumont")


def test_axe_finds_nothing_serious(user):
    def faults():
        found = Axe().run(user.page).response["violations"]
        return [
            (v["id"], v["nodes"][0]["html"])
            for v in found
            if v["impact"] in ("serious", "critical")
        ]

    for tab in TABS:
        user.tab(tab)
        assert faults() == [], tab
    user.tab("Plan")
    user.page.evaluate(f"{CY}.nodes()[0].select() && null")
    assert faults() == []
    for menu, item in (("Learn", "Help"), ("New", "From a template")):
        user.menu(menu, item)
        assert faults() == [], item
        user.keys.press("Escape")
    user.upload(("sites.csv", b"1.5,2.5\n1.6,2.4\n"))
    expect(user.page.get_by_role("radio").first).to_be_visible()
    assert faults() == []
