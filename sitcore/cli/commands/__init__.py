"""One module a subcommand, with `add_arguments(parser)`, and `run(args)` for its exit code."""

from ...text import msg

# Each command's module and its line of help. Only the chosen module is imported, so that the help
# and the version wait for no solver.
COMMANDS = {
    "area": ("area", msg("cut one continuous area into cells")),
    "duration": ("duration", msg("how long the releases must last")),
    "estimate": ("estimate", msg("parameters from recaptures and from the hatch of eggs")),
    "import": ("import_files", msg("make a scenario from tables, map layers or a matrix")),
    "programme": ("programme", msg("batches released every few days")),
    "solve": ("solve", msg("the cheapest releases that eliminate, or that meet the target")),
    "species": ("species", msg("the presets, with the source of each value")),
    "track": ("track", msg("whether the catches show it to be on track")),
}
