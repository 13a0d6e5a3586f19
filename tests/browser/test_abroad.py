"""The page in French and in Spanish. The three journeys run in both: see journeys.py."""

import itertools

import pytest
from playwright.sync_api import expect

from sitcore.examples import TRACKED, example
from sitcore.scenario import Scenario
from tests.browser.looks import english_in, flaws
from tests.browser.test_results import TABS
from tests.networks import paper


@pytest.mark.slow
def test_a_picked_language_wins_and_no_work_is_lost(visit):
    user = visit(locale="en-GB")
    user.tool("Forbid")
    user.mouse.click(*user.at("1"))
    user.tab("Tables")
    user.unfold("More values")
    user.click("Where do I get these numbers?")
    user.type("Eggs counted", 400)
    user.keys.press("Escape")
    before = user.saved().to_json()
    with user.page.expect_navigation():
        user.menu("English", "Français")
    user.language = "fr"
    user.settle()
    expect(user.page.get_by_role("tab", name="Tableaux")).to_have_attribute("aria-selected", "true")
    after = user.saved().to_json()
    assert english_in(before.pop("name") + before.pop("description"), "fr")
    assert not english_in(after.pop("name") + after.pop("description"), "fr")
    assert after == before
    user.unfold("More values")
    user.click("Where do I get these numbers?")
    expect(user.field("Eggs counted")).to_have_value("400")
    user.keys.press("Escape")

    cell = user.cell("link-grid", 0, "rate")
    cell.click()
    expect(cell.locator("input")).to_have_value("0,02")
    user.keys.press("Enter")
    user.keys.press("Escape")
    user.click("Undo")
    assert not english_in(user.page.title().replace("SIT Planner", ""), "fr")
    expect(user.headline).to_contain_text("2 882")
    user.page.reload()
    expect(user.headline).to_contain_text("2 882 mâles stériles par jour")


def test_the_checks_can_fail(user):
    user.page.locator("#tab-plan").evaluate("(tab) => (tab.style.cssText = 'flex:none;width:9px')")
    assert {"Plan", "wild"} <= set(flaws(user.page, "fr"))


STAGES = {"offspring_number": 7, "development_time": 9, "immature_death_rate": 0.05}
STAGES |= {"female_share": 0.5, "female_death_rate": 0.1, "death_rate": 0.14}
JOBS = {
    "daily": {},
    "elimination": {"programme": {"weekdays": ["mon", "thu"], "multiple": 2}},
    "target": {"target": {"suppress": 0.8, "by": 365}},
}


@pytest.mark.slow
@pytest.mark.parametrize("size", [(1366, 768), (820, 1180)], ids=["laptop", "tablet"])
@pytest.mark.parametrize("locale", ["en-GB", "fr-FR", "es-ES"])
def test_every_tab_and_dialog(visit, locale, size):
    user = visit(locale=locale, viewport=dict(zip(("width", "height"), size, strict=True)))
    found = {}

    def look(place):
        if wrong := set(flaws(user.page, user.language)) - {"given"}:
            found[place] = wrong

    good = paper("chain3", forbidden="3", trapped="2").to_json() | {"name": "1", "description": ""}
    cut_off = good | {"links": good["links"][:1]}
    for (state, data), model, job in itertools.product(
        {"good": good, "infeasible": cut_off}.items(), ("adults", "stages"), JOBS
    ):
        data = data | {
            "model": model,
            "defaults": data["defaults"] | (STAGES if model == "stages" else {}),
        }
        user.open(Scenario.from_json(data | JOBS[job]))
        for tab in TABS:
            user.tab(tab)
            look(f"{state} {model} {job} {tab}")
    for index, menu in enumerate(user.page.locator(".menu > summary:visible").all()):
        menu.click()
        look(f"menu {index}")
        menu.click()
    for dialog in user.page.locator("dialog").all():
        dialog.evaluate("(dialog) => dialog.showModal()")
        look(dialog.get_attribute("id"))
        user.keys.press("Escape")
    assert found == {}


@pytest.mark.slow
@pytest.mark.parametrize("locale", ["fr-FR", "es-ES"])
def test_a_tracked_programme_in_phases_through_a_season(visit, locale):
    user, villages = visit(locale=locale), example(TRACKED).to_json()
    villages["programme"] |= {"phase_days": 91}
    user.open(Scenario.from_json(villages | {"name": "1", "season": [0.6] * 3 + [1] * 9}))
    for tab in ("Plan", "Track"):
        user.tab(tab)
        assert set(flaws(user.page, user.language)) <= {"given"}, tab
    expect(user.page.locator("#track-verdict")).not_to_be_empty()
