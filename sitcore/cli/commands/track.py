"""`sitcore track`."""

import argparse
import sys
from dataclasses import replace

from ... import api
from ...errors import InputError
from ...formats.files import load
from ...importing.catches.patches import LEFT_OUT, Answers
from ...importing.catches.releases import read_releases
from ...importing.catches.visits import KINDS, QUESTIONS, read_visits
from ...importing.request import Account, Options, Question
from ...importing.tables.names import Names
from ...importing.tables.records import IGNORE
from ...scenario import Scenario
from ...scenario.records import CONTROL, FieldRecords
from ...text import at, msg, shown
from ...tracking.dates import one_date, span
from ...tracking.merging import merged_releases, merged_visits
from ...tracking.summary import said
from .. import arguments, ending, output, tables


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_scenario_arguments(parser)
    add = parser.add_argument
    add("--catches", metavar="TABLE", help=msg("the traps' counts, in place of any in the file"))
    add("--releases", metavar="TABLE", help=msg("the releases made, in place of any in the file"))
    add("--on", metavar="DATE", help=msg("ignore the rows after this date"))
    add("--before", metavar="FROM/TO", help=msg("the baseline (default: before the first release)"))
    add("--during", metavar="FROM/TO", help=msg("the days to pool (default: the last four weeks)"))
    add("--replan", action="store_true", help=msg("find the releases that make the goal likely"))
    add("-o", "--output", metavar="OUT", help=msg("save the scenario with these tables merged in"))
    add(
        "--place",
        action="append",
        default=[],
        metavar="NAME=PATCH",
        help=msg("take a place or a trap as a patch, as 'control' or as 'ignore'"),
    )
    add("--count", choices=list(KINDS), help=msg("what a column of bare counts holds"))
    add(
        "--weeks",
        metavar="programme|YEAR",
        help=msg("whose the numbered weeks are: the programme's, or those of a year"),
    )
    tables.add_table_flags(parser, ["catches", "releases"], QUESTIONS, positions=False)


def run(args: argparse.Namespace) -> int:
    on = one_date(args.on, "--on")
    before, during = span(args.before, "--before"), span(args.during, "--during")
    scenario = load(args.file)
    stored, given = scenario.records or FieldRecords(), _tables(args, scenario)
    if args.output:
        output.write_scenario(args.output, _with(scenario, _merged(args, stored, given)))
    records = FieldRecords(given.catches or stored.catches, given.releases or stored.releases)
    with output.terminal_progress() as progress:
        found = api.track(
            _with(scenario, records),
            on=on,
            before=before,
            during=during,
            replan=args.replan,
            progress=progress,
        )
    if args.json:
        output.print_json(found)
    else:
        output.say(*said(found))
    return ending.OK


def _with(scenario: Scenario, records: FieldRecords) -> Scenario:
    return scenario.model_copy(update={"records": records if any(vars(records).values()) else None})


def _tables(args: argparse.Namespace, scenario: Scenario) -> FieldRecords:
    found, account, ids = FieldRecords(), Account(), scenario.ids
    answers = {option: getattr(args, option) for option in (*QUESTIONS, "weeks")}
    options = Options(**answers, start=scenario.programme.first_day if scenario.programme else None)
    reading = options, account, Answers(dict(_place(text, ids) for text in args.place), args.count)
    try:
        if args.catches:
            stored = scenario.records.catches if scenario.records else None
            visits = read_visits(tables.source(args, "catches"), ids, *reading, stored)
            found = replace(found, catches=visits)
        if args.releases:
            made = read_releases(tables.source(args, "releases"), ids, *reading)
            found = replace(found, releases=made)
    except Question as question:
        raise tables.with_advice(question) from None
    finally:
        tables.print_account(account, account.unused())
    return found


def _place(text: str, ids: tuple[str, ...]) -> tuple[str, str]:
    name, equals, answer = text.rpartition("=")
    if not equals:
        raise InputError(msg("--place: write NAME=PATCH, not {text}.", text=shown(text)))
    names = Names(ids)
    patch = names.find(answer) or {CONTROL: CONTROL, IGNORE: LEFT_OUT}.get(answer.strip())
    if patch is None:
        raise InputError(at("--place", names.complaint(answer)))
    return name, patch


def _merged(args: argparse.Namespace, stored: FieldRecords, given: FieldRecords) -> FieldRecords:
    visits, made = stored.catches, stored.releases
    if given.catches:
        visits, added = merged_visits(visits, given.catches)
        print(output.printable(at(args.catches, added.said())), file=sys.stderr)
    if given.releases:
        made, added = merged_releases(made, given.releases)
        print(output.printable(at(args.releases, added.said())), file=sys.stderr)
    return FieldRecords(visits, made)
