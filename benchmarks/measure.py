"""Timing, memory, and the printed line."""

import multiprocessing
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from sitcore.importing.landscape import read_landscape
from sitcore.importing.request import Account, Options, Source
from tests.networks import LANDSCAPES

disagreements = []


def timed(work, runs=1):
    """The median seconds of some runs, and the last one's answer."""
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        answer = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), answer


def _with_peak(work, *arguments):
    seconds, answer = timed(lambda: work(*arguments))
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return seconds, int(peak[1]) / 1024, answer


def alone(work, *arguments):
    """Seconds, peak megabytes and the answer, in a new process. The peak is read on Linux."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_with_peak, work, *arguments).result()


def report(name, figures, target, met, check, agrees):
    verdict = "" if target is None else f" | target {target}: {'met' if met else 'MISSED'}"
    print(f"{name}: {figures}{verdict} | {check}: {'yes' if agrees else 'NO'}", flush=True)
    if not agrees:
        disagreements.append(name)


def versus(ours, baseline):
    return f"{ours:.3g} s, baseline {baseline:.3g} s, {baseline / ours:,.1f}×"


def public_landscape(patches, matrix=None, kernel=None):
    """A public data set as a scenario, or None, with a word, if it is not on this machine."""
    if not (LANDSCAPES / patches).exists():
        print(f"{patches}: left out, as it is not in SIT_LANDSCAPES")
        return None
    names = {"patches": patches, "matrix": matrix}
    sources = {role: Source(n, (LANDSCAPES / n).read_bytes()) for role, n in names.items() if n}
    return read_landscape(sources, Options(kernel=kernel), Account())
