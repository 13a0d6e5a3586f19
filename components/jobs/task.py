"""Declaring a task, and running one in the present thread."""

import base64
import json
import logging
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from dash.development.base_component import Component

from sitcore.errors import InputError, SolverError
from sitcore.results import plain
from sitcore.threads import one_blas_thread

from .request import Request

# Searches have slots of their own, so that they never keep short work waiting.
Pool = Literal["jobs", "searches"]
# `props` sets properties of components by id, `file` is a download, and `data` goes to the script.
Answer = dict[str, Any]

_log = logging.getLogger("sit_planner")


class Reporter:
    """A task's line to its page: call it as a Progress, or `show` it part of the answer."""

    def __init__(self, send: Callable[[bytes], None]) -> None:
        self._send, self._due = send, 0.0

    def __call__(self, share: float, message: str) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.2
            self._send(line(progress=share, message=message))

    def show(self, answer: Answer) -> None:
        self._send(line(partial=answer))


Work = Callable[[Request, Reporter], Answer]


@dataclass(frozen=True)
class Task:
    """Up to `quick_up_to` patches, it is first tried in the web worker, which saves a process."""

    work: Work
    pool: Pool
    quick_up_to: int


TASKS: dict[str, Task] = {}


def task(name: str, *, pool: Pool = "jobs", quick_up_to: int = 0) -> Callable[[Work], Work]:
    def register(work: Work) -> Work:
        TASKS[name] = Task(work, pool, quick_up_to)
        return work

    return register


def download(name: str, content: bytes) -> Answer:
    return {"file": {"name": name, "content": base64.b64encode(content).decode()}}


def line(**event: Any) -> bytes:
    def serialise(value: Any) -> Any:
        return value.to_plotly_json() if isinstance(value, Component) else str(value)

    return json.dumps(plain(event), default=serialise, separators=(",", ":")).encode() + b"\n"


def failure(message: str) -> bytes:
    return line(error=message)


def is_last(event: bytes) -> bool:
    return event.startswith((b'{"result"', b'{"error"'))


def parse(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        raise InputError("The request is not valid JSON.") from None


def perform(name: str, body: bytes, send: Callable[[bytes], None]) -> bytes:
    """Run a task, and return its last line."""
    try:
        with one_blas_thread():
            return line(result=TASKS[name].work(Request(parse(body)), Reporter(send)))
    except (InputError, SolverError) as error:
        return failure(str(error))
    except MemoryError:
        return failure("This needs more memory than the server allows one job.")
    except Exception as error:
        # An exception's message could quote the user's scenario, so only the places are logged.
        places = "".join(traceback.format_tb(error.__traceback__))
        _log.error("Task %s failed with %s\n%s", name, type(error).__name__, places)
        return failure(f"SIT Planner failed on this ({type(error).__name__}). Your work is safe.")
