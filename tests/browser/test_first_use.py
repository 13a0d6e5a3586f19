"""What a first-time user must be able to read, and must not lose."""

from itertools import combinations
from typing import Any

import pytest
from playwright.sync_api import expect

from sitcore.examples import example
from sitcore.model.cells import Land, lay_out
from sitcore.scenario import Scenario
from tests.browser.journeys import on_the_map, total_in_the_table
from tests.browser.test_advice import in_a_programme
from tests.browser.user import CY, User, number
from tests.networks import paper, scenario
from tests.suppression import changed

# Each line of each label with its box on screen: now, and whenever an image is made of the map.
_LINES = f"""() => {{
    const [cy, ruler] = [{CY}, document.createElement("canvas").getContext("2d")];
    const read = () => cy.nodes().toArray().flatMap((node) => {{
        const px = (key) => node.numericStyle(key) * cy.zoom();
        const [size, lines] = [px("font-size"), node.style("label").split("\\n")];
        const step = size * node.numericStyle("line-height");
        ruler.font = `${{node.style("font-weight")}} ${{size}}px ${{node.style("font-family")}}`;
        return lines.map((text, i) => ({{
            id: node.id(), text, width: ruler.measureText(text).width, height: size,
            x: node.renderedPosition("x") + px("text-margin-x"),
            y: node.renderedPosition("y") + px("text-margin-y") +
                step * (i - lines.length / 2 + 0.5),
        }})).filter(({{ text }}) => text.trim());
    }});
    const png = cy.png.bind(cy);
    cy.png = (options) => ((window.printed = read()), png(options));
    return read();
}}"""


def touching(lines: list[dict[str, Any]]) -> list[tuple[str, str]]:
    return [
        (a["text"], b["text"])
        for a, b in combinations(lines, 2)
        if a["id"] != b["id"]
        and abs(a["x"] - b["x"]) < (a["width"] + b["width"]) / 2 + 2
        and abs(a["y"] - b["y"]) < (a["height"] + b["height"]) / 2 - 0.5
    ]


