"""A district follows the year, and a manager asks whether the programme is on track."""

import csv
import datetime
import io

import pytest
from playwright.sync_api import expect

import sitcore
from sitcore.examples import TRACKED, example
from tests.browser.journeys import on_paper, on_the_map, pages_of, total_in_the_table
from tests.browser.looks import flaws
from tests.suppression import changed

VILLAGES = example(TRACKED)
MONTHLY = "Month,Eggs a trap\n" + "".join(
    f"{month},{eggs}\n"
    for month, eggs in enumerate([0, 0, 0, 9, 30, 110, 240, 320, 300, 190, 60, 0], 1)
)


def test_from_monthly_catches_to_a_start_phases_and_the_handout(user):
    late = {"weekdays": ["mon"], "start": "2030-05-27", "round_batches": True}
    user.open(changed(VILLAGES, records=None, programme=late))
    user.click("Season…")
    with user.page.expect_file_chooser() as chooser:
        user.click("Open my untreated catches…")
    chooser.value.set_files(
        {"name": "eggs.csv", "mimeType": "text/csv", "buffer": MONTHLY.encode()}
    )
    expect(user.page.locator("#season-notes")).to_contain_text("taken as dormant")
    october = user.page.get_by_role("slider", name="October")
    box = october.locator(".track").bounding_box()
    user.mouse.click(box["x"] + 5, box["y"] + box["height"] / 2)
    october.press("ArrowDown")
    expect(october).to_have_attribute("aria-valuetext", "45%")
    user.click("Use this season")
    user.field("First day").fill("2030-07-15")
    user.field("Last day").fill("2030-09-15")
    user.field("Last day").click(position={"x": 12, "y": 12})
    user.keys.type("0910")
    user.field("Last day").fill("2030-10-15")
    expect(user.answer).to_have_text("No: this start is too late")

    user.button("Find the best start", user.page.locator(".headline")).click()
    expect(user.page.locator("#start-facts")).to_contain_text("The last start that still works")
    need = user.traces("starts")[0]
    best = datetime.date.fromisoformat(min(zip(need["y"], need["x"], strict=True))[1])
    assert need["x"][0] == "2030-04-01"
    user.click(f"Start on {best.day} April 2030")
    expect(user.answer).to_have_text("Yes: 80% fewer from 15 July 2030 to 15 October 2030")
    assert "Untreated" in [line["name"] for line in user.traces("course")]

    user.unfold("Month by month")
    user.click("Let the batch change every four weeks")
    expect(user.headline).to_contain_text("The batch changes every 28 days, which saves")
    found = sitcore.programme(user.saved())
    assert (found.season[9], found.start_date) == (0.45, best)
    assert (
        sum(on_the_map(user).values()) == total_in_the_table(user, "weekly") == found.total_to_goal
    )
    expect(user.page.locator("#caveats")).to_contain_text("A plan that tapers has no slack")
    sheet = user.handout()
    expect(sheet).to_contain_text("Males a release, phase by phase")
    assert on_paper(sheet)["Total"] == found.phases[0].batch_total
    expect(sheet).to_contain_text(f"{found.release_count} releases")


def untidy_counts():
    """French headings under a title, a missed visit, an empty row, and one row twice."""
    table, text = VILLAGES.records.catches.to_json(), io.StringIO()
    rows = [
        [
            datetime.date.fromisoformat(date).strftime("%d/%m/%Y"),
            patch.lower().replace("control", "Témoin"),
            *rest,
        ]
        for date, patch, *rest in zip(*table.values(), strict=True)
    ]
    rows[100][-3:] = ["", "", ""]
    header = ["Date", "Parcelle", "Piège", "Jours", "Mâles sauvages", "Mâles stériles", "Femelles"]
    csv.writer(text, delimiter=";").writerows(
        [["Relevés 2030"], header, *rows[:50], [], *rows[49:]]
    )
    return text.getvalue().encode("cp1252")


