"""What stands beside a verdict, the way on that each part offers, and the replay."""

import json
import re
from typing import Any

import pytest
from playwright.sync_api import expect

from sitcore.examples import example
from sitcore.model.cells import Land, lay_out
from sitcore.scenario import Scenario
from tests.browser.journeys import on_the_map
from tests.browser.test_adviser import STILL_A_GUESS, import_orchards
from tests.browser.test_connection import CALLBACKS, JOBS, posts
from tests.browser.user import User, number
from tests.networks import paper, scenario

_PAINTED = """([x, y]) => {
    const canvas = document.getElementById("outlines");
    const { left, top } = canvas.getBoundingClientRect();
    return [...canvas.getContext("2d").getImageData(x - left, y - top, 1, 1).data];
}"""


def in_a_programme(found: Scenario, **settings: Any) -> Scenario:
    return Scenario.from_json(found.to_json() | {"version": 3, "programme": settings})


def cells(buffer: float) -> Scenario:
    """Four hectares of Aedes albopictus, in cells of 100 m, with a target of 80%."""
    base = example("neighbourhood").to_json()
    return lay_out(Land.square(4), 100, buffer, 52, base, 200)


def painted(user: User, point: tuple[float, float]) -> list[int]:
    return user.page.evaluate(_PAINTED, point)


@pytest.mark.slow
def test_a_heavy_load_is_capped_tiny_sites_dropped_and_batches_rounded(user):
    places = [("Small", 0.2), ("Large", 4), ("Refuses", 3), ("Corner", 0.004)]
    patches = [
        {"id": name, "x": 200 * i, "y": 0, "area": area, "forbidden": name == "Refuses"}
        for i, (name, area) in enumerate(places)
    ]
    pairs = (("Small", "Refuses", 0.02), ("Large", "Refuses", 0.01), ("Large", "Corner", 1e-5))
    links = [{"from": a, "to": b, "rate": rate, "two_way": True} for a, b, rate in pairs]
    user.open(in_a_programme(scenario(patches, links, defaults={"density": 1000}), multiple=2))
    load = user.detail.get_by_role("listitem").filter(has_text="Heavy load: Small gets about")
    expect(load).to_contain_text("A cap of 25,000 takes about as many males.")
    before = user.weekly()
    user.click("Use this cap")
    assert user.weekly() == pytest.approx(before, rel=0.01)
    assert on_the_map(user)["Small"] <= 0.2 * 25_000
    expect(load).to_be_hidden()
    user.click("Undo")

    assert user.weekly() == before
    cost = number(user.page.locator("#tiny-sites").inner_text().split("it takes")[1])
    sites = on_the_map(user)
    user.click("Drop them")
    assert user.weekly() - before == pytest.approx(cost, rel=0.01)
    assert set(sites) - set(on_the_map(user)) == {"Corner"}

    assert any(count % 10 for count in on_the_map(user).values())
    user.click("Round the batches")
    user.settle()
    assert not any(count % 10 for count in on_the_map(user).values())
    expect(user.answer).to_contain_text("Yes: elimination")


@pytest.mark.slow
def test_a_buffer_widens_outwards_and_the_programme_replays_on_filled_cells(user):
    user.open(cells(buffer=0))
    expect(user.answer).to_have_text("No: the target is out of reach")
    protected = {(patch.x, patch.y) for patch in user.saved().patches}
    user.page.get_by_role("button", name="Widen the buffer by").click()
    expect(user.answer).to_contain_text("Yes: 80% fewer")
    user.settle()
    wider = user.saved().patches
    assert {(p.x, p.y) for p in wider if p.protected is not False} == protected
    assert len(wider) > len(protected) == 4

    most = max(sites := on_the_map(user), key=sites.get)
    x, y = user.at(most)
    places = sorted({round(patch["at"][0]) for patch in user.patches().values()})
    side = places[1] - places[0]
    # No circle that fits a cell reaches so far into its corner.
    corner = x + 0.4 * side, y + 0.4 * side
    red, green, _, opacity = at_rest = painted(user, corner)
    assert (green > red + 30, opacity) == (True, 255)
    assert not any(name in patch["label"].split("\n") for name, patch in user.patches().items())

    core = next(patch.id for patch in wider if patch.protected is not False)
    slider = user.page.get_by_role("slider")
    slider.press("End")
    expect(user.page.locator("#replay-date")).to_contain_text("(after the end)")
    assert on_the_map(user)[core] > 80
    box = slider.bounding_box()
    user.mouse.click(box["x"] + 0.45 * box["width"], box["y"] + box["height"] / 2)
    expect(user.page.locator("#legend")).to_contain_text("of the wild population is left")
    assert on_the_map(user)[core] < 50
    slider.press("Home")
    user.settle()
    assert set(on_the_map(user).values()) == {100}
    assert painted(user, corner) != at_rest
    user.click("Back to the releases")
    assert on_the_map(user) == sites


