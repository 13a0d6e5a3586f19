"""`sitcore import`."""

import argparse
import sys
from typing import Any

from ...errors import InputError
from ...files import dumps, read_bytes
from ...importing.landscape import describe, read_landscape
from ...importing.request import CHOICES, Account, Options, Question, Role, Source
from ...phrases import shown
from .. import arguments, output

_HELP = {
    "coordinates": "what two unnamed columns, or x and y, hold",
    "decimal": "the decimal sign, where 1,234 could be read either way",
    "direction": "whether a matrix's row or its column is where insects come from",
    "values": "what a matrix holds",
    "encoding": "the code page of text that is not Unicode",
    "last_row": "what to do with a last row that looks like a total or a note",
    "header": "whether the tables have a header, where their names are unfamiliar",
}
_PREFIXES: dict[Role, str] = {"patches": "", "links": "link-", "matrix": "matrix-"}


def add_parser(subparsers: Any) -> argparse.ArgumentParser:
    parser = subparsers.add_parser(
        "import", help="make a scenario from tables, GeoJSON or a matrix"
    )
    add = parser.add_argument
    add("patches", metavar="PATCHES", nargs="?", help="CSV, TSV, .xlsx, GeoJSON or a scenario")
    add("--links", metavar="FILE", help="a table with from, to and rate")
    add("--matrix", metavar="FILE", help="a movement matrix")
    add("--kernel", type=arguments.numbers, metavar="LEAVE,MEAN,MAX", help="links from distance")
    add("-o", "--output", metavar="OUT", help="where to write (default: standard output)")
    for role, prefix in _PREFIXES.items():
        add(
            f"--{prefix}sheet",
            dest=f"{role}_sheet",
            metavar="NAME",
            help=f"the sheet of the {role}",
        )
        if role != "matrix":
            add(
                f"--{prefix}column",
                dest=f"{role}_columns",
                action="append",
                metavar="COLUMN=KEY",
                help=f"take a column of the {role}, by name or number, as a key or as 'ignore'",
            )
    add("--link-rate", type=arguments.number, metavar="RATE", help="for links that have none")
    for option, choices in CHOICES.items():
        add(f"--{option.replace('_', '-')}", choices=list(choices), help=_HELP[option])
    return parser


def run(args: argparse.Namespace) -> int:
    sources = {
        role: Source(
            path,
            read_bytes(path),
            getattr(args, f"{role}_sheet"),
            dict(map(_assignment, getattr(args, f"{role}_columns", None) or ())),
        )
        for role in _PREFIXES
        if (path := getattr(args, role))
    }
    if not sources:
        raise InputError("Name a file of patches, --links or --matrix.")
    if args.kernel and len(args.kernel) not in (2, 3):
        raise InputError("--kernel takes a leaving rate, a mean distance and a longest one.")
    kernel = dict(
        zip(("leave_rate", "mean_distance", "max_distance"), args.kernel or (), strict=False)
    )
    answers = {option: getattr(args, option) for option in (*CHOICES, "link_rate")}
    account = Account()
    try:
        scenario = read_landscape(sources, Options(**answers, kernel=kernel), account)
    except Question as question:
        raise InputError(f"{question} Give {_flag(question)}.") from None

    content = dumps(scenario).encode()
    if args.output:
        output.write_file(args.output, content)
    else:
        sys.stdout.buffer.write(content)
    for line in (*account.notes, *describe(scenario, account)):
        print(output.printable(line), file=sys.stderr)
    return output.OK


def _assignment(text: str) -> tuple[str, str]:
    column, equals, key = text.rpartition("=")
    if not equals:
        raise InputError(f"Write a column's meaning as COLUMN=KEY, not {shown(text)}.")
    return column, key.strip()


def _flag(question: Question) -> str:
    prefix = _PREFIXES[question.role or "patches"]
    if question.option == "sheet":
        return f"--{prefix}sheet NAME"
    if question.option == "link_rate":
        return "--link-column COLUMN=rate, or one rate for all with --link-rate RATE"
    if question.option == "columns":
        flag, key = f"--{prefix}column", "to" if prefix else "lat"
        return f"{flag} COLUMN=KEY for each, such as {flag} 2={key}"
    return f"--{question.option.replace('_', '-')} {' or '.join(question.choices)}"