def orchards() -> Scenario:
    patches = [
        {"id": f"Bois de Nèfles {i}", "x": 100 * (i % 5), "y": 100 * (i // 5), "area": 1}
        for i in range(15)
    ]
    patches[7]["area"] = 200
    return in_a_programme(scenario(patches, [], defaults={"density": 3000}), multiple=2)


def district() -> Scenario:
    base = changed(example("neighbourhood"), {"density": 20_000}).to_json()
    return lay_out(Land.square(25), 100, 200, 52, base, 200)


@pytest.mark.parametrize("land", [orchards, district])
@pytest.mark.slow
def test_the_largest_release_is_labelled_and_no_labels_touch(user: User, land):
    user.open(land())
    user.weekly()
    figures = user.page.evaluate(f"{CY}.nodes().map((n) => [n.id(), n.data()])")
    name, largest = max(figures, key=lambda pair: pair[1]["release"])
    on_screen = user.page.evaluate(_LINES)
    assert {line["id"] for line in on_screen} >= set(on_the_map(user))
    user.handout()
    for lines in (on_screen, user.page.evaluate("window.printed")):
        own = " ".join(line["text"] for line in lines if line["id"] == name)
        assert largest["figure"] in own or largest["short"] in own
        assert touching(lines) == []


@pytest.mark.slow
def test_each_grower_gets_a_cost(user: User):
    land = changed(paper("triangle"), {"area": 2}, patches={"2": {"forbidden": True}})
    user.open(in_a_programme(land, multiple=2, price_per_million=500, currency="EUR"))
    grower = "<b>Payet</b>"
    user.mouse.click(*user.at("1"))
    weekly = on_the_map(user)["1"]
    expect(user.page.locator("#patch-facts")).to_contain_text(f"releases {weekly:,} a week here")
    user.type("Grower", grower)
    user.tab("Tables")
    user.type_in_cell("patch-grid", 1, "owner", grower)
    assert user.saved().owners == {"1": grower, "2": grower}
    user.tab("Plan")
    cost = user.page.locator("#verdict .basis strong")
    expect(cost).to_be_in_viewport(ratio=1)
    expect(cost).to_contain_text("EUR in all")
    assert total_in_the_table(user, "cost") == number(cost.inner_text())

    sheet = user.handout()
    expect(sheet.locator(".who")).to_contain_text("2 (no consent)")
    expect(sheet.locator(".growers tbody td:first-child")).to_have_text(
        [grower, "Not given", "Total"]
    )
    titles = ["Who releases how many", "Cost by grower", "What this assumes"]
    assert sheet.locator("h2").all_inner_texts()[-3:] == titles
    user.keys.press("Escape")

    user.click("Back to the whole scenario")
    user.unfold("Prices and teams")
    user.type("Cost of a site visit", 10)
    user.tab("Sites")
    user.click("Find the cheapest number of sites")
    expect(user.page.locator("#site-bills-facts")).to_contain_text("EUR in all")


@pytest.mark.slow
def test_a_handout_from_the_daily_plan_says_that_it_plans_a_programme(user: User):
    user.menu("Export", "Handout…")
    expect(user.sheet()).to_contain_text("The figures include a safety factor of 2.")
    dialog = user.page.get_by_role("dialog")
    expect(dialog).to_contain_text("so the page now plans one. Its safety factor is 2")
    user.type("Currency", "EUR")
    user.button("Undo", dialog).click()
    user.reads("2,882")
    assert user.saved().programme is None
    user.start_programme()
    user.handout()
    expect(user.page.locator("#handout-switch")).to_be_hidden()


@pytest.mark.slow
def test_the_verdict_names_the_insect_and_offers_the_spare_males(user: User):
    user.open(in_a_programme(paper("triangle"), multiple=1, capacity=50_000, round_batches=True))
    expect(user.headline).to_contain_text("Insect: Oriental fruit fly.")
    need = user.weekly()
    user.click("Release them too, as room for error")
    expect(user.headline).to_contain_text(f"The goal needs {need:,} a week")
    assert 49_000 < user.weekly() <= 50_000
    expect(user.page.locator("#doubts .neutral")).to_have_count(0)

    mosquitoes = user.field("Insect").locator("option", has_text="albopictus").all_inner_texts()
    assert mosquitoes == ["Aedes albopictus, trial-like", "Aedes albopictus, laboratory"]
    user.field("Insect").select_option(label=mosquitoes[0])
    expect(user.page.locator("#preset")).to_contain_text("can put the goal out of reach")
    expect(user.headline).to_contain_text(f"Insect: {mosquitoes[0]}.")
    expect(user.page.locator("#doubts .neutral")).to_contain_text("times fewer")


def test_refused_text_stays_until_it_is_resolved(user: User):
    user.start_programme()
    output = user.field("Factory output")
    for resolve in (lambda: user.click("Undo"), lambda: user.type("Factory output", 90_000)):
        user.type("Factory output", "400.000")
        user.type("Safety factor", 3)
        user.mouse.click(*user.at("1"))
        user.click("Back to the whole scenario")
        user.settle()
        expect(output).to_have_value("400.000")
        expect(output).to_have_attribute("aria-invalid", "true")
        resolve()
        expect(output).to_have_attribute("aria-invalid", "false")
    assert user.saved().programme.capacity == 90_000


def test_the_duration_plot_stays_whole_under_its_options_and_gives_units(user: User):
    user.traces("duration-days")
    user.unfold("Options")
    expect(user.field("Allee values to plot")).to_be_visible()
    expect(user.page.locator("#duration-days .xtitle")).to_be_in_viewport(ratio=1)
    area = user.page.locator("#duration-days .nsewdrag").bounding_box()
    assert area["height"] >= 220
    user.mouse.move(area["x"] + 100, area["y"] + 100, steps=3)
    hover = user.page.locator("#duration-days .hoverlayer")
    expect(hover).to_contain_text("Allee parameter: ")
    expect(hover).to_contain_text(" days")


@pytest.mark.slow
def test_undo_stays_under_the_pointer(user: User):
    user.start_programme()
    before = user.button("Undo").bounding_box()
    user.click("Undo")
    expect(user.button("Redo")).to_be_visible()
    assert user.button("Undo").bounding_box() == before


@pytest.mark.slow
def test_a_guessed_population_without_areas_leads_to_the_field_that_holds_it(user: User):
    user.start_programme()
    expect(user.detail).to_contain_text("its carrying capacity, is still a guess")
    user.click("Give yours")
    field = user.field("Carrying capacity")
    expect(field).to_be_focused()
    expect(field).not_to_have_value("")
    tags = user.page.locator(".inspector .tag:visible")
    expect(tags.locator("..")).to_contain_text("Carrying capacity")
    user.type("Carrying capacity", 5000)
    expect(user.detail).not_to_contain_text("still a guess")
    expect(tags).to_have_count(0)
