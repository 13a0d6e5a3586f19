import pytest
from playwright.sync_api import expect

import sitcore
from tests.browser.journeys import in_each_language, on_the_map, one_total, total_in_the_table
from tests.browser.user import number
from tests.networks import paper, scenario


def draw_triangle(user):
    user.menu("New", "Empty canvas")
    expect(user.headline).to_contain_text(user.say("No patches yet"))
    user.tool("Add patch")
    for spot in ((0.25, 0.7), (0.5, 0.3), (0.75, 0.7)):
        user.mouse.click(*user.spot(*spot))
    user.tool("Link")
    user.drag(user.at("1"), user.at("2"))
    user.drag(user.at("2"), user.at("3"))
    user.mouse.click(*user.at("1"))
    user.mouse.click(*user.at("3"))


@in_each_language
def test_from_an_empty_canvas_to_the_papers_plans_and_plots(visit, locale):
    user = visit(locale=locale)

    def needs(total):
        user.settle()
        assert number(user.page.locator("#daily-headline").inner_text()) == total
        assert sum(on_the_map(user).values()) == total

    expect(user.page.locator("#hint")).to_have_text(
        user.say("Double-click to add a patch. Drag from its rim to link it.")
    )
    draw_triangle(user)
    needs(1077)
    for tool, total in (("Forbid", 1468), ("Trap", 1989)):
        user.tool(tool)
        for name in "13":
            user.mouse.click(*user.at(name))
        needs(total)
    drawn = user.patches()
    assert (drawn["1"]["shape"], drawn["2"]["shape"]) == ("octagon", "ellipse")

    days, totals = user.traces("duration-days"), user.traces("duration-total")
    assert [(number(line["name"]), len(line["x"])) for line in days] == [
        (p, 96) for p in (2, 5, 10, 30)
    ]
    assert (days[0]["x"][-1], days[0]["y"][-1]) == pytest.approx((100, 358.0), abs=0.1)
    assert totals[3]["y"][-1] == pytest.approx(283.29 * 30 * 1989, rel=1e-3)

    user.unfold("Options")
    user.type("Times the daily plan", "2")
    user.type("Allee parameter up to", 10)
    user.field("Upper bound").check()
    user.settle()
    assert [line["y"][-1] for line in user.traces("duration-days")[:2]] == pytest.approx(
        [500.13, 567.22], abs=0.1
    )
    expect(user.page.locator("#duration-facts")).to_contain_text(" 500 ")

    user.tab("Plan")
    assert total_in_the_table(user, "release") == 1989
    assert number(user.cell("plan-grid", 1, "release").inner_text()) == 1989

    user.start_programme()
    found = sitcore.programme(user.saved())
    assert user.traces("course")[0]["y"][-1] == pytest.approx(0.0513, abs=1e-4)
    user.unfold("Between releases")
    assert user.traces("course-sterile")[0]["y"][:2] == [0, pytest.approx(found.batch_total, 0.005)]
    assert one_total(user) == found.weekly_total


def test_short_cuts_draw_move_rename_and_delete(user):
    user.open(scenario([{"id": "A", "x": 0, "y": 0}]))
    user.mouse.dblclick(*user.spot(0.8, 0.3))
    user.reads(718)
    x, y = user.at("A")
    user.drag((x + 22, y), user.at("2"))
    assert user.links() == {("A", "2"): False}

    user.drag(user.at("2"), user.spot(0.2, 0.8))
    assert user.at("2") == pytest.approx(user.spot(0.2, 0.8), abs=2)
    user.keys.press("Control+z")
    assert user.at("2") == pytest.approx(user.spot(0.8, 0.3), abs=2)

    user.mouse.dblclick(*user.at("2"))
    expect(user.field("Name")).to_be_focused()
    user.keys.type("Étang Salé\n")
    assert user.links() == {("A", "Étang Salé"): False}
    user.type("Name", "A")
    expect(user.page.locator(".inspector")).to_contain_text("already a patch called A")

    user.mouse.click(*user.at("A"))
    before = user.at("A")
    user.keys.press("ArrowUp")
    assert user.at("A")[1] == pytest.approx(before[1] - 8, abs=0.5)
    user.keys.press("Delete")
    user.reads(359)
    assert user.saved().ids == ("Étang Salé",)


