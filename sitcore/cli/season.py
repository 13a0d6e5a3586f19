"""`sitcore estimate --season`."""

import argparse
from dataclasses import replace

from ..errors import InputError
from ..estimates.season import SeasonFit, fitted_season
from ..estimates.study import FIGURES
from ..formats.files import load
from ..importing.catches.months import QUESTIONS, read_months
from ..importing.request import Account, Options, Question
from ..scenario import Scenario
from ..text import figure, msg, quantities
from . import ending, output, tables


def run(args: argparse.Namespace) -> int:
    others = (*FIGURES, "catches", "release", "release_point", "accept", "gaps", "period")
    if args.ranges or any(getattr(args, key) is not None for key in others):
        raise InputError(
            msg("--season goes alone. Estimate the other values in a run of their own.")
        )
    scenario, account = load(args.into) if args.into else None, Account()
    source = tables.source(argparse.Namespace(**vars(args) | {"catches": args.season}), "catches")
    options = Options(**{option: getattr(args, option) for option in QUESTIONS})
    try:
        months = read_months(source, options, account)
    except Question as question:
        raise tables.with_advice(question) from None
    finally:
        tables.print_account(account, account.unused())
    fit = fitted_season(months.caught, scenario, of_males=months.of_males, a_day=months.a_day)
    if scenario:
        seasonal = Scenario.from_json(scenario.to_json() | {"season": fit.season})
        output.write_scenario(args.output, seasonal)
    else:
        whose = msg(
            "The fit is for the paper's fruit fly. For your own insect, give --into and -o."
        )
        fit = replace(fit, notes=[*fit.notes, whose])
    if args.json:
        output.print_json(fit)
    else:
        _print(fit)
    return ending.OK


def _print(fit: SeasonFit) -> None:
    output.say(fit.headline)
    rows = [
        [
            quantities.month_name(month),
            "" if caught is None else _catch(caught),
            _catch(fitted),
            figure(room, "g"),
        ]
        for month, (caught, fitted, room) in enumerate(
            zip(fit.caught, fit.fitted, fit.season, strict=True), 1
        )
    ]
    output.print_table([msg("Month"), msg("Caught"), msg("Fitted"), msg("Room to breed")], rows)
    output.say(*fit.notes)


def _catch(value: float) -> str:
    return figure(value, ",.0f" if value >= 100 else ".3g")
