"""Exit codes, tables, JSON and progress for the terminal."""

import argparse
import json
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from ..results import Progress, Result

OK, FAILED, BAD_INPUT, OUT_OF_REACH, CANCELLED = 0, 1, 2, 3, 130


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    """The arguments of every command that answers a question about a scenario."""
    parser.add_argument("file", metavar="FILE", help="a scenario file")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def print_json(result: Result) -> None:
    print(json.dumps(result.to_json(), allow_nan=False))


def printable(text: str) -> str:
    """`text` without the control characters by which a name could rewrite the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: int = 1) -> None:
    """Print aligned columns: the first `left` of them flush left, the rest flush right."""
    lines = [[printable(cell) for cell in line] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (c.ljust(widths[i]) if i < left else c.rjust(widths[i]) for i, c in enumerate(line))
        print("  ".join(cells).rstrip())


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """Show work that lasts over a second on standard error: in place, or a line every 5 s."""
    in_place = sys.stderr.isatty()
    due, width = time.monotonic() + 1, 0

    def show(share: float, message: str) -> None:
        nonlocal due, width
        if time.monotonic() < due:
            return
        due = time.monotonic() + (0.2 if in_place else 5)
        line = printable(f"{share:4.0%} {message}")
        print(line.ljust(width), end="\r" if in_place else "\n", file=sys.stderr, flush=True)
        width = len(line) if in_place else 0

    try:
        yield show
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
