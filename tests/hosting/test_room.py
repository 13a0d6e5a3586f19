"""`sit-planner` before a room full of browsers, and on other systems than this one."""

import contextlib
import json
import multiprocessing
import socket
import urllib.error
from concurrent.futures import ThreadPoolExecutor

import pytest

import sitcore
from components import panels  # noqa: F401  (declares the tasks)
from components.hosting.listening import bound_sockets
from components.jobs.embedded import EmbeddedQueue, start_method
from tests.browser.user import User
from tests.hosting.answers import daily_total
from tests.networks import paper, scenario, unequal_grid
from tests.servers import (
    GUNICORN,
    answers,
    call_back,
    fetch,
    free_port,
    running,
    serving,
    wait_until,
)


@pytest.fixture(scope="module")
def server():
    with serving() as process:
        yield process
        assert "Traceback" not in process.log()


def test_the_page_opens_past_the_idle_connections_of_sixty_browsers(server, browser):
    port = int(server.url.split(":")[2].strip("/"))
    with contextlib.ExitStack() as stack:
        for _ in range(60 * 6):
            idle = stack.enter_context(socket.create_connection(("127.0.0.1", port), 10))
            idle.sendall(b"GET /healthz HTTP/1.1\r\nHost: room\r\n\r\n")
            assert idle.recv(1000).startswith(b"HTTP/1.1 200")
        user = User(browser, server.url)
        user.reads("2,882")
        user.context.close()


def test_a_first_visit_is_small_and_a_second_fetches_almost_nothing(server, browser):
    user = User(browser, server.url)

    def downloaded():
        user.tab("Duration")
        user.traces("duration-days")
        script = """[...performance.getEntriesByType("navigation"),
            ...performance.getEntriesByType("resource")].map((entry) => entry.transferSize)"""
        return [size for size in user.page.evaluate(script) if size]

    first = downloaded()
    user.page.goto("about:blank")
    user.page.goto(server.url)
    user.settle()
    second = downloaded()
    user.context.close()
    assert 1_000_000 < sum(first) < 3_000_000
    assert sum(second) < 150_000
    # The page, its layout and the callbacks, each of which is a request.
    assert len(second) < 20


def test_callbacks_at_the_same_time_each_get_their_own_answer(server):
    def totals(number):
        found = paper("hub7", forbidden="4", density_death_rate=0.001 / number)
        answer = call_back(server.url, "plan", found.to_json())
        return daily_total(answer["result"]), sitcore.solve(found).daily_total

    with ThreadPoolExecutor(60) as users:
        served, expected = zip(*users.map(totals, range(1, 61)), strict=True)
    assert served == expected


def test_a_callback_may_have_keys_that_a_later_dash_adds(server):
    triangle, extra = paper("triangle").to_json(), {"new": 1, "streamCancel": 2}
    assert daily_total(call_back(server.url, "plan", triangle, extra)["result"]) == 1077


def test_a_callback_checks_its_input_and_passes_long_work_on(server):
    triangle = paper("triangle").to_json()
    assert "must be above 0" in call_back(server.url, "plan", triangle | {"margin": 0})["error"]
    assert "not a scenario" in call_back(server.url, "plan", None)["error"]
    assert call_back(server.url, "plan", scenario(map(str, range(101))).to_json())["later"]
    slow = {"duration": {"points": 250, "allee": 1e5, "multiples": list(range(1, 9))}}
    stiff = unequal_grid(5, 6).to_json() | {"sterile_mobility": 1000}
    assert call_back(server.url, "duration", stiff, **slow)["later"]
    for call, status in (
        ({"output": "plan-answer.data"}, "400"),
        (b"[" * 100_000, "400"),
        (b" " * 300_000, "413"),
    ):
        with pytest.raises(urllib.error.HTTPError, match=status):
            fetch(f"{server.url}_dash-update-component", call)


def test_gunicorn_listens_on_an_ipv6_address():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        # Without IPv6 here, gunicorn's own reading of the address is all that can be tried.
        with running([*GUNICORN, "--check-config"], SIT_HOST="::1") as check:
            assert check.wait(60) == 0, check.log()
        return
    port = free_port()
    with running(GUNICORN, SIT_HOST="::1", SIT_PORT=port, SIT_WORKERS=1) as process:
        wait_until(
            lambda: process.poll() is not None or answers(f"http://[::1]:{port}/healthz"), 60
        )
        assert process.poll() is None, process.log()


def test_on_windows_the_port_is_not_opened_for_sharing(monkeypatch):
    with monkeypatch.context() as windows:
        windows.setattr(socket.os, "name", "nt")
        (bound,) = bound_sockets("127.0.0.1", 0)
    with bound:
        assert not bound.getsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR)


def test_where_jobs_are_spawned_they_find_a_process_waiting():
    assert [start_method(system) for system in ("win32", "darwin")] == ["spawn", "spawn"]
    queue = EmbeddedQueue("spawn")
    body = json.dumps({"scenario": paper("triangle").to_json()}).encode()

    def processes():
        return {process.pid for process in multiprocessing.active_children()}

    def plan(finish=True):
        waiting = processes()
        with queue.start("plan", body, "jobs") as job:
            assert job.process.pid in waiting
            if finish:
                wait_until(lambda: b"Release 1,077" in (job.next_line(1) or b""), 90)
            return job.process.pid

    queue.warm_up()
    try:
        first = plan()
        assert plan() == first
        cancelled = plan(finish=False)
        assert (cancelled in processes(), len(processes())) == (False, 3)
        assert plan() != cancelled
    finally:
        for process in multiprocessing.active_children():
            process.kill()