def test_one_way_links_and_a_refusal_that_explains(user):
    places = [
        {"id": name, "x": x, "y": 0} for name, x in (("West", 0), ("East", 200), ("Hill", 400))
    ]
    user.open(
        scenario(
            [places[0], *(p | {"forbidden": True} for p in places[1:])], [("East", "Hill", 0.02)]
        )
    )
    expect(user.headline).to_contain_text("Elimination is out of reach")
    expect(user.page.locator("#plan-detail")).to_contain_text(
        "No sterile insect can reach East and Hill"
    )
    assert [name for name, patch in user.patches().items() if patch["lit"]] == ["East", "Hill"]
    for tab in ("Duration", "Sites"):
        expect(user.tab(tab)).to_contain_text("No sterile insect can reach East and Hill")

    user.tool("One way")
    user.drag(user.at("West"), user.at("East"))
    expect(user.headline).to_contain_text("in 1 patch")
    assert user.links() == {("East", "Hill"): True, ("West", "East"): True}
    assert not any(patch["lit"] for patch in user.patches().values())

    user.tool("Select")
    user.mouse.click(*user.between("West", "East"))
    user.type("Movement rate", "0,05")
    user.reads(f"{sitcore.solve(user.saved()).daily_total:,}")
    assert user.saved().links[1].rate == 0.05
    user.click("Reverse")
    expect(user.headline).to_contain_text("Elimination is out of reach")
    user.tool("Erase")
    user.mouse.click(*user.between("West", "East"))
    assert list(user.links()) == [("East", "Hill")]


def test_parameters_of_the_species_and_of_one_patch(user):
    user.open(paper("triangle"))
    user.unfold("More values")
    user.type("Sterile insect lifespan", "21,6")
    expect(user.field("Sterile death rate")).to_have_value("0.0462963")
    user.reads("2,154")
    user.type("Sterile death rate", "2/86.4")
    user.reads("1,077")

    user.type("Birth rate", "-3")
    expect(user.field("Birth rate")).to_have_attribute("aria-invalid", "true")
    expect(user.page.locator(".inspector")).to_contain_text("It must be above 0")
    user.reads("1,077")

    user.type("Sterile competitiveness", 39)
    expect(user.page.locator("#plan-detail")).to_contain_text("Check the competitiveness")
    user.type("Sterile competitiveness", "39%")

    user.mouse.click(*user.at("2"))
    user.unfold("More values")
    user.type("Carrying capacity", "20.000")
    expect(user.page.locator(".inspector")).to_contain_text("Is that 20000, or 20?")
    user.type("Carrying capacity", "13,175.232")
    user.reads("1,431")
    user.type("Carrying capacity", "")
    user.reads("1,077")


def test_many_patches_are_edited_together(user):
    user.open(paper("triangle"))
    user.tool("Many")
    (x1, y1), (x3, _) = user.at("1"), user.at("3")
    user.drag((x1 - 45, y1 - 45), (x3 + 45, y1 + 45))
    expect(user.page.locator("#patches-title")).to_have_text("2 patches")
    user.field("Forbidden").check()
    user.reads("1,468")
    user.tool("Select")
    user.keys.press("t")
    user.reads("1,989")
    user.keys.press("Escape")
    user.keys.press("Control+a")
    user.unfold("More values")
    user.type("Allee parameter", 7000)
    expect(user.headline).to_contain_text("No release needed")


def test_right_click_menu(user):
    user.open(paper("chain3"))
    for place, item in ((user.at("1"), "Forbid releases"), (user.at("3"), "Forbid releases")):
        user.mouse.click(*place, button="right")
        user.page.get_by_role("menuitem", name=item).click()
    user.reads("1,468")
    assert [name for name, patch in user.patches().items() if patch["selected"]] == ["3"]
    user.keys.press("Escape")
    assert not any(patch["selected"] for patch in user.patches().values())
    user.mouse.click(*user.between("1", "2"), button="right")
    user.keys.press("Enter")
    expect(user.headline).to_contain_text("Elimination is out of reach")
    # The next headline is longer, and moves the canvas down.
    (left, top), (x, y) = user.spot(0, 0), user.spot(0.5, 0.2)
    user.mouse.click(x, y, button="right")
    user.page.get_by_role("menuitem", name="Add a patch here").click()
    added = user.patches()["4"]
    assert (added["x"], added["y"]) == pytest.approx((x - left, y - top), abs=2)


