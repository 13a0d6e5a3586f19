"""`sitcore area`."""

import argparse
import sys
from dataclasses import replace

from ...errors import InputError
from ...formats.files import load
from ...importing.outlines import read_outline
from ...importing.tables.sources import source_at
from ...model.cells import BUFFER, CELL, SQUARE, Land, described, lay_out
from ...scenario.limits import MAX_PATCHES
from ...scenario.parameters import PARAMETERS
from ...scenario.presets import with_values
from ...text import local, msg
from .. import ending, output
from ..arguments import number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    land = parser.add_mutually_exclusive_group(required=True)
    land.add_argument(
        "outline", nargs="?", metavar="OUTLINE", help=msg("a map file with a polygon")
    )
    land.add_argument("--hectares", type=number, metavar="HA", help=msg("a square in its place"))
    parser.add_argument("--layer", metavar="NAME", help=msg("the layer to take (default: all)"))
    for flag, p in (("--cell-size", CELL), ("--buffer", BUFFER)):
        parser.add_argument(flag, type=number, metavar="M", default=p.default, help=p.help)
    parser.add_argument(
        "--flight-distance", type=number, metavar="M", help=msg("default: that of --like")
    )
    parser.add_argument(
        "--like", metavar="FILE", help=msg("a scenario whose insect, goal and programme to take")
    )
    parser.add_argument("-o", "--output", metavar="OUT", help=msg("where to write that scenario"))


def run(args: argparse.Namespace) -> int:
    base = load(args.like).to_json() if args.like else {}
    flight = base.get("flight_distance") if args.flight_distance is None else args.flight_distance
    if flight is None:
        raise InputError(msg("Give --flight-distance, in metres."))
    land = (
        Land.of(*read_outline(replace(source_at(args.outline), sheet=args.layer)))
        if args.outline
        else Land.square(SQUARE.check(args.hectares, "--hectares"))
    )
    sizes = CELL.check(args.cell_size), BUFFER.check(args.buffer)
    scenario = lay_out(land, *sizes, PARAMETERS["flight_distance"].check(flight), base, MAX_PATCHES)
    if args.flight_distance is not None:
        scenario = with_values(scenario, {"flight_distance": flight})
    output.write_scenario(args.output, scenario)
    print(*map(local, described(land, scenario)), sep="\n", file=sys.stderr)
    return ending.OK
