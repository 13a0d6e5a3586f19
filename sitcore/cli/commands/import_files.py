"""`sitcore import`."""

import argparse

from ...errors import InputError
from ...importing.landscape import describe, read_landscape
from ...importing.request import FIELD_VALUES, OF_LANDSCAPES, ROLES, Account, Options, Question
from ...importing.starting import is_parcels
from ...text import msg
from .. import arguments, ending, output, tables


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "patches",
        metavar="PATCHES",
        nargs="?",
        help=msg("a table, a workbook, a map layer or a scenario"),
    )
    add("--links", metavar="FILE", help=msg("a table with from, to and rate"))
    add("--matrix", metavar="FILE", help=msg("a movement matrix"))
    add(
        "--kernel",
        type=arguments.numbers,
        metavar="LEAVE,MEAN,MAX",
        help=msg("links from distance"),
    )
    add("-o", "--output", metavar="OUT", help=msg("where to write (default: standard output)"))
    add("--link-rate", type=arguments.number, metavar="RATE", help=msg("for links that have none"))
    agrees = msg("an answer on consent that means yes")
    add("--agree", action="append", default=[], metavar="TEXT", help=agrees)
    for key in FIELD_VALUES:
        add(
            f"--{key.replace('_', '-')}",
            type=arguments.number,
            metavar="N",
            help=FIELD_VALUES[key].help,
        )
    tables.add_table_flags(parser, ROLES, OF_LANDSCAPES)


def run(args: argparse.Namespace) -> int:
    sources = {role: tables.source(args, role) for role in ROLES if getattr(args, role)}
    if not sources:
        raise InputError(msg("Name a file of patches, --links or --matrix."))
    if args.kernel and len(args.kernel) not in (2, 3):
        raise InputError(msg("--kernel takes a leaving rate, a mean distance and a longest one."))
    kernel = dict(
        zip(("leave_rate", "mean_distance", "max_distance"), args.kernel or (), strict=False)
    )
    answers = {
        option: getattr(args, option)
        for option in (*OF_LANDSCAPES, *FIELD_VALUES, "link_rate", "crs")
    }
    options, account = Options(**answers, kernel=kernel, agreeing=tuple(args.agree)), Account()
    try:
        scenario = read_landscape(sources, options, account)
    except InputError as error:
        # How the files were taken so far often explains the refusal.
        tables.print_account(account)
        raise (tables.with_advice(error) if isinstance(error, Question) else error) from None

    if is_parcels(scenario) and scenario.surroundings is None:
        account.note(
            msg(
                "The patches count as islands. If the insect lives between and around them, give "
                "--surroundings, from 0 to 1."
            )
        )
    output.write_scenario(args.output, scenario)
    tables.print_account(account, describe(scenario, account))
    return ending.OK
