"""`sitcore solve`."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ... import wording
from ...api import search_seconds, solve
from ...files import load
from ...model import Model
from ...plan import Plan, Saving, SitePlan
from ...results import Progress
from ...scenario import Scenario
from ...sites.answers import savings
from ...sites.search import StopSearch
from .. import output
from ..arguments import add_scenario_arguments, add_site_arguments


def add_parser(subparsers: Any) -> argparse.ArgumentParser:
    parser = subparsers.add_parser("solve", help="the cheapest releases that guarantee elimination")
    add_scenario_arguments(parser)
    add_site_arguments(parser)
    parser.add_argument(
        "--trap-rest", action="store_true", help="with --sites: trap all other allowed patches"
    )
    parser.add_argument(
        "--savings", action="store_true", help="what allowing each forbidden patch would save"
    )
    parser.add_argument("--export", metavar="OUT", help="write the plan as .csv, .xlsx or .geojson")
    return parser


def run(args: argparse.Namespace) -> int:
    scenario, saved = load(args.file), None
    with output.terminal_progress() as progress:
        with _stoppable(progress, args.sites is not None) as stoppable:
            plan = solve(
                scenario,
                sites=args.sites,
                trap_rest=args.trap_rest,
                time_limit=args.time_limit,
                progress=stoppable,
            )
        if args.savings:
            seconds = search_seconds(args.time_limit)
            saved = savings(Model.of(scenario), args.sites, args.trap_rest, seconds, progress)
    if args.export and plan.status != "infeasible":
        output.export_plan(args.export, scenario, plan)
    if args.json:
        output.print_json(plan, **({} if saved is None else {"savings": saved}))
    else:
        _print_plan(scenario, plan)
        if saved is not None:
            _print_savings(saved)
    if plan.status != "infeasible":
        return output.OK
    if args.export:
        print(f"sitcore: there is no plan, so {args.export} was not written.", file=sys.stderr)
    undecided = isinstance(plan, SitePlan) and not plan.proven
    return output.FAILED if undecided else output.OUT_OF_REACH


@contextmanager
def _stoppable(progress: Progress, searching: bool) -> Iterator[Progress]:
    """Makes Ctrl-C end a search with its best set so far. A second one ends the program."""
    if not searching or threading.current_thread() is not threading.main_thread():
        yield progress
        return
    pressed = False

    def on_interrupt(*_: object) -> None:
        nonlocal pressed
        if pressed:
            raise KeyboardInterrupt
        pressed = True

    def report(share: float, message: str) -> None:
        if pressed:
            raise StopSearch
        progress(share, f"{message} (Ctrl-C stops)")

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield report
    finally:
        signal.signal(signal.SIGINT, before)


def _print_plan(scenario: Scenario, plan: Plan) -> None:
    output.say(wording.headline(plan) + ".", *(obstacle.message for obstacle in plan.obstacles))
    output.say(*wording.cautions(Model.of(scenario)))
    if plan.status != "optimal":
        return
    rows = []
    for name, values in zip(scenario.ids, scenario.local_values(), strict=True):
        trapped = name in plan.trapped if isinstance(plan, SitePlan) else values["trapped"]
        marks = ["forbidden"] * values["forbidden"] + ["trapped"] * trapped
        rows.append([name, ", ".join(marks), f"{plan.releases[name]:,}"])
    output.print_table(["Patch", "Marks", "Insects a day"], rows, left=2)
    output.say(
        f"Cost {plan.cost:,.2f}; before rounding up {plan.exact_cost:.2f}; no plan costs under "
        f"{plan.lower_bound:.2f}.",
        f"Growth bound {plan.growth_bound:.3g} a day.",
    )
    if isinstance(plan, SitePlan):
        _print_sets(plan)


def _print_sets(plan: SitePlan) -> None:
    output.say(f"Sites: {', '.join(plan.sites)}. {wording.proof(plan)}")
    rows = [[", ".join(sites), "tie", f"{plan.exact_cost:,.2f}"] for sites in plan.ties[1:21]]
    if len(plan.ties) > 21:
        rows.append([f"{len(plan.ties) - 21:,} more, with --json", "tie", ""])
    others = [(other, "runner-up") for other in plan.runners_up]
    if plan.traps_added_after:
        others.append((plan.traps_added_after, "chosen without traps, traps added after"))
    for other, kind in others:
        cost = "out of reach" if other.exact_cost is None else f"{other.exact_cost:,.2f}"
        rows.append([", ".join(other.sites), kind, cost])
    if rows:
        output.print_table(["Other sets", "", "Exact cost"], rows, left=2)


def _print_savings(found: list[Saving]) -> None:
    rows = [
        [
            saving.patch,
            "out of reach" if saving.daily_total is None else f"{saving.daily_total:,}",
            ("" if saving.saved is None else f"{saving.saved:,.2f}")
            + " (not proved)" * (not saving.proven),
        ]
        for saving in found
    ]
    if rows:
        output.print_table(["If allowed", "Insects a day", "Cost saved"], rows)
    else:
        output.say("No patch is forbidden, so there is nothing to save.")
