"""The default queue: one process a job, on this host."""

import importlib
import multiprocessing
import os
import signal
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from ..hosting.settings import settings
from .task import Pool, perform

# Importing the page registers every task.
_PAGE = f"{__package__.rpartition('.')[0]}.page"


class EmbeddedQueue:
    def __init__(self) -> None:
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)

    @contextmanager
    def start(self, name: str, body: bytes, pool: Pool) -> Iterator["_Job | None"]:
        with ExitStack() as stack:
            slots = (f"{pool}-{index}" for index in range(getattr(settings(), pool)))
            if not any(self._take(slot, stack) for slot in slots):
                yield None
                return
            ours, theirs = _context().Pipe()
            stack.enter_context(ours)
            with theirs:
                process = _context().Process(target=_work, args=(name, body, theirs), daemon=True)
                process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
            yield _Job(ours)

    def _take(self, slot: str, stack: ExitStack) -> bool:
        """Hold a slot until the stack closes. The system frees a file lock if its worker dies."""
        if sys.platform != "win32" and settings().slot_folder:
            import fcntl

            Path(settings().slot_folder).mkdir(mode=0o700, exist_ok=True)
            file = os.open(Path(settings().slot_folder, slot), os.O_CREAT | os.O_RDWR, 0o600)
            stack.callback(os.close, file)
            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return True
            return False
        if taken := self._locks[slot].acquire(blocking=False):
            stack.callback(self._locks[slot].release)
        return taken


class _Job:
    def __init__(self, pipe: Any) -> None:
        self._pipe = pipe

    def next_line(self, timeout: float) -> bytes | None:
        try:
            return self._pipe.recv_bytes() if self._pipe.poll(timeout) else None
        except OSError:
            raise EOFError from None


@cache
def _context() -> Any:
    """Jobs fork from a clean helper, since a fork of a threaded worker can inherit a held lock."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([_PAGE, "openpyxl"])
    return context


def warm_up() -> None:
    """Start that helper now, so that the first job does not wait for its imports."""
    if not settings().redis_url and _context().get_start_method() == "forkserver":
        from multiprocessing import forkserver

        forkserver.ensure_running()


def limit_resources() -> None:
    """Cap this process's memory, and let the web workers' quick answers go first."""
    if sys.platform != "win32":
        import resource

        os.nice(max(10 - os.nice(0), 0))
        # macOS refuses this limit.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (settings().job_memory_mb * 2**20,) * 2)


def _work(name: str, body: bytes, pipe: Any) -> None:
    def exit_with_parent() -> None:
        with suppress(EOFError, OSError):
            pipe.poll(None)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    importlib.import_module(_PAGE)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    limit_resources()
    with suppress(OSError):
        pipe.send_bytes(perform(name, body, pipe.send_bytes))
