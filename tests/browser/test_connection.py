"""The page over a connection that is slow, refused or cut."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.test_keeping import forbid
from tests.networks import paper, scenario

CALLBACKS, JOBS = re.compile("_dash-update-component"), "**/tasks/*"


def posts(user):
    seen = []
    user.page.on("request", lambda request: request.method == "POST" and seen.append(request))
    return seen


def forgive(user):
    user.faults[:] = [fault for fault in user.faults if "Failed to load resource" not in fault]


def test_small_results_come_by_callback_and_large_ones_as_jobs(user):
    seen = posts(user)
    user.open(paper("triangle", release="2"))
    user.tab("Duration")
    user.traces("duration-days")
    user.start_programme()
    before = paper("triangle", release="2").to_json()
    bodies = [request.post_data_json for request in seen if "/tasks/" not in request.url]
    calls = {body["output"]: body for body in bodies}
    assert {f"{name}-answer.data" for name in ("open", "plan", "programme", "duration")} <= set(
        calls
    )
    assert calls["plan-answer.data"]["state"][0]["value"] == before

    user.tab("Tables")
    user.open(scenario(map(str, range(301))))
    user.reads("108,059")
    user.click("Plan a field programme")
    expect(user.button("Work out the programme")).to_be_visible()
    assert any(request.url.endswith("tasks/plan") for request in seen)


def test_a_late_answer_never_replaces_a_newer_one(user):
    held = []
    user.page.route(CALLBACKS, lambda route: held.append((route, route.fetch())), times=1)
    forbid(user, "1")
    expect(user.page.locator(".headline .area").first).to_have_attribute("data-phase", "stale")
    while not held:
        user.page.wait_for_timeout(20)
    user.menu("New", "Three patches in a row")
    user.reads("1,077")
    held[0][0].fulfill(response=held[0][1])
    user.settle()
    user.reads("1,077")


def test_while_a_plan_is_slow_old_results_fade_and_cancel_is_in_view(user):
    user.open(paper("triangle", allee=10))
    user.start_programme()
    offer = user.tab("What if").get_by_role("button", name="Use a safety factor").first
    offer.scroll_into_view_if_needed()
    place, canvas = offer.bounding_box(), user.spot(0, 0)
    held = []
    user.page.route(CALLBACKS, lambda route: held.append(route))
    user.page.route(JOBS, lambda route: held.append(route))

    # The press ends the typing, which outdates the offer before the click is complete.
    user.field("Sterile competitiveness").fill("0.2")
    user.mouse.click(place["x"] + 5, place["y"] + 5)
    expect(user.page.locator("#network")).to_have_css("opacity", "0.4")
    expect(user.field("Safety factor")).to_have_value("2")
    cancel = user.button("Cancel", user.headline.locator(".area").first)
    expect(cancel).to_be_in_viewport(ratio=1)
    assert user.spot(0, 0) == canvas

    user.page.unroute_all()
    user.settle()
    expect(user.page.locator("#network")).to_have_css("opacity", "1")


@pytest.mark.slow
def test_dash_holds_few_components_however_many_results_are_shown(user):
    count = """(function count(node) {
        if (Array.isArray(node)) return node.reduce((sum, child) => sum + count(child), 0);
        return node?.props ? 1 + count(node.props.children) : 0;
    })(dash_component_api.getLayout("page"))"""
    user.start_programme()
    for tab in ("Duration", "Sites", "What if"):
        user.tab(tab)
    assert 50 < user.page.evaluate(count) < 150 < user.page.locator("#page :is(p, li, td)").count()


def test_a_callback_whose_worker_dies_is_asked_again(user):
    user.page.route(CALLBACKS, lambda route: route.abort("connectionreset"), times=1)
    user.page.route(CALLBACKS, lambda route: route.fulfill(status=502), times=1)
    user.tab("Tables")
    forbid(user, "1")
    user.reads("3,075")
    forgive(user)


def test_a_refusal_is_named_and_not_tried_again(user):
    user.tab("Tables")
    seen = posts(user)
    for route in (CALLBACKS, JOBS):
        user.page.route(route, lambda route: route.fulfill(status=403, body="Forbidden"))
    forbid(user, "1")
    expect(user.page.locator(".headline")).to_contain_text("refuses access (error 403)")
    expect(user.headline).not_to_contain_text("2,882")
    user.menu("Export", "Report")
    expect(user.notice).to_contain_text("refuses access (error 403)")
    assert len(seen) == 2
    forgive(user)


def test_a_limit_on_a_requests_time_is_named_after_one_more_try(user):
    def cut(route):
        user.page.wait_for_timeout(1600)
        route.fulfill(content_type="application/x-ndjson", body='{"progress":0.1}\n')

    seen = posts(user)
    user.page.route(JOBS, cut)
    user.menu("Export", "Report")
    expect(user.notice).to_contain_text("A proxy may limit how long a request can last")
    assert len(seen) == 2


@pytest.mark.parametrize(
    ("broken", "reply", "message"),
    [
        ("**/_dash-layout", {"status": 500}, "could not be loaded"),
        ("**/dash_cytoscape*.js", {"status": 404}, "could not be loaded"),
        ("**/js/state.js", {"status": 404}, "could not start"),
        ("**/js/keys.js", {"content_type": "text/javascript", "body": "null.x"}, "could not start"),
    ],
)
def test_a_page_that_cannot_start_says_so(browser, server, broken, reply, message):
    page = browser.new_page()
    page.route(broken, lambda route: route.fulfill(**reply))
    page.goto(server.url)
    expect(page.locator("#trouble p:visible")).to_contain_text(message)
    page.close()


def test_a_browser_that_is_too_old_is_told_so(browser, server, user):
    expect(user.page.locator("#trouble p.shown")).to_have_count(0)
    page = browser.new_page()
    page.add_init_script("delete Array.prototype.toSpliced")
    page.goto(server.url)
    expect(page.locator("#trouble p:visible")).to_contain_text("this browser is too old")
    page.close()
