import json

import pytest

from tests.browser.user import VIEWPORT, User
from tests.servers import serving


@pytest.fixture(scope="session")
def server(browser):
    with serving() as process:
        yield process


@pytest.fixture(scope="session")
def wiped(browser, server):
    """Gives a browser context that has stored nothing, but has the page's scripts compiled.

    Compiling them is two thirds of a first visit. One tab stays open, to keep their process alive.
    """
    contexts = {}

    def context_with(**options):
        if (key := json.dumps(options, sort_keys=True)) not in contexts:
            contexts[key] = browser.new_context(**{"viewport": VIEWPORT} | options)
            contexts[key].new_page().goto(f"{server.url}healthz")
        context = contexts[key]
        context.set_offline(False)
        context.clear_cookies()
        session = context.new_cdp_session(context.pages[0])
        everything = {"origin": server.url.rstrip("/"), "storageTypes": "all"}
        session.send("Storage.clearDataForOrigin", everything)
        session.detach()
        return context

    return context_with


@pytest.fixture
def visit(browser, server, wiped):
    """Opens the page as a new user. No test may leave a console error or an outside request."""
    users, shared = [], None

    def open_page(url=None, **options):
        nonlocal shared
        if not (users or url):
            options["context"] = shared = wiped(**options)
        users.append(User(browser, url or server.url, **options))
        return users[-1]

    yield open_page
    for page in shared.pages[1:] if shared else ():
        page.close()
    for user in users:
        if user.context is not shared:
            user.context.close()
    assert [fault for user in users for fault in user.faults] == []


@pytest.fixture
def user(visit):
    return visit()
