"""Chooses where a task runs, and holds it to the limits on number and time."""

import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cache
from typing import Protocol

from sitcore.errors import InputError
from sitcore.patience import watched

from ..hosting.settings import settings
from .embedded import EmbeddedQueue
from .task import TASKS, Pool, failure, is_last, line, parse, perform

_QUICK_BYTES = 200_000
_QUICK_SECONDS = 1.0
_MOST_WAIT_SECONDS = 120
# A write is the only way to learn that the page has gone, so there is one at least this often.
_PULSE_SECONDS = 0.25
# Web threads that jobs may not take, which keeps the page and quick work answering.
_SPARE_THREADS = 6


class Job(Protocol):
    def next_line(self, timeout: float) -> bytes | None:
        """None if there is none yet. Raises EOFError if the job has died."""


class Queue(Protocol):
    def start(self, name: str, body: bytes, pool: Pool) -> AbstractContextManager[Job | None]:
        """The running job, or None if the pool is full. Leaving the context stops it."""


class _TooSlow(BaseException):
    """Not an Exception, so that it passes the task's own handlers."""


@cache
def _queue() -> Queue:
    if settings().redis_url:
        from .on_celery import CeleryQueue

        return CeleryQueue()
    return EmbeddedQueue()


@cache
def _connections() -> threading.Semaphore:
    return threading.Semaphore(max(settings().threads - _SPARE_THREADS, 1))


def answer(name: str, body: bytes) -> bytes | Iterator[bytes]:
    """The lines that answer a request."""
    if _is_small(name, body):
        # Processor time, since a busy server makes no task less suited to run here.
        deadline = time.thread_time() + _QUICK_SECONDS

        def watch() -> None:
            if time.thread_time() > deadline:
                raise _TooSlow

        try:
            with watched(watch):
                return perform(name, body, lambda _: None)
        except _TooSlow:
            pass
    return _as_job(name, body)


def _is_small(name: str, body: bytes) -> bool:
    if len(body) > _QUICK_BYTES or not TASKS[name].quick_up_to:
        return False
    try:
        return len(parse(body)["scenario"]["patches"]) <= TASKS[name].quick_up_to
    except (InputError, LookupError, TypeError):
        # It will be refused at once, which needs no process.
        return True


def _as_job(name: str, body: bytes) -> Iterator[bytes]:
    busy = failure("The server is busy with other people's work. Try again in a moment.")
    if not _connections().acquire(blocking=False):
        yield busy
        return
    try:
        give_up = time.monotonic() + _MOST_WAIT_SECONDS
        while time.monotonic() < give_up:
            with _queue().start(name, body, TASKS[name].pool) as job:
                if job:
                    yield from _follow(job)
                    return
            yield line(progress=0, message="Waiting for a turn on the server")
            time.sleep(_PULSE_SECONDS / 2)
        yield busy
    except OSError:
        yield failure("The server could not run this job. Try again, or tell whoever hosts it.")
    finally:
        _connections().release()


def _follow(job: Job) -> Iterator[bytes]:
    deadline = time.monotonic() + settings().job_seconds
    while time.monotonic() < deadline:
        try:
            event = job.next_line(_PULSE_SECONDS)
        except EOFError:
            yield failure("The job died before it finished. Your work is safe: try again.")
            return
        yield event or b"\n"
        if event and is_last(event):
            return
    yield failure(f"This ran past the server's limit of {settings().job_seconds:,} seconds.")
