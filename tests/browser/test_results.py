import csv
import io

import numpy as np
import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import sitcore
from tests import oracles
from tests.browser.looks import serious
from tests.browser.test_editor import draw_triangle
from tests.browser.user import CY
from tests.networks import paper, scenario, unequal_grid

TABS = ("Plan", "Duration", "Sites", "What if", "Tables")


def test_colouring_and_what_limits_the_plan(user):
    found = paper("chain3", release="1", patches={"2": {"density_death_rate": 0.0005}})
    m = oracles.arrays(found)
    wild, green = oracles.settled(m, m.a), np.linalg.inv(-m.Js)
    user.open(found)
    user.start_programme()
    daily = user.weekly() / 7
    for choice, label in (
        ("Wild population", f"{wild[1]:,.0f}"),
        ("The least daily plan", "0"),
        (
            "Sterile-to-wild ratio",
            f"{daily * green[1, 0] / wild[1]:.3g}",
        ),
        ("What one more insect buys", f"{sitcore.solve(found).worth['2']:.3g}"),
    ):
        user.show(choice)
        drawn = user.patches()
        assert drawn["2"]["label"].split("\n")[0] == label
        assert drawn["1"]["fill"] != drawn["2"]["fill"]
    with user.map_menu():
        user.field("Light the hardest patches").check()
    assert (user.patches()["1"]["lit"], user.patches()["3"]["lit"]) == (False, True)
    expect(user.page.locator("#legend")).to_contain_text("Hardest to control")


@pytest.mark.slow
def test_my_own_numbers_become_the_programme(user):
    user.open(paper("triangle", release="2"))
    user.start_programme()
    user.unfold("Prices and teams")
    user.click("Type my own numbers")
    user.type_in_cell("plan-grid", 1, "batch", "21,000")
    expect(user.headline).to_contain_text("21,000 males a week")
    expect(user.tab("Plan")).to_contain_text("It is proved to eliminate in the model")
    assert user.patches()["2"]["label"] == "21,000\n2"
    assert user.saved().programme.own_rates == {"2": 3000}
    user.type_in_cell("plan-grid", 1, "batch", 7000)
    expect(user.headline).to_contain_text("No: your numbers fall short")
    m = oracles.arrays(paper("triangle"))
    level = oracles.settled(m, m.gamma * np.linalg.solve(-m.Js, [0, 1000, 0]))[0]
    settles = user.cell("plan-grid", 0, "settles").inner_text()
    assert int(settles.replace(",", "")) == pytest.approx(level, rel=0.005)
    user.type_in_cell("plan-grid", 0, "batch", 5)
    expect(user.notice).to_contain_text("forbidden in 1")
    user.page.get_by_role("button", name="Raise my numbers").click()
    expect(user.answer).to_contain_text("Yes: elimination")
    raised = user.weekly()
    least = sitcore.programme(paper("triangle", release="2")).batch_total
    assert least <= raised < 1.1 * least

    user.mouse.dblclick(*user.at("2"))
    expect(user.field("Name")).to_be_focused()
    user.keys.type("Mill\n")
    user.click("Back to the whole scenario")
    user.click("Go back to the planned numbers")
    assert user.weekly() == pytest.approx(2 * least, rel=0.05)
    assert user.saved().programme.own_rates == {"Mill": pytest.approx(raised / 7)}


@pytest.mark.slow
def test_traps_against_no_traps_at_the_same_rates(user):
    trapped = paper("triangle", release="2", trapped="1 3")
    user.open(trapped)
    user.start_programme()
    user.tab("What if")
    user.click("Traps against no traps")
    rows = user.page.locator("#compare-table tbody tr")
    expect(rows).to_have_count(2)
    quick = sitcore.programme(user.saved())
    own = {"programme": {"own_rates": {"2": quick.batch_total / 7}, "confidence": 0.95}}
    slow = sitcore.programme(sitcore.Scenario.from_json(paper("triangle").to_json() | own))
    weekly = f"{quick.batch_total:,}"
    expect(rows.nth(0).locator("td")).to_contain_text(
        ["Without traps", "1,468", weekly, f"{slow.end_day} days"]
    )
    expect(rows.nth(1).locator("td")).to_contain_text(
        ["With traps", "1,989", weekly, f"{quick.end_day} days"]
    )
    user.menu("New", "Three patches in a row")
    user.tab("What if")
    user.click("Pin this scenario")
    expect(rows).to_have_count(3)
    user.settle()
    assert [line["name"] for line in user.traces("compare-days")] == [
        "Without traps",
        "With traps",
        "Three patches in a row",
    ]


