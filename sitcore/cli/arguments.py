"""Arguments that several commands share, and the parsing of lists."""

import argparse
import re

from ..errors import InputError
from ..text import local, locale, msg, shown
from ..text.catalogue import signs


def add_scenario_arguments(parser: argparse.ArgumentParser) -> None:
    """The arguments of every command that answers a question about a scenario."""
    parser.add_argument("file", metavar="FILE", help=msg("a scenario file"))
    parser.add_argument("--json", action="store_true", help=msg("print one JSON object"))


def add_site_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sites", type=int, metavar="K", help=msg("release in the best K patches only")
    )
    parser.add_argument(
        "--time-limit",
        type=number,
        metavar="S",
        help=msg("seconds before the search for sites gives its best so far (default 120)"),
    )


def number(text: str) -> float:
    """In a language with a decimal comma, that will do too, as will spaces between thousands."""
    if signs(locale()).decimal == ",":
        if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text.strip()):
            about = {"large": re.sub(r"\D", "", text), "small": f"{text.strip()}0"}
            doubt = msg("Is that {large}, or {small}? Write it as one of those.", **about)
            raise argparse.ArgumentTypeError(local(doubt).removesuffix("."))
        text = re.sub(r"^(-?\d+),(\d+)$", r"\1.\2", re.sub(r"(?<=\d)\s(?=\d{3}\b)", "", text))
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            local(msg("{text} is not a number", text=shown(text)))
        ) from None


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
            raise InputError(msg("--releases: write ID=RATE, not {text}.", text=shown(rest)))
        rest = rest[len(name) + entry.end() :]
        name = name if whole else name.strip()
        if name in found:
            raise InputError(msg("--releases: patch {name} is given twice.", name=shown(name)))
        try:
            found[name] = float(entry[1])
        except ValueError:
            about = {"name": shown(name), "text": shown(entry[1])}
            raise InputError(
                msg("--releases: for patch {name}, {text} is not a number.", **about)
            ) from None
    if not found:
        raise InputError(msg("--releases: write at least one ID=RATE."))
    return found


def add_confidence(parser: argparse.ArgumentParser) -> None:
    text = msg("how sure it must be that no wild insect is left (default: the scenario's, or 0.95)")
    parser.add_argument("--confidence", type=number, metavar="C", help=text)


def add_into(parser: argparse.ArgumentParser) -> None:
    """For a command that can write its values into a scenario."""
    parser.add_argument(
        "--into", metavar="FILE", help=msg("a scenario to take these values; needs -o")
    )
    parser.add_argument("-o", "--output", metavar="OUT", help=msg("where to write that scenario"))


def check_into(args: argparse.Namespace) -> None:
    if bool(args.into) != bool(args.output):
        raise InputError(
            msg("--into and -o go together: the scenario to start from, and the one to write.")
        )
