"""`python -m benchmarks [NAME …]`. Exits 1 if any answer disagrees with its check."""

import argparse
import importlib
import os
import platform

from .measure import disagreements

NAMES = (
    "durations",
    "plans",
    "sites",
    "many_sites",
    "stages",
    "targets",
    "year",
    "tracking",
    "calibration",
    "scaling",
    "importing",
    "starting",
    "page",
    "workshop",
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="With no name, runs them all.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(NAMES))
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"there is no benchmark {', '.join(unknown)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names:
        importlib.import_module(f"benchmarks.{name}").main()
    raise SystemExit(f"Disagreed: {', '.join(disagreements)}" if disagreements else 0)
