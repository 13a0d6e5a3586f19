"""The toy life cycle of tests/resting.py gets its form, with no line of the page changed."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.user import number
from tests.copies import add_toy_life_cycle, copy_of_the_product
from tests.networks import paper
from tests.servers import serving


@pytest.fixture
def with_the_toy(tmp_path):
    with serving(cwd=add_toy_life_cycle(copy_of_the_product(tmp_path))) as server:
        yield server.url


@pytest.mark.slow
def test_it_is_chosen_edited_saved_and_opened(with_the_toy, visit):
    def answers_for(offspring):
        """Three equal patches, each with the closed form's need."""
        capacity, root = (6.6 - 1 / 80.75) / 0.001, offspring**0.5
        need = 1.02 * 3 * (2 / 86.4) / 0.39 * capacity * (root - 1) / (root + 1)
        user.settle()
        assert number(user.headline.inner_text()) == pytest.approx(need, abs=4)

    user = visit(with_the_toy)
    user.open(paper("triangle"))
    user.unfold("More values")
    expect(user.field("Brood")).to_have_count(0)
    user.field("Life cycle").select_option(label="Resting pupae")
    expect(user.notice).to_contain_text("assumed values")
    expect(user.field("Brood")).to_have_value("532.95")
    expect(user.field("Rest")).to_have_value("10")
    expect(user.field("Birth rate")).to_have_count(0)
    answers_for(532.95)
    user.click("Undo")
    user.reads("1,077")
    expect(user.field("Birth rate")).to_have_value("6.6")
    user.click("Redo")

    user.type("Brood", 9)
    answers_for(9)
    user.type("Rest", "")
    expect(user.page.locator(".inspector")).to_contain_text("needs a value for: Rest")
    user.type("Rest", 400)
    user.tab("Tables")
    expect(user.cell("patch-grid", 0, "brood")).to_have_text("9")

    saved = user.download("Save").read_bytes()
    assert json.loads(saved)["model"] == "resting"
    user.field("Insect").select_option(label="Toy moth")
    expect(user.field("Rest")).to_have_value("12")
    user.upload(("saved.json", saved))
    expect(user.field("Rest")).to_have_value("400")
    answers_for(9)
    expect(user.page.locator(".headline")).to_contain_text("That is a long rest.")
    user.type("Rest", 12)

    user.start_programme()
    expect(user.detail).to_contain_text("If crowding limits adults, not broods")
    report = user.download("Export", "Report").read_text("utf-8")
    for words in ("Resting pupae", "Every pupa lives to fly.", "With adults only, the least"):
        assert words in report
    expect(user.handout()).to_contain_text("Brood: 9")
    user.keys.press("Escape")

    user.tab("What if")
    user.unfold("Your own ranges")
    expect(user.field("Brood, low factor")).to_be_visible()
    expect(user.field("Birth rate, low factor")).to_have_count(0)
    user.click("Use adults only")
    back = json.loads(user.download("Save").read_bytes())
    assert back["defaults"]["birth_rate"] == pytest.approx(9 / 80.75)
