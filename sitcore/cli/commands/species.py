"""`sitcore species`."""

import argparse

from ...errors import InputError
from ...formats.files import load
from ...life_cycles import LIFE_CYCLES
from ...scenario.parameters import PARAMETERS
from ...scenario.presets import PRESETS, with_preset
from ...text import figure, msg
from .. import arguments, ending, output


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", choices=list(PRESETS), help=msg("a preset (default: list them)")
    )
    arguments.add_into(parser)


def run(args: argparse.Namespace) -> int:
    arguments.check_into(args)
    if args.name is None:
        if args.into:
            raise InputError(msg("Name the preset to write into the scenario."))
        rows = [[key, p.name, LIFE_CYCLES[p.model].words.label] for key, p in PRESETS.items()]
        output.print_table([msg("Preset"), msg("Insect"), msg("Life cycle")], rows, left=3)
        return ending.OK
    preset = PRESETS[args.name]
    if args.into:
        output.write_scenario(args.output, with_preset(load(args.into), preset))
    output.say(preset.name, preset.note)
    rows = [
        [key, figure(value, ".4g"), PARAMETERS[key].unit.label, source]
        for key, (value, source) in preset.values.items()
    ]
    output.print_table([msg("Parameter"), msg("Value"), msg("Unit"), msg("Source")], rows, left=4)
    return ending.OK