def test_from_untidy_counts_to_a_verdict_a_new_plan_and_the_report(user, tmp_path):
    user.open(changed(VILLAGES, records=None))
    expect(user.page.locator("#outlook")).to_contain_text("Chance of the goal: ")
    user.traces("course")
    expect(user.page.locator("#course .js-fill")).to_have_count(1)
    low, high = user.traces("course", band=True)
    assert low["y"][-1] < 20 < high["y"][-1]
    before = sitcore.programme(VILLAGES).schedule

    user.upload(("relevés.csv", untidy_counts()))
    user.click("Add")
    verdict = user.page.locator("#track-verdict")
    expect(verdict).to_contain_text("Off track")
    expect(user.page.locator("#counts-summary")).to_contain_text("239 visits of 12 traps")
    ratio = sitcore.track(VILLAGES).seen.sterile_per_wild.value
    expect(user.page.locator("#indicators")).to_contain_text(f"Sterile per wild{ratio:.2g}")
    expect(user.page.locator("#track-facts")).to_contain_text("Wild density: about")
    expect(user.page.locator("#tracked")).to_contain_text("By your traps: Off track.")
    assert flaws(user.page, "en", axe=True) == []

    user.click("Replan from today")
    expect(user.page.locator("#new-plan")).to_contain_text("From 1 July 2030, release")
    assert user.saved().programme.revisions is None
    user.click("Adopt the new plan")
    expect(verdict).to_contain_text("On track")
    after = sitcore.programme(user.saved()).schedule
    assert after[:17] == before[:17]
    assert after[17].batch["A"] > 2 * before[17].batch["A"]
    report = user.download("Progress report")

    user.page.reload()
    user.settle()
    expect(user.headline).to_contain_text("It is raised from 1 July 2030 on, by")
    expect(user.page.locator("#tracked")).to_contain_text("By your traps: On track, if the new")
    expect(user.handout()).to_contain_text("By the traps on 24 June 2030: On track, if the")
    assert pages_of(user, report, tmp_path) == 1
    expect(user.page.locator("body")).to_contain_text("Progress on 24 June 2030.")
    expect(user.page.locator("body")).to_contain_text("males a week at most")


@pytest.mark.slow
def test_a_new_plan_for_phases_is_not_taken_for_a_change_of_the_past(user):
    data, sent = VILLAGES.to_json(), sitcore.programme(VILLAGES).schedule[:17]
    made = {"date": [str(one.date) for one in sent], "males": [28_800] * 17, "patch": [""] * 17}
    settings, records = data["programme"] | {"phase_days": 56}, data["records"] | {"releases": made}
    user.open(changed(VILLAGES, programme=settings, records=records))
    user.tab("Track")
    user.click("Replan from today")
    user.click("Adopt the new plan")
    assert "It is raised from" in user.download("Progress report").read_text("utf-8")
    user.settle()
    assert "changed the planned releases" not in user.notice.inner_text()


@pytest.mark.slow
def test_the_lesson_on_tracking_says_what_the_page_shows(user):
    user.menu("Learn", "Are we on track?")
    expect(user.page.locator("#outlook")).to_contain_text("Chance of the goal")
    for verdict in ("Too early to tell", "Off track"):
        user.click("Next")
        expect(user.page.locator("#lesson")).to_contain_text("simulated")
        expect(user.page.locator("#track-verdict")).to_contain_text(verdict)
    user.click("Next")
    user.click("Replan from today")
    user.click("Adopt the new plan")
    expect(user.page.locator("#track-verdict")).to_contain_text("On track")


@pytest.mark.slow
def test_a_season_that_is_taken_while_it_is_fitted_is_the_fitted_one(user):
    user.open(changed(VILLAGES, records=None))
    user.click("Season…")
    held = []
    user.page.route("**/tasks/season-fit", lambda route: held.append(route))
    with user.page.expect_file_chooser() as chooser:
        user.click("Open my untreated catches…")
    with user.page.expect_request("**/tasks/season-fit"):
        chooser.value.set_files(
            {"name": "eggs.csv", "mimeType": "text/csv", "buffer": MONTHLY.encode()}
        )
    user.page.get_by_role("button", name="Use this season").click()
    expect(user.page.locator("#season")).to_be_visible()
    held[0].continue_()
    expect(user.page.locator("#season")).to_be_hidden()
    assert user.saved().season[:3] == (0, 0, 0)
