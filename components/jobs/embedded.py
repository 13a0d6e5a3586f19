"""The default queue: each job in a process of its own, on this host."""

import multiprocessing
import os
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..settings import settings
from ..tasks.task import TASKS
from .worker import Worker

# As many as one tab starts at once.
_KEPT_WARM = 3
# The library imports these late, and each job would do so again.
_ON_FIRST_USE = ("openpyxl", "pyproj", "scipy.stats", "shapely")


def start_method(platform: str = sys.platform) -> str:
    """Jobs fork from a clean helper, since a fork of a threaded worker can inherit a held lock.

    Windows cannot fork, and on macOS a fork is unsafe once NumPy has loaded the system's libraries.
    """
    return "spawn" if platform in ("win32", "darwin") else "forkserver"


class EmbeddedQueue:
    """A spawned process takes seconds to start, so a few are kept warm and used again."""

    def __init__(self, method: str = start_method()) -> None:
        self._locks: dict[str, threading.Lock] = defaultdict(threading.Lock)
        self._context: Any = multiprocessing.get_context(method)
        self._modules = [*sorted({task.work.__module__ for task in TASKS.values()}), *_ON_FIRST_USE]
        self._forks = method == "forkserver"
        self._idle: list[Worker] = []
        self._idle_lock = threading.Lock()
        if self._forks:
            # A job's process imports the main script too, and so all that the server has loaded.
            ours = __name__.rsplit(".", 2)[0] + "."
            loaded = [name for name in sys.modules.copy() if name.startswith(ours)]
            last = f"{__package__}.before_forking"
            self._context.set_forkserver_preload([*self._modules, *loaded, last])

    def warm_up(self) -> None:
        if self._forks:
            from multiprocessing import forkserver

            forkserver.ensure_running()
            return
        with self._idle_lock:
            while len(self._idle) < _KEPT_WARM:
                self._idle.append(Worker(self._context, self._modules))

    @contextmanager
    def start(self, name: str, body: bytes, slots: list[str]) -> Iterator[Worker | None]:
        with ExitStack() as stack:
            if not any(self._take(slot, stack) for slot in slots):
                yield None
                return
            worker = self._warm_worker() or Worker(self._context, self._modules)
            stack.callback(self._release, worker)
            worker.begin(name, body)
            yield worker

    def _warm_worker(self) -> Worker | None:
        with self._idle_lock:
            while self._idle:
                if (worker := self._idle.pop(0)).process.is_alive():
                    return worker
                worker.end()
        return None

    def _release(self, worker: Worker) -> None:
        with self._idle_lock:
            if not (self._forks or worker.busy) and len(self._idle) < _KEPT_WARM:
                self._idle.insert(0, worker)
                return
        worker.end()
        if not self._forks:
            self.warm_up()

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
