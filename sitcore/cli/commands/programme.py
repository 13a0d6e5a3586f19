"""`sitcore programme`."""

import argparse
import datetime
from typing import Any

from ... import wording
from ...api import programme
from ...errors import InputError
from ...exports import calendar_table
from ...field.programme import Analysis
from ...field.results import Programme, Sensitivity, SiteBills
from ...field.settings import SETTINGS
from ...files import load
from .. import arguments, output

_FLAGS = {
    "every": "DAYS",
    "multiple": "P",
    "capacity": "PER_WEEK",
    "deadline": "DAYS",
    "price_per_million": "PRICE",
    "cost_per_visit": "COST",
}
_ANALYSES: dict[Analysis, str] = {
    "simulation": "also the smallest batch that eliminates in simulation",
    "trade_off": "also duration against insects in all, over the multiple",
    "sensitivity": "also each parameter's swing, and the cautious plan",
    "site_bills": "also the cost in money for each number of sites",
}


def add_parser(subparsers: Any) -> argparse.ArgumentParser:
    parser = subparsers.add_parser(
        "programme",
        help="batches released every few days",
        description="A setting that is left out is taken from the scenario's programme.",
    )
    arguments.add_scenario_arguments(parser)
    for key, name in _FLAGS.items():
        flag = "--" + key.replace("_", "-")
        parser.add_argument(flag, type=arguments.number, metavar=name, help=SETTINGS[key].help)
    arguments.add_site_arguments(parser)
    parser.add_argument("--only", action="append", metavar="ID", help="a site to use; repeat it")
    for analysis, text in _ANALYSES.items():
        parser.add_argument("--" + analysis.replace("_", "-"), action="store_true", help=text)
    parser.add_argument("--calendar", metavar="OUT", help="write the releases as .csv or .xlsx")
    parser.add_argument("--start", type=_date, metavar="YYYY-MM-DD", help="the first release")
    return parser


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError("write a date as YYYY-MM-DD") from None


def run(args: argparse.Namespace) -> int:
    scenario = load(args.file)
    saved = scenario.programme.start if scenario.programme else None
    start = args.start or (_date(saved) if saved else None)
    if args.calendar and not start:
        raise InputError("--calendar needs the date of the first release: give --start.")
    with output.terminal_progress() as progress:
        found = programme(
            scenario,
            **{key: getattr(args, key) for key in (*_FLAGS, "sites", "only", "time_limit")},
            analyses=[analysis for analysis in _ANALYSES if getattr(args, analysis)],
            progress=progress,
        )
    if start and args.calendar and found.status != "infeasible":
        output.export(args.calendar, calendar_table(found, start))
    if args.json:
        output.print_json(found)
    else:
        _print_programme(found)
    return output.OUT_OF_REACH if found.status == "infeasible" else output.OK


def _print_programme(found: Programme) -> None:
    output.say(wording.programme_headline(found) + ".")
    if found.batch_total:
        rows = [[name, f"{count:,}"] for name, count in found.batch.items() if count]
        output.print_table(["Patch", "Insects a release"], rows)
    output.say(*wording.programme_facts(found), *wording.bill_facts(found))
    if curve := found.trade_off:
        rows = [[f"{p.multiple:g}", f"{p.days:,.1f}", f"{p.total:,.0f}"] for p in curve.curve]
        output.print_table(["Multiple", f"Days {wording.GOALS[curve.goal]}", "Insects"], rows, 0)
        output.say(*wording.trade_off_facts(curve))
    if found.sensitivity:
        _print_sensitivity(found.sensitivity)
    if found.site_bills:
        _print_site_bills(found.site_bills)


def _figure(value: float | None) -> str:
    return "out of reach" if value is None else f"{value:,.0f}"


def _print_sensitivity(found: Sensitivity) -> None:
    output.print_table(
        ["Parameter", "Factors", "Daily need at low", "at high"],
        [
            [s.label, f"{s.low:g} to {s.high:g}", _figure(s.at_low), _figure(s.at_high)]
            for s in found.swings
        ],
        left=2,
    )
    output.say(*wording.cautious_facts(found))
    if found.cautious_batch:
        rows = [[name, f"{count:,}"] for name, count in found.cautious_batch.items() if count]
        output.print_table(["Patch", "Cautious batch"], rows)


def _print_site_bills(found: SiteBills) -> None:
    output.print_table(
        ["Sites", "", "Total cost"],
        [
            [
                str(option.count),
                "cheapest " * (option.count == found.cheapest) + "not proved" * (not option.proven),
                _figure(option.bill.total if option.bill else None),
            ]
            for option in found.options
        ],
        left=2,
    )
