"""Celery's broker and workers: a certificate, a missing worker, and the health check."""

import shutil
import subprocess
import sys

import pytest

from tests.hosting.test_jobs import SHORT
from tests.servers import ask, free_port, running, serving, wait_until

WORKER = [sys.executable, "-m", "celery", "--app", "components.jobs.on_celery", "worker"]
WORKER += ["--loglevel", "INFO", "--without-mingle", "--concurrency", "1"]


@pytest.fixture
def broker(tmp_path):
    """The address of a Redis with a certificate of its own making, and that certificate."""
    if not (shutil.which("redis-server") and shutil.which("openssl")):
        pytest.skip("This test needs redis-server and openssl on PATH")
    port, key, certificate = free_port(), tmp_path / "key", tmp_path / "certificate"
    making = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost"
    making += " -addext subjectAltName=DNS:localhost"
    subprocess.run(
        [*making.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    command = f"redis-server --bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no"
    files = ["--tls-cert-file", certificate, "--tls-key-file", key, "--save", ""]
    with running([*command.split(), *files]) as redis:
        wait_until(lambda: "Ready to accept" in redis.log())
        yield f"rediss://localhost:{port}/0", certificate


def test_a_worker_refuses_a_broker_that_it_cannot_verify(broker):
    url, certificate = broker
    misnamed = f"{url.replace('localhost', '127.0.0.1')}?ssl_ca_certs={certificate}"
    for untrusted in (url, misnamed):
        with running(WORKER, SIT_REDIS_URL=untrusted) as worker:
            wait_until(
                lambda: "CERTIFICATE_VERIFY_FAILED" in worker.log() or "ready" in worker.log(), 60
            )
            assert "CERTIFICATE_VERIFY_FAILED" in worker.log()
            worker.kill()


@pytest.mark.slow
def test_a_missing_worker_is_named_and_a_running_one_is_healthy(broker):
    env = {"SIT_REDIS_URL": "{}?ssl_ca_certs={}".format(*broker)}

    def healthy():
        check = [sys.executable, "-m", "components.hosting.health"]
        with running(check, SIT_PORT=free_port(), **env) as process:
            return process.wait(60) == 0

    with serving(**env) as server:
        assert "No worker is running" in ask(server.url, "plan", SHORT)["error"]
        assert not healthy()
        with running(WORKER, **env) as worker:
            wait_until(lambda: "ready" in worker.log(), 60)
            assert "Release 7,180" in str(ask(server.url, "plan", SHORT)["result"])
            assert healthy()
