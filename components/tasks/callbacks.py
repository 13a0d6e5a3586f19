"""Serves each task that can come at once by an ordinary Dash callback.

The browser keeps the scenario in the Store `scenario`. To ask for the task `plan`, it puts the
task's settings in `plan-ask`, and the callback answers in `plan-answer`. An answer of `later` sends
the page on to a job. assets/js/requests/callbacks.js is the other end.
"""

import time
from collections.abc import Callable
from typing import Any

from dash import Dash, Input, Output, State, dcc
from flask import abort, request

from sitcore.numerics.progress import watched

from .task import TASKS, Rank, Reporter, Task, outcome
from .turns import in_line

# What is larger is not even parsed here, where no cap on memory holds.
MOST_BYTES = 250_000
_MOST_SECONDS = 1.0
# A target takes about as long as elimination does on this many times the patches.
TARGET_EFFORT = 12
# After so long in line, the first rank starts anyway. Others go on to a job, which may find a core.
_MOST_WAIT_SECONDS = {Rank.FIRST: 0.5, Rank.USUAL: 2.0, Rank.LAST: 2.0}


class _TooSlow(BaseException):
    """Not an Exception, so that it passes the task's own handlers."""


def _served() -> list[Task]:
    return [task for task in TASKS.values() if task.at_once]


def stores() -> list[dcc.Store]:
    ids = [f"{task.name}-{side}" for task in _served() for side in ("ask", "answer")]
    return [dcc.Store(id=name) for name in ("scenario", *ids)]


def add_callbacks(app: Dash) -> None:
    for task in _served():
        app.callback(
            Output(f"{task.name}-answer", "data"),
            Input(f"{task.name}-ask", "data"),
            *[State("scenario", "data")] * task.of_scenario,
            prevent_initial_call=True,
        )(_callback(task))
    app.server.before_request(_refuse_strange_calls)


def _callback(task: Task) -> Callable[..., dict[str, Any]]:
    def answer(ask: dict[str, Any], scenario: Any = None) -> dict[str, Any]:
        return _at_once(task, {"scenario": scenario, **ask}) or {"later": True}

    return answer


def _effort(scenario: dict[str, Any]) -> int:
    return TARGET_EFFORT if scenario.get("target") else 1


def _at_once(task: Task, data: dict[str, Any]) -> dict[str, Any] | None:
    """The outcome, or None if this is work for a job."""
    patches = isinstance(data["scenario"], dict) and data["scenario"].get("patches")
    if isinstance(patches, list) and len(patches) * _effort(data["scenario"]) > task.at_once:
        return None
    # Processor time, since a busy server makes no task less suited to run here.
    deadline = time.thread_time() + _MOST_SECONDS
    with in_line(task.rank, _MOST_WAIT_SECONDS[task.rank]) as wait:

        def watch() -> None:
            if not (wait() or task.rank is Rank.FIRST) or time.thread_time() > deadline:
                raise _TooSlow

        try:
            watch()
            with watched(watch):
                return outcome(task.name, data, Reporter())
        except _TooSlow:
            return None


def _refuse_strange_calls() -> None:
    """Dash trusts the form of a call, and would log a traceback for one that no page sends."""
    if not request.path.endswith("/_dash-update-component"):
        return
    if (request.content_length or 0) > MOST_BYTES:
        abort(413)
    request.max_content_length = MOST_BYTES
    if request.content_encoding:
        abort(415)
    try:
        call = request.get_json()
    except RecursionError:
        abort(400)
    output = call.get("output") if isinstance(call, dict) else None
    task = next((task for task in _served() if output == f"{task.name}-answer.data"), None)
    if task is None:
        abort(404)
    if not _is_well_formed(task, call):
        abort(400)
    # These would send the call to Dash's streaming, which no task uses.
    for key in [key for key in call if key.startswith("stream")]:
        del call[key]


def _is_well_formed(task: Task, call: dict[str, Any]) -> bool:
    """By the parts that are used. A later Dash may add others."""

    def names(entries: list[dict[str, Any]]) -> list[str]:
        return [f"{entry['id']}.{entry['property']}" for entry in entries]

    asking = f"{task.name}-ask.data"
    try:
        (ask,), state = call["inputs"], call.get("state", [])
        return (
            names([call["outputs"]]) == [f"{task.name}-answer.data"]
            and names([ask, *state]) == [asking, *["scenario.data"] * task.of_scenario]
            and call["changedPropIds"] == [asking]
            and isinstance(ask["value"], dict)
        )
    except (LookupError, TypeError, ValueError):
        return False
