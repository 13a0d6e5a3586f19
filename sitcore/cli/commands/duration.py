"""`sitcore duration`."""

import argparse

from ...api import durations
from ...formats.exports import durations_table
from ...formats.files import load
from ...programmes.durations import PAPER_MULTIPLES, DurationRow, DurationTable
from ...text import figure, msg, quantities
from .. import arguments, ending, output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_scenario_arguments(parser)
    parser.add_argument(
        "--allee",
        type=arguments.numbers,
        metavar="A,…",
        help=msg("Allee parameters, each set in all patches (default: the scenario's own)"),
    )
    parser.add_argument(
        "--multiples",
        type=arguments.numbers,
        default=PAPER_MULTIPLES,
        metavar="P,…",
        help=msg("multiples of the base releases (default 2,5,10,30)"),
    )
    parser.add_argument(
        "--releases",
        metavar="ID=RATE,…",
        help=msg("the base releases a day (default: the plan for Allee parameter 0)"),
    )
    parser.add_argument("--keep-traps", action="store_true", help=msg("traps outlast the releases"))
    parser.add_argument("--export", metavar="OUT", help=msg("write the table as .csv or .xlsx"))
    arguments.add_confidence(parser)


def run(args: argparse.Namespace) -> int:
    scenario = load(args.file)
    given = None if args.releases is None else arguments.releases(args.releases, scenario.ids)
    with output.terminal_progress() as progress:
        table = durations(
            scenario,
            allee=args.allee,
            multiples=args.multiples,
            releases=given,
            keep_traps=args.keep_traps,
            confidence=args.confidence,
            progress=progress,
        )
    if args.export:
        output.export(args.export, durations_table(table))
    output.note_the_peak(scenario, args.json)
    if args.json:
        output.print_json(table)
    else:
        _print_rows(table)
    return ending.OUT_OF_REACH if table.status == "infeasible" else ending.OK


def _case(row: DurationRow) -> tuple[str, str]:
    return msg("own") if row.allee is None else figure(row.allee, "g"), figure(row.multiple, "g")


def _print_rows(table: DurationTable) -> None:
    reasons = dict.fromkeys(row.reason for row in table.rows if row.reason)
    if table.status == "infeasible":
        output.say(*reasons)
        return

    def cell(value: float | None, digits: int = 1) -> str:
        return msg("never") if value is None else figure(value, f",.{digits}f")

    output.say(msg("Base releases: {total:,.12g} insects a day.", total=sum(table.base.values())))
    if table.target:
        output.print_table(
            [msg("Allee"), msg("Multiple"), msg("Days to the target"), msg("Insects until then")],
            [[*_case(row), cell(row.days), cell(row.total_released, 0)] for row in table.rows],
            left=0,
        )
        output.say(*reasons, *table.notes)
        return
    output.print_table(
        [
            msg("Allee"),
            msg("Multiple"),
            msg("Days"),
            msg("Upper bound"),
            msg("Under one insect"),
            msg("{sure} sure of none", sure=quantities.percent(table.confidence)),
            msg("Insects in all"),
        ],
        [
            [
                *_case(row),
                cell(row.days),
                cell(row.days_bound) if table.has_bound else "–",
                *map(cell, (row.days_below_one, row.days_confident)),
                cell(row.total_released, 0),
            ]
            for row in table.rows
        ],
        left=0,
    )
    if any((row.days or 0) > (row.days_below_one or 0) for row in table.rows):
        output.say(
            msg(
                "Days runs on until the rest would die out unaided, which here is at a fraction of "
                "one insect."
            )
        )
    output.say(*reasons, *table.notes)
