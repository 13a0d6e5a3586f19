"""Starts real servers on loopback, for tests and benchmarks."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

from tests.networks import ROOT

# No proxy that the environment names may see these requests.
_OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))
GUNICORN = [sys.executable, "-m", "gunicorn", "--config", "python:components.hosting.gunicorn"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(url, body=None, timeout=60):
    """An open response. A body that is not bytes goes as JSON."""
    if body is not None and not isinstance(body, bytes):
        body = json.dumps(body).encode()
    request = urllib.request.Request(url, body, {"Content-Type": "application/json"})
    return _OPENER.open(request, timeout=timeout)


def events(response):
    return (json.loads(line) for line in response if line.strip())


def ask(url, task, request):
    """The last line of a task's answer."""
    with fetch(f"{url}tasks/{task}", request) as response:
        return list(events(response))[-1]


def wait_until(condition, seconds=30):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


def answers(url):
    try:
        with fetch(url, timeout=2):
            return True
    except OSError:
        return False


@contextlib.contextmanager
def running(command, *, cwd=ROOT, **env):
    """A process, ended on leaving. `process.log()` gives what it has printed."""
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("w") as log:
        environment = os.environ | {key: str(value) for key, value in env.items()}
        process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=log, stderr=log)
        process.log = Path(log.name).read_text
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(15)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


@contextlib.contextmanager
def serving(command=None, port=None, **options):
    """The page's server, by default as `sit-planner` starts it. `process.url` is its address."""
    port = port or free_port()
    command = command or [sys.executable, "app.py", "--no-browser"]
    with running(command, SIT_PORT=port, **options) as process:
        process.url = f"http://127.0.0.1:{port}{options.get('SIT_URL_PREFIX', '')}/"
        wait_until(lambda: process.poll() is not None or answers(f"{process.url}healthz"), 60)
        assert process.poll() is None, process.log()
        yield process


def call_back(url, task, scenario, extra=None, **settings):
    """What a task's Dash callback answers, asked as the page asks, with any `extra` keys."""

    def store(name, **more):
        return {"id": name, "property": "data", **more, **(extra or {})}

    call = {
        "output": f"{task}-answer.data",
        "outputs": store(f"{task}-answer"),
        "inputs": [store(f"{task}-ask", value=settings)],
        "state": [store("scenario", value=scenario)],
        "changedPropIds": [f"{task}-ask.data"],
        **(extra or {}),
    }
    with fetch(f"{url}_dash-update-component", call) as response:
        return json.load(response)["response"][f"{task}-answer"]["data"]
