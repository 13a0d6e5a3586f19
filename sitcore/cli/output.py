"""Tables, JSON and progress for the terminal."""

import json
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from ..errors import InputError
from ..formats.exports import PLAN_KINDS, plan_file
from ..formats.files import dumps
from ..formats.tables import Table, table_file
from ..numerics.progress import Progress, steady
from ..plans.results import Plan
from ..plans.summary import AT_THE_PEAK
from ..programmes.results import Programme
from ..result import Result, plain
from ..scenario import Scenario
from ..scenario.season import varies
from ..text import at, either, figure, joined, local, msg, system_cause


def print_json(result: Result, **more: object) -> None:
    print(json.dumps(result.to_json() | plain(more), allow_nan=False))


def say(*lines: str) -> None:
    for line in filter(None, lines):
        print(printable(line))


def note_the_peak(scenario: Scenario, beside_json: bool) -> None:
    """For a command that does not follow the scenario's season."""
    if varies(scenario.season):
        print(printable(AT_THE_PEAK), file=sys.stderr if beside_json else sys.stdout)


def state(headline: str) -> None:
    say(joined([headline, "."], ""))


def write_file(path: str, content: bytes) -> None:
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        cause = msg("cannot be written: {cause}.", cause=system_cause(error))
        raise InputError(at(path, cause)) from None


def write_scenario(path: str | None, scenario: Scenario) -> None:
    """To standard output, if there is no path."""
    content = dumps(scenario).encode()
    if path:
        write_file(path, content)
    else:
        sys.stdout.buffer.write(content)


def _kind(path: str, *kinds: str) -> str:
    if (kind := Path(path).suffix.lower()[1:]) not in kinds:
        endings = either([f".{other}" for other in kinds])
        raise InputError(
            at(path, msg("end the name with {endings}, to choose the format.", endings=endings))
        )
    return kind


def export(path: str, *tables: Table) -> None:
    write_file(path, table_file(_kind(path, "csv", "xlsx"), *tables))


def export_plan(
    path: str, scenario: Scenario, plan: Plan, programme: Programme | None = None
) -> None:
    write_file(path, plan_file(scenario, plan, _kind(path, *PLAN_KINDS), programme))


def printable(text: str) -> str:
    """`text` in the reader's language, without control characters that could steer a terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else repr(c)[1:-1] for c in local(text))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], left: int = 1) -> None:
    """Print aligned columns: the first `left` of them flush left, the rest flush right."""
    lines = [[printable(cell) for cell in line] for line in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        cells = (c.ljust(widths[i]) if i < left else c.rjust(widths[i]) for i, c in enumerate(line))
        print("  ".join(cells).rstrip())
    print()


def with_hectares(
    header: list[str], rows: list[list[str]], rates: Mapping[str, float] | None
) -> tuple[list[str], list[list[str]]]:
    """A table whose rows start with a patch, with a column of these rates if there are any."""
    if not rates:
        return header, rows
    longer = [[*row, figure(rates[row[0]]) if row[0] in rates else ""] for row in rows]
    return [*header, msg("Males a hectare and week")], longer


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
        line = printable(joined([figure(share, "4.0%"), message]))
        print(line.ljust(width), end="\r" if in_place else "\n", file=sys.stderr, flush=True)
        width = len(line) if in_place else 0

    try:
        yield steady(show)
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)
