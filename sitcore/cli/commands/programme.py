"""`sitcore programme`."""

import argparse
import datetime

from ...api import planner
from ...errors import InputError
from ...formats.files import load
from ...formats.programme_tables import brief_table, calendar_table, course_table, months_table
from ...outlook.ahead import outlook
from ...outlook.summary import outlook_facts
from ...programmes import summary
from ...programmes.caveats import caveats, refusals, tiny_sites
from ...programmes.doubts import doubts
from ...programmes.planner import Analysis
from ...programmes.results import Phase, Programme, Sensitivity, SiteBills, Start, Starts
from ...programmes.verdict import against_the_factory, verdict
from ...scenario.programme import SETTINGS
from ...text import figure, joined, local, msg, quantities
from .. import arguments, ending, output

_FLAGS = {
    "every": "DAYS",
    "multiple": "P",
    "capacity": "PER_WEEK",
    "deadline": "DAYS",
    "phase_days": "DAYS",
    "price_per_million": "PRICE",
    "cost_per_visit": "COST",
}
_OTHER_SETTINGS = ("sites", "confidence", "start", "end", "weekdays", "round_batches", "currency")
_ANALYSES: dict[Analysis, str] = {
    "simulation": msg("also the smallest batch that eliminates in simulation"),
    "trade_off": msg("also duration against insects in all, over the safety factor"),
    "sensitivity": msg("also each parameter's swing, and the cautious plan"),
    "site_bills": msg("also the cost in money for each number of sites"),
    "factory": msg("also the deepest target for the factory, and the output for each share"),
    "starts": msg("also the males needed for each first release, the goal's dates held fixed"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = msg("A setting that is left out is taken from the scenario's programme.")
    arguments.add_scenario_arguments(parser)
    for key, name in _FLAGS.items():
        flag = "--" + key.replace("_", "-")
        parser.add_argument(flag, type=arguments.number, metavar=name, help=SETTINGS[key].help)
    parser.add_argument(
        "--weekdays",
        type=lambda text: [day.strip().lower() for day in text.split(",")],
        metavar="mon,thu",
        help=msg("the days of the week on which to release"),
    )
    parser.add_argument(
        "--round-batches",
        action="store_true",
        default=None,
        help=msg("give each site a round number, checked as rounded"),
    )
    parser.add_argument("--currency", metavar="EUR", help=msg("the name or sign of your currency"))
    parser.add_argument(
        "--doubts",
        action="store_true",
        help=msg("also the chance and the range, the other life cycle, and handier sites"),
    )
    arguments.add_site_arguments(parser)
    parser.add_argument(
        "--only", action="append", metavar="ID", help=msg("a site to use; repeat it")
    )
    for analysis, text in _ANALYSES.items():
        parser.add_argument("--" + analysis.replace("_", "-"), action="store_true", help=text)
    parser.add_argument(
        "--calendar", metavar="OUT", help=msg("write the releases as .csv or .xlsx")
    )
    parser.add_argument("--start", type=_date, metavar="YYYY-MM-DD", help=msg("the first release"))
    parser.add_argument(
        "--end",
        type=_date,
        metavar="YYYY-MM-DD",
        help=msg("when releases end, unless they eliminate"),
    )
    parser.add_argument(
        "--course", metavar="OUT", help=msg("write the populations over time as .csv or .xlsx")
    )
    parser.add_argument(
        "--export",
        metavar="OUT",
        help=msg("write the programme as .csv, .xlsx, .geojson, .kml or .gpx"),
    )
    arguments.add_confidence(parser)


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(local(msg("write a date as YYYY-MM-DD"))) from None


def run(args: argparse.Namespace) -> int:
    scenario = load(args.file)
    given = {key: getattr(args, key) for key in (*_FLAGS, *_OTHER_SETTINGS)}
    if args.calendar and not (args.start or (scenario.programme and scenario.programme.start)):
        raise InputError(msg("--calendar needs the date of the first release: give --start."))
    with output.terminal_progress() as progress:
        plans = planner(scenario, given, args.only, args.time_limit, progress)
        found = plans.with_analyses([analysis for analysis in _ANALYSES if getattr(args, analysis)])
        weighed = ahead = None
        if args.doubts:
            *_, weighed = doubts(scenario, plans.model, plans.settings, plans.plan, found, progress)
            ahead = outlook(plans.model, plans.settings, found) if found.release_count else None
    if found.status != "infeasible" or found.release_count:
        if args.calendar and found.start_date:
            output.export(
                args.calendar,
                calendar_table(found, found.start_date),
                brief_table(found),
                months_table(found),
            )
        if args.export:
            output.export_plan(args.export, scenario, plans.plan_at_its_sites(), found)
    if args.course and plans.course:
        output.export(args.course, course_table(found, plans.course))
    if args.json:
        output.print_json(found, **({"doubts": weighed, "outlook": ahead} if weighed else {}))
    else:
        _print_programme(found)
        output.say(*(outlook_facts(ahead, found) if ahead else ()))
        dated = scenario.model_copy(update={"programme": plans.settings})
        output.say(*(caveat.text for caveat in caveats(dated, plans.model, found, weighed)))
        if weighed:
            output.say(tiny_sites(found, weighed), refusals(found, weighed))
    return ending.OUT_OF_REACH if found.status == "infeasible" else ending.OK


def _print_programme(found: Programme) -> None:
    output.state(summary.programme_headline(found))
    if found.status == "optimal":
        output.state(verdict(found).answer)
        output.say(against_the_factory(found))
    if found.phases:
        _print_phases(found.phases)
    elif found.batch_total:
        rows = [[name, figure(count)] for name, count in found.batch.items() if count]
        output.print_table(
            *output.with_hectares(
                [msg("Patch"), msg("Males a release")], rows, found.per_hectare_week
            )
        )
    output.say(summary.ending(found), *summary.programme_facts(found))
    if found.simulated_factor:
        output.say(*summary.smallest_batch_facts(found))
    if found.starts:
        _print_starts(found.starts)
    if curve := found.trade_off:
        rows = [
            [figure(p.multiple, "g"), figure(p.days, ",.1f"), figure(p.total)] for p in curve.curve
        ]
        output.print_table(
            [msg("Safety factor"), summary.GOAL_DAYS[curve.goal], msg("Males in all")], rows, 0
        )
        output.say(*summary.trade_off_facts(curve))
    if factory := found.factory:
        rows = [[quantities.percent(point.share), figure(point.weekly)] for point in factory.curve]
        output.print_table([msg("Share removed"), msg("Males a week")], rows, 0)
        output.say(*summary.factory_facts(factory))
        if rows := [
            [name, figure(count)] for name, count in (factory.batch or {}).items() if count
        ]:
            output.print_table([msg("Patch"), msg("Males a release")], rows)
    if found.sensitivity:
        _print_sensitivity(found.sensitivity)
    if found.site_bills:
        _print_site_bills(found.site_bills)


def _print_phases(phases: list[Phase]) -> None:
    rows = [
        [
            quantities.date(one.date) if one.date else msg("Day {day:,.0f}", day=one.days[0]),
            figure(len(one.days) if one.batch_total else 0),
            figure(sum(map(bool, one.batch.values()))),
            figure(one.batch_total),
        ]
        for one in phases
    ]
    output.print_table(
        [msg("First release"), msg("Releases"), msg("Sites"), msg("Males a release")], rows
    )
    output.say(msg("--export, --calendar and --json give each site's batch in each phase."))


def _print_starts(found: Starts) -> None:
    def row(one: Start) -> list[str]:
        if one.total is None:
            most = one.removed is not None and msg(
                "{share} at most", share=quantities.share(one.removed)
            )
            return [quantities.date(one.date), msg("out of reach"), "", most or ""]
        ends = (
            msg("ends on {date}", date=one.end_date)
            if one.works
            else msg("past the factory or the deadline")
        )
        return [quantities.date(one.date), figure(one.total), figure(one.weekly or 0), ends]

    header = [msg("First release"), msg("Males in all"), msg("Males a week"), msg("Outcome")]
    output.print_table(header, list(map(row, found.options)))
    output.say(*summary.start_facts(found))


def _figure(value: float | None) -> str:
    return msg("out of reach") if value is None else figure(value)


def _print_sensitivity(found: Sensitivity) -> None:
    output.print_table(
        [msg("Parameter"), msg("Factors"), msg("Daily need at low"), msg("at high")],
        [
            [
                s.label,
                msg("{low:g} to {high:g}", low=s.low, high=s.high),
                _figure(s.at_low),
                _figure(s.at_high),
            ]
            for s in found.swings
        ],
        left=2,
    )
    output.say(*summary.cautious_facts(found))
    if found.cautious_batch:
        rows = [[name, figure(count)] for name, count in found.cautious_batch.items() if count]
        output.print_table([msg("Patch"), msg("Cautious batch")], rows)


def _print_site_bills(found: SiteBills) -> None:
    output.print_table(
        [msg("Sites"), "", msg("Total cost")],
        [
            [
                str(option.count),
                joined(
                    [
                        msg("cheapest") if option.count == found.cheapest else "",
                        "" if option.proven else msg("not proved"),
                    ],
                    ", ",
                ),
                _figure(option.bill.total if option.bill else None),
            ]
            for option in found.options
        ],
        left=2,
    )
