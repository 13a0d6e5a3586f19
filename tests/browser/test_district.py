"""A mosquito-control district treats a neighbourhood inside a town."""

import re

import pytest
from playwright.sync_api import expect

import sitcore
from tests.browser.user import CY
from tests.networks import paper
from tests.suppression import Open, changed


@pytest.mark.slow
def test_from_an_outline_to_a_handout(user):
    user.menu("New", "Empty canvas")
    user.field("Insect").select_option(label="Aedes albopictus, trial-like")
    user.menu("New", "One continuous area")
    user.click("Draw the outline")
    left, top = user.spot(0.08, 0.2)
    for across, down in ((0, 0), (450, 0), (450, 300), (0, 300), (0, 0)):
        user.mouse.click(left + across, top + down)
    dialog = user.page.get_by_role("dialog")
    expect(user.field("Flight distance")).to_have_value("52")
    user.type("Cell size", 5)
    expect(dialog).to_contain_text(re.compile(r"Cells of \d+ m fit"))
    user.type("Cell size", 150)
    user.type("Buffer width", 150)
    expect(dialog).to_contain_text("6 protected cells cover 13.5 ha. The buffer has 14")
    user.click("Lay out the cells")
    user.type("Release every", 3.5)
    user.type("Factory output", "500,000")
    expect(user.headline).to_contain_text("The factory is too small")
    user.settle()
    looks = user.page.evaluate(f"{CY}.nodes().map((n) => n.classes().join(' '))")
    assert [sum(look in one for one in looks) for look in ("buffer", "exposed")] == [14, 14]

    handout = user.download("Handout").read_text("utf-8")
    found = sitcore.programme(user.saved())
    share = f"{int(1000 * found.suppression) / 10:g}%"
    assert 0.3 < found.suppression < 0.8
    for words in (f"removes at least {share} in every protected patch", "peak season", "buffer"):
        assert words in handout
    assert 499_000 < found.weekly_total <= 500_000
    target, *patches = user.traces("course-left")
    assert (target["y"], len(patches)) == ([pytest.approx(20)] * 2, 6)
    assert min(patches[0]["y"]) < 101 - 100 * found.suppression < 90 < patches[0]["y"][-1]


@pytest.mark.slow
def test_each_refusal_has_its_cure_in_one_click(user):
    exposed = changed(paper("chain3"), patches={"1": {"outside_rate": 1}})
    user.open(exposed)
    detail = user.page.locator("#plan-detail")
    expect(detail).to_contain_text("keep arriving from outside in patch 1")
    user.click("Aim to remove 80%")
    expect(user.headline).to_contain_text("The target is out of reach")
    assert [name for name, patch in user.patches().items() if patch["lit"]] == ["1"]
    user.click("Make that patch buffer")
    expect(user.headline).to_contain_text("removes at least 80%")
    assert user.saved().patches[0].protected is False

    user.tool("Buffer")
    user.mouse.click(*user.at("1"))
    detail.get_by_role("button", name=re.compile(r"Aim to remove \d+%")).click()
    expect(user.headline).to_contain_text("it removes at least")
    saved = user.saved()
    plan = sitcore.solve(saved)
    user.reads(f"{plan.daily_total:,}")
    assert 0.2 < saved.target.suppress <= Open(saved).removed(plan.releases).min() < 0.8
    user.field("Show").select_option(label="Share removed")
    expect(user.page.locator("#legend")).to_contain_text("% removed on the target's day")
    user.tab("Duration")
    (days,) = user.traces("duration-target")
    assert days["y"] == sorted(days["y"], reverse=True)
    assert days["y"][0] <= 365

    user.field("Goal").select_option(label="Elimination: none left")
    expect(user.headline).to_contain_text("Elimination is out of reach")
    expect(user.button("Buffer")).to_be_hidden()


@pytest.mark.slow
def test_the_lesson_quotes_what_the_page_shows(user):
    user.menu("Learn", "A neighbourhood inside a town")
    for figure in ("Elimination is out of reach", "23.9%", "14,898", "56."):
        expect(user.page.locator(".headline")).to_contain_text(figure)
        if figure[0].isdigit():
            expect(user.page.locator("#lesson")).to_contain_text(figure.strip("."))
        user.click("Next")
    user.click("Show the answer")
    expect(user.page.locator("#lesson")).to_contain_text("under 33%")
    expect(user.headline).to_contain_text("32.8%")
    user.click("Previous")
    user.click("Close")
    user.tab("What if")
    user.click("Aim to remove 56%")
    expect(user.headline).to_contain_text("Release 2")
    report = user.download("Export", "Report").read_text("utf-8")
    for words in ("What can my factory do?", "How soon the target is met", "dearer end"):
        assert words in report
