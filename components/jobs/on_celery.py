"""The queue for several hosts: `celery --app sit_planner.components.jobs.on_celery worker`.

Celery carries only a job's name and number. Its request and its lines pass through Redis keys that
expire within seconds unless the page is still waiting, so nothing outlives the job or is logged.
"""

import math
import os
import secrets
import ssl
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

import redis
from celery import Celery
from kombu.exceptions import OperationalError

from sitcore.text import msg

from ..settings import settings
from ..tasks.task import failure, is_last, perform
from .worker import limit_resources

# How long a key outlives its last renewal, and how long a running job may be silent.
_LEASE_SECONDS = 10
_MOST_QUEUED_SECONDS = 30
# A job that has not started by then makes us ask whether there is any worker.
_DOUBT_SECONDS = 1
_PING_SECONDS = 2

# Left to itself, Celery accepts any certificate.
_VERIFIED = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}


def _address_and_tls(url: str) -> tuple[str, dict[str, Any]]:
    """Any ssl_ option in the address would make Celery drop ours, so they are moved out of it."""
    if not url.startswith("rediss:"):
        return url, {}
    parts = urlsplit(url)
    query = dict(parse_qsl(parts.query))
    given = {key: query.pop(key) for key in list(query) if key.startswith("ssl_")}
    return parts._replace(query=urlencode(query)).geturl(), given | _VERIFIED


_ADDRESS, _TLS = _address_and_tls(settings().redis_url)

app = Celery("sit_planner", broker=_ADDRESS)
app.conf.update(
    # A worker loads the panels, which declare the tasks, as it starts.
    imports=[f"{__package__.rpartition('.')[0]}.panels"],
    broker_use_ssl=_TLS,
    task_ignore_result=True,
    task_default_queue="sit-planner",
    task_publish_retry=False,
    task_time_limit=settings().job_seconds + _LEASE_SECONDS,
    worker_prefetch_multiplier=1,
    worker_concurrency=settings().jobs + settings().searches,
)


@cache
def _redis() -> Any:
    return redis.Redis.from_url(_ADDRESS, socket_timeout=5, socket_connect_timeout=2, **_TLS)


def _keys(job: str) -> tuple[str, str, str]:
    return f"sit:request:{job}", f"sit:lines:{job}", f"sit:wanted:{job}"


def has_worker(host: str = "*") -> bool:
    """Whether any worker answers, on this host or on any."""
    asked = {"pattern": f"*@{host}", "matcher": "glob", "limit": 1, "timeout": _PING_SECONDS}
    return bool(app.control.ping(**asked))


class CeleryQueue:
    def warm_up(self) -> None:
        """Celery keeps its own processes warm."""

    @contextmanager
    def start(self, name: str, body: bytes, slots: list[str]) -> Iterator["_Job | None"]:
        try:
            keys = (f"sit:slot:{slot}" for slot in slots)
            slot = next((s for s in keys if _redis().set(s, 1, nx=True, ex=_LEASE_SECONDS)), None)
            if slot is None:
                yield None
                return
            job = secrets.token_hex(16)
            request, _, wanted = _keys(job)
            try:
                _redis().set(wanted, 1, ex=_LEASE_SECONDS)
                _redis().set(request, body, ex=_LEASE_SECONDS)
                run.apply_async((name, job), expires=_MOST_QUEUED_SECONDS)
                yield _Job(job, slot)
            finally:
                with suppress(redis.RedisError):
                    _redis().delete(slot, *_keys(job))
        except (redis.RedisError, OperationalError) as error:
            raise ConnectionError from error


class _Job:
    def __init__(self, job: str, slot: str) -> None:
        self._keys, self._lines = (slot, *_keys(job)), _keys(job)[1]
        self._give_up = time.monotonic() + _MOST_QUEUED_SECONDS
        self._doubt = time.monotonic() + _DOUBT_SECONDS

    def next_line(self, timeout: float) -> bytes | None:
        batch = _redis().pipeline(transaction=False)
        for key in self._keys:
            batch.expire(key, _LEASE_SECONDS)
        if popped := batch.blpop(self._lines, timeout).execute()[-1]:
            self._give_up, self._doubt = time.monotonic() + _LEASE_SECONDS, math.inf
            return bytes(popped[1])
        if time.monotonic() > self._doubt:
            self._doubt = math.inf
            if not has_worker() and not _redis().exists(self._lines):
                return failure(
                    msg("No worker is running to take this job. Tell whoever hosts SIT Planner.")
                )
        if time.monotonic() > self._give_up:
            raise EOFError
        return None


@app.task(name="sit_planner.run")
def run(name: str, job: str) -> None:
    request, lines, wanted = _keys(job)
    if (body := _redis().getdel(request)) is None:
        return
    done = threading.Event()

    def send(event: bytes) -> None:
        if is_last(event):
            done.set()
        _redis().pipeline().rpush(lines, event).expire(lines, _LEASE_SECONDS).execute()

    def keep_in_touch() -> None:
        """Ends this process once nobody waits for it. Celery's pool starts another."""
        with suppress(redis.RedisError):
            while not done.wait(0.5) and _redis().exists(wanted):
                send(b"\n")
        if not done.is_set():
            with suppress(redis.RedisError):
                _redis().delete(lines)
            os._exit(0)

    send(b"\n")
    threading.Thread(target=keep_in_touch, daemon=True).start()
    limit_resources()
    try:
        send(perform(name, body, send))
    finally:
        done.set()
