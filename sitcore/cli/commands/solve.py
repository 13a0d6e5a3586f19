"""`sitcore solve`."""

import argparse
import json
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...api import search_seconds, solve
from ...formats.files import load
from ...model import Model
from ...model.cautions import cautions
from ...numerics.progress import Progress
from ...plans import summary
from ...plans.other_life_cycle import other_facts, other_plan
from ...plans.results import Plan, Saving, SitePlan
from ...plans.sites.answers import savings
from ...plans.sites.search import StopSearch
from ...scenario import Scenario
from ...scenario.parameters import MARK_WORDS
from ...scenario.target import USUAL
from ...text import figure, joined, msg, quantities
from .. import ending, output
from ..arguments import add_scenario_arguments, add_site_arguments

_OTHER_MODEL = msg(
    "The model's other life cycle can need many times more or fewer males: --other-model works it "
    "out."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scenario_arguments(parser)
    add_site_arguments(parser)
    parser.add_argument(
        "--trap-rest", action="store_true", help=msg("with --sites: trap all other allowed patches")
    )
    parser.add_argument(
        "--savings", action="store_true", help=msg("what allowing each forbidden patch would save")
    )
    parser.add_argument(
        "--other-model", action="store_true", help=msg("the answer in the other life cycle too")
    )
    parser.add_argument(
        "--export", metavar="OUT", help=msg("write the plan as .csv, .xlsx, .geojson, .kml or .gpx")
    )


def run(args: argparse.Namespace) -> int:
    scenario, more = load(args.file), dict[str, Any]()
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
            more["savings"] = savings(
                Model.of(scenario), args.sites, args.trap_rest, seconds, progress
            )
        if args.other_model:
            own = plan if args.sites is None else solve(scenario)
            more["other_model"] = other_plan(scenario, own, progress)
    if args.export and plan.status != "infeasible":
        output.export_plan(args.export, scenario, plan)
    output.note_the_peak(scenario, args.json)
    if args.json:
        output.print_json(plan, **more)
    else:
        _print_plan(scenario, plan)
        if args.savings:
            _print_savings(more["savings"])
        if args.other_model:
            output.say(*other_facts(more["other_model"]))
        elif plan.status == "optimal":
            output.say(_OTHER_MODEL)
    if plan.status != "infeasible":
        return ending.OK
    if args.export:
        ending.complain(msg("there is no plan, so {file} was not written.", file=args.export))
    undecided = isinstance(plan, SitePlan) and not plan.proven
    return ending.FAILED if undecided else ending.OUT_OF_REACH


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
        progress(share, msg("{progress} (Ctrl-C stops)", progress=message))

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield report
    finally:
        signal.signal(signal.SIGINT, before)


def _print_plan(scenario: Scenario, plan: Plan) -> None:
    output.state(summary.headline(plan))
    output.say(*(obstacle.message for obstacle in plan.obstacles))
    model = Model.of(scenario)
    output.say(summary.cures(plan), summary.the_rest(plan), *cautions(scenario, model))
    if plan.rest:
        output.say(msg('To plan for those alone, give the others "protected": false.'))
    if any(obstacle.cause == "outside" for obstacle in plan.obstacles) and not plan.target:
        example = json.dumps(USUAL.model_dump())
        output.say(
            msg('To suppress them, add a target such as "target": {example}.', example=example)
        )
    if plan.reachable:
        rows = [[name, quantities.share(plan.reachable[name])] for name in plan.blocking]
        output.print_table([msg("Patch"), msg("Can lose at most")], rows)
    if plan.status != "optimal":
        return
    rows = []
    for index, (name, values) in enumerate(zip(scenario.ids, scenario.local_values(), strict=True)):
        trapped = name in plan.trapped if isinstance(plan, SitePlan) else values["trapped"]
        marks = [word for mark, word in MARK_WORDS.items() if (values | {"trapped": trapped})[mark]]
        marks += [msg("not chosen")] * bool(not (model.chosen[index] or values["forbidden"]))
        marks += [msg("left out")] * bool(model.left_out[index])
        marks += [msg("buffer")] * (name in (plan.reached_in_buffer or ()))
        rows.append([name, joined(marks, ", "), figure(plan.releases[name], ",")])
    header = [msg("Patch"), msg("Marks"), msg("Insects a day")]
    if plan.reached:
        header.append(msg("Share removed"))
        shares = plan.reached | (plan.reached_in_buffer or {})
        for row in rows:
            row.append(quantities.share(shares[row[0]]) if row[0] in shares else "")
    output.print_table(*output.with_hectares(header, rows, plan.per_hectare_week), left=2)
    output.say(*_costs(plan), summary.NO_SEASONS if plan.target and not scenario.season else "")
    if isinstance(plan, SitePlan):
        _print_sets(plan)


def _costs(plan: Plan) -> tuple[str, str]:
    if plan.lower_bound is None:
        about = {"cost": plan.cost, "exact": plan.exact_cost}
        return msg("Cost {cost:,.2f}; before rounding up {exact:.2f}.", **about), summary.standing(
            plan
        )
    return (
        msg(
            "Cost {cost:,.2f}; before rounding up {exact:.2f}; no plan costs under {bound:.2f}.",
            cost=plan.cost,
            exact=plan.exact_cost,
            bound=plan.lower_bound,
        ),
        msg("Growth bound {bound:.3g} a day.", bound=plan.growth_bound),
    )


def _print_sets(plan: SitePlan) -> None:
    output.say(joined([msg("Sites: {names}.", names=", ".join(plan.sites)), summary.proof(plan)]))
    rows = [
        [", ".join(sites), msg("tie"), figure(plan.exact_cost or 0, ",.2f")]
        for sites in plan.ties[1:21]
    ]
    if len(plan.ties) > 21:
        rows.append([msg("{count:,} more, with --json", count=len(plan.ties) - 21), msg("tie"), ""])
    others = [(other, msg("runner-up")) for other in plan.runners_up]
    if plan.traps_added_after:
        others.append((plan.traps_added_after, msg("chosen without traps, traps added after")))
    for other, kind in others:
        cost = msg("out of reach") if other.exact_cost is None else figure(other.exact_cost, ",.2f")
        rows.append([", ".join(other.sites), kind, cost])
    if rows:
        output.print_table([msg("Other sets"), "", msg("Exact cost")], rows, left=2)


def _print_savings(found: list[Saving]) -> None:
    rows = [
        [
            saving.patch,
            msg("out of reach") if saving.daily_total is None else figure(saving.daily_total, ","),
            joined(
                [
                    "" if saving.saved is None else figure(saving.saved, ",.2f"),
                    "" if saving.proven else msg("(not proved)"),
                ]
            ),
        ]
        for saving in found
    ]
    if rows:
        output.print_table([msg("If allowed"), msg("Insects a day"), msg("Cost saved")], rows)
    else:
        output.say(msg("No patch is forbidden, so there is nothing to save."))
