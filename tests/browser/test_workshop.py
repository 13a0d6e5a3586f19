"""A workshop: the page shared with a room, and lessons on a projector."""

import sys

import numpy as np
import pytest
import zxingcpp
from playwright.sync_api import expect

from tests.networks import unequal_grid
from tests.servers import answers, free_port, running, wait_until

PIXELS = """async (image) => {
    await image.decode();
    const context = new OffscreenCanvas(image.width, image.width).getContext("2d");
    context.drawImage(image, 0, 0, image.width, image.width);
    const { data } = context.getImageData(0, 0, image.width, image.width);
    return [...data].filter((_, i) => !(i % 4));
}"""


@pytest.mark.skipif(sys.platform != "linux", reason="a second loopback address needs Linux")
@pytest.mark.slow
def test_a_room_gets_its_address_and_a_code_that_opens_the_scenario(visit):
    port = free_port()
    url = f"http://127.0.0.2:{port}/"
    command = f"app.py --room --host 127.0.0.2 --port {port} --no-browser".split()
    with running([sys.executable, *command]) as server:
        wait_until(lambda: answers(f"{url}healthz"), 60)
        assert f"Everyone in the room opens {url}\nThere is no login" in server.log()
        host = visit(url)
        host.menu("New", "Seven patches in a row")
        host.share()
        expect(host.page.get_by_role("dialog")).to_contain_text(f"the room opens {url}")
        expect(host.page.locator("#share-local")).to_be_hidden()
        shades = np.array(host.page.locator("#share-code").evaluate(PIXELS), np.uint8)
        link = zxingcpp.read_barcode(shades.reshape(round(len(shades) ** 0.5), -1)).text
        assert link == host.page.locator("#share-link").input_value()
        assert link.startswith(f"{url}#")
        visit(link).reads("2,513")

        host.keys.press("Escape")
        host.menu("Learn", "When more buys little")
        host.share()
        link = host.page.locator("#share-link").input_value()
        assert link == f"{url}#lesson-safety"
        tablet = visit(link, has_touch=True, is_mobile=True)
        expect(tablet.page.locator("#lesson")).to_contain_text("When more buys little (1 of 4)")
        expect(tablet.page.locator("#hint")).to_contain_text("Join two with the Link tool")

        host.keys.press("Escape")
        host.open(unequal_grid(7, 8))
        host.share()
        expect(host.page.locator("#share-too-large")).to_be_visible()
        expect(host.page.locator("#share-code")).to_be_hidden()


@pytest.mark.slow
def test_alone_share_says_how_to_reach_a_room_and_a_lesson_fills_a_projector(visit):
    user = visit(viewport={"width": 1920, "height": 1080})
    user.share()
    expect(user.page.locator("#share-local")).to_be_visible()
    expect(user.page.locator("#share-local")).to_contain_text("sit-planner --room")
    expect(user.page.locator("#share-code")).to_be_hidden()
    user.keys.press("Escape")

    def letters(place):
        return user.page.locator(place).evaluate("(e) => parseFloat(getComputedStyle(e).fontSize)")

    user.menu("Learn", "A grower says no")
    for _ in range(3):
        user.click("Next")
    user.settle()
    assert min(map(letters, ("#lesson p", "#daily-headline"))) >= 28
    user.tool("Forbid")
    for name in "246":
        user.mouse.click(*user.at(name))
    user.reads("3,210")
    user.click("Show the answer")
    expect(user.page.locator("#lesson")).to_contain_text("3,210")
    expect(user.notice).to_be_empty()
    user.click("Done")
    expect(user.page.locator(".inspector")).to_be_visible()


@pytest.mark.slow
def test_a_lesson_on_a_tablet_has_its_words_and_its_plot_in_view(visit):
    user = visit(viewport={"width": 1024, "height": 768}, has_touch=True)
    user.menu("Learn", "When more buys little")
    for part in ("#lesson .primary", "#duration-days .main-svg >> nth=0", "#network"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=0.95)
    user.page.set_viewport_size({"width": 820, "height": 1180})
    user.page.locator("#duration-days").evaluate("(plot) => plot.scrollIntoView()")
    for part in ("#lesson .primary", "#duration-days .main-svg >> nth=0"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=0.95)
    assert user.page.evaluate("scrollY") > 0
    user.page.locator("#lesson .primary").tap()
    expect(user.page.locator("#network")).to_be_in_viewport(ratio=0.95)


@pytest.mark.slow
def test_a_lesson_keeps_its_step_through_a_reload_and_leaves_the_page_in_place(visit):
    user = visit(viewport={"width": 1180, "height": 820}, has_touch=True)
    user.menu("Learn", "When more buys little")
    for _ in range(2):
        user.click("Next")
    user.settle()
    assert user.page.evaluate("document.documentElement.scrollHeight") == 820
    user.page.reload()
    expect(user.page.locator("#lesson")).to_contain_text("When more buys little (3 of 4)")
    user.click("Close")
    user.page.reload()
    user.settle()
    expect(user.page.locator("#lesson")).to_be_empty()
