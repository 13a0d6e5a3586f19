"""A mosquito-control district treats a neighbourhood inside a town."""

import re

import pytest
from playwright.sync_api import expect

import sitcore
from sitcore.plans.summary import NO_SEASONS
from sitcore.text import quantities
from tests.browser.journeys import in_each_language, one_total, pages_of
from tests.browser.looks import flaws
from tests.browser.user import CY, User
from tests.networks import paper
from tests.suppression import Open, changed


def lay_out_an_outline(user: User) -> None:
    user.menu("New", "Empty canvas")
    user.field("Insect").select_option(label=user.say("Aedes albopictus, trial-like"))
    user.menu("New", "One continuous area…")
    user.click("Draw the outline")
    left, top = user.spot(0.08, 0.2)
    for across, down in ((0, 0), (450, 0), (450, 300), (0, 300), (0, 0)):
        user.mouse.click(left + across, top + down)
    dialog = user.page.get_by_role("dialog")
    expect(user.field("Flight distance")).to_have_value("52")
    if user.language == "en":
        user.type("Cell size", 5)
        expect(dialog).to_contain_text(re.compile(r"Cells of \d+ m fit"))
    user.type("Cell size", 150)
    user.type("Buffer width", 150)
    expect(dialog).to_contain_text(re.compile(r"\b6 .*13[.,]5\sha.* 14\b"))
    assert flaws(user.page, user.language) == []
    user.click("Lay out the cells")


@in_each_language
def test_from_an_outline_and_a_factory_to_a_verdict(visit, locale, tmp_path):
    user = visit(locale=locale)
    lay_out_an_outline(user)
    user.type("Factory output", "400 000")
    found = sitcore.programme(user.saved())
    weekly = user.weekly()
    assert found.status == "optimal"
    looks = user.page.evaluate(f"{CY}.nodes().map((n) => n.classes().join(' '))")
    assert [sum(look in one for one in looks) for look in ("buffer", "shaped")] == [14, 20]
    expect(user.headline).to_contain_text(
        user.say(
            "It needs {need:,.0f} a week of your factory's {made:,.0f}, so {spare:,.0f} are spare.",
            need=weekly,
            made=400_000,
            spare=400_000 - weekly,
        )
    )
    assert flaws(user.page, user.language, axe=user.language != "en") == []
    # The least that works has a poor chance here, and the handout says so as the page does.
    expect(user.page.locator("#outlook .unlikely")).to_be_visible()
    answer = f"{user.say('On paper')} · {user.answer.inner_text()}"
    assert one_total(user) == found.weekly_total
    assert pages_of(user, user.download("Save as a file"), tmp_path) <= 2
    expect(user.page.locator(".answer-line")).to_have_text(answer)
    expect(user.page.locator("body")).to_contain_text(user.say(NO_SEASONS))
    assert flaws(user.page, user.language, axe=True) == []


@pytest.mark.slow
def test_a_factory_that_is_too_small_still_removes_a_share(user):
    lay_out_an_outline(user)
    user.type("Factory output", "75 000")
    expect(user.answer).to_have_text(user.say("No: the factory is too small"))
    user.settle()
    found = sitcore.programme(user.saved())
    assert 0.3 < found.suppression < 0.8
    assert 70_000 < user.weekly() == found.weekly_total <= 75_000
    expect(user.headline).to_contain_text(
        user.say(
            "These releases remove {share} in the worst protected patch.",
            share=quantities.share(found.suppression),
        )
    )
    lines = {line["name"]: line["y"] for line in user.traces("course")}
    assert lines[user.say("Goal")] == [pytest.approx(20)] * 2
    worst = lines[user.say("Worst patch")]
    assert min(worst) < 101 - 100 * found.suppression < 90 < worst[-1]


@pytest.mark.slow
def test_each_refusal_has_its_cure_in_one_click(user):
    exposed = changed(paper("chain3"), patches={"1": {"outside_rate": 1}})
    user.open(exposed)
    detail = user.page.locator("#plan-detail")
    expect(detail).to_contain_text("keep arriving from outside in patch 1")
    user.click("Aim to remove 80%")
    expect(user.headline).to_contain_text("No: the target is out of reach")
    assert [name for name, patch in user.patches().items() if patch["lit"]] == ["1"]
    user.click("Make that patch buffer")
    expect(user.headline).to_contain_text("Yes: 80% fewer from")
    assert user.saved().patches[0].protected is False

    user.tool("Buffer")
    user.mouse.click(*user.at("1"))
    detail.get_by_role("button", name=re.compile(r"Aim to remove \d+%")).click()
    expect(user.headline).to_contain_text("Yes: ")
    saved = user.saved()
    plan = sitcore.solve(saved)
    user.reads_in_the_fold(f"{plan.daily_total:,}")
    assert 0.2 < saved.target.suppress <= Open(saved).removed(plan.releases).min() < 0.8
    user.show("Share removed")
    expect(user.page.locator("#legend")).to_contain_text("% removed on the target's day")
    user.tab("Duration")
    (days,) = user.traces("duration-target")
    assert days["y"] == sorted(days["y"], reverse=True)
    assert days["y"][0] <= 365

    user.field("Goal").select_option(label="Elimination: none left")
    expect(user.headline).to_contain_text("No: elimination is out of reach")
    expect(user.button("Buffer")).to_be_hidden()


@pytest.mark.slow
def test_the_lesson_quotes_what_the_page_shows(user):
    user.menu("Learn", "A neighbourhood inside a town")
    for figure in ("No: elimination is out of reach", "23.9%", "105,300", "56."):
        expect(user.page.locator(".headline")).to_contain_text(figure)
        if figure[0].isdigit():
            expect(user.page.locator("#lesson")).to_contain_text(figure.strip("."))
        user.click("Next")
    user.click("Show the answer")
    expect(user.page.locator("#lesson")).to_contain_text("under 33%")
    expect(user.headline).to_contain_text(re.compile(r"remove 32\.\d%"))
    user.click("Previous")
    user.click("Close")
    user.button("Aim to remove 56%", user.tab("What if")).click()
    expect(user.answer).to_contain_text("Yes: 56% fewer")
    assert user.weekly() <= 50_000
    report = user.download("Export", "Report").read_text("utf-8")
    for words in ("What can my factory do?", "How soon the target is met", "Chance of the goal"):
        assert words in report