@pytest.mark.slow
def test_guesses_are_offered_and_are_yours_only_once_you_give_them(user):
    table = "name,x,y,hectares,trap catch\nA,0,0,1,1\nB,300,0,1,3\nC,0,300,2,6\n"
    user.upload(("catches.csv", table.encode()))
    dialog = user.page.get_by_role("dialog")
    expect(user.button("Import")).to_be_disabled()
    for _ in ("flight distance", "density"):
        user.button("I don't know: use a guess", dialog).first.click()
    expect(dialog).to_contain_text("What lies between and around these patches?")
    dialog.get_by_role("radio", name="No hosts: strays are lost").click()
    user.click("Import")
    expect(user.detail).to_contain_text(STILL_A_GUESS)
    expect(user.detail).to_contain_text("The flight distance, 200 m, is a guess.")
    user.settle()
    assert [number(user.cell("plan-grid", row, "wild").inner_text()) for row in range(3)] == [
        pytest.approx(4000 * share / 16, rel=0.1) for share in (1, 3, 12)
    ]
    saved = user.saved()
    assert (saved.surroundings, saved.defaults.density) == (0, 1000)
    assert (saved.origins["density"], saved.origins["flight_distance"]) == ("guess", "guess")

    user.button("Give yours").first.click()
    expect(user.field("Wild males a hectare")).to_be_focused()
    user.type("Wild males a hectare", 900)
    expect(user.detail).not_to_contain_text(STILL_A_GUESS)
    sheet = user.handout()
    expect(sheet).to_contain_text(re.compile(r"Flight distance: 200 m[^(]*\(a guess\)"))
    user.keys.press("Escape")
    assert user.saved().origins == saved.origins | {"density": "yours"}


@pytest.mark.slow
def test_islands_are_asked_about_and_hosts_around_rule_elimination_out(user):
    import_orchards(user)
    user.click("Say what lies around")
    expect(user.field("Land around")).to_be_focused()
    user.field("Land around").select_option(label="Some hosts: 20% as full")
    expect(user.answer).to_have_text("No: elimination is out of reach")
    expect(user.button("Aim to remove 80%")).to_be_visible()
    assert user.saved().surroundings == 0.2


@pytest.mark.slow
def test_the_handout_and_the_downloads_send_back_what_is_solved(user):
    """tests/components/test_tasks.py shows that a task then solves none of it again."""
    user.open(paper("triangle", release="2"))
    user.start_programme()
    seen = posts(user)
    user.handout()
    user.download("Save as a file")
    user.keys.press("Escape")
    for what in ("The releases", "Calendar", "Over time"):
        user.export(what, "CSV")
    calls = [request.post_data_json for request in seen]
    assert [call["output"] for call in calls] == [
        "handout-answer.data",
        *["export-answer.data"] * 3,
    ]
    for call in calls:
        solved = call["inputs"][0]["value"]["solved"]
        assert json.loads(solved["programme"])["weekly_total"] == user.weekly()
        assert json.loads(solved["plan"])["daily_total"] == 1468


def test_a_new_price_moves_no_field_and_leaves_the_band(user):
    user.start_programme()
    expect(user.page.locator("#refusals")).to_contain_text("If no one refused, it would take")
    user.unfold("Prices and teams")
    user.page.evaluate(
        """const band = document.querySelector(".headline");
        window.heights = [];
        new ResizeObserver(() => heights.push(band.offsetHeight)).observe(band)"""
    )
    for label, value in (("Safety factor", 1), ("Price of a million males", 450)):
        user.type(label, value)
        user.settle()
    expect(user.headline).to_contain_text("It costs")
    assert user.traces("course", band=True)
    heights = user.page.evaluate("heights")
    assert heights == sorted(heights)


def test_slow_remarks_show_their_progress_and_move_nothing(user):
    user.start_programme()
    band, held = user.page.locator(".headline"), []

    def hold(route):
        slow = route.request.post_data_json["output"] == "doubts-answer.data"
        return held.append(route) if slow else route.continue_()

    before = band.bounding_box()["height"]
    user.page.route(CALLBACKS, hold)
    user.page.route(JOBS, lambda route: held.append(route))
    user.type("Safety factor", 3)
    expect(user.button("Cancel", user.detail)).to_have_count(2)
    assert band.bounding_box()["height"] == before
    user.button("Cancel", user.detail).first.click()
    expect(user.detail).to_contain_text("Cancelled.")


def test_a_yes_with_a_poor_chance_is_not_green(user):
    user.open(in_a_programme(paper("triangle"), multiple=1, ranges={"competitiveness": [0.1, 1]}))
    expect(user.answer).to_contain_text("Yes")
    assert number(user.page.locator("#outlook li").first.inner_text()) < 40
    expect(user.page.locator(".headline")).to_have_css("background-color", "rgb(255, 244, 209)")


@pytest.mark.slow
def test_a_new_area_names_the_settings_that_it_keeps(user):
    user.open(in_a_programme(paper("triangle"), capacity=30_000, price_per_million=400))
    user.menu("New", "One continuous area…")
    user.type("Or a square of", 4)
    user.type("Flight distance", 50)
    kept = "Kept from the open scenario: Factory output and Price of a million males."
    expect(user.page.locator("#continuous-status")).to_contain_text(kept)


@pytest.mark.slow
def test_a_tall_headline_leaves_no_empty_band_behind(user):
    user.start_programme()
    user.settle()
    band = user.page.locator(".headline")
    usual = band.bounding_box()["height"]
    band.evaluate("(band) => (band.style.minHeight = '400px')")
    user.type("Safety factor", 3)
    user.page.wait_for_function(
        f"() => document.querySelector('.headline').offsetHeight < {usual + 46}"
    )
    assert band.bounding_box()["height"] < 400


@pytest.mark.slow
def test_a_field_stays_under_the_pointer_as_the_headline_grows(user):
    user.start_programme()
    user.settle()
    field, band = user.field("Safety factor"), user.page.locator(".headline")
    field.hover()
    before, taller = field.bounding_box()["y"], band.bounding_box()["height"] + 40
    band.evaluate(f"(band) => (band.style.minHeight = '{taller}px')")
    user.settle()
    assert band.bounding_box()["height"] == pytest.approx(taller, abs=1)
    assert field.bounding_box()["y"] == pytest.approx(before, abs=1.5)