@pytest.mark.slow
def test_best_sites_are_shown_and_applied(user):
    allowed = sitcore.solve(paper("hub7", forbidden="5 6")).daily_total
    user.tab("Plan")
    refusal = user.page.locator("#savings tbody tr").filter(
        has=user.page.get_by_role("cell", name="4", exact=True)
    )
    expect(refusal.locator("td")).to_have_text(["4", f"{allowed:,}", f"{2882 - allowed:,}"])
    panel = user.tab("Sites")
    expect(panel).to_contain_text("release in patches 2, 3 and 7: 3,075 insects a day. Proved")
    assert [line["y"][:2] for line in user.traces("sites-curve")] == [[6757, 3291], [9023, 3806]]
    user.type("Release sites", 1)
    user.field("Trap the other").check()
    expect(panel).to_contain_text("needs 9,705 a day")
    user.settle()
    panel.locator("tr", has_text="tie").get_by_role("button", name="Try").click()
    drawn = user.patches()
    assert (drawn["3"]["label"], drawn["7"]["shape"]) == ("9,023\n3", "round-rectangle")
    user.click("Use these sites")
    user.reads("9,023")
    user.settle()
    assert [user.patches()[name]["shape"] for name in "14"] == ["round-rectangle", "octagon"]
    expect(panel).to_contain_text("2 sets tie for the best")
    expect(user.tab("Duration")).to_contain_text("1× is 9,023 insects")
    saved = user.saved()
    assert (saved.release_sites, [p.id for p in saved.patches if p.forbidden]) == (
        ("3",),
        list("456"),
    )
    user.tab("Plan")
    assert sorted(user.page.locator("#savings tbody td:first-child").all_inner_texts()) == list(
        "456"
    )
    user.page.reload()
    user.click("Drop this choice")
    user.reads("2,882")


@pytest.mark.slow
def test_a_long_search_shows_progress_and_can_be_cancelled_or_run_out(user):
    user.open(unequal_grid(8, 10))
    panel = user.tab("Sites")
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


@pytest.mark.slow
def test_from_a_drawn_network_to_a_calendar(user):
    draw_triangle(user)
    user.start_programme()
    user.unfold("Prices and teams")
    user.field("Round numbers at each site").uncheck()
    expect(user.headline).to_contain_text("15,270 males a week")
    panel = user.tab("What if")
    user.type("Deadline", 620)
    expect(panel).to_contain_text("To finish within 620 days")
    multiple = sitcore.programme(user.saved()).trade_off.for_deadline.multiple
    user.settle()
    expect(panel).to_contain_text("What if our values are wrong?")
    user.click(f"Use a safety factor of {multiple:.3g}")
    expect(user.headline).to_contain_text("89 weeks")
    user.type("How sure", 99)
    expect(user.headline).to_contain_text("99% sure")
    user.type("How sure", "0,95")

    user.type("Price of a million", 1000)
    user.type("Cost of a site visit", 10)
    expect(user.tab("Plan")).to_contain_text("2,670 for site visits")
    user.field("Start date").fill("2030-03-01")
    rows = list(csv.reader(io.StringIO(user.export("Calendar", "CSV").read_text("utf-8-sig"))))
    batch = str(sitcore.programme(user.saved()).batch["1"])
    assert rows[:2] == [["date", "patch", "insects", "note"], ["2030-03-01", "1", batch, ""]]
    assert (len(rows), rows[4][0]) == (1 + 89 * 3, "2030-03-08")
    assert "This is the last release. It ends on 11 November 2031" in rows[-1][3]

    user.type("Factory output", "9,000")
    panel = user.tab("What if")
    expect(panel).to_contain_text("the factory would have to make")
    expect(panel.locator("#trade-off-facts").get_by_role("button")).to_have_count(1)
    user.type("Factory output", "5,000")
    expect(user.headline).to_contain_text("No: the factory is too small")
    expect(user.headline).to_contain_text("lowers the wild population of the protected")
    user.type("Factory output", "")

    panel = user.tab("Sites")
    user.click("Find the cheapest number of sites")
    expect(panel).to_contain_text("1 site costs least")
    user.click("Use these sites")
    expect(user.headline).to_contain_text("at 1 site")