def test_touch_on_a_tablet(visit):
    user = visit(viewport={"width": 820, "height": 1180}, has_touch=True, is_mobile=True)
    tap = user.page.touchscreen.tap
    user.menu("New", "Empty canvas")
    for spot in ((0.2, 0.5), (0.5, 0.5), (0.8, 0.5)):
        tap(*user.spot(*spot))
    user.button("Link").tap()
    for name in "1223":
        tap(*user.at(name))
    user.button("Forbid").tap()
    tap(*user.at("1"))
    user.button("Select").tap()
    x, y = user.at("3")
    touch = user.context.new_cdp_session(user.page)
    touch.send(
        "Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y}]}
    )
    item = user.page.get_by_role("menuitem", name="Forbid releases")
    expect(item).to_be_visible()
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    item.tap()
    user.reads("1,468")
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 820


def test_undo_and_redo_reach_past_opening_a_file(user):
    user.reads("2,882")
    user.open(paper("triangle", release="2"))
    user.type("Sterile competitiveness", 0.78)
    user.reads(734)
    for button, total in (("Undo", "1,468"), ("Undo", "2,882"), ("Redo", "1,468"), ("Redo", 734)):
        user.button(button, user.page.locator("header")).click()
        user.reads(total)
    expect(user.field("Sterile competitiveness")).to_have_value("0.78")


def test_twenty_quick_edits_lose_none(user):
    user.menu("New", "Twenty patches")
    user.settle()
    user.tool("Trap")
    for patch in user.patches().values():
        user.mouse.click(*patch["at"])
    trapped = paper("grid20", trapped=" ".join(map(str, range(1, 21))))
    user.reads(f"{sitcore.solve(trapped).daily_total:,}")
    assert all(patch.trapped for patch in user.saved().patches)


@pytest.mark.slow
def test_templates_and_fit_to_view(user):
    for shape, size, links in (("Chain", 5, 4), ("Ring", 30, 30), ("Star", 6, 5), ("Grid", 21, 32)):
        user.menu("New", "From a template")
        user.field("Shape").select_option(shape)
        user.type(*(("Columns", 7) if shape == "Grid" else ("Patches", size)))
        user.reads(f"{359 * size:,}")
        assert (len(user.patches()), len(user.links())) == (size, links)
    before = user.at("21")
    user.drag(user.spot(0.5, 0.9), user.spot(0.9, 0.95))
    user.click("Zoom in")
    assert user.at("21")[0] > user.spot(1, 0)[0]
    user.click("Fit to view")
    user.settle()
    assert user.at("21") == pytest.approx(before, abs=1)


def test_tables_stay_in_step_with_the_canvas(user):
    user.open(paper("chain3"))
    user.tab("Tables")
    user.click("Widen or narrow the results")
    user.cell("patch-grid", 0, "forbidden").get_by_role("checkbox").click()
    for key in ("ArrowDown", "ArrowDown", "Space"):
        user.keys.press(key)
    user.reads("1,468")
    user.type_in_cell("patch-grid", 1, "density_death_rate", "0,0005")
    user.reads("1,469")
    weights = [user.cell("patch-grid", row, "density_death_rate") for row in (0, 1)]
    expect(weights[1]).to_have_css("font-weight", "600")
    expect(weights[0]).to_have_css("font-weight", "400")
    user.type_in_cell("patch-grid", 1, "birth_rate", "many")
    expect(user.notice).to_contain_text("Birth rate of 2: Type a number")

    user.type_in_cell("patch-grid", 0, "name", "Mill")
    user.click("Add a link")
    assert set(user.links()) == {("Mill", "2"), ("2", "3"), ("Mill", "3")}
    user.type_in_cell("link-grid", 2, "rate", 0.5)
    assert user.saved().links[2].rate == 0.5
    user.mouse.click(*user.at("3"))
    expect(user.cell("patch-grid", 2, "chosen").get_by_role("checkbox")).to_be_checked()
    user.button("Delete ticked").first.click()
    user.click("Add a patch")
    assert set(user.patches()) == {"Mill", "2", "3"}
    assert list(user.links()) == [("Mill", "2")]


def test_a_refused_number_leaves_none_of_its_first_digits(user):
    user.start_programme()
    field = user.field("Or every")
    field.click()
    user.keys.type("3")
    expect(user.headline).to_contain_text("every 3 days")
    user.keys.type(",500\n")
    expect(field).to_have_attribute("aria-invalid", "true")
    expect(user.headline).to_contain_text("every Monday")
    user.click("Undo")
    user.reads("2,882")
    expect(user.button("Undo")).to_be_disabled()
