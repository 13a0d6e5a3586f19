"""Reporting on long work, and ending it from outside. Every iteration passes a checkpoint."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..text import at

# Called with the share done (0 to 1) and a phrase for the user. An exception that it raises
# ends the work.
Progress = Callable[[float, str], None]

_watcher: ContextVar[Callable[[], None] | None] = ContextVar("watcher", default=None)


def no_progress(share: float, message: str) -> None:
    """Report to nobody."""


def stage(progress: Progress, start: float, end: float, title: str = "") -> Progress:
    """Reports one stage of some work, which spans the shares from `start` to `end`."""
    return lambda share, message: progress(
        start + share * (end - start), at(title, message) if title else message
    )


def steady(progress: Progress) -> Progress:
    """Reports a share that starts at 0, never falls and never passes 1."""
    done = 0.0

    def report(share: float, message: str) -> None:
        nonlocal done
        done = min(max(done, share), 1.0)
        progress(done, message)

    return report


@contextmanager
def watched(watcher: Callable[[], None]) -> Iterator[None]:
    """Call `watcher` at each checkpoint in this thread. It ends the work by raising."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def checkpoint() -> None:
    if watcher := _watcher.get():
        watcher()
