"""Starts a job on the queue in use, and holds it to the limits on number and time."""

import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import cache
from typing import Protocol

from sitcore.text import msg

from ..settings import settings
from ..tasks.task import TASKS, Rank, Task, failure, is_last, line
from .embedded import EmbeddedQueue

_MOST_WAIT_SECONDS = 120
# A write is the only way to learn that the page has gone, so there is one at least this often.
_PULSE_SECONDS = 0.25
# Web threads that jobs may not take, which keeps the page and its callbacks answering.
_SPARE_THREADS = 16


class Job(Protocol):
    def next_line(self, timeout: float) -> bytes | None:
        """None if there is none yet. Raises EOFError if the job has died."""


class Queue(Protocol):
    def warm_up(self) -> None:
        """Gets ready, so that the first job does not wait."""

    def start(self, name: str, body: bytes, slots: list[str]) -> AbstractContextManager[Job | None]:
        """The running job, or None if these slots are all taken. Leaving the context stops it."""


@cache
def _queue() -> Queue:
    if settings().redis_url:
        from .on_celery import CeleryQueue

        return CeleryQueue()
    return EmbeddedQueue()


def warm_up() -> None:
    _queue().warm_up()


@cache
def _connections() -> threading.Semaphore:
    return threading.Semaphore(max(settings().threads - _SPARE_THREADS, settings().threads // 2, 1))


def _slots(task: Task) -> list[str]:
    """The last rank may fill only the half of a pool that the others try last."""
    slots = [f"{task.pool}-{index}" for index in range(getattr(settings(), task.pool))]
    return slots[len(slots) // 2 :] if task.rank is Rank.LAST else slots


def answer(name: str, body: bytes) -> Iterator[bytes]:
    """The lines that answer a request."""
    busy = failure(msg("The server is busy with other people's work. Try again in a moment."))
    if not _connections().acquire(blocking=False):
        yield busy
        return
    try:
        began = time.monotonic()
        while (waited := time.monotonic() - began) < _MOST_WAIT_SECONDS:
            with _queue().start(name, body, _slots(TASKS[name])) as job:
                if job:
                    yield from _follow(job)
                    return
            yield line(progress=0, message=msg("Waiting for a turn on the server"))
            # A long line asks less often, so that the asking leaves time for the work.
            time.sleep(min(0.1 + waited / 2, 2 * _PULSE_SECONDS))
        yield busy
    except OSError:
        yield failure(
            msg("The server could not run this job. Try again, or tell whoever hosts it.")
        )
    finally:
        _connections().release()


def _follow(job: Job) -> Iterator[bytes]:
    deadline = time.monotonic() + settings().job_seconds
    while time.monotonic() < deadline:
        try:
            event = job.next_line(_PULSE_SECONDS)
        except EOFError:
            yield failure(
                msg("The job died before it finished. Your scenario is unchanged: try again.")
            )
            return
        yield event or b"\n"
        if event and is_last(event):
            return
    most = settings().job_seconds
    yield failure(msg("This ran past the server's limit of {most:,} seconds.", most=most))
