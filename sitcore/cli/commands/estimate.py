"""`sitcore estimate`."""

import argparse

from ...errors import InputError
from ...estimates.results import Estimates, stated
from ...estimates.study import FIGURES, Catches
from ...estimates.whole import estimates, with_estimates
from ...formats.files import load
from ...importing.catches.recaptures import QUESTIONS, RELEASE_POINT, read_catches
from ...importing.request import Account, Options, Question
from ...text import at, figure, joined, local, msg
from .. import arguments, ending, output, season, tables


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "catches",
        metavar="TABLE",
        nargs="?",
        help=msg("trap, distance or position, day, marked and wild catch"),
    )
    add("--season", metavar="TABLE", help=msg("fit a season to a year of untreated catches"))
    add("--json", action="store_true", help=msg("print one JSON object"))
    for key, p in FIGURES.items():
        add(
            f"--{key.replace('_', '-')}",
            type=arguments.number,
            metavar="N",
            help=local(at(p.label, p.help)).replace("%", "%%"),
        )
    add(
        "--release-point",
        type=arguments.numbers,
        metavar="X,Y",
        help=msg("where the table has positions; longitude first"),
    )
    add("--release", metavar="NAME", help=msg("where the table holds several releases"))
    arguments.add_into(parser)
    add("--accept", metavar="KEY,…", help=msg("with --into: take only these estimates"))
    add("--ranges", action="store_true", help=msg("with --into: take their intervals as ranges"))
    tables.add_table_flags(parser, ["catches"], QUESTIONS)


def run(args: argparse.Namespace) -> int:
    arguments.check_into(args)
    if args.season:
        return season.run(args)
    figures = {
        key: p.check(value, f"--{key.replace('_', '-')}")
        for key, p in FIGURES.items()
        if (value := getattr(args, key)) is not None
    }
    found = estimates(
        _catches(args, figures.get("first_day", 1)) if args.catches else None, figures
    )
    if not found.estimates:
        raise InputError(
            joined(found.notes)
            or msg("Name a table of catches, or give --natural-hatch and --observed-hatch.")
        )
    if args.into:
        offered = {one.key: one for one in found.estimates}
        keys = args.accept.split(",") if args.accept else list(offered)
        if not offered.keys() >= set(keys):
            raise InputError(msg("--accept: the estimates are {keys}.", keys=", ".join(offered)))
        scenario = load(args.into)
        try:
            scenario = with_estimates(scenario, [offered[key] for key in keys], args.ranges)
        except InputError as error:
            advice = msg("Or take only some of {keys}, with --accept.", keys=", ".join(offered))
            raise InputError(at(args.into, error.message, advice)) from None
        output.write_scenario(args.output, scenario)
    if args.json:
        output.print_json(found)
    else:
        _print(found)
    return ending.OK


def _catches(args: argparse.Namespace, first_day: float) -> Catches:
    point, account = None, Account()
    if args.release_point is not None:
        if len(args.release_point) != 2:
            raise InputError(msg("--release-point takes two numbers."))
        point = tuple(p.check(v) for p, v in zip(RELEASE_POINT, args.release_point, strict=True))
    options = Options(
        **{option: getattr(args, option) for option in (*QUESTIONS, "crs", "release")}
    )
    try:
        return read_catches(tables.source(args, "catches"), point, options, account, first_day)
    except Question as question:
        raise tables.with_advice(question) from None
    finally:
        tables.print_account(account, account.unused())


def _print(found: Estimates) -> None:
    output.say(*map(stated, found.estimates))
    if found.by_day:
        rows = [
            [
                figure(p.at, "g"),
                figure(p.observed, ".3g"),
                "" if p.fitted is None else figure(p.fitted, ".3g"),
            ]
            for p in found.by_day
        ]
        output.print_table([msg("Day"), msg("Marked males a trap"), msg("Fitted")], rows, left=0)
        rows = [
            [
                figure(p.at - p.width / 2, "g"),
                figure(p.at + p.width / 2, "g"),
                figure(p.observed, ".3g"),
            ]
            for p in found.by_ring
        ]
        output.print_table(
            [msg("From, m"), msg("To, m"), msg("Marked males a trap and day")], rows, left=0
        )
    output.say(*found.notes)
