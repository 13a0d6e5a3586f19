"""A process that runs jobs, seen from both ends of its pipe."""

import importlib
import os
import queue
import signal
import sys
import threading
from contextlib import suppress
from typing import Any

from ..settings import settings
from ..tasks.task import is_last, perform


class Worker:
    """`modules` are those that declare the tasks. It is `busy` until a job's last line is read."""

    def __init__(self, context: Any, modules: list[str]) -> None:
        self._pipe, theirs = context.Pipe()
        with theirs:
            self.process = context.Process(target=_serve, args=(modules, theirs), daemon=True)
            self.process.start()
        self.busy = False

    def begin(self, name: str, body: bytes) -> None:
        self.busy = True
        self._pipe.send_bytes(name.encode())
        self._pipe.send_bytes(body)

    def next_line(self, timeout: float) -> bytes | None:
        try:
            event = self._pipe.recv_bytes() if self._pipe.poll(timeout) else None
        except OSError:
            raise EOFError from None
        self.busy = not (event and is_last(event))
        return event

    def end(self) -> None:
        self.process.kill()
        self.process.join()
        self._pipe.close()


def limit_resources() -> None:
    """Cap this process's memory, and let the quick answers to other users go first."""
    if sys.platform != "win32":
        import resource

        # On the user's own computer, a job that gave way to every other program would crawl.
        if not settings().private:
            os.nice(max(10 - os.nice(0), 0))
        # macOS refuses this limit.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (settings().job_memory_mb * 2**20,) * 2)


def _serve(modules: list[str], pipe: Any) -> None:
    requests: queue.SimpleQueue[tuple[str, bytes]] = queue.SimpleQueue()

    def listen() -> None:
        """Also ends this process with its server, in the middle of a job if need be."""
        with suppress(EOFError, OSError, MemoryError):
            while True:
                requests.put((pipe.recv_bytes().decode(), pipe.recv_bytes()))
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=listen, daemon=True).start()
    for module in modules:
        importlib.import_module(module)
    limit_resources()
    with suppress(OSError):
        while True:
            pipe.send_bytes(perform(*requests.get(), pipe.send_bytes))
