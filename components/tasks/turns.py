"""Lets one of a web worker's threads compute at a time, the most urgent first.

Two threads in NumPy take twice as long together as one after the other.
"""

import itertools
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_line: list[tuple[int, int]] = []
_moved = threading.Condition()
_arrivals = itertools.count()


@contextmanager
def in_line(rank: int, patience: float) -> Iterator[Callable[[], bool]]:
    """Gives a function that waits until no one is ahead, by rank and then by arrival.

    Call it often, to give way to those who come later. It is false once the waits add up to
    `patience` seconds.
    """

    def wait() -> bool:
        nonlocal patience
        with _moved:
            began = time.monotonic()
            first = _moved.wait_for(lambda: min(_line) == place, patience)
            patience -= time.monotonic() - began
            return first

    with _moved:
        _line.append(place := (rank, next(_arrivals)))
    try:
        yield wait
    finally:
        with _moved:
            _line.remove(place)
            _moved.notify_all()
