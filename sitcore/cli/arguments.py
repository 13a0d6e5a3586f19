"""Arguments that several commands share, and the parsing of lists."""

import argparse
import re

from ..errors import InputError
from ..phrases import shown


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    """The arguments of every command that answers a question about a scenario."""
    parser.add_argument("file", metavar="FILE", help="a scenario file")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_site_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--sites", type=int, metavar="K", help="release in the best K patches only")
    parser.add_argument(
        "--time-limit",
        type=number,
        metavar="S",
        help="seconds before the search for sites gives its best so far (default 120)",
    )


def number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{shown(text)} is not a number") from None


def numbers(text: str) -> list[float]:
    return [number(item) for item in text.split(",")]


def releases(text: str, ids: tuple[str, ...]) -> dict[str, float]:
    """ID=RATE,… where an id may itself hold commas or equals signs."""
    found: dict[str, float] = {}
    rest = text
    while rest.strip():
        whole = [name for name in ids if rest.startswith(f"{name}=")]
        name = max(whole, key=len) if whole else rest.partition("=")[0]
        entry = re.match(r"=([^,]*)(,|$)", rest[len(name) :])
        if not entry:
            raise InputError(f"--releases: write ID=RATE, not {shown(rest)}.")
        rest = rest[len(name) + entry.end() :]
        name = name if whole else name.strip()
        if name in found:
            raise InputError(f"--releases: patch {shown(name)} is given twice.")
        try:
            found[name] = number(entry[1])
        except argparse.ArgumentTypeError as error:
            raise InputError(f"--releases: for patch {shown(name)}, {error}.") from None
    if not found:
        raise InputError("--releases: write at least one ID=RATE.")
    return found
