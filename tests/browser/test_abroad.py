"""The page in French and in Spanish."""

import io
import itertools

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

import sitcore
from sitcore.scenario import Scenario
from tests.browser.looks import english_in, flaws
from tests.browser.test_adviser import pages_of
from tests.browser.test_results import TABS
from tests.networks import paper
from tests.sample_files import orchards


def spaced(number):
    return f"{number:,}".replace(",", "\xa0")


def check_the_handout(user, folder, *sentences):
    assert pages_of(user, user.download("Handout"), folder) == 1
    for sentence in sentences:
        expect(user.page.locator("main")).to_contain_text(sentence)
    assert flaws(user.page, user.language, axe=True) == []


def test_the_adviser_in_french(visit, tmp_path):
    user = visit(locale="fr-RE")
    user.upload(("Vergers.xlsx", orchards()))
    expect(user.page.get_by_role("dialog")).to_contain_text("12 parcelles, 2 interdites")
    user.type("Flight distance", 200)
    # The sheet's own words.
    assert flaws(user.page, "fr") == ["consent", "orchard", "yes"]
    user.click("Import")
    expect(user.headline).to_contain_text("dans 10 parcelles")
    user.type("Wild males a hectare", "1,500")
    expect(user.page.locator(".inspector")).to_contain_text("Est-ce 1500, ou 1,5 ?")
    user.type("Wild males a hectare", "800,5")
    user.field("First release").fill("2030-03-01")
    expect(user.page.locator(".inspector")).to_contain_text("vendredi 1 mars 2030")
    user.settle()
    expect(user.cell("plan-grid", 0, "wild")).to_have_text("6 404")
    found = sitcore.programme(user.saved())
    headline = f"Lâcher {spaced(found.batch_total)} mâles stériles tous les 7 jours"
    expect(user.headline).to_contain_text(headline)
    user.traces("course-wild")
    assert flaws(user.page, "fr", axe=True) == []

    header, first, *_ = load_workbook(io.BytesIO(user.download("Calendar").read_bytes()))[
        "Calendrier"
    ].values
    assert header == ("date", "parcelle", "insectes", "remarque")
    assert first[2] == found.batch[first[1]]
    check_the_handout(user, tmp_path, headline, "1er mars 2030")


def test_the_district_in_spanish(visit, tmp_path):
    user = visit(locale="es-MX")
    user.menu("New", "Empty canvas")
    user.field("Insect").select_option(label=user.say("Aedes albopictus, trial-like"))
    user.type("Release every", "3,5")
    user.type("Factory output", "500.000")
    expect(user.page.locator(".inspector")).to_contain_text("¿Es 500000, o 500?")
    user.type("Factory output", "500 000")
    user.menu("New", "One continuous area…")
    user.click("Draw the outline")
    left, top = user.spot(0.08, 0.2)
    for across, down in ((0, 0), (450, 0), (450, 300), (0, 300), (0, 0)):
        user.mouse.click(left + across, top + down)
    user.type("Cell size", 150)
    user.type("Buffer width", 150)
    expect(user.page.get_by_role("dialog")).to_contain_text("13,5 ha")
    assert flaws(user.page, "es") == []
    user.click("Lay out the cells")
    expect(user.headline).to_contain_text("La biofábrica no alcanza")
    user.settle()
    assert flaws(user.page, "es", axe=True) == []
    found = sitcore.programme(user.saved())
    assert (found.every, round(found.weekly_total, -4)) == (3.5, 500_000)
    share = f"{int(1000 * found.suppression) / 10:g} %".replace(".", ",")
    check_the_handout(user, tmp_path, f"al menos un {share} en cada parcela protegida", "3,5 días")


def test_a_picked_language_wins_and_no_work_is_lost(visit):
    user = visit(locale="en-GB")
    user.tool("Forbid")
    user.mouse.click(*user.at("1"))
    user.tab("Tables")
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
    expect(user.headline).to_contain_text("Plan quotidien minimal : 2 882")


def test_the_checks_can_fail(user):
    user.page.locator("#tab-plan").evaluate("(tab) => (tab.style.cssText = 'flex:none;width:9px')")
    assert {"Plan", "wild"} <= set(flaws(user.page, "fr"))


STAGES = {"offspring_number": 7, "development_time": 9, "immature_death_rate": 0.05}
STAGES |= {"female_share": 0.5, "female_death_rate": 0.1, "death_rate": 0.14}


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
    for (state, data), model, target in itertools.product(
        {"good": good, "infeasible": cut_off}.items(), ("adults", "stages"), (None, 0.8)
    ):
        data = data | {
            "model": model,
            "defaults": data["defaults"] | (STAGES if model == "stages" else {}),
        }
        user.open(
            Scenario.from_json(
                data | ({"target": {"suppress": target, "by": 365}} if target else {})
            )
        )
        for tab in TABS:
            user.tab(tab)
            look(f"{state} {model} {target} {tab}")
    for dialog in user.page.locator("dialog").all():
        dialog.evaluate("(dialog) => dialog.showModal()")
        look(dialog.get_attribute("id"))
        user.keys.press("Escape")
    assert found == {}
