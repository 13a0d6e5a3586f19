"""Exit codes, tables, JSON and progress for the terminal."""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from ..exports import plan_file
from ..plan import Plan
from ..results import Progress, Result, plain
from ..scenario import Scenario
from ..tables import Table, table_file

OK, FAILED, BAD_INPUT, OUT_OF_REACH, CANCELLED = 0, 1, 2, 3, 130


def print_json(result: Result, **more: object) -> None:
    print(json.dumps(result.to_json() | plain(more), allow_nan=False))


def say(*lines: str) -> None:
    for line in lines:
        print(printable(line))


def write_file(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None


def _kind(path: str, *kinds: str) -> str:
    if (kind := Path(path).suffix.lower()[1:]) not in kinds:
        raise InputError(f"{path}: end the name with .{' or .'.join(kinds)}, to choose the format.")
    return kind


def export(path: str, table: Table) -> None:
    write_file(path, table_file(table, _kind(path, "csv", "xlsx")))


def export_plan(path: str, scenario: Scenario, plan: Plan) -> None:
    write_file(path, plan_file(scenario, plan, _kind(path, "csv", "xlsx", "geojson")))


def printable(text: str) -> str:
    """`text` without the control characters by which a name could rewrite the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: int = 1) -> None:
    """Print aligned columns: the first `left` of them flush left, the rest flush right."""
    lines = [[printable(cell) for cell in line] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        cells = (c.ljust(widths[i]) if i < left else c.rjust(widths[i]) for i, c in enumerate(line))
        print("  ".join(cells).rstrip())
    print()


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
