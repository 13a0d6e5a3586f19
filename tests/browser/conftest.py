import pytest

from tests.browser.user import User
from tests.servers import serving


@pytest.fixture(scope="session")
def server(browser):
    with serving() as process:
        yield process


@pytest.fixture
def visit(browser, server):
    """Opens the page as a new user. No test may leave a console error or an outside request."""
    users = []

    def open_page(url=None, **options):
        users.append(User(browser, url or server.url, **options))
        return users[-1]

    yield open_page
    for user in users:
        user.context.close()
    assert [fault for user in users for fault in user.faults] == []


@pytest.fixture
def user(visit):
    return visit()