def test_names_stay_text_everywhere(user, visit, tmp_path):
    names = ["<img src=x onerror=alert(1)>", "=1+1", "__proto__", "constructor"]
    links = [{"from": names[0], "to": other, "rate": 0.02, "two_way": True} for other in names[1:]]
    user.open(scenario([*names[:3], {"id": names[3], "forbidden": True}], links, name=names[0]))
    assert list(user.patches()) == names
    user.start_programme()
    for tab in TABS:
        user.tab(tab)
    user.tab("Plan")
    user.mouse.click(*user.at(names[0]))
    user.traces("course")
    expect(user.page.locator("#course .annotation-text").last).to_contain_text(names[0])
    expect(user.cell("plan-grid", 0, "id")).to_have_text(names[0])
    expect(user.handout().locator("h1")).to_have_text(names[0])
    assert user.page.locator("img[src=x]").count() == 0
    user.keys.press("Escape")

    rows = list(csv.reader(io.StringIO(user.export("The releases", "CSV").read_text("utf-8-sig"))))
    assert [row[0] for row in rows[1:3]] == [names[0], "'=1+1"]
    cell = load_workbook(io.BytesIO(user.export("The releases", "Excel").read_bytes()))["Plan"][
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
    rows = list(csv.DictReader(io.StringIO(user.export("Durations", "CSV").read_text("utf-8-sig"))))
    assert (len(rows), float(rows[-1]["days"])) == (384, pytest.approx(351.66, abs=0.1))
    assert (
        load_workbook(io.BytesIO(user.export("Durations", "Excel").read_bytes())).active.max_row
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
        "Release 1,468 sterile males a day",
        "Birth rate",
        "Assumptions",
        "The least daily plan",
        sitcore.__version__,
    ):
        expect(user.page.locator("body")).to_contain_text(text)
    widths = user.page.evaluate("[...document.images].map((image) => image.naturalWidth)")
    assert (len(widths), min(widths) > 500) == (3, True)


@pytest.mark.slow
def test_lessons_quote_what_the_page_shows(user):
    lesson = user.page.locator("#lesson")
    user.menu("Learn", "A grower says no")
    for total in ("2,513", None, "5,346"):
        if total:
            user.reads(total)
            expect(lesson).to_contain_text(total)
        lesson.get_by_role("button").first.click()
    user.tool("Forbid")
    for name in "246":
        user.mouse.click(*user.at(name))
    user.reads("3,210")
    user.click("Show the answer")
    expect(lesson).to_contain_text("3,210 males a day, against 5,346")
    user.reads("3,210")
    user.click("Done")
    expect(lesson).to_be_hidden()

    user.menu("Learn", "Traps")
    for total in ("1,468", "1,989"):
        user.reads(total)
        expect(lesson).to_contain_text(total)
        user.click("Next")
    user.settle()
    without, with_traps = (line["y"][4] for line in user.traces("compare-days"))
    assert 3 * 30.5 < without - with_traps < 4 * 30.5
    without, with_traps = user.page.locator("#compare-table td:nth-child(4)").all_inner_texts()
    assert int(without.split()[0]) - int(with_traps.split()[0]) > 3 * 30.5
    user.click("Next")
    user.click("Show the answer")
    expect(lesson).to_contain_text("from 1,989 to 2,452")
    user.reads("2,452")

    user.menu("Learn", "When more buys little")
    days, totals = user.traces("duration-days"), user.traces("duration-total")
    assert days[0]["y"][9] - days[3]["y"][9] == pytest.approx(100, abs=1)
    assert totals[3]["y"][9] > 10 * totals[0]["y"][9]
    user.click("Next")
    for button, weeks, males in (("Next", 92, "1.93"), ("Show the answer", 84, "3.53")):
        user.click(button)
        for place in (lesson, user.headline):
            expect(place).to_contain_text(f"{weeks} weeks")
        expect(user.headline).to_contain_text(f"{males} million")
    expect(lesson).to_contain_text("3.53 million males in place of 1.93 million")
    user.menu("Learn", "Help")
    expect(user.page.get_by_role("dialog")).to_contain_text("Bliman, de la Tousche and Dumont")


@pytest.mark.slow
def test_axe_finds_nothing_serious(user):
    assert serious(user.page) == []
    user.start_programme()
    for tab in TABS:
        user.tab(tab)
        assert serious(user.page) == [], tab
    user.handout()
    assert serious(user.page) == []
    user.keys.press("Escape")
    user.tab("Plan")
    user.page.evaluate(f"{CY}.nodes()[0].select() && null")
    assert serious(user.page) == []
    for menu, item in (("Learn", "Help"), ("New", "From a template")):
        user.menu(menu, item)
        assert serious(user.page) == [], item
        user.keys.press("Escape")
    user.upload(("sites.csv", b"1.5,2.5\n1.6,2.4\n"))
    expect(user.page.get_by_role("radio").first).to_be_visible()
    assert serious(user.page) == []
