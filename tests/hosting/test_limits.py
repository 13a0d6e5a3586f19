"""A real server with low limits, and its jobs under a cap on memory."""

import base64
import io
import re
import shutil
import sys
import urllib.error
import zipfile
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from playwright.sync_api import expect

import sitcore
from tests.browser.user import User
from tests.hosting.answers import daily_total
from tests.networks import ROOT, paper, scenario, unequal_grid
from tests.servers import GUNICORN, answers, ask, fetch, free_port, running, serving, wait_until

TRIANGLE = paper("triangle").to_json()


@pytest.fixture(scope="module")
def server():
    limits = {
        "SIT_MAX_PATCHES": 100,
        "SIT_MAX_LINKS": 150,
        "SIT_MAX_REQUEST_MB": 36,
        "SIT_JOB_MEMORY_MB": 900,
    }
    with serving(GUNICORN, SIT_URL_PREFIX="/planner", **limits) as process:
        yield process
        assert "Traceback" not in process.log()


def file(content, name="given"):
    return {"name": name, "content": base64.b64encode(content).decode()}


def zip_bomb():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 120_000_000)
    return content.getvalue()


REFUSED = {
    "patches": (
        "plan",
        lambda: {"scenario": scenario(map(str, range(101))).to_json()},
        "at most 100 patches",
    ),
    "links": ("plan", lambda: {"scenario": unequal_grid(10, 10).to_json()}, "at most 150 links"),
    "file size": ("open", lambda: file(b" " * (25 * 2**20 + 1)), "larger than 25 MB"),
    "workbook": ("import", lambda: {"files": [file(zip_bomb())]}, "unpacks to over 100 MB"),
    "table": ("import", lambda: {"files": [file(b"1," * 3000)]}, "the table is too large"),
    "link": ("open-link", lambda: {"fragment": "s1." + "A" * 40_000}, "past the limit of 32,000"),
    "sweep": (
        "duration",
        lambda: {"scenario": TRIANGLE, "duration": {"points": 501}},
        "the limit is 2,000",
    ),
    "search time": (
        "sites",
        lambda: {"scenario": TRIANGLE, "sites": {"time_limit": 301}},
        "at most 300",
    ),
    "memory": (
        "plan",
        lambda: b"[" + b"[]," * 12_000_000 + b"[]]",
        "more memory than the server allows",
    ),
    "nesting": ("plan", lambda: b"[" * 100_000, "not valid JSON"),
}


@pytest.mark.parametrize("limit", REFUSED)
def test_past_a_limit_is_refused_clearly(server, limit):
    task, request, message = REFUSED[limit]
    assert message in str(ask(server.url, task, request()))
    assert all(p.memory_info().rss < 600 * 2**20 for p in psutil.Process(server.pid).children())


def test_an_oversized_request_is_refused_unread(server):
    with pytest.raises(OSError, match=r"413|Broken pipe|reset"):
        fetch(f"{server.url}tasks/plan", b" " * (37 * 2**20))
    assert answers(f"{server.url}healthz")


@pytest.mark.parametrize("path", ["tasks/nothing", "_dash-update-component"])
def test_there_is_nothing_else_to_call(server, path):
    with pytest.raises(urllib.error.HTTPError, match="404"):
        fetch(server.url + path, {})


@pytest.mark.parametrize("path", ["", "healthz", "assets/js/main.js", "_dash-layout"])
def test_responses_carry_a_content_security_policy(server, path):
    with fetch(server.url + path) as response:
        policy = dict(
            part.strip().split(" ", 1)
            for part in response.headers["Content-Security-Policy"].split(";")
        )
        assert (policy["default-src"], "unsafe" in policy["script-src"]) == ("'self'", False)
        assert "Set-Cookie" not in response.headers


def test_users_at_the_same_time_each_get_their_own_answer(server):
    def totals(number):
        found = paper("hub7", forbidden="4", density_death_rate=0.001 / number)
        answer = ask(server.url, "plan", {"scenario": found.to_json()})
        return daily_total(answer["result"]), sitcore.solve(found).daily_total

    with ThreadPoolExecutor(12) as users:
        served, expected = zip(*users.map(totals, range(1, 25)), strict=True)
    assert served == expected


@pytest.mark.slow
def test_the_prefix_behind_nginx_as_the_docs_set_it_up(server, browser, tmp_path):
    if not shutil.which("nginx"):
        pytest.skip("This test needs nginx on PATH")
    port, users = free_port(), tmp_path / "users"
    users.write_text("ada:{PLAIN}moth\n")
    location = re.search(
        r"```nginx\n(.*?)```", (ROOT / "docs" / "hosting.md").read_text("utf-8"), re.S
    )[1]
    location = location.replace("127.0.0.1:8050", server.url.split("/")[2])
    location = location.replace("/etc/nginx/planner.users", str(users))
    folders = "".join(
        f"{k}_temp_path {tmp_path}/{k};"
        for k in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    (tmp_path / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {tmp_path}/pid; events {{}} "
        f"http {{ access_log off; {folders} server {{ listen 127.0.0.1:{port}; {location} }} }}"
    )
    url = f"http://127.0.0.1:{port}/planner/"
    with running(["nginx", "-e", "stderr", "-c", tmp_path / "nginx.conf"]):
        wait_until(lambda: (tmp_path / "pid").exists())
        with pytest.raises(urllib.error.HTTPError, match="401"):
            fetch(url)
        user = User(browser, url, http_credentials={"username": "ada", "password": "moth"})
        user.reads("2,882")
        user.open(unequal_grid(8, 10))
        panel = user.tab("Sites")
        user.type("Release sites", 9)
        user.click("Find the best sites")
        expect(panel).to_contain_text("of the sets settled")
        user.context.close()
    assert user.faults == []


def test_the_command_listens_on_loopback_alone_and_says_what_is_wrong():
    def complaint(**env):
        with running([sys.executable, "app.py", "--no-browser"], **env) as other:
            assert other.wait(60) == 2
            return other.log()

    with serving() as process:
        listening = {
            c.laddr for c in psutil.Process(process.pid).net_connections() if c.status == "LISTEN"
        }
        ((address, port),) = listening
        assert address == "127.0.0.1"
        assert "Try another --port" in complaint(SIT_PORT=port)
    assert "SIT_JOBS must be a whole number" in complaint(SIT_JOBS="many")
