"""The first screen is the paper's job, whole and calm, on a laptop."""

import re

from playwright.sync_api import expect

from tests.browser.journeys import on_the_map
from tests.browser.user import User

# The controls and the texts of which any part can be seen.
_IN_VIEW = """() => {
    const seen = (element, box) =>
        element.checkVisibility({ visibilityProperty: true }) &&
        !element.closest(".unseen, #js-plotly-tester") &&
        box.width > 1 && box.bottom > 0 && box.top < innerHeight && box.left < innerWidth;
    const controls = [...document.querySelectorAll("button, input, select, summary, a, textarea")]
        .filter((element) => seen(element, element.getBoundingClientRect()));
    const texts = controls.map((one) => one.selectedOptions?.[0].text ?? one.value ?? "");
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const [node, range] = [walker.currentNode, new Range()];
        range.selectNode(node);
        if (seen(node.parentElement, range.getBoundingClientRect())) texts.push(node.data);
    }
    return [controls.length, texts.join(" ")];
}"""


def in_view(user: User) -> tuple[int, list[str]]:
    """How many controls there are, and each word or figure."""
    controls, text = user.page.evaluate(_IN_VIEW)
    return controls, text.split()


def test_one_answer_and_the_allee_plot_with_little_else(user):
    expect(user.page.locator("#duration-days .trace")).to_have_count(4)
    controls, parts = in_view(user)
    words = [part for part in parts if re.search(r"[^\W\d_]", part)]
    assert 20 < controls <= 35
    assert 60 < len(words) <= 150
    assert [part for part in parts if re.search(r"\d,\d{3}", part)] == ["2,882"]
    expect(user.page.get_by_role("tab")).to_have_count(5)
    expect(user.page.get_by_role("tab", selected=True)).to_have_text("Duration")

    area = user.page.locator("#duration-days .nsewdrag").bounding_box()
    assert area["height"] >= 220
    expect(user.page.locator("#duration-days")).to_be_in_viewport(ratio=1)
    assert on_the_map(user) == {"1": 329, "2": 433, "3": 433, "7": 1687}
    (left, top), (right, bottom) = user.spot(0, 0), user.spot(1, 1)
    places = [patch["at"] for patch in user.patches().values()]
    assert [left < x < right and top < y < bottom <= 768 for x, y in places] == [True] * 7

    user.start_programme()
    expect(user.page.locator("#course .trace").first).to_be_visible()
    assert user.page.locator("#course .nsewdrag").first.bounding_box()["height"] >= 220
    assert "2,882" not in in_view(user)[1]
    user.reads_in_the_fold("2,882")
    user.click("Drop the field programme")
    user.reads("2,882")
