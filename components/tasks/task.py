"""Declaring a task, and running one in the present thread."""

import base64
import json
import logging
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, Literal

from sitcore.errors import Failure
from sitcore.numerics.progress import steady
from sitcore.numerics.threads import one_blas_thread
from sitcore.text import msg, speaking

from .request import Request
from .sending import as_json

# Searches have slots of their own, so that they never keep short work waiting.
Pool = Literal["jobs", "searches"]
# `props` gives elements their children by id, `figures` fills plots, `file` is a download, and
# `data` goes to the panel's script. For `solved`, see that module.
Answer = dict[str, Any]

_NO_MEMORY = msg("This needs more memory than the server allows one job.")
_log = logging.getLogger("sit_planner")


class Rank(IntEnum):
    """Who goes first on a busy server. The last are remarks on an answer that the user has."""

    FIRST, USUAL, LAST = range(3)


class Reporter:
    """A job's line to its page: call it as a Progress, or `show` it part of the answer."""

    def __init__(self, send: Callable[[bytes], None] | None = None) -> None:
        self._send, self._due, self._report = send, 0.0, steady(self._sent)

    def __call__(self, share: float, message: str) -> None:
        self._report(share, message)

    def _sent(self, share: float, message: str) -> None:
        if self._send and time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.2
            self._send(line(progress=share, message=message))

    def show(self, answer: Answer) -> None:
        if self._send:
            self._send(line(partial=answer))


Work = Callable[[Request, Reporter], Answer]


@dataclass(frozen=True)
class Task:
    """See `task`."""

    work: Work
    pool: Pool
    at_once: int
    name: str = ""
    sends: Sequence[str] = ()
    of_scenario: bool = True
    rank: Rank = Rank.USUAL
    after: Sequence[str] = ()


TASKS: dict[str, Task] = {}


def task(
    name: str,
    *,
    sends: Sequence[str] = (),
    after: Sequence[str] = (),
    at_once: int = 0,
    pool: Pool = "jobs",
    of_scenario: bool = True,
    rank: Rank = Rank.USUAL,
) -> Callable[[Work], Task]:
    """Declares a result, for `widgets.area` to show.

    It is worked out anew when the network changes, or a part of the user's work that `sends` lists.
    The scenario's catches and releases come only if that lists "records".
    It waits for the tasks that it comes `after`, and gets what they have solved.
    On up to `at_once` patches a Dash callback answers it. On more, or if that takes long, it runs
    as a job in `pool`. The first `rank` is answered at once even by a busy server.
    """

    def register(work: Work) -> Task:
        TASKS[name] = Task(work, pool, at_once, name, sends, of_scenario, rank, after)
        return TASKS[name]

    return register


def download(name: str, content: bytes) -> Answer:
    return {"file": {"name": name, "content": base64.b64encode(content).decode()}}


def outcome(name: str, data: Any, reporter: Reporter) -> dict[str, Any]:
    """The task's `result` or `error`, as JSON in the language that the request names."""
    with speaking(isinstance(data, dict) and data.get("language")):
        try:
            with one_blas_thread():
                return as_json({"result": TASKS[name].work(Request(data), reporter)})
        except Failure as error:
            message = error.message
        except MemoryError:
            message = _NO_MEMORY
        except Exception as error:
            # An exception's message could quote the user's scenario, so only the places are logged.
            kind, places = type(error).__name__, "".join(traceback.format_tb(error.__traceback__))
            _log.error("Task %s failed with %s\n%s", name, kind, places)
            message = msg(
                "SIT Planner failed on this ({kind}). Your scenario is unchanged.", kind=kind
            )
        return as_json({"error": message})


def perform(name: str, body: bytes, send: Callable[[bytes], None]) -> bytes:
    """Run a task as a job, and return its last line."""
    try:
        data = json.loads(body)
    except (ValueError, RecursionError):
        return failure(msg("The request is not valid JSON."))
    except MemoryError:
        return failure(_NO_MEMORY)
    return _encoded(outcome(name, data, Reporter(send)))


def line(**event: Any) -> bytes:
    return _encoded(as_json(event))


def _encoded(event: dict[str, Any]) -> bytes:
    return json.dumps(event, separators=(",", ":")).encode() + b"\n"


def failure(message: str) -> bytes:
    return line(error=message)


def is_last(event: bytes) -> bool:
    return event.startswith((b'{"result"', b'{"error"'))
